import { createHash } from 'node:crypto';
import { fieldError } from '../../plumbing/errors';
import type { InspectionHistory } from './inputs';
import { pairsOf, type Pair } from './pairs';
import type { FitCounts } from './result';

/** Pairs stay grouped by bridge, since those of one bridge are not independent. No group is empty. */
export type Decks = readonly (readonly Pair[])[];

export interface Sample {
  /** Unrepaired pairs alone. */
  readonly fitted: Decks;
  readonly heldOut: Decks;
  readonly counts: FitCounts;
}

/** A bridge stays on its side whatever other bridges there are. */
function isHeldOut(key: string, share: number, seed: number): boolean {
  return share > 0 && createHash('sha256').update(`${seed}:${key}`).digest().readUInt32BE() / 2 ** 32 < share;
}

export const unrepaired = <Of extends Pair>(decks: readonly (readonly Of[])[]): Of[][] =>
  decks.map((pairs) => pairs.filter(({ repair }) => !repair)).filter((pairs) => pairs.length > 0);

export function countPairs(decks: Decks, test: (pair: Pair) => boolean = () => true): number {
  return decks.reduce((sum, pairs) => sum + pairs.filter(test).length, 0);
}

/** So that sums round alike, and resamplings fall alike, however the bridges came. */
export const inKeyOrder = (histories: readonly InspectionHistory[]): InspectionHistory[] =>
  histories.toSorted((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0));

export function sampleOf(histories: readonly InspectionHistory[], holdOutShare: number, seed: number): Sample {
  const offered: Pair[][] = [];
  const heldOut: Pair[][] = [];
  let pairsOverlapping = 0;
  for (const history of inKeyOrder(histories)) {
    const { pairs, overlapping } = pairsOf(history);
    pairsOverlapping += overlapping;
    if (pairs.length > 0) (isHeldOut(history.key, holdOutShare, seed) ? heldOut : offered).push(pairs);
  }
  return tally(histories.length, offered, heldOut, pairsOverlapping);
}

export function tally(bridgesGiven: number, offered: Decks, heldOut: Decks = [], pairsOverlapping = 0): Sample {
  const fitted = unrepaired(offered);
  const counts = {
    bridgesGiven,
    bridgesUsed: fitted.length,
    bridgesHeldOut: heldOut.length,
    bridgesWithoutPair: bridgesGiven - offered.length - heldOut.length,
    bridgesRepaired: offered.length - fitted.length,
    pairsFound: countPairs(offered) + countPairs(heldOut) + pairsOverlapping,
    pairsUsed: countPairs(fitted),
    pairsHeldOut: countPairs(heldOut),
    pairsRebuilt: countPairs(offered, ({ repair }) => repair === 'REBUILT'),
    pairsImproved: countPairs(offered, ({ repair }) => repair === 'IMPROVED'),
    pairsOverlapping,
  };
  return { fitted, heldOut, counts };
}

/** `lacking` is what a bridge with no pair is without. */
export function requireSample({ fitted, counts }: Sample, lacking: string): void {
  if (fitted.length > 0) return;
  const reasons = [
    [counts.bridgesWithoutPair, `without ${lacking} (import another year)`],
    [counts.bridgesRepaired, 'rebuilt or improved between inspections'],
    [counts.bridgesHeldOut, 'held out (lower holdOutShare)'],
  ] as const;
  const listed = reasons.flatMap(([count, why]) => (count > 0 ? `${count} ${why}` : [])).join(', ');
  const why = counts.bridgesGiven ? `of ${counts.bridgesGiven} chosen, ${listed}` : 'no bridge is chosen';
  throw fieldError('bridges', `there is nothing to fit: ${why}`);
}
