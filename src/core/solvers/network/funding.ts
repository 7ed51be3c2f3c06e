import { entryAt } from '../../model/problem';
import type { Column } from './column';
import { sum } from './groups';
import { outcomeOf } from './outcome';
import { plan, QUICK_CARE, type Planned } from './plan';
import { Programme } from './programme';
import type { FundingLevel } from './result';
import { taskOf, type Context } from './task';

/** The curve's levels, as multiples of the mean budget. */
const MULTIPLES = [0, 0.25, 0.5, 0.75, 1, 1.5, 2, 3];
/** The curve reaches at least this multiple of the steady budget, so that it shows where condition is held. */
const PAST_STEADY = 1.25;

function levelsFor({ network, horizonYears, mostSpending }: Context, steadyBudget: number | null): number[] {
  const budgets = Array.from({ length: horizonYears }, (_, year) => entryAt(network.budgets, year));
  const mean = budgets.every((budget) => budget === budgets[0]) ? budgets[0] : sum(budgets) / horizonYears;
  // With no budget to go by: enough to give every deck its dearest action once in the horizon.
  const usual = Math.min(mean, mostSpending) || steadyBudget || mostSpending / horizonYears;
  const levels = MULTIPLES.map((multiple) => multiple * usual);
  const top = PAST_STEADY * (steadyBudget ?? 0);
  const last = levels[levels.length - 1];
  if (top > last) levels.push(Math.sqrt(last * top), top);
  return [...new Set(levels)];
}

/** Levels at which no programme is found, or that time does not reach, are left out. */
export function fundingCurve(
  context: Context,
  main: Planned,
  steadyBudget: number | null,
  onProgress: (share: number) => void,
): FundingLevel[] {
  const curve: FundingLevel[] = [];
  const mainTask = main.programme?.task;
  let { prices } = main;
  let below: readonly Column[] | undefined;
  levelsFor(context, steadyBudget).forEach((yearlyBudget, index, levels) => {
    if (context.outOfTime()) return;
    const task = taskOf(context, 'SPALLING', [yearlyBudget]);
    const isMain = task.limits.every((limit, year) => limit === mainTask?.limits[year]);
    // More money can always follow the programme of less, so the objective never rises along the curve.
    const known = [below, main.programme?.columns];
    const level =
      isMain && !(below && new Programme(task, below).objective < main.programme!.objective)
        ? main
        : plan(task, QUICK_CARE, { prices, known });
    onProgress((index + 1) / levels.length);
    if (!level.programme) return;
    if (yearlyBudget > 0) prices = level.prices;
    below = level.programme.columns;
    const { objective, areas } = outcomeOf(context, below);
    const spalled = areas.slice(0, context.horizonYears).map((states) => states[3]);
    curve.push({
      yearlyBudget,
      objective,
      lowerBound: Math.min(level.bound, objective),
      meanSpalledArea: sum(spalled) / spalled.length,
      finalSpalledArea: spalled[spalled.length - 1],
    });
  });
  return curve;
}
