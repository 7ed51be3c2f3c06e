// A yearly matrix from ratings any number of years apart, by expectation and maximisation. Matrices are flat, row after
// row: the products run millions of times, where mathjs's checks would cost more than the arithmetic.
import { NBI_SCALE } from '../../../model/scale';
import type { Span } from './spans';

export const N = NBI_SCALE.states.length;
export type Flat = Float64Array;
const blank = (): Flat => new Float64Array(N * N);
const IDENTITY = blank().map((_, at) => Number(at % (N + 1) === 0));

/** By the years between two ratings, the weight of the spans from each state to each. */
export type Tally = (Flat | undefined)[];

export function tallyOf(decks: readonly (readonly Span[])[], times?: Uint32Array): Tally {
  const tally: Tally = [];
  decks.forEach((spans, bridge) => {
    const drawn = times?.[bridge] ?? 1;
    if (drawn)
      for (const { years, from, to, weight } of spans) (tally[years] ??= blank())[from * N + to] += weight * drawn;
  });
  return tally;
}

/** `a` × `b` added to `sum`. Strides of (1, N) in place of (N, 1) read a matrix as its transpose. */
function addProduct(sum: Flat, a: Flat, aRow: number, aColumn: number, b: Flat, bRow: number, bColumn: number): void {
  for (let i = 0; i < N; i++) {
    for (let k = 0; k < N; k++) {
      const factor = a[i * aRow + k * aColumn];
      if (factor !== 0) for (let j = 0; j < N; j++) sum[i * N + j] += factor * b[k * bRow + j * bColumn];
    }
  }
}

function fillPowers(powers: readonly Flat[], matrix: Flat): void {
  for (let years = 1; years < powers.length; years++)
    addProduct(powers[years].fill(0), powers[years - 1], N, 1, matrix, N, 1);
}

export interface Chain {
  readonly matrix: Flat;
  /** The deck-years that the data are expected to have spent in each state. */
  readonly exposure: readonly number[];
  readonly logLikelihood: number;
}

const MOST_ROUNDS = 2000;

/**
 * `prior` holds made-up yearly moves that are added to the expected ones. A move that is 0 in `start` stays 0.
 * Each round shares every span among the yearly paths between its two ratings, by one pass back through the powers.
 */
export function fitChain(tally: Tally, prior: Flat, start: Flat, tolerance = 1e-9): Chain {
  const matrix = start.slice();
  const powers = Array.from({ length: Math.max(tally.length, 1) }, (_, years) => (years ? blank() : IDENTITY));
  const [gradient, exposure] = [blank(), Array<number>(N).fill(0)];
  let [pull, earlierPull] = [blank(), blank()];
  for (let round = 0, change = 1; round < MOST_ROUNDS && change > tolerance; round++) {
    fillPowers(powers, matrix);
    gradient.fill(0);
    pull.fill(0);
    for (let years = tally.length - 1; years > 0; years--) {
      const [seen, power] = [tally[years], powers[years]];
      if (seen) for (let at = 0; at < N * N; at++) if (seen[at] > 0) pull[at] += seen[at] / power[at];
      addProduct(gradient, powers[years - 1], 1, N, pull, N, 1);
      addProduct(earlierPull.fill(0), pull, N, 1, matrix, 1, N);
      [pull, earlierPull] = [earlierPull, pull];
    }
    change = 0;
    for (let from = 0; from < N; from++) {
      let [expected, added] = [0, 0];
      for (let at = from * N; at < (from + 1) * N; at++) {
        expected += gradient[at] *= matrix[at];
        added += prior[at];
      }
      exposure[from] = expected;
      for (let at = from * N; at < (from + 1) * N; at++) {
        const next = (gradient[at] + prior[at]) / (expected + added);
        change = Math.max(change, Math.abs(next - matrix[at]));
        matrix[at] = next;
      }
    }
  }
  fillPowers(powers, matrix);
  const logOf = (seen: Flat | undefined, years: number): number =>
    seen?.reduce((sum, weight, at) => (weight > 0 ? sum + weight * Math.log(powers[years][at]) : sum), 0) ?? 0;
  return { matrix, exposure, logLikelihood: tally.reduce((sum, seen, years) => sum + logOf(seen, years), 0) };
}

