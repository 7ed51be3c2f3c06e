import { ACTION_LABELS, DO_NOTHING } from '../../model/actions';
import { budgetViolation, infeasible } from '../../model/constraints';
import type { DeckwiseError } from '../../model/errors';
import { Deck } from '../../model/evaluator';
import type { Repairer } from './repair';

/** Enough to try every schedule of eight years, in a few milliseconds. */
const MAX_STEPS = 100_000;

const ACTIONS = [...ACTION_LABELS.keys()];

/**
 * A feasible schedule, or null when a short search settles nothing. Throws INFEASIBLE only on proof.
 * The calendar alone can always be met (see `allowedActionMasks`), so what fails here is a budget.
 */
export function findFeasibleSchedule(repairer: Repairer): Uint8Array | null {
  const { evaluator } = repairer;
  const schedule = new Uint8Array(evaluator.horizonYears);
  const decks = Array.from({ length: schedule.length + 1 }, () => new Deck());
  // The latest year in which an action was too dear, and the least that one cost there.
  let blocked = { year: -1, action: DO_NOTHING, cost: Infinity };
  let steps = 0;

  const complete = (year: number, lastWorkYear: number): boolean => {
    if (year === schedule.length) return true;
    const allowed = repairer.allowed(year, lastWorkYear);
    for (const action of ACTIONS) {
      if (!(allowed & (1 << action))) continue;
      if (++steps > MAX_STEPS) return false;
      const cost = evaluator.cost(decks[year], action);
      if (cost > evaluator.costLimits[year]) {
        if (year > blocked.year || (year === blocked.year && cost < blocked.cost)) blocked = { year, action, cost };
        continue;
      }
      schedule[year] = action;
      evaluator.advance(Object.assign(decks[year + 1], decks[year]), year, action);
      if (complete(year + 1, action === DO_NOTHING ? lastWorkYear : year)) return true;
    }
    return false;
  };

  evaluator.start(decks[0]);
  if (complete(0, -Infinity)) return schedule;
  if (steps <= MAX_STEPS) throw overBudget(repairer, blocked.year, blocked.action, blocked.cost);
  refuseHopelessYears(repairer);
  return null;
}

/** A year's cost is a mean over the states, so it is at least that of the cheapest state. */
function refuseHopelessYears(repairer: Repairer): void {
  const { costLimits, deckCosts } = repairer.evaluator;
  const leastCosts = ACTIONS.map((action) => Math.min(...deckCosts.subarray(4 * action, 4 * action + 4)));
  costLimits.forEach((limit, year) => {
    const allowed = ACTIONS.filter((action) => repairer.allowed(year, -Infinity) & (1 << action));
    const cheapest = allowed.reduce((a, b) => (leastCosts[b] < leastCosts[a] ? b : a));
    if (leastCosts[cheapest] > limit) throw overBudget(repairer, year, cheapest, leastCosts[cheapest]);
  });
}

function overBudget({ evaluator }: Repairer, year: number, action: number, cost: number): DeckwiseError {
  const what = `even at best, the cheapest action allowed (${ACTION_LABELS[action]})`;
  return infeasible(budgetViolation(evaluator.problem, year, what, cost));
}
