import { calendarViolations } from './constraints';
import { evaluatePlan } from './plan';
import { parseProblem, type Problem, type State } from './problem';

const from = <T>(list: readonly T[], index: number): T[] => list.slice(Math.min(index, list.length - 1));

/** The deck at the start of the year that follows `actionsTaken`. */
export function stateAfter(problem: Problem, actionsTaken: string): State {
  const { years } = evaluatePlan(problem, actionsTaken.padEnd(problem.horizonYears, 'A'));
  return years[actionsTaken.length - 1]?.stateProbabilities ?? problem.initialState;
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
  const replacedYear = actionsTaken.lastIndexOf('D');
  const lastWorkYear = /[BCD]/.test(actionsTaken) ? actionsTaken.replace(/A*$/, '').length - 1 : -Infinity;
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
  const closedYears = Array.from({ length: horizonYears }, (_, year) => year).filter(
    (year) =>
      !committedActions?.some((entry) => entry.year === year) &&
      calendarViolations(rules, past + year, 1, lastWorkYear).length,
  );
  return parseProblem({
    ...problem,
    horizonYears,
    initialState,
    tpms: replacementTpms && replacedYear >= 0 ? from(replacementTpms, past - replacedYear) : from(problem.tpms, past),
    unitCosts: problem.unitCosts.map((costs) => costs.map(inflated)),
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
