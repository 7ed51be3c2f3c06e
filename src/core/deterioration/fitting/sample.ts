import { createHash } from 'node:crypto';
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

export const unrepaired = (decks: Decks): Decks =>
  decks.map((pairs) => pairs.filter(({ repair }) => !repair)).filter((pairs) => pairs.length > 0);

export function countPairs(decks: Decks, test: (pair: Pair) => boolean = () => true): number {
  return decks.reduce((sum, pairs) => sum + pairs.filter(test).length, 0);
}

export function sampleOf(histories: readonly InspectionHistory[], holdOutShare: number, seed: number): Sample {
  const offered: Pair[][] = [];
  const heldOut: Pair[][] = [];
  let pairsOverlapping = 0;
  // In order of key, so that sums round alike however the bridges came.
  for (const history of histories.toSorted((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0))) {
    const { pairs, overlapping } = pairsOf(history);
    pairsOverlapping += overlapping;
    if (pairs.length > 0) (isHeldOut(history.key, holdOutShare, seed) ? heldOut : offered).push(pairs);
  }
  const fitted = unrepaired(offered);
  const counts = {
    bridgesGiven: histories.length,
    bridgesUsed: fitted.length,
    bridgesHeldOut: heldOut.length,
    bridgesWithoutPair: histories.length - offered.length - heldOut.length,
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
