import { addTo, type Column } from './column';
import { sum } from './groups';
import { balancesOf, capsOf, steadyBudgetFor, type Caps } from './money';
import { excessOf, highestLimit, totalsOf, type Schedules, type Task } from './task';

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

  get schedules(): Schedules {
    return this.columns.map(({ actions }) => actions);
  }

  /** The figure that the task's goal minimises. */
  get score(): number {
    const { goal, aim, horizonYears } = this.task;
    if (goal !== 'CONDITION') return goal === 'BUDGET' ? this.steadyBudget : this.objective;
    const overs = aim.conditionRows.map(({ limit }, row) => this.totals[horizonYears + row] - limit);
    return highestLimit(this.task) + Math.max(...overs);
  }

  get steadyBudget(): number {
    return steadyBudgetFor(this.totals.subarray(0, this.task.horizonYears), this.task.carry);
  }

  get excess(): number {
    return excessOf(this.task, this.totals);
  }

  get isFeasible(): boolean {
    return this.excess === 0 && this.columns.every(({ isAllowed }) => isAllowed);
  }

  /** For each row, whether drawing less on it would lessen the excess. */
  get overdrawnRows(): boolean[] {
    const { limits, carry, goal, aim, horizonYears } = this.task;
    const balances = balancesOf(limits, this.totals, carry);
    const lastShort = carry ? balances.findLastIndex((left) => left < 0) : -1;
    return [
      ...balances.map((left, year) => left < 0 || year < lastShort),
      ...aim.conditionRows.map(({ limit }, row) => goal !== 'CONDITION' && this.totals[horizonYears + row] > limit),
    ];
  }

  set(deck: number, column: Column): void {
    const area = this.task.areas[deck];
    addTo(this.totals, this.columns[deck], -area);
    addTo(this.totals, column, area);
    this.objective += area * (column.objective - this.columns[deck].objective);
    this.columns[deck] = column;
  }

  /** What a deck may spend with the others as they are: what it spends now, and whatever is unspent. */
  capsFor(deck: number): Caps {
    const { areas, limits, carry, horizonYears } = this.task;
    const balances = balancesOf(limits, this.totals, carry);
    const money = this.totals.map((total, row) =>
      row < horizonYears ? limits[row] - total - Math.min(0, balances[row]) : 0,
    );
    // A hair over what it spends, so that its own schedule fits after the division by its area.
    addTo(money, this.columns[deck], areas[deck] * (1 + 1e-15));
    return capsOf(money.subarray(0, horizonYears), areas[deck], carry);
  }
}

/** The best of the feasible ones, with its totals summed afresh; the first of equals. */
export function bestOf(task: Task, candidates: readonly (readonly Column[] | undefined)[]): Programme | undefined {
  return candidates
    .flatMap((columns) => (columns ? [new Programme(task, columns)] : []))
    .filter((programme) => programme.isFeasible)
    .sort((a, b) => a.score - b.score)[0];
}
