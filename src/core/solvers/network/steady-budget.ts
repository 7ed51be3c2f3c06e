import { BUDGET_MARGIN, formatMoney } from '../../model/constraints';
import type { Prices } from './column';
import { sum } from './groups';
import { plan, QUICK_CARE } from './plan';
import type { Programme } from './programme';
import { relax } from './relaxation';
import type { SteadyBudget } from './result';
import { taskOf, type Context } from './task';

/** The search ends when a budget that holds is within this share of one that was not seen to. */
const PRECISION = 0.005;
const MOST_TRIALS = 12;

const HOLDS = "keeps spalled area at or under today's, both on average over the horizon and at its end";

const dearestYear = ({ totals, task }: Programme): number => Math.max(...totals.subarray(0, task.horizonYears));

/** The least yearly budget found under which some programme holds today's condition, with a proven floor. */
export function steadyBudget(context: Context, onProgress: (share: number) => void): SteadyBudget {
  const { areas, groups, weightedArea, mostSpending, outOfTime } = context;
  const today = sum(groups.map(({ weight, initialState }, deck) => areas[deck] * weight * initialState[3]));
  const limit = today + 1e-12 * weightedArea;
  let prices: Prices | undefined;
  const attempt = (budget: number) => {
    const planned = plan(taskOf(context, 'CONDITION', [budget]), QUICK_CARE, { prices });
    const { programme, bound } = planned;
    return {
      ...planned,
      cost: programme && programme.score <= limit ? dearestYear(programme) : null,
      fails: bound > limit,
    };
  };

  const unlimited = attempt(mostSpending);
  if (unlimited.fails) {
    const explanation = `No budget ${HOLDS}: the decks spall faster than the work that is allowed can mend them.`;
    return { yearlyBudget: null, lowerBound: null, explanation };
  }
  if (unlimited.cost === null) {
    const explanation = `No budget was found that ${HOLDS}${outOfTime() ? ' before the time limit' : ''}.`;
    return { yearlyBudget: null, lowerBound: 0, explanation };
  }

  let holds = unlimited.cost;
  let floor = 0;
  // A bound that assumes a budget of at most `holds` is true of all budgets once it is itself at most `holds`.
  const raiseFloor = (start?: Prices): Prices => {
    const relaxation = relax(taskOf(context, 'BUDGET', [holds], limit), QUICK_CARE.tolerance, start);
    floor = Math.max(floor, Math.min(holds, relaxation.bound / BUDGET_MARGIN));
    return relaxation.prices;
  };
  const floorPrices = holds > 0 ? raiseFloor() : undefined;
  const conditionPrice = sum(floorPrices?.rows.subarray(context.horizonYears) ?? []);
  if (floorPrices && conditionPrice > 0) {
    prices = { objective: 0, rows: floorPrices.rows.map((price) => price / conditionPrice) };
  }

  // A large network holds just above the floor, so the steps start small and grow, and then halve what is left.
  let failed = floor;
  let step = PRECISION;
  for (let trial = 0; trial < MOST_TRIALS && holds > failed * (1 + PRECISION) && !outOfTime(); trial++) {
    const middle = (failed + holds) / 2;
    const budget = failed > 0 ? Math.min(failed * (1 + step), middle) : trial && middle;
    const { cost, fails } = attempt(budget);
    if (cost === null) failed = budget;
    else holds = cost;
    if (fails) floor = budget;
    step *= 3;
    onProgress(1 - 0.5 ** (trial + 1));
  }
  if (holds > floor * (1 + 2 * PRECISION)) raiseFloor(floorPrices);
  const yearlyBudget = Math.ceil(holds);
  const lowerBound = Math.min(floor, yearlyBudget);
  const explanation =
    `A programme planned to that end ${HOLDS}, on ${formatMoney(yearlyBudget)} a year. ` +
    `None can on less than ${formatMoney(Math.floor(lowerBound))}.`;
  return { yearlyBudget, lowerBound, explanation };
}
