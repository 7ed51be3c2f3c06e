import { DO_NOTHING } from '../../model/actions';
import type { WorkRecord } from '../../model/work-record';
import type { Aim } from './aim';
import { costOf, isFitCost, type Group } from './groups';
import { dot } from './kind';
import { isInflated, piecesOpen } from './least-size';
import type { Caps } from './money';

/**
 * One schedule on one m² of a group. Decks draw on shared rows: with a horizon of T years, rows 0 … T − 1 are each
 * year's money, and the aim's condition rows follow.
 */
export interface Column {
  /** With the aim's charge on spending. */
  readonly objective: number;
  /** The rows that it draws on, rising, and how much. */
  readonly rows: readonly number[];
  readonly amounts: readonly number[];
  readonly actions: readonly number[];
  /** Whether it keeps to every rule of its own deck. */
  readonly isAllowed: boolean;
}

/** What a unit of the objective, and of each row, counts for. None is negative, and none is changed once it is used. */
export interface Prices {
  readonly objective: number;
  readonly rows: Float64Array;
}

export const pricesOf = (rowCount: number, objective: number): Prices => ({
  objective,
  rows: new Float64Array(rowCount),
});

const scratchRecords = new WeakMap<WorkRecord, WorkRecord>();

function freshRecord(first: WorkRecord): WorkRecord {
  let record = scratchRecords.get(first);
  if (!record) scratchRecords.set(first, (record = first.clone()));
  record.copy(first);
  return record;
}

/** It keeps `actions`, which many columns may share. */
export function columnOf(
  { minBenefit, conditionRows, isWeighted }: Aim,
  group: Group,
  actions: readonly number[],
): Column {
  const { weight, cohort } = group;
  const { kind, masks, start } = cohort;
  const { evaluator, stateWeights, horizonYears } = kind;
  const deck = kind.scratchCopy(start);
  const record = freshRecord(cohort.record);
  const rows: number[] = [];
  const amounts: number[] = [];
  const conditions = conditionRows.map(() => 0);
  let [wear, spending, isAllowed] = [0, 0, true];
  for (let year = 0; year < horizonYears; year++) {
    const action = actions[year];
    isAllowed &&= (masks[year] & (1 << action)) !== 0;
    if (action !== DO_NOTHING || !kind.isIdleFree) {
      const cost = costOf(group, deck, action);
      isAllowed &&= record.allows(year, action) && !evaluator.shortfall(deck, action);
      isAllowed &&= isFitCost(group, year, action, cost);
      isAllowed &&= !isInflated(group, year, action, () => piecesOpen(cohort, deck, record, year));
      record.add(year, action);
      spending += cost;
      if (cost > 0) {
        rows.push(year);
        amounts.push(cost);
      }
    }
    evaluator.advance(deck, year, action);
    wear += dot(deck.q, stateWeights);
    for (let row = 0; row < conditions.length; row++) {
      const { firstYear, lastYear, states } = conditionRows[row];
      if (year >= firstYear && year <= lastYear) conditions[row] += dot(deck.q, states) / (lastYear - firstYear + 1);
    }
  }
  conditions.forEach((share, row) => {
    rows.push(horizonYears + row);
    amounts.push(isWeighted ? weight * share : share);
  });
  const objective = weight * (wear + kind.withNoWork(deck, horizonYears) + minBenefit * spending);
  // A slice has no spare room, and a large network holds a million of these.
  return { objective, rows: rows.slice(), amounts: amounts.slice(), actions, isAllowed };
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

/** Whether it is allowed, and every year's cost is within the caps. */
export function fits({ rows, amounts, isAllowed }: Column, { most, carry }: Caps): boolean {
  let spent = 0;
  for (let index = 0; index < rows.length && rows[index] < most.length; index++) {
    spent = amounts[index] + (spent && spent * carry ** (rows[index] - rows[index - 1]));
    if (spent > most[rows[index]]) return false;
  }
  return isAllowed;
}

/** Per m², over the horizon. */
export function spendingOf({ rows, amounts, actions }: Column): number {
  let spending = 0;
  for (let index = 0; index < rows.length && rows[index] < actions.length; index++) spending += amounts[index];
  return spending;
}
