import { Deck } from '../../model/evaluator';
import { spallingInTail, startOf, type Group } from './groups';

/**
 * Decks draw on shared rows. With a horizon of T years, rows 0 … T − 1 are each year's money; row T is weighted
 * spalled area averaged over the horizon's year ends, and row T + 1 the same at the last of them.
 */
export const CONDITION_ROWS = 2;

/** One schedule on one m² of a group. */
export interface Column {
  readonly objective: number;
  /** The rows that it draws on, rising, and how much. */
  readonly rows: readonly number[];
  readonly amounts: readonly number[];
  readonly actions: readonly number[];
}

/** What a unit of the objective, and of each row, counts for. None is negative. */
export interface Prices {
  readonly objective: number;
  readonly rows: Float64Array;
}

const deck = new Deck();

export function columnOf(group: Group, actions: ArrayLike<number>): Column {
  const { evaluator, weight } = group;
  const horizonYears = actions.length;
  const rows: number[] = [];
  const amounts: number[] = [];
  const copy: number[] = [];
  let spalling = 0;
  startOf(group, deck);
  for (let year = 0; year < horizonYears; year++) {
    const cost = evaluator.cost(deck, actions[year]);
    if (cost > 0) {
      rows.push(year);
      amounts.push(cost);
    }
    copy.push(actions[year]);
    evaluator.advance(deck, year, actions[year]);
    spalling += deck.q[3];
  }
  rows.push(horizonYears, horizonYears + 1);
  amounts.push((weight * spalling) / horizonYears, weight * deck.q[3]);
  const objective = weight * (spalling + spallingInTail(group, deck));
  // A slice has no spare room, and a large network holds a million of these.
  return { objective, rows: rows.slice(), amounts: amounts.slice(), actions: copy.slice() };
}

export function valueAt({ objective, rows, amounts }: Column, prices: Prices): number {
  const rowPrices = prices.rows;
  let value = objective * prices.objective;
  for (let index = 0; index < rows.length; index++) value += rowPrices[rows[index]] * amounts[index];
  return value;
}

export function addTo(totals: Float64Array, { rows, amounts }: Column, area: number): void {
  for (let index = 0; index < rows.length; index++) totals[rows[index]] += area * amounts[index];
}

/** Whether every year's cost is within `caps`, which are per m². */
export function fits({ rows, amounts }: Column, caps: Float64Array): boolean {
  for (let index = 0; index < rows.length - CONDITION_ROWS; index++) {
    if (amounts[index] > caps[rows[index]]) return false;
  }
  return true;
}

/** Per m², over the horizon. */
export function spendingOf({ amounts }: Column): number {
  let spending = 0;
  for (let index = 0; index < amounts.length - CONDITION_ROWS; index++) spending += amounts[index];
  return spending;
}

/** The most that one m² may cost in each year, on a deck of `area` that has `money(year)` to spend. */
export function capsOf(group: Group, area: number, money: (year: number) => number): Float64Array {
  const caps = new Float64Array(group.masks.length);
  for (let year = 0; year < caps.length; year++) {
    caps[year] = Math.min(Math.max(0, money(year)) / area, group.ownLimits?.[year] ?? Infinity);
  }
  return caps;
}
