import type { State, Tpm } from '../../model/states';
import type { Pair } from './pairs';
import type { Decks } from './sample';

/** The yearly probabilities of moving from state 1 to 2, 2 to 3 and 3 to 4. */
export type Moves = readonly number[];

/** Keeps the logarithm finite where a trial rules out what was seen. */
const LEAST_PROBABILITY = 1e-300;

export function tpmOf([first, second, third]: Moves): Tpm {
  return [
    [1 - first, first, 0, 0],
    [0, 1 - second, second, 0],
    [0, 0, 1 - third, third],
    [0, 0, 0, 1],
  ];
}

/** The share in state `to` of `state` × `tpm`. Runs for every pair in every trial, so it allocates nothing. */
function shareAfter(state: Readonly<State>, tpm: Tpm, to: number): number {
  return state[0] * tpm[0][to] + state[1] * tpm[1][to] + state[2] * tpm[2][to] + state[3] * tpm[3][to];
}

/**
 * The later shares, with what no probabilities could bring about moved to the nearest state that some could:
 * a leap of three states in two years reads as "at least two". Returns `after` itself if nothing moves.
 */
export function reachableShares({ before, after, years }: Pair): Readonly<State> {
  const reached = (to: number): boolean => before.some((share, from) => share > 0 && from <= to && to <= from + years);
  if (after.every((share, to) => share === 0 || reached(to))) return after;
  const states = [0, 1, 2, 3].filter(reached);
  const shares = [0, 0, 0, 0];
  after.forEach((share, to) => (shares[states.findLast((state) => state <= to) ?? states[0]] += share));
  return shares;
}

interface Evidence {
  readonly years: number;
  readonly before: Readonly<State>;
  readonly after: Readonly<State>;
}

function logLikelihoodOf(evidence: readonly Evidence[], powers: readonly Tpm[]): number {
  let sum = 0;
  for (const { years, before, after } of evidence) {
    for (let to = 0; to < 4; to++) {
      if (after[to] > 0)
        sum += after[to] * Math.log(Math.max(shareAfter(before, powers[years], to), LEAST_PROBABILITY));
    }
  }
  return sum;
}

/**
 * Σ after · log(before × P^years) over the pairs: the chain's likelihood when each deck is in one state, and for
 * shares the multinomial quasi-likelihood, whose maximum is consistent if the mean of `after` is before × P^years.
 * Spreading each pair over all (from, to) as before ⊗ after would not be: it sees moves in a deck that did not change.
 */
export class Likelihood {
  readonly bridges: number;
  readonly pairs: number;
  private readonly byBridge: Evidence[][];
  /** The sum is linear in `after`, so pairs with one start and interval make one term. */
  private readonly pooled: Evidence[];
  private readonly longestYears: number;

  constructor(decks: Decks) {
    this.byBridge = decks.map((pairs) =>
      pairs.map((pair) => ({ years: pair.years, before: pair.before, after: reachableShares(pair) })),
    );
    const all = this.byBridge.flat();
    const pools = new Map<string, Evidence & { after: State }>();
    for (const { years, before, after } of all) {
      const key = `${years} ${before.join()}`;
      const pool = pools.get(key);
      if (pool) after.forEach((share, to) => (pool.after[to] += share));
      else pools.set(key, { years, before, after: [...after] });
    }
    this.pooled = [...pools.values()];
    this.bridges = decks.length;
    this.pairs = all.length;
    this.longestYears = this.pooled.reduce((longest, { years }) => Math.max(longest, years), 1);
  }

  at(moves: Moves): number {
    return logLikelihoodOf(this.pooled, this.powersOf(moves));
  }

  ofEachBridge(moves: Moves): number[] {
    const powers = this.powersOf(moves);
    return this.byBridge.map((evidence) => logLikelihoodOf(evidence, powers));
  }

  /** Runs in every trial, where mathjs's checks would cost more than the products. */
  private powersOf(moves: Moves): Tpm[] {
    const tpm = tpmOf(moves);
    const powers = [tpmOf([0, 0, 0])];
    for (let years = 0; years < this.longestYears; years++) {
      powers.push(powers[years].map((row) => row.map((_, to) => shareAfter(row, tpm, to))));
    }
    return powers;
  }
}
