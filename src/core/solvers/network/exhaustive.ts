import { DO_NOTHING, REPLACEMENT } from '../../model/actions';
import { Deck } from '../../model/evaluator';
import { addTo, columnOf, CONDITION_ROWS, fits, valueAt, type Column, type Prices } from './column';
import { startOf, sum } from './groups';
import { capsWithin, type Task } from './task';

const MOST_DECKS = 16;
/** In comparisons of two columns; a step through a deck's schedules counts for more. */
const MOST_STEPS = 2e7;
const SCHEDULE_STEPS = 60;

export interface Exhaustive {
  /** The best programme found that beats the known objective. */
  readonly columns?: Column[];
  /** True when nothing better exists. */
  readonly proven: boolean;
}

/** Branch and bound over every schedule of every deck, given up after a fixed amount of work. */
class Search {
  private steps = 0;
  private best?: Column[];

  constructor(
    private readonly task: Task,
    private readonly prices: Prices,
    private objective: number,
  ) {}

  private get isSpent(): boolean {
    return this.steps > MOST_STEPS;
  }

  run(): Exhaustive {
    const { task, prices } = this;
    const { largestFirst, areas, groups, limits } = task;
    const caps = largestFirst.map((deck) => capsWithin(task, deck, limits, task.floorTotals));
    const leastAt = (at: Prices): number[] =>
      largestFirst.map((deck, rank) => areas[deck] * task.finder.price(groups[deck], at, caps[rank]).bound);
    const leastValues = leastAt(prices);
    const leastObjectives = leastAt({ objective: 1, rows: prices.rows.map(() => 0) });
    // A programme's objective is at least the Lagrangian, plus what each deck's value is above its least.
    const worth = sum(limits.map((limit, year) => limit * prices.rows[year]));
    const lagrangian = sum(leastValues) - worth * (1 + 1e-11);
    if (lagrangian === Infinity) return { proven: true };
    const options = largestFirst.map((deck, rank) => {
      const mostValue = (leastValues[rank] + this.objective - lagrangian) / areas[deck];
      return this.undominated(this.schedules(deck, caps[rank], mostValue))
        .map((column) => ({ column, excess: areas[deck] * valueAt(column, prices) - leastValues[rank] }))
        .sort((a, b) => a.excess - b.excess);
    });

    const chosen = [...task.committed];
    const totals = options.map(() => new Float64Array(limits.length + CONDITION_ROWS));
    const branch = (rank: number, bound: number, objective: number): void => {
      const deck = largestFirst[rank];
      const rest = sum(leastObjectives.slice(rank + 1));
      for (const { column, excess } of options[rank]) {
        if (++this.steps > MOST_STEPS || bound + excess >= this.objective) return;
        const reached = objective + areas[deck] * column.objective;
        if (reached + rest >= this.objective || !this.fitsBeside(totals[rank], column, areas[deck])) continue;
        chosen[deck] = column;
        if (rank + 1 === options.length) [this.best, this.objective] = [[...chosen], reached];
        else {
          this.steps += 10;
          totals[rank + 1].set(totals[rank]);
          addTo(totals[rank + 1], column, areas[deck]);
          branch(rank + 1, bound + excess, reached);
        }
      }
    };
    branch(0, lagrangian, 0);
    return { columns: this.best, proven: !this.isSpent };
  }

  private fitsBeside(totals: Float64Array, { rows, amounts }: Column, area: number): boolean {
    for (let index = 0; index < rows.length - CONDITION_ROWS; index++) {
      if (totals[rows[index]] + area * amounts[index] > this.task.limits[rows[index]]) return false;
    }
    return true;
  }

  /** A deck's schedules within its caps whose value per m² may be `mostValue` or less. */
  private schedules(deck: number, caps: Float64Array, mostValue: number): Column[] {
    const group = this.task.groups[deck];
    const { evaluator, masks, spacingYears, weight } = group;
    const actions = new Uint8Array(masks.length);
    const states = [startOf(group), ...Array.from(masks, () => new Deck())];
    const columns: Column[] = [];
    const extend = (year: number, readyYear: number, value: number): void => {
      if (value > mostValue || (this.steps += SCHEDULE_STEPS) > MOST_STEPS) return;
      if (year === masks.length) return void columns.push(columnOf(group, actions));
      for (let action = DO_NOTHING; action <= (year < readyYear ? DO_NOTHING : REPLACEMENT); action++) {
        const cost = evaluator.cost(states[year], action);
        if (!(masks[year] & (1 << action)) || cost > caps[year]) continue;
        actions[year] = action;
        const next = states[year + 1].copy(states[year]);
        evaluator.advance(next, year, action);
        const ready = action === DO_NOTHING ? readyYear : year + spacingYears;
        extend(year + 1, ready, value + cost * this.prices.rows[year] + weight * next.q[3]);
      }
    };
    extend(0, 0, 0);
    return columns.filter((column) => valueAt(column, this.prices) <= mostValue);
  }

  /** Drops a schedule when another has no more spalling and costs no more in any year. */
  private undominated(columns: Column[]): Column[] {
    const kept: Column[] = [];
    const costs = new Float64Array(this.task.horizonYears + CONDITION_ROWS);
    for (const column of columns.sort((a, b) => a.objective - b.objective)) {
      if ((this.steps += kept.length) > MOST_STEPS) break;
      addTo(costs.fill(0), column, 1);
      if (!kept.some((other) => fits(other, costs))) kept.push(column);
    }
    return kept;
  }
}

/** For the goal SPALLING: looks for a programme with a smaller objective than `objective`, if the network is tiny. */
export function searchExhaustively(task: Task, prices: Prices, objective: number): Exhaustive {
  if (task.areas.length > MOST_DECKS || task.outOfTime()) return { proven: false };
  return new Search(task, prices, objective).run();
}
