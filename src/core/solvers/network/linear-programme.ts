import { sum } from './groups';
import { conditionUnit, highestLimit, type Task } from './task';

/** A variable that belongs to no deck: it adds `amounts` to its rows. */
export interface Loose {
  readonly rows: readonly number[];
  readonly amounts: readonly number[];
  cost: number;
}

/** A task as rows that the decks' columns draw on. In the units given here, rows and costs are about 1. */
export interface LinearProgramme {
  readonly rowUnits: Float64Array;
  readonly costUnit: number;
  readonly areaUnit: number;
  /** What a column's objective counts for. */
  readonly objectivePrice: number;
  /** The most that each row may hold. */
  readonly room: Float64Array;
  /** For the goals other than OBJECTIVE: the rows that are topped by the one variable which is minimised. */
  readonly topped: readonly number[];
  /** That variable, and the money that each year carries over. */
  readonly others: readonly Loose[];
  /** No programme's figure for the goal is above this. */
  readonly worst: number;
}

export function linearProgrammeOf(task: Task): LinearProgramme {
  const { goal, aim, horizonYears, limits, carry, rowCount, stateWeights } = task;
  const rows = Array.from({ length: rowCount }, (_, row) => row);
  const years = rows.slice(0, horizonYears);
  // Money that moves between years must have one unit in all of them.
  const moneyUnits = years.map((year) => (carry ? sum(limits) / horizonYears : limits[year]) || 1);
  const rowUnits = Float64Array.from(rows, (row) => moneyUnits[row] ?? conditionUnit(task));
  const topped = { OBJECTIVE: [], CONDITION: rows.slice(horizonYears), BUDGET: years }[goal];
  const datum = goal === 'CONDITION' ? highestLimit(task) : 0;
  const allYears = horizonYears + task.network.tailYears;
  const costUnit = topped.length
    ? rowUnits[topped[0]]
    : (task.weightedArea || 1) * allYears * Math.max(...stateWeights);
  const beyondUnit = {
    OBJECTIVE:
      aim.minBenefit *
      horizonYears *
      sum(task.groups.map((group, deck) => task.areas[deck] * group.weight * group.dearestCost)),
    CONDITION: datum,
    BUDGET: 0,
  }[goal];
  return {
    rowUnits,
    costUnit,
    areaUnit: task.totalArea,
    objectivePrice: goal === 'OBJECTIVE' ? 1 : 0,
    room: Float64Array.from(rows, (row) =>
      row >= horizonYears ? aim.conditionRows[row - horizonYears].limit - datum : goal === 'BUDGET' ? 0 : limits[row],
    ),
    topped,
    others: [
      ...(topped.length ? [{ rows: topped, amounts: topped.map(() => -1), cost: 1 }] : []),
      ...(carry ? years.slice(1).map((year) => ({ rows: [year - 1, year], amounts: [1, -carry], cost: 0 })) : []),
    ],
    worst: costUnit + beyondUnit,
  };
}
