import { DO_NOTHING } from '../model/actions';
import { formatMoney } from '../model/constraints';
import { NPVC_TOLERANCE, SPALLING_TOLERANCE, type FrontPoint } from '../model/front';
import { evaluatePlan, type Plan } from '../model/plan';
import type { Problem } from '../model/problem';
import { ProblemSet } from '../model/problem-set';
import { WorkRecord } from '../model/work-record';
import type { SolverResult } from './solver';

/** What the reader of a front must know, whichever solver made it. */
export function runWarnings(source: Problem | ProblemSet, result: SolverResult, proofSought: boolean): string[] {
  const problemSet = ProblemSet.of(source);
  return [
    ...(proofSought && !result.provenOptimal ? [unprovenWarning(result)] : []),
    ...(problemSet.calendar.treatments
      ? [...waitWarnings(problemSet, result.front), ...creditWarnings(problemSet, result.front)]
      : residualGainWarnings(problemSet, result.front[0].schedule)),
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

/** A risk that is reached while work must wait is worth a warning from here on. */
const NOTABLE_RISK = 0.1;

/** Plans are ranked by their worst year. If that comes before any work is allowed, later work earns them nothing. */
function waitWarnings(problemSet: ProblemSet, front: readonly FrontPoint[]): string[] {
  const { readyYear } = new WorkRecord(problemSet.calendar);
  if (readyYear <= 0) return [];
  const idle = problemSet.letters[DO_NOTHING].repeat(problemSet.calendar.horizonYears);
  const reached = Math.max(
    ...problemSet.evaluators.flatMap((evaluator) =>
      evaluatePlan(evaluator, idle)
        .years.slice(0, readyYear)
        .map(({ failedShare }) => failedShare),
    ),
  );
  if (reached < NOTABLE_RISK || front[front.length - 1].spalling > reached + SPALLING_TOLERANCE) return [];
  return [
    `The wait after past work allows none before plan year ${readyYear}, and by then the risk is ${Math.round(100 * reached)} %. ` +
      'No plan can be safer than that, so plans leave out later work that the deck may need. ' +
      "Start a run in that year, or shorten the treatment's waitYears.",
  ];
}

/**
 * Work that lowers no risk is on a front only for what it adds to the residual value. The default values leave a repair
 * no such gain, but slower wear can still earn it.
 */
function creditWarnings(problemSet: ProblemSet, front: readonly FrontPoint[]): string[] {
  const { committedActions = [] } = problemSet.calendar;
  const credited = front.flatMap(({ schedule, spalling }) => {
    const actions = problemSet.parse(schedule);
    const year = actions.findLastIndex((action) => action !== DO_NOTHING);
    if (year < 0 || committedActions.some((entry) => entry.year === year)) return [];
    const without = problemSet.score(actions.with(year, DO_NOTHING));
    return without.spalling > spalling + SPALLING_TOLERANCE ? [] : [{ year, action: actions[year] }];
  });
  if (!credited.length) return [];
  const latest = credited.reduce((a, b) => (b.year > a.year ? b : a));
  return [
    `The last work of ${credited.length} of the ${front.length} plans does not lower the highest risk, and pays only through ` +
      `what the deck is worth at the horizon; the latest is ${problemSet.evaluators[0].actions[latest.action].label} in plan year ${latest.year}. ` +
      'That worth is not money received. To rule such work out, close the last years to work, or give residualValues with smaller steps.',
  ];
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
      'Check the residual fractions against the unit costs before you programme this work.',
  ];
}
