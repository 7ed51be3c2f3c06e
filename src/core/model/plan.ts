import { fieldError } from '../plumbing/errors';
import { ACTION_LABELS, ACTION_NAMES, DO_NOTHING, parseSchedule, type ActionName } from './actions';
import { budgetViolation, calendarViolations, type Violation } from './constraints';
import { Evaluator, type Score } from './evaluator';
import type { Problem, State } from './problem';
import { societyTotals, type SocietyTotals } from './society';

/** After Lounis et al. (2006). */
export const DEFAULT_SPALLING_CAP = 0.3;

export interface PlanYear {
  readonly year: number;
  readonly action: ActionName;
  /** At the year's end. */
  readonly stateProbabilities: State;
  readonly expectedState: number;
  /** The agency's, in year-0 money. */
  readonly cost: number;
  readonly discountedCost: number;
  /** Road users' delay cost in year-0 money; null when the problem gives none. */
  readonly userCost: number | null;
  readonly co2eKg: number | null;
}

/** What one schedule does, year by year. */
export interface Plan extends Score, SocietyTotals {
  readonly schedule: string;
  readonly residualValue: number;
  readonly years: readonly PlanYear[];
  /** Empty when the schedule meets every constraint. */
  readonly violations: readonly Violation[];
}

export function expectedState(state: State): number {
  return state.reduce((sum, share, index) => sum + (index + 1) * share, 0);
}

/** Pass an Evaluator to score many schedules of one problem without preparing it again. */
export function evaluatePlan(source: Problem | Evaluator, schedule: string): Plan {
  const evaluator = source instanceof Evaluator ? source : new Evaluator(source);
  const { problem } = evaluator;
  const actions = parseSchedule(schedule);
  if (actions.length !== problem.horizonYears) {
    throw fieldError('schedule', `has ${actions.length} letters, but horizonYears is ${problem.horizonYears}`);
  }
  const years: PlanYear[] = [];
  const violations: Violation[] = [];
  let lastWorkYear = -Infinity;
  let residualValue = 0;
  const score = evaluator.score(actions, (year, cost, deck) => {
    const action = actions[year];
    const stateProbabilities = deck.state;
    years.push({
      year,
      action: ACTION_NAMES[action],
      stateProbabilities,
      expectedState: expectedState(stateProbabilities),
      cost,
      discountedCost: cost * evaluator.discountFactors[year],
      userCost: problem.society?.userCosts?.[action] ?? null,
      co2eKg: problem.society?.co2eKg?.[action] ?? null,
    });
    violations.push(...calendarViolations(problem, year, action, lastWorkYear));
    if (cost > evaluator.costLimits[year]) violations.push(budgetViolation(problem, year, ACTION_LABELS[action], cost));
    if (action !== DO_NOTHING) lastWorkYear = year;
    if (year === actions.length - 1) residualValue = evaluator.residualValue(deck);
  });
  return {
    ...score,
    ...societyTotals(problem.society, evaluator.discountFactors, actions),
    schedule,
    residualValue,
    years,
    violations,
  };
}

/** Years from the start to the first year end with spalling above the cap, or null if there is none. */
export function serviceLife(plan: Plan, maxSpalling = DEFAULT_SPALLING_CAP): number | null {
  const index = plan.years.findIndex((year) => year.stateProbabilities[3] > maxSpalling);
  return index < 0 ? null : index + 1;
}
