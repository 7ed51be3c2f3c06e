import { headerKey, readNumber, type Row } from '../table';
import { columnNamed, stateColumns, stateOf } from './labels';

export const YEAR = /^(planyear|year|annee)$/;
export const AGE = /^(deck)?age(years)?$/;
const LIST = /^(matrix|deck|list)$/;
const FROM = /^(from|de$|(current|initial)?(condition)?(state|etat|condition)$)/;
const TO = /^(to|vers|next)(state|etat)?$/;
const PROBABILITY = /^(prob|p$|value$)/;

/** Columns are from 0, and -1 where absent. */
export interface MatrixLayout {
  readonly name: string;
  readonly header?: Row;
  /** The plan year or deck age. */
  readonly index: number;
  /** Tells the deck's matrices from its replacement's. */
  readonly list: number;
  readonly from: number;
  readonly to: number;
  /** Where the probabilities are; `from` or `to` is -1 where the row gives it. */
  readonly values: readonly { column: number; from: number; to: number }[];
}

const byTarget = (columns: number[]) => columns.map((column, to) => ({ column, from: -1, to }));
const isNumber = (cell: string): boolean => readNumber(cell) !== null;

export function matrixLayoutOf(rows: readonly Row[]): MatrixLayout | null {
  for (const [position, header] of rows.slice(0, 30).entries()) {
    const [year, list, from, to] = [YEAR, LIST, FROM, TO].map((name) => columnNamed(header, name));
    const index = Math.max(year, columnNamed(header, AGE));
    const base = { header, index, list, from: -1, to: -1 };
    const pairs = header.cells.flatMap((cell, column) => {
      const match =
        /^[^\d.,]*[1-4][^\d.]*[1-4]\)?( ?\(?%\)?)?$/.test(cell) &&
        !isNumber(cell) &&
        /^(?:p|s|state)?([1-4])(?:to)?(?:s|state)?([1-4])$/.exec(headerKey(cell));
      return match ? { column, from: Number(match[1]) - 1, to: Number(match[2]) - 1 } : [];
    });
    if (pairs.length >= 3) return { ...base, name: 'transition model, one matrix a row', values: pairs };
    const column = columnNamed(header, PROBABILITY);
    if (Math.min(from, to, column) >= 0) {
      return {
        ...base,
        name: 'transition model, one probability a row',
        from,
        to,
        values: [{ column, from: -1, to: -1 }],
      };
    }
    const states = stateColumns(header);
    if (!states) continue;
    const others = [...header.cells.keys()].filter((at) => at < Math.min(...states) && at !== index && at !== list);
    // An inventory has four state columns too, beside others.
    const foreign = header.cells.filter(
      (cell, at) =>
        cell &&
        ![...states, index, list].includes(at) &&
        ![FROM, TO, /^(sum|total|notes?|tpm|transition.*)$/].some((name) => name.test(headerKey(cell))),
    );
    const origin = from >= 0 ? from : (others.at(-1) ?? -1);
    const labels = rows.slice(position + 1, position + 5).map(({ cells }) => cells[origin] ?? '');
    const labelled = labels.map(stateOf).join() === '0,1,2,3' && (from >= 0 || !labels.some(isNumber));
    if (foreign.length > 0 && !labelled) return null;
    return { ...base, name: 'transition model, matrices', from: origin, values: byTarget(states) };
  }
  return bareLayoutOf(rows);
}

/** With no header, the fourth row shows the matrix: it ends in certainty of staying in state 4. */
function bareLayoutOf(rows: readonly Row[]): MatrixLayout | null {
  const numeric = rows.filter(({ cells }) => cells.some(isNumber) && !titleOf(cells)).slice(0, 4);
  if (numeric.length < 4) return null;
  const last = numeric[3].cells.findLastIndex(Boolean);
  const before = numeric.flatMap(({ cells }) => cells.slice(0, Math.max(last - 3, 0))).filter(Boolean);
  const certain = [1, 100].includes(readNumber(numeric[3].cells[last]) ?? 0);
  const values = numeric.flatMap(({ cells }) => cells.slice(last - 3)).filter((cell) => /\w/.test(cell));
  if (last < 3 || !certain || !values.every(isNumber) || before.length > 4 || before.some((cell) => stateOf(cell) < 0))
    return null;
  const columns = [last - 3, last - 2, last - 1, last];
  return {
    name: 'transition model, bare matrices',
    index: -1,
    list: -1,
    from: before.length > 0 ? last - 4 : -1,
    to: -1,
    values: byTarget(columns),
  };
}

export interface Title {
  readonly index?: number;
  readonly byAge?: boolean;
  readonly replacement: boolean;
}

/** A row above a stacked matrix: "Year 3", "Deck age, 12" or "Replacement". */
export function titleOf(cells: readonly string[]): Title | null {
  const match = /^(replacement(?:deck|matrix|matrices|tpms?)?)?(?:(planyear|year|annee|deckage|age)(\d+))?$/.exec(
    headerKey(cells.join(' ')),
  );
  if (!match?.[0]) return null;
  const replacement = Boolean(match[1]);
  return match[2] ? { replacement, index: Number(match[3]), byAge: match[2].endsWith('age') } : { replacement };
}
