import { addTo, pricesOf, type Column } from '../column';
import { sum } from '../groups';
import { capsWithin, excessOf, type Task } from '../task';
import type { Candidates } from './candidates';

const MOST_DECKS = 16;
const MOST_COLUMNS = 5000;
const MOST_EFFORT = 6e6;
const MOST_STEPS = 2e6;

export const isTiny = ({ areas }: Task): boolean => areas.length <= MOST_DECKS;

export interface Choice {
  /** The best programme found that beats the known one. */
  readonly columns?: Column[];
  /** No programme has a smaller figure for the goal. */
  readonly bound: number;
}

/**
 * For the goal OBJECTIVE on a tiny network: branch and bound over every schedule of every deck, for a programme under
 * `objective`. It has no tolerances, so its proof is exact. It gives up after a fixed amount of work.
 */
export function searchExhaustively(task: Task, candidates: Candidates, objective: number): Choice {
  const { largestFirst, areas, groups, rowCount, finder } = task;
  const { lagrangian } = candidates;
  if (lagrangian === Infinity) return { bound: Infinity };
  const lists = candidates.within(objective - lagrangian, MOST_COLUMNS, MOST_EFFORT);
  if (!lists) return { bound: 0 };
  const options = largestFirst.map((deck) =>
    lists[deck]
      .map((column) => ({ column, excess: candidates.excess(deck, column) }))
      .sort((a, b) => a.excess - b.excess),
  );
  const free = pricesOf(rowCount, 1);
  const leastObjectives = largestFirst.map(
    (deck) => areas[deck] * finder.price(groups[deck], free, capsWithin(task, deck)).bound,
  );

  const chosen = [...task.committed];
  const totals = Array.from({ length: options.length + 1 }, () => new Float64Array(rowCount));
  let best: Column[] | undefined;
  let steps = 0;
  const branch = (rank: number, bound: number, soFar: number): void => {
    const deck = largestFirst[rank];
    const rest = sum(leastObjectives.slice(rank + 1));
    for (const { column, excess } of options[rank]) {
      if (++steps > MOST_STEPS || bound + excess >= objective) return;
      const reached = soFar + areas[deck] * column.objective;
      if (reached + rest >= objective) continue;
      totals[rank + 1].set(totals[rank]);
      addTo(totals[rank + 1], column, areas[deck]);
      if (excessOf(task, totals[rank + 1]) > 0) continue;
      chosen[deck] = column;
      if (rank + 1 === options.length) [best, objective] = [[...chosen], reached];
      else branch(rank + 1, bound + excess, reached);
    }
  };
  branch(0, lagrangian, 0);
  return { columns: best, bound: steps > MOST_STEPS ? 0 : objective };
}
