import { DO_NOTHING } from '../../model/actions';
import { NO_WORK } from '../../model/calendar';
import type { Action } from '../../model/catalogue';
import { budgetViolation, infeasible } from '../../model/constraints';
import { Decks } from '../../model/decks';
import type { Repairer } from './repair';

/** Enough to try every schedule of eight years, in a few milliseconds. */
const MAX_STEPS = 100_000;

/**
 * A feasible schedule, or null when a short search settles nothing. Throws INFEASIBLE only on proof.
 * The calendar alone can always be met (see `allowedActionMasks`), so what fails is a budget or a committed treatment.
 */
export function findFeasibleSchedule(repairer: Repairer): Uint8Array | null {
  const { problemSet, masks } = repairer;
  const { actions } = problemSet.evaluators[0];
  const schedule = new Uint8Array(problemSet.horizonYears);
  const decks = Array.from({ length: schedule.length + 1 }, () => new Decks(problemSet));
  // The latest year in which an action was too dear or not fit, and the nearest that one came to the budget there.
  let blocked = { year: -1, action: DO_NOTHING, overspend: Infinity };
  const blockedDecks = new Decks(problemSet);
  let steps = 0;

  const complete = (year: number): boolean => {
    if (year === schedule.length) return true;
    const allowed = year < decks[year].record.readyYear ? NO_WORK : masks[year];
    for (const action of actions.keys()) {
      if (!(allowed & (1 << action))) continue;
      if (++steps > MAX_STEPS) return false;
      const overspend = decks[year].admits(year, action) ? decks[year].overspend(year, action) : Infinity;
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
      if (complete(year + 1)) return true;
    }
    return false;
  };

  if (complete(0)) return schedule;
  if (steps <= MAX_STEPS)
    throw infeasible(
      blockedDecks.violation(
        blocked.year,
        blocked.action,
        blocked.overspend < Infinity
          ? atBest(actions[blocked.action])
          : `the committed ${actions[blocked.action].label}`,
      ),
    );
  problemSet.evaluators.forEach((_, climate) => refuseHopelessYears(repairer, climate));
  return null;
}

/** A year's cost is a mean over the states, so it is at least that of the cheapest state. */
function refuseHopelessYears(repairer: Repairer, climate: number): void {
  const { problemSet } = repairer;
  const { costLimits, deckCosts, problem, actions, stateCount } = problemSet.evaluators[climate];
  const leastCosts = actions.map((_, action) =>
    Math.min(...deckCosts.subarray(stateCount * action, stateCount * (action + 1))),
  );
  costLimits.forEach((limit, year) => {
    const allowed = [...actions.keys()].filter((action) => repairer.masks[year] & (1 << action));
    const cheapest = allowed.reduce((a, b) => (leastCosts[b] < leastCosts[a] ? b : a));
    if (leastCosts[cheapest] <= limit) return;
    throw infeasible(
      problemSet.locate(climate, budgetViolation(problem, year, atBest(actions[cheapest]), leastCosts[cheapest])),
    );
  });
}

function atBest({ label }: Action): string {
  return `even at best, the cheapest action allowed (${label})`;
}
