import { ACTION_KEYS, ACTION_LABELS, DO_NOTHING } from '../../model/actions';
import { quote } from '../../plumbing/validation';
import { fileError, readNumber, type Row } from '../table';
import type { Grid } from './grid';
import { actionOf, columnNamed, columnsOf, stateColumns, stateOf } from './labels';
import { figureColumns } from './society-labels';

/** Where one row's costs are. A code of -1 is a label that is not known. */
type CostCells = (row: Row) => { action: number; state: number; column: number; label: number }[];

interface CostLayout {
  readonly name: string;
  readonly header?: Row;
  readonly cellsOf: CostCells;
}

const OTHER_UNIT =
  /(\/|\bper\b|\bpar\b) ?(sq|square)?\.? ?(ft|foot|feet|sf|pi[2²e]|yd|yard|sy\b)|\bk\$|\$k\b|\$ ?'?000|in thousands/i;

export const hasActions = (rows: readonly Row[]): boolean =>
  new Set(rows.flatMap(({ cells }) => cells.slice(0, 8).map(actionOf)).filter((action) => action >= 0)).size >= 2;

/** The first cell outside `values` that is a known label, and its code. */
function labelIn({ cells }: Row, values: readonly number[], codeOf: (label: string) => number): [number, number] {
  const at = cells.findIndex((cell, index) => !values.includes(index) && codeOf(cell) >= 0);
  return at < 0 ? [0, -1] : [at, codeOf(cells[at])];
}

const byAction =
  (columns: number[]): CostCells =>
  (row) => {
    const [label, action] = labelIn(row, columns, actionOf);
    return columns.map((column, state) => ({ action, state, column, label }));
  };

export function costLayoutOf(rows: readonly Row[]): CostLayout | null {
  if (!hasActions(rows)) return null;
  for (const [index, header] of rows.entries()) {
    const actionAt = columnNamed(header, /^(action|treatment|intervention)/);
    const stateAt = columnNamed(header, /^(condition|(condition)?state|etat|cs)$/);
    const column = columnNamed(header, /^(unit)?(cost|price|cout|prix)/);
    if (Math.min(actionAt, stateAt, column) >= 0) {
      const cellsOf: CostCells = ({ cells }) => {
        const action = actionOf(cells[actionAt] ?? '');
        return [{ action, state: stateOf(cells[stateAt] ?? ''), column, label: action < 0 ? actionAt : stateAt }];
      };
      return { name: 'cost table, one cost a row', header, cellsOf };
    }
    const actions = columnsOf(header.cells, actionOf);
    if (
      actions &&
      actions.filter((at) => at >= 0).length >= 3 &&
      rows[index + 1]?.cells.some((cell) => stateOf(cell) >= 0)
    ) {
      const cellsOf: CostCells = (row) => {
        const [label, state] = labelIn(row, actions, stateOf);
        return actions.flatMap((at, action) => (at < 0 ? [] : { action, state, column: at, label }));
      };
      return { name: 'cost table, states by actions', header, cellsOf };
    }
    const filled = header.cells.flatMap((cell, at) => (cell ? at : []));
    const isData = filled.length === 5 && actionOf(header.cells[filled[0]]) >= 0;
    if (isData && index === 0 && filled.slice(1).every((at) => readNumber(header.cells[at]) !== null)) {
      return { name: 'cost table, actions by states', cellsOf: byAction(filled.slice(1)) };
    }
    const states = stateColumns(header);
    const labels = (row: Row): Row => ({ ...row, cells: row.cells.filter((_, at) => !states?.includes(at)) });
    // An inventory may have four state columns and letters too, but many others beside.
    if (
      states &&
      filled.length - figureColumns(header).length <= 8 &&
      hasActions(rows.slice(index + 1, index + 8).map(labels))
    ) {
      return { name: 'cost table, actions by states', header, cellsOf: byAction(states) };
    }
  }
  return null;
}

export function readUnitCosts(grid: Grid, rows: readonly Row[]): Record<string, number[]> {
  const { file, context } = grid;
  const layout = costLayoutOf(rows);
  if (!layout) throw fileError({ file }, 'there is no table of costs by action and state');
  const { header, cellsOf } = layout;
  if (!header) context.report.assume('The four costs of each action are for states 1 to 4, in that order.', { file });
  const readElsewhere = header ? figureColumns(header).map(({ column }) => column) : [];
  const costs = ACTION_KEYS.map(() => new Map<number, { cost: number; row: number }>());
  for (const row of rows) {
    const unit = row.cells.findIndex((cell) => OTHER_UNIT.test(cell));
    if (unit >= 0) throw grid.error(row, unit, `${quote(row.cells[unit])} names another unit; give whole money per m²`);
    if (row === header || (header && row.cells.join() === header.cells.join())) continue;
    const cells = cellsOf(row);
    const known = cells.every(({ action, state }) => action >= 0 && state >= 0);
    if (
      row.number < (header?.number ?? 0) ||
      (!known && cells.every(({ column }) => readNumber(row.cells[column] ?? '') === null))
    ) {
      grid.skip(row);
      continue;
    }
    grid.checkBeside(
      row,
      header,
      cells.flatMap(({ column, label }) =>
        cells.length === 1 ? [...row.cells.keys()].slice(0, header?.cells.length) : [column, label, ...readElsewhere],
      ),
    );
    for (const { action, state, column, label } of cells) {
      if (!known) {
        const wanted = action < 0 ? `an action; use A to D, or ${ACTION_LABELS.join(', ')}` : 'a state from 1 to 4';
        throw grid.error(row, label, `${quote(row.cells[label] ?? '')} is not ${wanted}`);
      }
      const what = `the cost of ${ACTION_LABELS[action]} in state ${state + 1}`;
      const cost = grid.number(row, column);
      if (cost === null && action === DO_NOTHING) continue;
      if (cost === null) throw grid.error(row, column, `${what} is missing`);
      if (cost < 0 || row.cells[column].includes('%')) {
        throw grid.error(row, column, `${what} must be money per m², from 0, not ${quote(row.cells[column])}`);
      }
      const earlier = costs[action].get(state);
      if (earlier) throw grid.error(row, column, `${what} is already given in row ${earlier.row}`);
      costs[action].set(state, { cost, row: row.number });
    }
  }
  if (costs[DO_NOTHING].size < 4)
    context.report.assume('Doing nothing costs 0 where the file gives no cost.', { file });
  const costOf = (action: number, state: number): number => {
    const cost = costs[action].get(state)?.cost ?? (action === DO_NOTHING ? 0 : undefined);
    if (cost !== undefined) return cost;
    throw fileError({ file }, `the cost of ${ACTION_LABELS[action]} in state ${state + 1} is missing`);
  };
  return Object.fromEntries(
    ACTION_KEYS.map((key, action) => [key, [0, 1, 2, 3].map((state) => costOf(action, state))]),
  );
}
