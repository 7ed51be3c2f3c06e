import { ACTION_LABELS, DO_NOTHING } from '../../model/actions';
import { budgetViolation, infeasible } from '../../model/constraints';
import { Decks } from '../../model/decks';
import type { Repairer } from './repair';

/** Enough to try every schedule of eight years, in a few milliseconds. */
const MAX_STEPS = 100_000;

const ACTIONS = [...ACTION_LABELS.keys()];

/**
 * A feasible schedule, or null when a short search settles nothing. Throws INFEASIBLE only on proof.
 * The calendar alone can always be met (see `allowedActionMasks`), so what fails here is a budget.
 */
export function findFeasibleSchedule(repairer: Repairer): Uint8Array | null {
  const { problemSet } = repairer;
  const schedule = new Uint8Array(problemSet.horizonYears);
  const decks = Array.from({ length: schedule.length + 1 }, () => new Decks(problemSet));
  // The latest year in which an action was too dear, and the nearest that one came to the budget there.
  let blocked = { year: -1, action: DO_NOTHING, overspend: Infinity };
  const blockedDecks = new Decks(problemSet);
  let steps = 0;

  const complete = (year: number, lastWorkYear: number): boolean => {
    if (year === schedule.length) return true;
    const allowed = repairer.allowed(year, lastWorkYear);
    for (const action of ACTIONS) {
      if (!(allowed & (1 << action))) continue;
      if (++steps > MAX_STEPS) return false;
      const overspend = decks[year].overspend(year, action);
      if (overspend > 0) {
        if (year > blocked.year || (year === blocked.year && overspend < blocked.overspend)) {
          blocked = { year, action, overspend };
          blockedDecks.copy(decks[year]);
        }
        continue;
      }
      schedule[year] = action;
      decks[year + 1].copy(decks[year]);
      decks[year + 1].advance(year, action);
      if (complete(year + 1, action === DO_NOTHING ? lastWorkYear : year)) return true;
    }
    return false;
  };

  if (complete(0, -Infinity)) return schedule;
  if (steps <= MAX_STEPS)
    throw infeasible(blockedDecks.violation(blocked.year, blocked.action, atBest(blocked.action)));
  problemSet.evaluators.forEach((_, climate) => refuseHopelessYears(repairer, climate));
  return null;
}

/** A year's cost is a mean over the states, so it is at least that of the cheapest state. */
function refuseHopelessYears(repairer: Repairer, climate: number): void {
  const { problemSet } = repairer;
  const { costLimits, deckCosts, problem } = problemSet.evaluators[climate];
  const leastCosts = ACTIONS.map((action) => Math.min(...deckCosts.subarray(4 * action, 4 * action + 4)));
  costLimits.forEach((limit, year) => {
    const allowed = ACTIONS.filter((action) => repairer.allowed(year, -Infinity) & (1 << action));
    const cheapest = allowed.reduce((a, b) => (leastCosts[b] < leastCosts[a] ? b : a));
    if (leastCosts[cheapest] <= limit) return;
    throw infeasible(
      problemSet.locate(climate, budgetViolation(problem, year, atBest(cheapest), leastCosts[cheapest])),
    );
  });
}

function atBest(action: number): string {
  return `even at best, the cheapest action allowed (${ACTION_LABELS[action]})`;
}
