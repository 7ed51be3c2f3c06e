import { mathjs } from '../../plumbing/mathjs';
import { expit, logit, type Estimate } from './estimate';
import type { Likelihood, Moves } from './likelihood';
import type { FittedProbability } from './result';

export const Z_95 = 1.959964;
/** With fewer, the scatter between bridges is itself too uncertain to trust. */
export const FEW_BRIDGES = 30;
const LOGIT_STEP = 0.01;
/** A determinant of the scaled information below this means that the probabilities can stand in for each other. */
const SINGULAR = 1e-6;

/**
 * Variances of the logits of the moves `free`, by the sandwich H⁻¹ (Σ g gᵀ) H⁻¹ with one score g for each bridge.
 * H⁻¹ alone would take a share for one draw of a state, and a bridge's pairs for independent. Null if H is singular.
 */
function logitVariances(likelihood: Likelihood, moves: Moves, free: readonly number[]): number[] | null {
  if (free.length === 0) return [];
  const math = mathjs();
  const shift = (point: Moves, from: number, sign: number): Moves =>
    point.with(from, expit(logit(point[from]) + sign * LOGIT_STEP));
  const information = free.map((row) =>
    free.map((column) => {
      const at = (a: number, b: number): number => likelihood.at(shift(shift(moves, row, a), column, b));
      return (at(1, -1) + at(-1, 1) - at(1, 1) - at(-1, -1)) / (2 * LOGIT_STEP) ** 2;
    }),
  );
  const diagonal = information.map((row, index) => row[index]);
  if (diagonal.some((value) => value <= 0) || !(math.det(information) > SINGULAR * math.prod(diagonal))) return null;
  const scores = free.map((from) => {
    const [up, down] = [1, -1].map((sign) => likelihood.ofEachBridge(shift(moves, from, sign)));
    return up.map((value, bridge) => (value - down[bridge]) / (2 * LOGIT_STEP));
  });
  const scatter = scores.map((a) => scores.map((b) => a.reduce((sum, value, bridge) => sum + value * b[bridge], 0)));
  const inverse = math.inv(information);
  const sandwich = math.multiply(math.multiply(inverse, scatter), inverse);
  const few = likelihood.bridges < FEW_BRIDGES;
  return free.map((_, index) => Math.max(sandwich[index][index], few ? inverse[index][index] : 0));
}

/** How far a probability can go from its end, 0 or 1, before a likelihood-ratio test rejects it; the others stay. */
function limitFromEnd(likelihood: Likelihood, moves: Moves, from: number): number {
  const least = likelihood.at(moves) - Z_95 ** 2 / 2;
  const holds = (probability: number): boolean => likelihood.at(moves.with(from, probability)) >= least;
  let [inside, outside] = [moves[from], 1 - moves[from]];
  if (holds(outside)) return outside;
  for (let step = 0; step < 30; step++) {
    const middle = (inside + outside) / 2;
    if (holds(middle)) inside = middle;
    else outside = middle;
  }
  return outside;
}

export function withIntervals(likelihood: Likelihood, { moves, identified }: Estimate): FittedProbability[] {
  const free = [0, 1, 2].filter((from) => identified[from] && moves[from] > 0 && moves[from] < 1);
  const variances = logitVariances(likelihood, moves, free);
  return moves.map((probability, from) => {
    const move = { fromState: from + 1, toState: from + 2, probability, standardError: null };
    if (identified[from] && !free.includes(from)) {
      const [low, high] = [probability, limitFromEnd(likelihood, moves, from)].sort((a, b) => a - b);
      return { ...move, low, high, identified: true };
    }
    if (!identified[from] || !variances) return { ...move, low: 0, high: 1, identified: identified[from] };
    const error = Math.sqrt(variances[free.indexOf(from)]);
    const [low, high] = [-1, 1].map((sign) => expit(logit(probability) + sign * Z_95 * error));
    return { ...move, standardError: error * probability * (1 - probability), low, high, identified: true };
  });
}
