import { extent, quantize, interpolateViridis, range } from 'd3';
import type { LegendEntry, Shape } from '../shared/palette';
import { classOf, RATING_CLASSES } from '../shared/ratings';

const MOST_SPANS = 5;
const SHAPES: Shape[] = ['triangle', 'diamond', 'square', 'circle', 'cross'];

export interface Kind extends LegendEntry {
  shape: Shape;
}

/** The kinds of dot, in the legend's order, and the place in it of each value. */
export interface Colouring {
  kinds: Kind[];
  placeOf: (value: number | null) => number;
}

const blank = (label: string): Kind => ({ label, color: '#76828e', shape: 'circle', hollow: true });

export function byCondition(): Colouring {
  const worstFirst = RATING_CLASSES.toReversed();
  return {
    kinds: [
      ...worstFirst.map(({ label, range, color, shape }) => ({ label: `${label} (${range})`, color, shape })),
      blank('Not rated'),
    ],
    placeOf: (rating) => (rating === null ? worstFirst.length : worstFirst.indexOf(classOf(rating))),
  };
}

/** Up to five equal spans of years. The earliest is the darkest. */
export function byYear(years: readonly (number | null)[], none: string): Colouring {
  const [first = 0, last = -1] = extent(years, (year) => year);
  const length = Math.max(1, Math.ceil((last - first + 1) / MOST_SPANS));
  const starts = range(first, last + 1, length);
  const colors = quantize((at) => interpolateViridis(0.85 * at), Math.max(2, starts.length));
  const spans = starts.map((start, index) => {
    const end = Math.min(last, start + length - 1);
    return { label: end > start ? `${start} to ${end}` : String(start), color: colors[index], shape: SHAPES[index] };
  });
  return {
    kinds: [...spans, blank(none)],
    placeOf: (year) => (year === null ? spans.length : Math.floor((year - first) / length)),
  };
}
