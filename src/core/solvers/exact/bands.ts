import type { OptimalityGap } from '../solver';
import { SPALLING_TIE, type Incumbents } from './incumbents';

/** A range of spalling, ends included, in which the front is not yet proven. */
export interface Band {
  readonly low: number;
  readonly high: number;
  /** Any plan in the band that the incumbents do not match costs at least this. */
  minNpvc: number;
}

/** Above 1, since rounding can take a wholly spalled deck just past it. */
export const ANY_SPALLING = 1 + 1e-9;

export function isProven(band: Band, incumbents: Incumbents): boolean {
  return band.minNpvc >= incumbents.npvcToBeat(band.low);
}

/**
 * Cuts a band at known plans, into parts over which the known NPVC falls by at most `npvcStep`.
 * A cut lies just below its plan: the part beneath cannot use that plan, and the part above has it to beat.
 */
export function splitBand(band: Band, incumbents: Incumbents, npvcStep: number): Band[] {
  const { xs: spallings, ys: npvcs } = incumbents.plans;
  const parts: Band[] = [];
  let { low } = band;
  let npvcAtLow = incumbents.npvcAt(low);
  for (let plan = incumbents.plans.countUpTo(low + SPALLING_TIE); spallings[plan] <= band.high; plan++) {
    const cut = spallings[plan] - 0.9 * SPALLING_TIE;
    if (npvcAtLow - npvcs[plan] <= npvcStep || cut <= low) continue;
    parts.push({ low, high: cut, minNpvc: band.minNpvc });
    low = cut;
    npvcAtLow = npvcs[plan];
  }
  return [...parts, { low, high: band.high, minNpvc: band.minNpvc }];
}

const MAX_PARTS = 6;
const MIN_STEPS_IN_A_PART = 2;
/** A band much narrower than the bound table's cells has no better bound than a wider one. */
const MIN_CELLS_IN_A_PART = 4;

/**
 * Cuts a band whose bound lies many steps below the plan to beat, though no known plan shows where to cut.
 * Left whole it would prune little, and a beam would find only the plans near its upper end.
 */
export function divideBand(band: Band, incumbents: Incumbents, npvcStep: number, cells: number): Band[] {
  const { low, high, minNpvc } = band;
  if (npvcStep === 0 || high === low) return [band];
  const steps = (incumbents.npvcAt(low) - minNpvc) / npvcStep;
  const cellsWithin = (cells * (high - low)) / high;
  const count = Math.floor(Math.min(steps / MIN_STEPS_IN_A_PART, cellsWithin / MIN_CELLS_IN_A_PART, MAX_PARTS));
  if (count < 2) return [band];
  // Even in the square root, so narrower near 0, where a front is steepest.
  const rootStep = (Math.sqrt(high) - Math.sqrt(low)) / count;
  const cuts = Array.from({ length: count - 1 }, (_, index) => (Math.sqrt(low) + rootStep * (index + 1)) ** 2);
  return [...cuts, high].map((cut, index) => ({ low: cuts[index - 1] ?? low, high: cut, minNpvc }));
}

/** What a front, given as its safest spalling and its NPVC under a cap, may miss in the unproven bands. */
export function gapOf(bands: readonly Band[], safest: number, npvcUnder: (cap: number) => number): OptimalityGap {
  let maxNpvcSaving = 0;
  let minSpalling = safest;
  for (const { low, minNpvc } of bands) {
    maxNpvcSaving = Math.max(maxNpvcSaving, npvcUnder(Math.max(low + SPALLING_TIE, safest)) - minNpvc);
    minSpalling = Math.min(minSpalling, low);
  }
  return { maxNpvcSaving, minSpalling };
}
