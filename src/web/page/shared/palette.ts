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

/** Darker is worse, in any colour vision. */
export const STATES = [
  { label: 'Sound', color: '#d5e6f2', text: INK },
  { label: 'Corroding', color: '#f0c565', text: INK },
  { label: 'Cracked', color: '#dc7a30', text: INK },
  { label: 'Spalled', color: '#70202c', text: '#fff' },
];

/** Darker is heavier work. */
export const ACTIONS = [
  { letter: 'A', key: 'doNothing', label: 'Do nothing', color: '#e9edf1', text: MUTED },
  { letter: 'B', key: 'minorMaintenance', label: 'Minor maintenance', color: '#7cc4ec', text: INK },
  { letter: 'C', key: 'majorMaintenance', label: 'Major maintenance', color: '#0072b2', text: '#fff' },
  { letter: 'D', key: 'replacement', label: 'Replacement', color: '#14213d', text: '#fff' },
] as const;
