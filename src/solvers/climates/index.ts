import { parseSchedule } from '../../model/actions';
import { Climates } from '../../model/climates';
import { DeckwiseError } from '../../model/errors';
import { paretoFront } from '../../model/front';
import { describeFront, type DescribedPoint } from '../../model/front-description';
import type { Problem } from '../../model/problem';
import { solve, type Solution, type SolveOptions } from '../solve';
import { outcomesIn, type Outcome } from './outcomes';

export type { Outcome };

export interface SolveAcrossOptions extends SolveOptions {
  /** One for each problem, on any scale; equal if left out. */
  readonly weights?: readonly number[] | null;
}

export interface PointAcross extends DescribedPoint {
  /** One for each problem, or none when there is only one. */
  readonly outcomes: Outcome[];
}

export interface SolutionAcross extends Solution {
  readonly front: PointAcross[];
  /** They sum to 1. */
  readonly weights: number[];
}

/** One front for several climates: the weighted mean NPVC against the worst spalling, within budget in every one. */
export function solveAcross(problems: readonly Problem[], options: SolveAcrossOptions = {}): SolutionAcross {
  const climates = new Climates(problems, options.weights);
  const weights = [...climates.weights];
  const own = problems.map((problem, index) =>
    solve(problem, { ...options, onProgress: (share) => options.onProgress?.((index + share) / problems.length) }),
  );
  if (problems.length === 1) {
    const front = describeFront(climates, own[0].front).map((point) => ({ ...point, outcomes: [] }));
    return { ...own[0], front, weights };
  }
  const pooled = paretoFront(
    own
      .flatMap(({ front }) => front.map(({ schedule }) => ({ schedule, ...climates.score(parseSchedule(schedule)) })))
      .filter(({ withinBudget }) => withinBudget),
  );
  if (!pooled.length) throw new DeckwiseError('NO_PLAN_FOUND', 'No plan was found within budget in every climate.');
  const outcomes = climates.evaluators.map((evaluator, index) => outcomesIn(evaluator, own[index].front, pooled));
  const front = describeFront(climates, pooled).map((point, index) => ({
    ...point,
    outcomes: outcomes.map((inClimate) => inClimate[index]),
  }));
  return { ...own[0], front, weights, provenOptimal: false, gap: undefined, convergence: [] };
}
