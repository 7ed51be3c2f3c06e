import { calendarViolations } from './calendar';
import { actionsOf, workOf } from './catalogue';
import { evaluatePlan } from './plan';
import { parseProblem, type Problem } from './problem';
import { type State } from './states';
import { repriced } from './treatment';

const from = <T>(list: readonly T[], index: number): T[] => list.slice(Math.min(index, list.length - 1));

/** The deck at the start of the year that follows `actionsTaken`. */
export function stateAfter(problem: Problem, actionsTaken: string): State {
  const { years } = evaluatePlan(problem, actionsTaken.padEnd(problem.horizonYears, 'A'));
  return years[actionsTaken.length - 1]?.stateProbabilities ?? problem.initialState;
}

/** The plan year of the last replacement among `actionsTaken`, or -1. */
export function lastReplacement(problem: Problem, actionsTaken: string): number {
  return workOf(problem, actionsTaken).findLast(({ action }) => action.kind === 'REPLACEMENT')?.year ?? -1;
}

/**
 * What is left of a problem after `actionsTaken`, in money of its new first year. The yield curve starts again, and
 * the constraints keep their calendar years.
 */
export function resumeProblem(problem: Problem, actionsTaken: string, initialState: State): Problem {
  const past = actionsTaken.length;
  const horizonYears = problem.horizonYears - past;
  const inflated = (money: number): number => money * Math.exp(problem.inflationRate * past);
  const { annualBudget, annualBudgets, replacementTpms, society, decisionIntervalYears = 1 } = problem;
  const { treatments, minYearsBetweenActions = 1 } = problem;
  const replacedYear = lastReplacement(problem, actionsTaken);
  const work = workOf(problem, actionsTaken).map(({ year, action }) => ({ year, action: action.code }));
  // Treatments remember their past work. For the paper's actions only the spacing is left to keep.
  const readyYear = treatments ? 0 : (work.at(-1)?.year ?? -Infinity) + minYearsBetweenActions;
  const pastWork = [...(problem.pastWork ?? []), ...work].map(({ year, action }) => ({ year: year - past, action }));
  const committedActions = problem.committedActions?.flatMap(({ year, action }) =>
    year < past ? [] : [{ year: year - past, action }],
  );
  // Spacing from past work, and decision years out of step with the new start, become closed years.
  const isInStep = past % decisionIntervalYears === 0;
  const rules = {
    ...problem,
    committedActions: undefined,
    decisionIntervalYears: isInStep ? 1 : decisionIntervalYears,
  };
  const actions = actionsOf(problem);
  const closedYears = Array.from({ length: horizonYears }, (_, year) => year).filter(
    (year) =>
      !committedActions?.some((entry) => entry.year === year) &&
      (past + year < readyYear || calendarViolations(rules, actions, past + year, 1).length),
  );
  return parseProblem({
    ...problem,
    horizonYears,
    initialState,
    tpms: replacementTpms && replacedYear >= 0 ? from(replacementTpms, past - replacedYear) : from(problem.tpms, past),
    unitCosts: problem.unitCosts?.map((costs) => costs.map(inflated)),
    treatments: treatments?.map((treatment) => repriced(treatment, inflated(1))),
    residualValues: problem.residualValues?.map(inflated),
    pastWork: treatments && pastWork,
    annualBudget: annualBudget && inflated(annualBudget),
    annualBudgets: annualBudgets && from(annualBudgets, past).map(inflated),
    society: society && {
      ...society,
      userCosts: society.userCosts?.map(inflated),
      carbonPricePerTonne: society.carbonPricePerTonne && inflated(society.carbonPricePerTonne),
    },
    committedActions,
    closedYears: closedYears.length ? closedYears : undefined,
    decisionIntervalYears: isInStep ? problem.decisionIntervalYears : undefined,
  });
}
