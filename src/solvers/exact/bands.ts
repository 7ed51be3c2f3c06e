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
