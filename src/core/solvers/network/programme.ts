import { addTo, capsOf, fits, type Column } from './column';
import { sum } from './groups';
import { totalsOf, type Task } from './task';

/** One schedule for each deck, with running totals. */
export class Programme {
  readonly columns: Column[];
  readonly totals: Float64Array;
  objective: number;

  constructor(
    readonly task: Task,
    columns: readonly Column[],
  ) {
    this.columns = [...columns];
    this.totals = totalsOf(task, columns);
    this.objective = sum(columns.map(({ objective }, deck) => objective * task.areas[deck]));
  }

  /** The figure that the task's goal minimises. */
  get score(): number {
    const { goal, horizonYears } = this.task;
    return goal === 'SPALLING' ? this.objective : Math.max(this.totals[horizonYears], this.totals[horizonYears + 1]);
  }

  /** Summed over the years. */
  get overspend(): number {
    const { limits } = this.task;
    let overspend = 0;
    for (let year = 0; year < limits.length; year++) overspend += Math.max(0, this.totals[year] - limits[year]);
    return overspend;
  }

  get isFeasible(): boolean {
    const withinOwnBudget = (column: Column, deck: number): boolean => {
      const group = this.task.groups[deck];
      return !group.ownLimits || fits(column, Float64Array.from(group.ownLimits));
    };
    return this.overspend === 0 && this.columns.every(withinOwnBudget);
  }

  set(deck: number, column: Column): void {
    const area = this.task.areas[deck];
    addTo(this.totals, this.columns[deck], -area);
    addTo(this.totals, column, area);
    this.objective += area * (column.objective - this.columns[deck].objective);
    this.columns[deck] = column;
  }

  /** What a deck may spend with the others as they are: what it spends now, and whatever is unspent. */
  capsFor(deck: number): Float64Array {
    const { areas, groups, limits } = this.task;
    const money = this.totals.map((total, row) => (row < limits.length ? Math.max(0, limits[row] - total) : 0));
    // A hair over what it spends, so that its own schedule fits after the division by its area.
    addTo(money, this.columns[deck], areas[deck] * (1 + 1e-15));
    return capsOf(groups[deck], areas[deck], (year) => money[year]);
  }
}

/** The best of the feasible ones, with its totals summed afresh; the first of equals. */
export function bestOf(task: Task, candidates: readonly (readonly Column[] | undefined)[]): Programme | undefined {
  return candidates
    .flatMap((columns) => (columns ? [new Programme(task, columns)] : []))
    .filter((programme) => programme.isFeasible)
    .sort((a, b) => a.score - b.score)[0];
}
