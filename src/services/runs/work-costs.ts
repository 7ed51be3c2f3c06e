import { ProblemSet } from '../../core/model/problem-set';
import type { Db } from '../../database/client';
import { climatesOf } from './run-climates';
import type { Solution } from './solutions';

export interface WorkCosts {
  readonly workCost: number;
  readonly discountedWorkCost: number;
  readonly residualValue: number;
}

type StoredFigures = Pick<Solution, 'schedule' | 'agencyNpvc' | 'workCost' | 'discountedWorkCost'>;

export async function problemSetsOf(db: Db, runIds: readonly number[]): Promise<ProblemSet[]> {
  return (await climatesOf(db, runIds)).map(
    (climates) =>
      new ProblemSet(
        climates.map(({ pinned }) => pinned.problem),
        climates.map(({ weight }) => weight),
      ),
  );
}

/** Runs of the first format stored none, so there they are worked out from the run's problems, which `load` gives. */
export async function workCostsOf(solution: StoredFigures, load: () => Promise<ProblemSet>): Promise<WorkCosts> {
  let { workCost, discountedWorkCost } = solution;
  if (workCost === null || discountedWorkCost === null) {
    const problemSet = await load();
    ({ workCost, discountedWorkCost } = problemSet.score(problemSet.parse(solution.schedule)));
  }
  return { workCost, discountedWorkCost, residualValue: discountedWorkCost - solution.agencyNpvc };
}
