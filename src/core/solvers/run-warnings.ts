import { DO_NOTHING } from '../model/actions';
import { formatMoney } from '../model/constraints';
import { NPVC_TOLERANCE } from '../model/front';
import { evaluatePlan, type Plan } from '../model/plan';
import type { Problem } from '../model/problem';
import { ProblemSet } from '../model/problem-set';
import type { SolverResult } from './solver';

/** What the reader of a front must know, whichever solver made it. */
export function runWarnings(source: Problem | ProblemSet, result: SolverResult, proofSought: boolean): string[] {
  return [
    ...(proofSought && !result.provenOptimal ? [unprovenWarning(result)] : []),
    ...residualGainWarnings(ProblemSet.of(source), result.front[0].schedule),
  ];
}

function unprovenWarning({ gap }: SolverResult): string {
  const warning =
    'This front is not proven optimal: the search stopped before its proof was complete. ' +
    'Every plan on it is feasible and its figures are right, but better plans may exist.';
  if (!gap) return warning;
  // Both figures are bounds, so they round outwards.
  return (
    `${warning} Under any spalling cap that the front meets, they save at most ` +
    `${formatMoney(Math.ceil(gap.maxNpvcSaving))} in NPVC, and no plan keeps spalling below ` +
    `${Math.floor(gap.minSpalling * 1e4) / 100} %.`
  );
}

function residualGainWarnings(problemSet: ProblemSet, schedule: string): string[] {
  const problem = problemSet.calendar;
  const lastYear = problem.horizonYears - 1;
  const action = problemSet.parse(schedule)[lastYear];
  if (action === DO_NOTHING || problem.committedActions?.some(({ year }) => year === lastYear)) return [];
  const plansOf = (letters: string): Plan[] =>
    problemSet.evaluators.map((evaluator) => evaluatePlan(evaluator, letters));
  const acting = plansOf(schedule);
  const waiting = plansOf(schedule.slice(0, lastYear) + problemSet.letters[DO_NOTHING]);
  const added = (figure: (plan: Plan) => number): number =>
    problemSet.mean((climate) => figure(acting[climate]) - figure(waiting[climate]));
  const gain = added((plan) => plan.residualValue);
  const cost = added((plan) => plan.years[lastYear].discountedCost + (plan.npvc - plan.agencyNpvc));
  // Work that is cheaper than doing nothing would be chosen without any residual value.
  if (cost < 0 || gain - cost <= NPVC_TOLERANCE) return [];
  return [
    `The cheapest plan ends with ${problemSet.evaluators[0].actions[action].label} in its last year (plan year ${lastYear}) because that adds ` +
      `${formatMoney(gain)} of residual value for a cost of ${formatMoney(cost)}, both in present value. ` +
      'The gain comes from how the deck is valued at the horizon and is not money received. ' +
      `Check the residual ${problem.treatments ? 'values' : 'fractions'} against the unit costs before you programme this work.`,
  ];
}
