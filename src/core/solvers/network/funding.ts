import { entryAt } from '../../model/problem';
import type { Column, Prices } from './column';
import { sum } from './groups';
import { boundOnObjective, plan, QUICK_CARE, type Planned } from './plan';
import { Programme } from './programme';
import { outcomeOf } from './report/outcome';
import type { FundingLevel } from './result';
import { columnsOf, taskOf, type Context } from './task';

/** The curve's levels, as multiples of the mean budget. */
const MULTIPLES = [0, 0.25, 0.5, 0.75, 1, 1.5, 2, 3];
/** The curve reaches at least this multiple of the steady budget, so that it shows where condition is held. */
const PAST_STEADY = 1.25;

function levelsFor(
  { horizonYears, mostSpending }: Context,
  given: readonly number[],
  steadyBudget: number | null,
): number[] {
  const budgets = Array.from({ length: horizonYears }, (_, year) => entryAt(given, year));
  const mean = budgets.every((budget) => budget === budgets[0]) ? budgets[0] : sum(budgets) / horizonYears;
  // With no budget to go by: enough to give every deck its dearest action once in the horizon.
  const usual = Math.min(mean, mostSpending) || steadyBudget || mostSpending / horizonYears;
  const levels = MULTIPLES.map((multiple) => multiple * usual);
  const top = PAST_STEADY * (steadyBudget ?? 0);
  const last = levels[levels.length - 1];
  if (top > last) levels.push(Math.sqrt(last * top), top);
  return [...new Set(levels)];
}

/** No level is held to a target. Levels at which no programme is found, or that time does not reach, are left out. */
export function fundingCurve(
  context: Context,
  budgets: readonly number[],
  main: Planned,
  steadyBudget: number | null,
  onProgress: (share: number) => void,
): FundingLevel[] {
  const { horizonYears, clock } = context;
  const curve: FundingLevel[] = [];
  if (!main.programme || clock.isUp()) return curve;
  const { task: mainTask, schedules, objective: mainObjective } = main.programme;
  const mainColumns = columnsOf(context, schedules);
  let prices: Prices = { ...main.prices, rows: main.prices.rows.slice(0, horizonYears) };
  let below: readonly Column[] | undefined;
  levelsFor(context, budgets, steadyBudget).forEach((yearlyBudget, index, levels) => {
    if (clock.isUp()) return;
    const task = taskOf(context, 'OBJECTIVE', [yearlyBudget]);
    const isMain = task.aim === mainTask.aim && task.limits.every((limit, year) => limit === mainTask.limits[year]);
    // More money can always follow the programme of less, so the curve never turns back.
    const level =
      isMain && !(below && new Programme(task, below).objective < mainObjective)
        ? main
        : plan(task, QUICK_CARE, { prices, known: [below, mainColumns] });
    onProgress((index + 1) / levels.length);
    if (!level.programme) return;
    if (yearlyBudget > 0) prices = level.prices;
    below = level.programme.columns;
    const outcome = outcomeOf(context, level.programme.schedules);
    const failed = outcome.conditions.slice(0, horizonYears).map(({ failedArea }) => failedArea);
    curve.push({
      yearlyBudget,
      objective: outcome.objective,
      lowerBound: boundOnObjective(level, outcome),
      meanSpalledArea: sum(failed) / horizonYears,
      finalSpalledArea: failed[horizonYears - 1],
      meanSpending: sum(outcome.spending) / horizonYears,
      finalGoodArea: outcome.conditions[horizonYears - 1].goodArea,
    });
  });
  return curve;
}
