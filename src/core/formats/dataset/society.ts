import { ACTION_KEYS, ACTION_LABELS, DO_NOTHING } from '../../model/actions';
import { quote } from '../../plumbing/validation';
import { fileError, type Row } from '../table';
import type { Grid, Setting } from './grid';
import { actionOf, columnsOf } from './labels';
import { figureColumns, FIGURES, societyLineOf, startsAsNumber, type Figure } from './society-labels';

const NO_ACTION = -1;
const WORKS = [1, 2, 3];
/** A longer cell beside a value is a remark, not its unit. */
const MAX_UNIT_CHARACTERS = 20;

/** Gathers closure days, carbon and their prices from columns and labelled lines, on any number of sheets. */
export class SocietyReader {
  private readonly given = new Map<Figure, Map<number, { value: number; row: number }>>();

  /** Returns the rows that are left. `costHeader` heads the unit costs, whose rows may hold these figures too. */
  read(grid: Grid, costHeader?: Row): Row[] {
    const own = new Set([...this.readLines(grid), ...this.readColumns(grid, costHeader)]);
    return grid.rows.filter((row) => row === costHeader || !own.has(row));
  }

  /** The labelled lines alone. Returns the rows of actions that headed them. */
  readLines(grid: Grid): Row[] {
    return grid.allSettings('society').flatMap((line) => this.readLine(grid, line) ?? []);
  }

  /** As the cost table's schema takes it; undefined if the sheets hold none of it. */
  result(file: string): Record<string, unknown> | undefined {
    const entries = [...this.given].map(([figure, values]) => {
      const { byAction, words } = FIGURES[figure];
      if (!byAction) return [figure, values.get(NO_ACTION)?.value] as const;
      const missing = WORKS.find((action) => !values.has(action));
      if (missing) throw fileError({ file }, `${words} of ${ACTION_LABELS[missing]} is missing; write 0 for none`);
      const pairs = WORKS.map((action) => [ACTION_KEYS[action], values.get(action)?.value] as const);
      return [figure, Object.fromEntries(pairs)] as const;
    });
    return entries.length > 0 ? Object.fromEntries<unknown>(entries) : undefined;
  }

  /** Returns the row of actions that headed the line, if one did. */
  private readLine(grid: Grid, line: Setting): Row | undefined {
    const { row, label } = line;
    const { figure, action } = societyLineOf(row)!;
    row.cells.forEach((cell, column) => {
      if (cell === label || cell.length <= MAX_UNIT_CHARACTERS) checkUnit(grid, row, column, figure);
    });
    const columns = line.columns.filter((column) => startsAsNumber(row.cells[column]));
    if (!FIGURES[figure].byAction || action !== NO_ACTION) {
      if (columns.length > 1) throw grid.error(row, columns[1], 'give one number, with a decimal point');
      this.put(grid, row, columns[0] ?? line.columns[0], figure, action);
      return undefined;
    }
    const header = grid.rows.findLast((above) => above.number < row.number && actionColumns(above));
    const actions = header && actionColumns(header);
    if (actions && columns.every((column) => actions.includes(column))) {
      actions.forEach((column, code) => column >= 0 && this.put(grid, row, column, figure, code));
      return header;
    }
    const inOrder = grid.numberColumns(line);
    const order = ACTION_LABELS.slice(inOrder.length === 4 ? 0 : 1).join(', ');
    if (actions || (inOrder.length !== 3 && inOrder.length !== 4)) {
      throw grid.error(
        row,
        undefined,
        `${quote(label)} needs a number ${actions ? 'under each action' : `for each of ${order}`}`,
      );
    }
    grid.context.report.assume(`The values of ${quote(label)} are for ${order}, in that order.`, grid.place(row));
    inOrder.forEach((column, index) => this.put(grid, row, column, figure, index + 4 - inOrder.length));
    return undefined;
  }

  /** Returns the rows of tables that hold no unit costs. */
  private readColumns(grid: Grid, costHeader: Row | undefined): Row[] {
    const own: Row[] = [];
    let header: Row | undefined;
    let columns: ReturnType<typeof figureColumns> = [];
    const isCostHeader = (row?: Row): boolean => row !== undefined && row.cells.join() === costHeader?.cells.join();
    for (const row of grid.rows) {
      const label = row.cells.findIndex((cell) => actionOf(cell) >= 0);
      const named = figureColumns(row);
      const isUnitRow = header && label < 0 && !row.cells[0] && row.number === header.number + 1;
      if (isCostHeader(row) || (named.length > 0 && label < 0 && !isUnitRow)) {
        [header, columns] = [row, named];
        continue;
      }
      // A title that speaks of carbon stands over the labels, and heads nothing.
      if (!header || columns.length === 0 || columns.some(({ column }) => column === label)) continue;
      for (const { figure, column } of columns) {
        if (label < 0 && !startsAsNumber(row.cells[column] ?? '')) {
          if (isUnitRow) checkUnit(grid, row, column, figure);
          continue;
        }
        if (label < 0)
          throw grid.error(
            row,
            column,
            `${FIGURES[figure].words} goes by action, and this row names none; use A to D, or ${ACTION_LABELS.join(', ')}`,
          );
        checkUnit(grid, header, column, figure);
        this.put(grid, row, column, figure, FIGURES[figure].byAction ? actionOf(row.cells[label]) : NO_ACTION);
      }
      if (isCostHeader(header) || label < 0) continue;
      grid.checkBeside(row, header, [label, ...columns.map(({ column }) => column)]);
      own.push(header, row);
    }
    return own;
  }

  /** A value may repeat, as on each state's row of a long table, but not change. */
  private put(grid: Grid, row: Row, column: number, figure: Figure, action: number): void {
    const value = grid.number(row, column);
    if (value === null || (value === 0 && action === DO_NOTHING)) return;
    const { words, unit } = FIGURES[figure];
    const what = action === NO_ACTION ? words : `${words} of ${ACTION_LABELS[action]}`;
    const text = row.cells[column];
    if (action === DO_NOTHING) throw grid.error(row, column, `${what} must be 0 or blank, not ${quote(text)}`);
    if (value < 0 || text.includes('%')) {
      throw grid.error(row, column, `${what} must be in ${unit}, from 0, not ${quote(text)}`);
    }
    const values = this.given.get(figure) ?? new Map<number, { value: number; row: number }>();
    const earlier = values.get(action);
    if (earlier && earlier.value !== value) {
      throw grid.error(row, column, `${what} is already given as ${earlier.value} in row ${earlier.row}`);
    }
    this.given.set(figure, values.set(action, earlier ?? { value, row: row.number }));
  }
}

function actionColumns({ cells }: Row): number[] | null {
  const columns = columnsOf(cells, actionOf);
  return columns && WORKS.every((action) => columns[action] >= 0) ? columns : null;
}

function checkUnit(grid: Grid, row: Row, column: number, figure: Figure): void {
  const { otherUnit, words, unit } = FIGURES[figure];
  const text = row.cells[column] ?? '';
  if (otherUnit.test(text))
    throw grid.error(row, column, `${quote(text)} names another unit; give ${words} in ${unit}`);
}
