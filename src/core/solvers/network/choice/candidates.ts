import { addTo, valueAt, type Column, type Prices } from '../column';
import { sum } from '../groups';
import { linearProgrammeOf } from '../linear-programme';
import { capsWithin, type Task } from '../task';

const ROUNDING = 1e-11;

/**
 * At any prices, a programme's figure is at least the Lagrangian plus each deck's excess, which is what its schedule's
 * value is above that deck's least. So only schedules of small excess can be part of a better programme.
 */
export class Candidates {
  /** Infinity if some deck has no schedule. */
  readonly lagrangian: number;
  private readonly leastValues: number[];

  constructor(
    private readonly task: Task,
    private readonly prices: Prices,
  ) {
    const { areas, groups, finder } = task;
    const asks = groups.map((group, deck) => ({ group, caps: capsWithin(task, deck) }));
    const priced = finder.priceAll(asks, prices, false, task.clock.isUp);
    this.leastValues = areas.map((area, deck) => area * (priced?.[deck].bound ?? 0));
    const worth = sum(linearProgrammeOf(task).room.map((amount, row) => amount * prices.rows[row]));
    this.lagrangian = sum(this.leastValues) * (1 - ROUNDING) - worth - ROUNDING * Math.abs(worth);
  }

  excess(deck: number, column: Column): number {
    return this.task.areas[deck] * valueAt(column, this.prices) - this.leastValues[deck];
  }

  /** A deck's schedules of excess under `reach`, less the dominated. Undefined past either limit. */
  of(deck: number, reach: number, mostColumns: number, mostEffort: number): Column[] | undefined {
    const { task, prices } = this;
    if (task.clock.isUp()) return undefined;
    const value = (this.leastValues[deck] + reach) / task.areas[deck];
    const found = task.finder.under(task.groups[deck], prices, capsWithin(task, deck), value, mostEffort);
    return found && this.undominated(found, mostColumns);
  }

  /** The same for every deck, with limits on them all together. */
  within(reach: number, mostColumns: number, mostEffort: number): Column[][] | undefined {
    const { finder, largestFirst } = this.task;
    const lists: Column[][] = [];
    const spent = finder.effort + mostEffort;
    // The smallest decks have the most, so a reach that is too long fails soonest in this order.
    for (const deck of largestFirst.toReversed()) {
      const kept = this.of(deck, reach, mostColumns, spent - finder.effort);
      if (!kept) return undefined;
      mostColumns -= kept.length;
      lists[deck] = kept;
    }
    return lists;
  }

  /** Drops a schedule when another has no higher objective and draws no more on any row. */
  private undominated(columns: Column[], most: number): Column[] | undefined {
    const kept: Column[] = [];
    const draws = new Float64Array(this.task.rowCount);
    const counts = this.prices.objective > 0;
    const size = (column: Column): number => (counts ? column.objective : sum(column.amounts));
    const drawsNoMore = ({ rows, amounts }: Column): boolean => rows.every((row, at) => amounts[at] <= draws[row]);
    for (const column of columns.filter(({ isAllowed }) => isAllowed).sort((a, b) => size(a) - size(b))) {
      addTo(draws.fill(0), column, 1);
      if (!kept.some(drawsNoMore) && kept.push(column) > most) return undefined;
    }
    return kept;
  }
}
