import { BUDGET_MARGIN } from '../../model/constraints';
import { Candidates } from './choice/candidates';
import { chooseSchedules, MOST_CHOSEN_DECKS } from './choice/integer-choice';
import type { Prices } from './column';
import { sum } from './groups';
import { plan, QUICK_CARE } from './plan';
import { bestOf, type Programme } from './programme';
import { relax } from './relaxation';
import { highestLimit, taskOf, type Context } from './task';

/** The search ends when a budget that is enough is within this share of one that was not seen to be. */
const PRECISION = 0.005;
const MOST_TRIALS = 12;

export interface LeastBudget {
  /** Meets the aim's condition rows on `yearlyBudget`. Both are absent if none was found. */
  readonly programme?: Programme;
  readonly yearlyBudget: number | null;
  /** No smaller steady budget is enough. Null when none at all is. */
  readonly lowerBound: number | null;
}

/** The least steady budget found under which some programme meets the aim's condition rows, with a proven floor. */
export function leastBudget(context: Context, onProgress: (share: number) => void): LeastBudget {
  const { clock, horizonYears } = context;
  const limit = highestLimit(context);
  let prices: Prices | undefined;
  const attempt = (budget: number) => {
    const { programme, bound } = plan(taskOf(context, 'CONDITION', [budget]), QUICK_CARE, { prices });
    return { meeting: programme && programme.score <= limit ? programme : undefined, fails: bound > limit };
  };

  const idle = bestOf(taskOf(context, 'BUDGET', [0]), [context.committed]);
  if (idle) return { programme: idle, yearlyBudget: 0, lowerBound: 0 };
  const unlimited = attempt(context.mostSpending);
  if (!unlimited.meeting) return { yearlyBudget: null, lowerBound: unlimited.fails ? null : 0 };

  let best = unlimited.meeting;
  let floor = 0;
  // A bound that assumes a budget of at most the best one is true of all budgets once it is itself at most that.
  const raiseFloor = (bound: number): void =>
    void (floor = Math.max(floor, Math.min(best.steadyBudget, bound / BUDGET_MARGIN)));
  const relaxed = (start?: Prices) => {
    const task = taskOf(context, 'BUDGET', [best.steadyBudget]);
    const relaxation = relax({ ...task, clock: clock.part(0.5) }, QUICK_CARE.tolerance, start);
    raiseFloor(relaxation.bound);
    return { task, ...relaxation };
  };
  const floorPrices = best.steadyBudget > 0 ? relaxed().prices : undefined;
  const conditionPrice = sum(floorPrices?.rows.subarray(horizonYears) ?? []);
  if (floorPrices && conditionPrice > 0) {
    prices = { objective: 0, rows: floorPrices.rows.map((price) => price / conditionPrice) };
  }

  // A large network has enough just above the floor, so the steps start small and grow, and then halve what is left.
  let failed = floor;
  let step = PRECISION;
  for (let trial = 0; trial < MOST_TRIALS && best.steadyBudget > failed * (1 + PRECISION) && !clock.isUp(); trial++) {
    const middle = (failed + best.steadyBudget) / 2;
    const budget = failed > 0 ? Math.min(failed * (1 + step), middle) : trial && middle;
    const { meeting, fails } = attempt(budget);
    if (meeting) best = meeting;
    else failed = budget;
    if (fails) floor = budget;
    step *= 3;
    onProgress(1 - 0.5 ** (trial + 1));
  }
  const isLoose = (): boolean => best.steadyBudget > floor * (1 + 2 * PRECISION) && !clock.isUp();
  const last = isLoose() ? relaxed(floorPrices) : undefined;
  if (last && isLoose() && context.areas.length <= MOST_CHOSEN_DECKS) {
    const { task, blocks } = last;
    const options = { best, offers: blocks.map(({ columns }) => columns), score: best.steadyBudget };
    const { columns, bound } = chooseSchedules(task, new Candidates(task, last.prices), options);
    best = bestOf(task, [columns, best.columns]) ?? best;
    raiseFloor(bound);
  }
  const yearlyBudget = Math.ceil(best.steadyBudget);
  return { programme: best, yearlyBudget, lowerBound: Math.min(floor, yearlyBudget) };
}
