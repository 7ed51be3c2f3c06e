import { MAJOR_MAINTENANCE, MINOR_MAINTENANCE, REPLACEMENT } from '../../model/actions';
import { actionsOf } from '../../model/catalogue';
import type { Problem } from '../../model/problem';
import { ProblemSet } from '../../model/problem-set';
import { effectOf, type Treatment } from '../../model/treatment';

const PAPER_EFFECTS = actionsOf({ unitCosts: Array.from({ length: 4 }, () => [0, 0, 0, 0]) }).map((action) =>
  effectOf(action).join(),
);

/** The code of the paper's action that a treatment behaves as, whatever its name and prices; or -1. */
function roleOf(treatment: Treatment): number {
  const { kind, protection, needs, maxTimes } = treatment;
  const role = PAPER_EFFECTS.indexOf(effectOf(treatment).join());
  return protection || needs || maxTimes !== undefined || (kind === 'REPLACEMENT') !== (role === REPLACEMENT)
    ? -1
    : role;
}

/** Whether one number describes the deck after any work, as the graph and its label searches need. */
export function fitsGraph({ treatments, failedStates = 1 }: Problem): boolean {
  if (!treatments) return true;
  return (
    failedStates === 1 &&
    treatments.map(roleOf).join() === [MINOR_MAINTENANCE, MAJOR_MAINTENANCE, REPLACEMENT].join() &&
    treatments.every(({ waitYears }) => waitYears === treatments[0].waitYears)
  );
}

/** The same problems with their treatments in the paper's order, if that makes them fit the graph. Letters keep their meaning. */
export function inPaperOrder(problemSet: ProblemSet): ProblemSet {
  const { treatments } = problemSet.calendar;
  if (!treatments) return problemSet;
  const order = [...treatments.keys()].sort((a, b) => roleOf(treatments[a]) - roleOf(treatments[b]));
  const byAction = (figures?: number[]): number[] | undefined =>
    figures && [figures[0], ...order.map((index) => figures[index + 1])];
  const problems = problemSet.problems.map(({ treatments: own = [], society, ...problem }) => ({
    ...problem,
    treatments: order.map((index) => own[index]),
    society: society && { ...society, userCosts: byAction(society.userCosts), co2eKg: byAction(society.co2eKg) },
  }));
  return problems.every(fitsGraph) ? new ProblemSet(problems, problemSet.weights) : problemSet;
}
