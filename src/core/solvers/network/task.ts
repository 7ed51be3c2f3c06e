import { BUDGET_MARGIN } from '../../model/constraints';
import { entryAt } from '../../model/problem';
import { cached } from '../../plumbing/cached';
import { addTo, capsOf, columnOf, CONDITION_ROWS, fits, type Column, type Prices } from './column';
import { ColumnFinder } from './column-finder';
import { stockOf, sum, type Group, type Stock } from './groups';
import type { Network } from './network';

/** What every search of one network shares. */
export interface Context extends Stock {
  readonly finder: ColumnFinder;
  /** For each deck, the schedule of committed work alone. */
  readonly committed: readonly Column[];
  /** For each deck with committed work, the least that any schedule spends per m² in the years of that work. */
  readonly floors: readonly (Float64Array | undefined)[];
  /** Those floors, summed over the network for each year. */
  readonly floorTotals: Float64Array;
  /** No year can cost more than this. */
  readonly mostSpending: number;
  readonly outOfTime: () => boolean;
}

/**
 * What to minimise. SPALLING: the network's objective, within the budgets. CONDITION: the greater of the two condition
 * rows, within the budgets. BUDGET: the dearest year, at most the budgets, with both condition rows within a limit.
 */
export type Goal = 'SPALLING' | 'CONDITION' | 'BUDGET';

export interface Task extends Context {
  readonly goal: Goal;
  /** The most that each year may cost, margin included. */
  readonly limits: Float64Array;
  /** For the goal BUDGET. */
  readonly conditionLimit: number;
}

/** Decks that the relaxation can treat as one, since each has the same schedules open to it. */
export interface Block {
  readonly group: Group;
  readonly caps: Float64Array;
  readonly columns: Column[];
  /** Of the decks that have no schedule yet. */
  area: number;
  /** The column that takes whatever area the block's others do not. */
  key: Column;
}

export function pricesOf(horizonYears: number, objective: number): Prices {
  return { objective, rows: new Float64Array(horizonYears + CONDITION_ROWS) };
}

function floorsOf(group: Group, finder: ColumnFinder): Float64Array | undefined {
  if (!group.committed.some(Boolean)) return undefined;
  const caps = capsOf(group, 1, () => Infinity);
  return caps.map((_, year) => {
    if (!group.committed[year]) return 0;
    const prices = pricesOf(caps.length, 0);
    prices.rows[year] = 1;
    const { bound } = finder.price(group, prices, caps);
    // A deck with no schedule at all is reported by the relaxation.
    return bound === Infinity ? 0 : Math.max(0, bound * (1 - 1e-12));
  });
}

export function contextOf(network: Network, outOfTime: () => boolean): Context {
  const stock = stockOf(network);
  const { groups, areas, horizonYears } = stock;
  const finder = new ColumnFinder(horizonYears);
  const byGroup = <T>(make: (group: Group) => T): T[] => {
    const made = new Map<Group, T>();
    return groups.map((group) => cached(made, group, () => make(group)));
  };
  const floors = byGroup((group) => floorsOf(group, finder));
  const floorTotals = new Float64Array(horizonYears);
  floors.forEach((floor, deck) => floor?.forEach((cost, year) => (floorTotals[year] += cost * areas[deck])));
  const committed = byGroup((group) => columnOf(group, group.committed));
  const mostSpending = sum(areas.map((area, deck) => area * groups[deck].dearestCost));
  return { ...stock, finder, committed, floors, floorTotals, mostSpending, outOfTime };
}

export function taskOf(context: Context, goal: Goal, budgets: readonly number[], conditionLimit = 0): Task {
  const limitIn = (year: number): number => Math.min(entryAt(budgets, year), context.mostSpending) * BUDGET_MARGIN;
  return { ...context, goal, conditionLimit, limits: context.floorTotals.map((_, year) => limitIn(year)) };
}

/** The caps on a deck that may have all of `room`, but for the floors of the other decks that are in `reserved`. */
export function capsWithin(task: Task, deck: number, room: Float64Array, reserved: Float64Array): Float64Array {
  const area = task.areas[deck];
  const floor = task.floors[deck];
  return capsOf(task.groups[deck], area, (year) => room[year] - (reserved[year] - area * (floor?.[year] ?? 0)));
}

/** Each deck's block. A deck that a year's budget could stop from acting is pooled only with its equals in area. */
export function blocksOf(task: Task): Block[] {
  const pools = new Map<Group, Map<number, Block>>();
  return task.groups.map((group, deck) => {
    const area = task.areas[deck];
    const caps = capsWithin(task, deck, task.limits, task.floorTotals);
    const isUnhindered = caps.every((cap, year) => cap >= group.dearestCost || task.limits[year] === 0);
    const pool = cached(pools, group, () => new Map<number, Block>());
    const key = task.committed[deck];
    const block = cached(pool, isUnhindered ? 0 : area, () => ({
      group,
      caps,
      columns: fits(key, caps) ? [key] : [],
      area: 0,
      key,
    }));
    block.area += area;
    return block;
  });
}

/** Every row's total when each deck follows its column. */
export function totalsOf({ areas, horizonYears }: Stock, columns: readonly Column[]): Float64Array {
  const totals = new Float64Array(horizonYears + CONDITION_ROWS);
  columns.forEach((column, deck) => addTo(totals, column, areas[deck]));
  return totals;
}
