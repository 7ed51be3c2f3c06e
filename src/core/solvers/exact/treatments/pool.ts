import { doubled } from '../labels';

// A label is a partial plan at the start of a year in which it may work. It is a run of numbers:
/** The present cost so far. */
export const COST = 0;
/** Its earlier work, in the search's trails. */
export const TRAIL = 1;
/** The year and action of its last work if that is not yet in the trail; else the action is doing nothing. */
export const WORK_YEAR = 2;
export const WORK_ACTION = 3;
/** Its protection, the end of that, and the year of its replacement, as one number. */
export const MEMORY = 4;
/** No completion has a lower NPVC. */
export const BOUND = 5;
/** From here on, less is better: the peak failed share, each climate's tails, and the uses of each limited treatment. */
export const PEAK = 6;
export const TAILS = 7;

/** The labels of one year, packed in one array so that the search allocates nothing for them. */
export class Pool {
  count = 0;
  values: Float64Array;

  constructor(readonly labelSize: number) {
    this.values = new Float64Array(64 * labelSize);
  }

  add(label: Float64Array): void {
    const at = this.labelSize * this.count++;
    if (at === this.values.length) this.values = doubled(this.values, Float64Array);
    const { values } = this;
    for (let field = 0; field < label.length; field++) values[at + field] = label[field];
  }

  /** Keeps only the labels that start at these places, and gives the rest of the room back. */
  keep(places: readonly number[]): void {
    const { values, labelSize } = this;
    this.values = new Float64Array(Math.max(64, places.length) * labelSize);
    places.forEach((at, index) => this.values.set(values.subarray(at, at + labelSize), index * labelSize));
    this.count = places.length;
  }
}
