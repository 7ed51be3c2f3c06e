import { fieldError } from '../plumbing/errors';
import { DO_NOTHING, parseSchedule, type ActionName } from './actions';
import { calendarViolations } from './calendar';
import { budgetViolation, needsViolation, type Violation } from './constraints';
import { Evaluator, type Score } from './evaluator';
import type { Problem } from './problem';
import { societyTotals, type SocietyTotals } from './society';
import type { State } from './states';
import { WorkRecord } from './work-record';

/** After Lounis et al. (2006). */
export const DEFAULT_SPALLING_CAP = 0.3;

export interface PlanYear {
  readonly year: number;
  /** The kind of work. */
  readonly action: ActionName;
  /** The treatment's name; null for doing nothing. */
  readonly treatment: string | null;
  /** At the year's end. */
  readonly stateProbabilities: State;
  readonly expectedState: number;
  /** The share in the states that count as failed. */
  readonly failedShare: number;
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
  const actions = parseSchedule(schedule, evaluator.letters);
  if (actions.length !== problem.horizonYears) {
    throw fieldError('schedule', `has ${actions.length} letters, but horizonYears is ${problem.horizonYears}`);
  }
  const years: PlanYear[] = [];
  const violations: Violation[] = [];
  const record = new WorkRecord(problem);
  const before = evaluator.start();
  const score = evaluator.score(actions, (year, cost, deck) => {
    const action = actions[year];
    const taken = evaluator.actions[action];
    const stateProbabilities = deck.state;
    years.push({
      year,
      action: taken.kind,
      treatment: action === DO_NOTHING ? null : taken.name,
      stateProbabilities,
      expectedState: expectedState(stateProbabilities),
      failedShare: evaluator.failedShare(deck),
      cost,
      discountedCost: cost * evaluator.discountFactors[year],
      userCost: problem.society?.userCosts?.[action] ?? null,
      co2eKg: problem.society?.co2eKg?.[action] ?? null,
    });
    violations.push(
      ...calendarViolations(problem, evaluator.actions, year, action),
      ...record.violations(year, action),
    );
    const shortfall = evaluator.shortfall(before, action);
    if (shortfall) violations.push(needsViolation(taken, year, taken.label, shortfall));
    if (cost > evaluator.costLimits[year]) violations.push(budgetViolation(problem, year, taken.label, cost));
    record.add(year, action);
    before.copy(deck);
  });
  return {
    ...score,
    ...societyTotals(problem.society, evaluator.discountFactors, actions),
    schedule,
    residualValue: evaluator.residualValue(before),
    years,
    violations,
  };
}

/** Years from the start to the first year end with spalling above the cap, or null if there is none. */
export function serviceLife(plan: Plan, maxSpalling = DEFAULT_SPALLING_CAP): number | null {
  const index = plan.years.findIndex((year) => year.failedShare > maxSpalling);
  return index < 0 ? null : index + 1;
}
