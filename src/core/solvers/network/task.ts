import { BUDGET_MARGIN } from '../../model/constraints';
import { entryAt } from '../../model/problem';
import { cached } from '../../plumbing/cached';
import type { Aim } from './aim';
import type { Clock } from './clock';
import { addTo, columnOf, fits, pricesOf, type Column } from './column';
import type { Group, Stock } from './groups';
import { capsOf, noCaps, overspendOf, type Caps } from './money';
import { ColumnFinder } from './schedules/finder';

/** For each deck, an action for each year of the horizon. */
export type Schedules = readonly (readonly number[])[];

/** What every search of one network with one aim shares. */
export interface Context extends Stock {
  readonly aim: Aim;
  /** The years' money, and then the aim's condition rows. */
  readonly rowCount: number;
  readonly finder: ColumnFinder;
  /** For each deck, the schedule of committed work alone. */
  readonly committed: readonly Column[];
  /** For each deck with committed work, the least that any schedule spends per m² in the years of that work. */
  readonly floors: readonly (Float64Array | undefined)[];
  /** Those floors, summed over the network for each year. */
  readonly floorTotals: Float64Array;
  readonly clock: Clock;
}

/**
 * What to minimise. OBJECTIVE: the network's, within the budgets and the condition rows' limits. CONDITION: the
 * condition row that stands worst against its limit, within the budgets. BUDGET: the steady budget, at most the
 * budgets, within the condition rows' limits.
 */
export type Goal = 'OBJECTIVE' | 'CONDITION' | 'BUDGET';

export interface Task extends Context {
  readonly goal: Goal;
  /** Each year's new money, margin included. */
  readonly limits: Float64Array;
  /** Decks whose schedules are settled. A relaxation's bound is then of no use. */
  readonly placed?: ReadonlyMap<number, Column>;
}

/** Decks that the relaxation can treat as one, since each has the same schedules open to it. */
export interface Block {
  readonly group: Group;
  readonly caps: Caps;
  readonly columns: Column[];
  readonly isPlaced?: boolean;
  /** Of the decks that have no schedule yet. */
  area: number;
  /** The column that takes whatever area the block's others do not. */
  key: Column;
}

function floorsOf(group: Group, finder: ColumnFinder, rowCount: number): Float64Array | undefined {
  const { committed } = group.cohort;
  if (!committed.some(Boolean)) return undefined;
  return Float64Array.from(committed, (action, year) => {
    if (!action) return 0;
    const prices = pricesOf(rowCount, 0);
    prices.rows[year] = 1;
    const { bound } = finder.price(group, prices, noCaps(committed.length));
    // A deck with no schedule at all is reported by the relaxation.
    return bound === Infinity ? 0 : Math.max(0, bound * (1 - 1e-12));
  });
}

export function contextOf(stock: Stock, aim: Aim, clock: Clock): Context {
  const { groups, areas, horizonYears } = stock;
  const rowCount = horizonYears + aim.conditionRows.length;
  const finder = new ColumnFinder(stock, aim);
  const byGroup = <T>(make: (group: Group) => T): T[] => {
    const made = new Map<Group, T>();
    return groups.map((group) => cached(made, group, () => make(group)));
  };
  const floors = byGroup((group) => floorsOf(group, finder, rowCount));
  const floorTotals = new Float64Array(horizonYears);
  floors.forEach((floor, deck) => floor?.forEach((cost, year) => (floorTotals[year] += cost * areas[deck])));
  const committed = byGroup((group) => columnOf(aim, group, group.cohort.committed));
  return { ...stock, aim, rowCount, finder, committed, floors, floorTotals, clock };
}

export function taskOf(context: Context, goal: Goal, budgets: readonly number[]): Task {
  const { mostSpending, carry, horizonYears } = context;
  // More than this can never be spent, and would only blunt the arithmetic.
  const enough = mostSpending * (carry ? horizonYears / Math.min(1, carry) ** horizonYears : 1);
  const limitIn = (year: number): number => Math.min(entryAt(budgets, year), enough) * BUDGET_MARGIN;
  return { ...context, goal, limits: context.floorTotals.map((_, year) => limitIn(year)) };
}

export const columnsOf = ({ aim, groups, committed }: Context, schedules: Schedules): Column[] =>
  schedules.map((actions, deck) =>
    actions === committed[deck].actions ? committed[deck] : columnOf(aim, groups[deck], actions),
  );

/** The caps on a deck that may have all of `room`, but for the floors of the other decks that are in `reserved`. */
export function capsWithin(task: Task, deck: number, room = task.limits, reserved = task.floorTotals): Caps {
  const area = task.areas[deck];
  const floor = task.floors[deck];
  const money = reserved.map((others, year) => room[year] - (others - area * (floor?.[year] ?? 0)));
  return capsOf(money, area, task.carry);
}

/** Each deck's block. A deck that a year's budget could stop from acting is pooled only with its equals in area. */
export function blocksOf(task: Task): Block[] {
  const pools = new Map<Group, Map<number, Block>>();
  const open = noCaps(task.horizonYears);
  const unhindered = { ...open, most: open.most.map((cap, year) => (task.limits[year] || task.carry ? cap : 0)) };
  return task.groups.map((group, deck) => {
    const area = task.areas[deck];
    const own = capsWithin(task, deck);
    const placed = task.placed?.get(deck);
    if (placed) return { group, caps: own, columns: [placed], area, key: placed, isPlaced: true };
    const isUnhindered = own.most.every((cap, year) => cap >= group.dearestCost || unhindered.most[year] === 0);
    const caps = isUnhindered ? unhindered : own;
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
export function totalsOf({ areas, rowCount }: Context, columns: readonly Column[]): Float64Array {
  const totals = new Float64Array(rowCount);
  columns.forEach((column, deck) => addTo(totals, column, areas[deck]));
  return totals;
}

/** The size of a condition row's figures. */
export const conditionUnit = ({ aim, weightedArea, totalArea }: Context): number =>
  (aim.isWeighted ? weightedArea : totalArea) || 1;

/** The goal CONDITION measures every row from this, so a programme meets all the limits when its figure is at most this. */
export const highestLimit = ({ aim }: Context): number => Math.max(...aim.conditionRows.map(({ limit }) => limit));

/** How far the totals are over the task's limits, all in money; 0 when they are within them. */
export function excessOf(task: Task, totals: Float64Array): number {
  const { goal, aim, horizonYears, limits, carry } = task;
  let excess = overspendOf(limits, totals, carry);
  if (goal === 'CONDITION') return excess;
  for (let row = horizonYears; row < totals.length; row++) {
    const over = totals[row] - aim.conditionRows[row - horizonYears].limit;
    if (over > 0) excess += (over * (task.mostSpending || 1)) / conditionUnit(task);
  }
  return excess;
}
