import type { ModelData } from 'highs';
import type { Column } from '../column';
import { sum } from '../groups';
import { linearProgrammeOf } from '../linear-programme';
import type { Task } from '../task';

/** Rows and costs are about this large, so that HiGHS's absolute tolerances are lost in a budget's margin. */
const SIZE = 1e4;

/** A deck, or a bundle of them, and the columns that it chooses among. */
export interface Lot {
  readonly area: number;
  readonly columns: readonly Column[];
}

export interface IntegerModel {
  readonly model: ModelData;
  /** The goal's figure for a value of the model's. */
  readonly figureOf: (value: number) => number;
}

/** The variables are the lots' columns in order, all whole, and then the loose ones. `score` is about the goal's figure. */
export function integerModelOf(task: Task, lots: readonly Lot[], score: number): IntegerModel {
  const { rowCount } = task;
  const { rowUnits, costUnit, objectivePrice, room, others } = linearProgrammeOf(task);
  const costScale = SIZE / (score || costUnit);
  const least = lots.map(
    ({ area, columns }) => objectivePrice * area * Math.min(...columns.map((one) => one.objective)),
  );
  const [colCost, starts, indices, values]: number[][] = [[], [0], [], []];
  const add = (cost: number, rows: readonly number[], amounts: readonly number[]): void => {
    colCost.push(cost * costScale);
    indices.push(...rows);
    values.push(...amounts);
    starts.push(indices.length);
  };
  lots.forEach(({ area, columns }, lot) => {
    for (const { objective, rows, amounts } of columns) {
      const scaled = amounts.map((amount, at) => (SIZE * area * amount) / rowUnits[rows[at]]);
      add(objectivePrice * area * objective - least[lot], [...rows, rowCount + lot], [...scaled, 1]);
    }
  });
  const choices = colCost.length;
  for (const { cost, rows, amounts } of others) add((cost * costUnit) / SIZE, rows, amounts);
  const size = { numCols: colCost.length, numRows: rowCount + lots.length };
  const model: ModelData = {
    ...size,
    colCost,
    offset: sum(least) * costScale,
    colLower: colCost.map(() => 0),
    colUpper: colCost.map((_, variable) => (variable < choices ? 1 : Infinity)),
    integrality: Int32Array.from(colCost, (_, variable) => Number(variable < choices)),
    rowLower: [...Array.from(room, () => -Infinity), ...lots.map(() => 1)],
    rowUpper: [...room.map((amount, row) => (SIZE * amount) / rowUnits[row]), ...lots.map(() => 1)],
    matrix: { format: 'csc', ...size, starts, indices, values },
  };
  return { model, figureOf: (value) => value / costScale };
}

/** The same model, in which only these variables must be whole. */
export const wholeOnly = (model: ModelData, isWhole: readonly boolean[]): ModelData => ({
  ...model,
  integrality: Int32Array.from(model.colCost, (_, variable) => Number(isWhole[variable] ?? false)),
});

/** Each schedule once, and of equals the last. */
export const distinct = (columns: readonly Column[]): Column[] => [
  ...new Map(columns.map((column) => [column.actions.join(), column])).values(),
];

export const takesShare = ({ limits }: Task, area: number, { rows, amounts }: Column, share: number): boolean =>
  rows.some((row, at) => row < limits.length && area * amounts[at] > share * limits[row]);
