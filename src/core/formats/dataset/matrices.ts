import { pureState, sharesSchema, type Tpm } from '../../model/states';
import { quote } from '../../plumbing/validation';
import { fileError, headerKey, readNumber, shiftDecimal, type Row } from '../table';
import { validated } from './description';
import type { Grid } from './grid';
import { AGE, titleOf, type MatrixLayout } from './matrix-layouts';
import { FOUR_STATES, type StateLabels } from './state-labels';

interface Draft {
  readonly index?: number;
  readonly first: Row;
  /** By state of origin. */
  readonly rows: ({ row: Row; shares: (number | undefined)[] } | undefined)[];
}

export interface Matrices {
  readonly tpms: Tpm[];
  readonly replacementTpms?: Tpm[];
  readonly tpmWithRepairs?: number[][];
  /** Undefined where the file does not say. */
  readonly byAge?: boolean;
}

export function readMatrices(grid: Grid, layout: MatrixLayout): Matrices {
  const { header, values, labels } = layout;
  // Rows with no label come in the order of the columns, which on ratings may be worst first.
  const order =
    labels === FOUR_STATES ? [0, 1, 2, 3] : values.toSorted((a, b) => a.column - b.column).map(({ to }) => to);
  const repeats = (row: Row, first: Row): boolean =>
    labels === FOUR_STATES
      ? labels.columns(row)?.join() === values.map(({ column }) => column).join()
      : values.every(({ column }) => row.cells[column] === first.cells[column]);
  const lists: Record<'deck' | 'replacement' | 'repaired', Draft[]> = { deck: [], replacement: [], repaired: [] };
  let list = lists.deck;
  let byAge = header && layout.index >= 0 ? AGE.test(headerKey(header.cells[layout.index])) : undefined;
  let index: number | undefined;
  let dataRows = 0;
  for (const row of grid.rows) {
    const isHeader = row === header || (header && (repeats(row, header) || row.cells.join() === header.cells.join()));
    const title = titleOf(isHeader ? row.cells.slice(0, values[0].column) : row.cells);
    if (title) {
      if (title.replacement) list = lists.replacement;
      [index, byAge] = [title.index, title.byAge ?? byAge];
    }
    if (title || isHeader) continue;
    if (row.number < (header?.number ?? 0) || !row.cells.some((cell) => readNumber(cell) !== null)) {
      grid.skip(row);
      continue;
    }
    grid.checkBeside(
      row,
      header,
      [layout.index, layout.list, layout.from, layout.to, ...values.map(({ column }) => column)].filter(
        (at) => at >= 0,
      ),
    );
    const listName = row.cells[layout.list] ?? '';
    if (/^(tpm)?withrepairs?$/.test(headerKey(listName))) list = lists.repaired;
    else if (listName) list = /^(new|replace|remplace)/i.test(listName) ? lists.replacement : lists.deck;
    if (layout.index >= 0) index = grid.number(row, layout.index) ?? index;
    addRow(grid, layout, row, list, index, order[dataRows++ % labels.count], list === lists.repaired);
  }
  if (lists.deck.length === 0) throw fileError({ file: grid.file }, 'there are no probabilities for the present deck');
  const tpms = finish(grid, lists.deck, byAge, labels);
  const [replacementTpms, repaired] = [lists.replacement, lists.repaired].map((one) =>
    finish(grid, one, byAge, labels),
  );
  if (repaired.length > 1)
    throw grid.error(lists.repaired[1].first, undefined, 'a model has only one matrix with repairs');
  return {
    tpms,
    ...(replacementTpms.length > 0 && { replacementTpms }),
    ...(repaired.length > 0 && { tpmWithRepairs: repaired[0] }),
    byAge,
  };
}

function addRow(
  grid: Grid,
  layout: MatrixLayout,
  row: Row,
  list: Draft[],
  index: number | undefined,
  position: number,
  mayRise: boolean,
): void {
  const { labels } = layout;
  const stateAt = (column: number): number => {
    const state = labels.of(grid.text(row, column));
    if (state < 0) throw grid.error(row, column, `${quote(row.cells[column] ?? '')} is not ${labels.wanted}`);
    return state;
  };
  const wholeMatrix = layout.values[0].from >= 0;
  const from = wholeMatrix ? -1 : row.cells[layout.from] || layout.to >= 0 ? stateAt(layout.from) : position;
  const last = list.at(-1);
  // With no years to tell them apart, a matrix ends where a state comes again.
  const full = wholeMatrix || (layout.to < 0 && last?.rows[from] !== undefined);
  let draft = index === undefined ? (full ? undefined : last) : list.findLast((other) => other.index === index);
  if (!draft) list.push((draft = { index, first: row, rows: [] }));
  for (const value of layout.values) {
    const [origin, target] = [wholeMatrix ? value.from : from, value.to >= 0 ? value.to : stateAt(layout.to)];
    const { shares, row: earlier } = (draft.rows[origin] ??= { row, shares: [] });
    const what = `the probability from ${labels.name(origin)} to ${labels.name(target)}`;
    if (shares[target] !== undefined)
      throw grid.error(row, value.column, `${what} is already given, from row ${earlier.number}`);
    const share = (shares[target] = grid.fraction(row, value.column) ?? 0);
    if (target < origin && share !== 0 && !mayRise) {
      throw grid.error(
        row,
        value.column,
        `${what} must be 0, as a deck does not mend itself; rows are the states of origin`,
      );
    }
  }
}

function finish(grid: Grid, drafts: Draft[], byAge: boolean | undefined, labels: StateLabels): Tpm[] {
  const { report } = grid.context;
  const unit = byAge ? 'age' : 'year';
  if (drafts.some(({ index }) => index !== undefined)) {
    const bare = drafts.find(({ index }) => index === undefined);
    if (bare) throw grid.error(bare.first, undefined, `this matrix has no ${unit}, while others do`);
    const start = drafts.sort((a, b) => a.index! - b.index!)[0].index!;
    drafts.forEach(({ index, first }, position) => {
      const due = (byAge && start !== 1 ? 0 : start) + position;
      if (index !== due)
        throw grid.error(first, undefined, `there is no matrix for ${unit} ${due}; give one for every ${unit}`);
    });
    if (start !== 0)
      report.assume(`The matrix of ${unit} ${start} is for ${byAge ? 'deck age' : 'plan year'} 0.`, {
        file: grid.file,
      });
  }
  const states = [...Array(labels.count).keys()];
  return drafts.map(({ rows, first }) =>
    states.map((from) => {
      const given = rows[from];
      // The last state has nowhere else to go.
      if (!given && from === labels.count - 1) return pureState(labels.count, from);
      if (!given) throw grid.error(first, undefined, `this matrix has no probabilities from ${labels.name(from)}`);
      const shares = states.map((to) => given.shares[to] ?? 0);
      const inPercent = shares.reduce((sum, share) => sum + share) > 50;
      const fractions = inPercent ? shares.map((share) => shiftDecimal(share, -2)) : shares;
      return validated(grid.place(given.row), sharesSchema, fractions, `from ${labels.name(from)}`);
    }),
  );
}
