import { fieldError } from '../../plumbing/errors';
import { nelderMead } from '../nelder-mead';
import type { Likelihood, Moves } from './likelihood';

/** Log-likelihoods a pair that are this close count as equal. */
const TIE = 1e-11;
/** Makes the search settle within `TIE`. */
const COST_SCALE = 1000;
const MAX_LOGIT = 25;
const START_GRID = [0.005, 0.05, 0.4];
const USUAL_TRIALS = 300;

export const logit = (probability: number): number => Math.log(probability / (1 - probability));
export const expit = (value: number): number => 1 / (1 + Math.exp(-Math.min(Math.max(value, -MAX_LOGIT), MAX_LOGIT)));

export interface Estimate {
  readonly moves: Moves;
  /** False where the likelihood is the same whatever the probability. */
  readonly identified: readonly boolean[];
}

export function estimate(likelihood: Likelihood, onProgress: (share: number) => void): Estimate {
  let trials = 0;
  const cost = (logits: readonly number[]): number => {
    if (++trials % 10 === 0) onProgress(1 - Math.exp(-trials / USUAL_TRIALS));
    return (-COST_SCALE * likelihood.at(logits.map(expit))) / likelihood.pairs;
  };
  // The likelihood need not be concave, and a simplex can collapse early: hence a grid first, and a second search.
  const axis = START_GRID.map(logit);
  const [start] = axis
    .flatMap((first) => axis.flatMap((second) => axis.map((third) => [first, second, third])))
    .map((point) => ({ point, value: cost(point) }))
    .sort((a, b) => a.value - b.value);
  let moves = nelderMead(cost, nelderMead(cost, start.point, 1).point, 0.05).point.map(expit);

  // The search only nears 0 and 1. In state order, since a move that never happens hides those after it.
  const identified = [0, 1, 2].map((from) => {
    const best = likelihood.at(moves) - TIE * likelihood.pairs;
    const ends = [0, 1].filter((end) => likelihood.at(moves.with(from, end)) >= best);
    if (ends.length === 1) moves = moves.with(from, ends[0]);
    return ends.length < 2;
  });
  if (!identified.includes(true)) {
    throw fieldError(
      'bridges',
      'every deck to fit was already spalled all over, so nothing shows how fast it got there',
    );
  }
  const fastest = Math.max(...moves.filter((_, from) => identified[from]));
  return { moves: moves.map((move, from) => (identified[from] ? move : fastest)), identified };
}