const filled = (entry: (from: number, to: number) => number): Flat =>
  blank().map((_, at) => entry(Math.floor(at / N), at % N));

/** The chance of a worse rating a year later. */
export const fallOf = (matrix: Flat, from: number): number =>
  matrix.subarray(from * N + from + 1, (from + 1) * N).reduce((sum, share) => sum + share, 0);

/** Assumed for a rating of which the data say nothing: stays of 5 years at 9, 10 at 8, and 20 at each after. */
export const USUAL_FALLS = [0.2, 0.1, 0.05, 0.05, 0.05, 0.05, 0];
/** The deck-years that this assumption weighs as much as. */
export const USUAL_YEARS = 10;

export const USUAL_PRIOR = filled(
  (from, to) => USUAL_YEARS * (to === from + 1 ? USUAL_FALLS[from] : to === from ? 1 - USUAL_FALLS[from] : 0),
);

/** A family leaves the whole's rates only as its own falls outnumber these. */
export const POOLED_FALLS = 10;

export const pooledToward = (matrix: Flat): Flat =>
  filled((from, to) => (matrix[from * N + to] * POOLED_FALLS) / Math.max(1 - matrix[from * N + from], 0.01));

/** Every move that is allowed has some chance, so that the data decide. */
export const startOf = (mayRise: boolean): Flat =>
  filled((from, to) => (to === from ? 0.9 : to === from + 1 ? 0.06 : to > from || mayRise ? 0.004 : 0));

/** The nearest values that never fall, by weighted least squares. */
function rising(values: readonly number[], weights: readonly number[]): number[] {
  const blocks: { mean: number; weight: number; count: number }[] = [];
  values.forEach((mean, index) => {
    let block = { mean, weight: weights[index], count: 1 };
    for (let last = blocks.at(-1); last && last.mean > block.mean; last = blocks.at(-1)) {
      const weight = last.weight + block.weight;
      block = {
        mean: (last.mean * last.weight + block.mean * block.weight) / weight,
        weight,
        count: last.count + block.count,
      };
      blocks.pop();
    }
    blocks.push(block);
  });
  return blocks.flatMap(({ mean, count }) => Array<number>(count).fill(mean));
}

const UNITS = 1e8;

/**
 * Rows of eight decimals. A few odd records can make a 9 likelier than an 8 to be poor next year, and a plan would then
 * avoid new decks; so for each rating, the chances of being at it or below are evened out until they rise from row to row.
 */
export function asWear({ matrix, exposure }: Chain): number[][] {
  const states = [...Array(N).keys()];
  const weights = exposure.map((years) => years + USUAL_YEARS);
  const tails = [...states, N].map((worst) =>
    rising(
      states
        .slice(0, worst)
        .map((from) => matrix.subarray(from * N + worst, (from + 1) * N).reduce((sum, p) => sum + p, 0)),
      weights,
    ).map((tail) => Math.round(tail * UNITS)),
  );
  return states.map((from) =>
    states.map((to) => ((tails[to][from] ?? UNITS) - (tails[to + 1][from] ?? UNITS)) / UNITS),
  );
}

/** Rows of eight decimals, which sum to 1. */
export function asRows({ matrix }: Chain): number[][] {
  return Array.from({ length: N }, (_, from) => {
    const row = [...matrix.subarray(from * N, (from + 1) * N)].map((share) => Math.round(share * UNITS));
    const largest = row.indexOf(Math.max(...row));
    row[largest] += UNITS - row.reduce((sum, units) => sum + units);
    return row.map((units) => units / UNITS);
  });
}
