// The search describes a deck by its tails: yₖ is the share in state k or worse, so y₀ = 1. A deck is better than
// another when no tail is larger, and each year's work and wear is a linear map of the tails.

/** Smaller weights are the rounding of a difference of two tails that are equal. */
const NOISE = 1e-15;

export function tailsOf(shares: readonly number[]): number[] {
  const tails = shares.map(() => 1);
  const firstHeld = shares.findIndex((share) => share > 0);
  for (let state = shares.length - 1, sum = 0; state > firstHeld; state--) tails[state] = sum += shares[state];
  return tails;
}

/** From a value for each state to the weights of the tails that give the same mean. */
export const stepsOf = (values: ArrayLike<number>): number[] =>
  Array.from(values, (value, state) => value - (state ? values[state - 1] : 0));

export class TailMap {
  /** False when it can make a better deck the worse one. */
  readonly keepsOrder: boolean;
  readonly isIdentity: boolean;
  private readonly size: number;
  /** The weight of tail j in the new tail k, at k · size + j. */
  private readonly weights: Float64Array;
  /** The tails that the new tail k reads, at 2k and 2k + 1. */
  private readonly spans: Int32Array;

  /** Row i is what becomes of a deck that is wholly in state i. Either no state gets better, or none worse. */
  constructor(rows: readonly (readonly number[])[]) {
    const size = (this.size = rows.length);
    const tails = rows.map(tailsOf);
    this.weights = new Float64Array(size * size);
    this.spans = new Int32Array(2 * size);
    for (let to = 0; to < size; to++) {
      const weights = stepsOf(tails.map((row) => row[to])).map((weight) => (Math.abs(weight) < NOISE ? 0 : weight));
      this.weights.set(weights, to * size);
      this.spans[2 * to] = Math.max(0, weights.findIndex(Boolean));
      this.spans[2 * to + 1] = weights.findLastIndex(Boolean);
    }
    this.keepsOrder = this.weights.every((weight) => weight >= 0);
    this.isIdentity = this.weights.every((weight, at) => weight === Number(at % (size + 1) === 0));
  }

  /** Maps the tails at `at`, in place. Wear makes each tail from itself and earlier ones, so the last comes first. */
  wear(tails: Float64Array, at: number): void {
    const { size, weights, spans } = this;
    for (let to = size - 1; to > 0; to--) {
      let sum = 0;
      for (let from = spans[2 * to]; from <= to; from++) sum += weights[to * size + from] * tails[at + from];
      tails[at + to] = sum;
    }
  }

  /** The same for a treatment's effect, which makes each tail from itself and later ones. */
  improve(tails: Float64Array, at: number): void {
    const { size, weights, spans } = this;
    for (let to = 1; to < size; to++) {
      let sum = 0;
      for (let from = spans[2 * to]; from <= spans[2 * to + 1]; from++)
        sum += weights[to * size + from] * tails[at + from];
      tails[at + to] = sum;
    }
  }

  /** The weights on the tails before the map that give the same figure as `later` does after it. */
  pullBack(later: readonly number[]): number[] {
    const { size, weights, spans } = this;
    const earlier = later.map(() => 0);
    for (let to = 0; to < size; to++) {
      for (let from = spans[2 * to]; from <= spans[2 * to + 1]; from++)
        earlier[from] += weights[to * size + from] * later[to];
    }
    return earlier;
  }
}
