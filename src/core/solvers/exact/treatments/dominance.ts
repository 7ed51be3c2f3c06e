import { doubled } from '../labels';
import type { Pool } from './pool';
import * as fields from './pool';

// Local copies: imports would be looked up at every use in the loops below.
const { COST, MEMORY, PEAK, TAILS } = fields;
/** Tails that are equal but for rounding. */
const ROUNDING = 1 + 1e-15;
const COMPARISONS_BETWEEN_STOP_CHECKS = 2_000_000;

/** A guard of one climate, and where that climate's tails start in a label. */
export interface Guard {
  readonly at: number;
  readonly weights: readonly number[];
}

/** Drops each label that another of the same memory matches or beats in every continuation. */
export class Dominance {
  private comparisons = 0;
  private chargedCosts = new Float64Array(1024);
  /** The kept labels of one memory, from their PEAK on, side by side. */
  private kept = new Float64Array(1024);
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
      let keptEnd = 0;
      for (const label of group.length > 1 ? group.sort(cheaperFirst) : group) {
        const at = label * labelSize;
        if (this.isBeaten(values, at, keptEnd)) continue;
        survivors.push(at);
        if (keptEnd + labelSize > this.kept.length) this.kept = doubled(this.kept, Float64Array);
        for (let field = PEAK; field < labelSize; field++) this.kept[keptEnd++] = values[at + field];
        if (this.comparisons < COMPARISONS_BETWEEN_STOP_CHECKS) continue;
        if (shouldStop()) return undefined;
        this.comparisons = 0;
      }
    }
    return survivors;
  }

  /** Every kept label is at least as cheap. The latest are the nearest in cost, and so the likeliest to be better. */
  private isBeaten(values: Float64Array, at: number, keptEnd: number): boolean {
    if (keptEnd === 0) return false;
    const { kept, ceilings } = this;
    const size = ceilings.length;
    for (let field = 0; field < size; field++) ceilings[field] = values[at + PEAK + field] * ROUNDING;
    const peak = ceilings[0];
    this.comparisons += (keptEnd / size) | 0;
    for (let other = keptEnd - size; other >= 0; other -= size) {
      if (kept[other] > peak) continue;
      let field = 2;
      while (field < size && kept[other + field] <= ceilings[field]) field++;
      if (field === size && this.passesGuards(values, at, other - PEAK)) return true;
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
