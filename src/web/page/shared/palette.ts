import { lab } from 'd3';

export const INK = '#1b2733';
export const MUTED = '#55626f';
export const FONT = '-apple-system, "Segoe UI", "Liberation Sans", Helvetica, Arial, sans-serif';

export type Shape = 'circle' | 'square' | 'triangle' | 'diamond' | 'cross' | 'wye' | 'star';

/** A line if it has `dash`, a marker if it has `shape`, and otherwise a patch. */
export interface LegendEntry {
  label: string;
  color: string;
  dash?: string;
  shape?: Shape;
  hollow?: boolean;
}

/** Okabe and Ito's colours for colour-blind readers, without their yellow, which is too pale for a line. */
const COLORS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
const SHAPES: Shape[] = ['circle', 'square', 'cross', 'wye', 'triangle', 'diamond'];
const DASHES = ['none', '7 4', '2 3', '10 3 2 3', '14 5'];

/** Each colour comes with a shape, and each line with a dash, so that no series is told by colour alone. */
export const seriesStyle = (group: number, member = group) => ({
  color: COLORS[group % COLORS.length],
  shape: SHAPES[group % SHAPES.length],
  dash: DASHES[member % DASHES.length],
});

/** The colour of text that can be read on a fill. */
export const textOn = (fill: string): string => (lab(fill).l < 55 ? '#fff' : INK);
