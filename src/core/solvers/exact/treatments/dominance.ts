import { doubled } from '../labels';
import type { Pool } from './pool';
import * as fields from './pool';

// Local copies: imports would be looked up at every use in the loops below.
const { COST, MEMORY, PEAK, TAILS } = fields;
/** Tails that are equal but for rounding. */
const ROUNDING = 1 + 1e-15;
/** Kept labels are passed over in blocks of 2 to this power, where not even the best figures of a block would do. */
const BLOCK_BITS = 4;
const COMPARISONS_BETWEEN_STOP_CHECKS = 2_000_000;

/** A guard of one climate, and where that climate's tails start in a label. */
export interface Guard {
  readonly at: number;
  readonly weights: readonly number[];
}

function isWithin(values: Float64Array, at: number, ceilings: Float64Array): boolean {
  for (let field = 0; field < ceilings.length; field++) if (values[at + field] > ceilings[field]) return false;
  return true;
}

/** Drops each label that another of the same memory matches or beats in every continuation. */
export class Dominance {
  private comparisons = 0;
  private chargedCosts = new Float64Array(1024);
  /** The kept labels of one memory, from their PEAK on, side by side. */
  private kept = new Float64Array(1024);
  /** For each block of them, the least of each figure. */
  private floors = new Float64Array(1024);
  private keptCount = 0;
  private readonly ceilings: Float64Array;

  constructor(
    labelSize: number,
    private readonly guards: readonly Guard[],
  ) {
    this.ceilings = new Float64Array(labelSize - PEAK);
  }

  /** The places of the labels that survive, grouped by memory; undefined if it was told to stop. */
  survivors(
    { values, count, labelSize }: Pool,
    charges: Float64Array,
    shouldStop: () => boolean,
  ): number[] | undefined {
    if (this.chargedCosts.length < count) this.chargedCosts = new Float64Array(2 * count);
    const { chargedCosts } = this;
    const groups = new Map<number, number[]>();
    for (let label = 0, at = 0; label < count; label++, at += labelSize) {
      let cost = values[at + COST];
      for (let tail = 0; tail < charges.length; tail++) cost += charges[tail] * values[at + TAILS + tail];
      chargedCosts[label] = cost;
      const group = groups.get(values[at + MEMORY]);
      if (group) group.push(label);
      else groups.set(values[at + MEMORY], [label]);
    }
    const survivors: number[] = [];
    const cheaperFirst = (a: number, b: number): number =>
      chargedCosts[a] - chargedCosts[b] || values[a * labelSize + PEAK] - values[b * labelSize + PEAK];
    for (const group of groups.values()) {
      this.keptCount = 0;
      for (const label of group.length > 1 ? group.sort(cheaperFirst) : group) {
        const at = label * labelSize;
        if (this.isBeaten(values, at)) continue;
        survivors.push(at);
        this.keep(values, at);
        if (this.comparisons < COMPARISONS_BETWEEN_STOP_CHECKS) continue;
        if (shouldStop()) return undefined;
        this.comparisons = 0;
      }
    }
    return survivors;
  }

  private keep(values: Float64Array, at: number): void {
    const size = this.ceilings.length;
    const index = this.keptCount++;
    const block = (index >> BLOCK_BITS) * size;
    if ((index + 1) * size > this.kept.length) this.kept = doubled(this.kept, Float64Array);
    if (block + size > this.floors.length) this.floors = doubled(this.floors, Float64Array);
    const { kept, floors } = this;
    const isFirst = (index >> BLOCK_BITS) << BLOCK_BITS === index;
    for (let field = 0; field < size; field++) {
      const value = (kept[index * size + field] = values[at + PEAK + field]);
      if (isFirst || value < floors[block + field]) floors[block + field] = value;
    }
  }

  /** Every kept label is at least as cheap. The latest are the nearest in cost, and so the likeliest to be better. */
  private isBeaten(values: Float64Array, at: number): boolean {
    const { kept, floors, ceilings, keptCount } = this;
    if (keptCount === 0) return false;
    const size = ceilings.length;
    for (let field = 0; field < size; field++) ceilings[field] = values[at + PEAK + field] * ROUNDING;
    this.comparisons += keptCount;
    for (let block = (keptCount - 1) >> BLOCK_BITS, end = keptCount; block >= 0; end = block-- << BLOCK_BITS) {
      if (!isWithin(floors, block * size, ceilings)) continue;
      for (let other = end - 1; other >= block << BLOCK_BITS; other--) {
        if (isWithin(kept, other * size, ceilings) && this.passesGuards(values, at, other * size - PEAK)) return true;
      }
    }
    return false;
  }

  private passesGuards(values: Float64Array, worse: number, better: number): boolean {
    for (const { at, weights } of this.guards) {
      let sum = 0;
      for (let tail = 1; tail < weights.length; tail++) {
        const difference = values[worse + at + tail] - this.kept[better + at + tail];
        if (difference > 0) sum += weights[tail] * difference;
      }
      if (sum < 0) return false;
    }
    return true;
  }
}
