import { quote } from '../../plumbing/validation';
import type { Document, Row } from './document';
import { fileError } from './file-error';

export interface Column {
  /** From 0. */
  readonly index: number;
  /** As written. */
  readonly name: string;
  /** `headerKey(name)`. */
  readonly key: string;
}

/** A column's name, or a pattern for its key. */
export type Name = string | RegExp;
/** One name, or its aliases. */
export type Names = Name | readonly Name[];

const MAX_CACHED_KEYS = 20_000;
const MAX_NAME_CHARACTERS = 300;
const keys = new Map<string, string>();

/** Lower-case letters and digits alone: "Temp. moy. (°C)", "TEMP_MOY_C" and "Temp moy (Â°C)" are all `tempmoyc`. */
export function headerKey(name: string): string {
  let key = keys.get(name);
  if (key !== undefined) return key;
  key = name
    .slice(0, MAX_NAME_CHARACTERS)
    // UTF-8 that was read as Windows-1252 and saved again.
    .replace(/[ÂÃ][\x80-\xbf]/g, (pair) => Buffer.from(pair, 'latin1').toString())
    .replace(/ï»¿|ï¿½|º/g, '')
    .replace(/Ã‰/g, 'E')
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '');
  if (keys.size >= MAX_CACHED_KEYS) keys.clear();
  // A copy, because a slice would keep its whole file in memory.
  if (name.length <= MAX_NAME_CHARACTERS) keys.set(Buffer.from(name).toString(), key);
  return key;
}

export class Header {
  readonly columns: readonly Column[];

  constructor(
    readonly document: Document,
    /** The number of the header's last row; data comes after it. */
    readonly row: number,
    names: readonly string[],
    /** The rows above the header. */
    readonly notes: readonly Row[],
  ) {
    this.columns = names.map((name, index) => ({ index, name, key: headerKey(name) }));
  }

  has(...aliases: Names[]): boolean {
    return this.column(...aliases) !== undefined;
  }

  /** The column of the first alias that is present. Reading refuses a row where a column of the same name differs. */
  column(...aliases: Names[]): Column | undefined {
    for (const alias of aliases.flat()) {
      const wanted = typeof alias === 'string' ? headerKey(alias) : alias;
      const found = this.columns.find(
        ({ key }) => key && (typeof wanted === 'string' ? key === wanted : wanted.test(key)),
      );
      if (found) return found;
    }
    return undefined;
  }

  require(...aliases: Names[]): Column {
    const column = this.column(...aliases);
    if (column) return column;
    const names = aliases.flat().map((alias) => (typeof alias === 'string' ? quote(alias) : String(alias)));
    throw fileError({ file: this.document.name, row: this.row }, `there is no column named ${names.join(' or ')}`);
  }

  /** The cell after a label in the rows above the header, as in `"Station Name","BROME"`. */
  note(...labels: string[]): string | null {
    const wanted = labels.map(headerKey);
    for (const { cells } of this.notes) {
      const [label, value] = cells.filter(Boolean);
      if (value && wanted.includes(headerKey(label))) return value;
    }
    return null;
  }
}

/**
 * The first row that has all the `wanted` columns, or that passes the test. Looks at the first rows only.
 * A header repeated in a second language ends at its last row. Failing one row, two are tried as one:
 * a name above its unit, or a group above its names.
 */
export function findHeader(
  document: Document,
  wanted: readonly Names[] | ((header: Header) => boolean),
): Header | null {
  const passes = typeof wanted === 'function' ? wanted : (header: Header) => wanted.every((names) => header.has(names));
  const rows = document.firstRows;
  const headerAt = (index: number, names = rows[index].cells, height = 1) =>
    new Header(document, rows[index].number, names, rows.slice(0, index + 1 - height));
  const wordy = rows.map(isWordy);
  for (let index = 0; index < rows.length; index++) {
    if (!wordy[index] || !passes(headerAt(index))) continue;
    if (index + 1 < rows.length && isUnits(rows[index + 1])) {
      const joined = headerAt(index + 1, joinNames(rows[index], rows[index + 1]), 2);
      return passes(joined) ? joined : headerAt(index + 1, rows[index].cells, 2);
    }
    if (wordy[index + 1] && isUnderGroups(rows[index], rows[index + 1])) {
      const joined = headerAt(index + 1, joinNames(spreadGroups(rows[index], rows[index + 1]), rows[index + 1]), 2);
      if (passes(joined)) return joined;
    }
    while (wordy[index + 1] && !rows[index + 1].cells.some(startsWithDigit) && passes(headerAt(index + 1))) index++;
    return headerAt(index);
  }
  for (let index = 1; index < rows.length; index++) {
    if (!wordy[index - 1] || !wordy[index] || rows[index].cells.some(startsWithDigit)) continue;
    const header = headerAt(index, joinNames(rows[index - 1], rows[index]), 2);
    if (passes(header)) return header;
  }
  return null;
}

/** For a layout with no header: `width` columns, named by position from 1, in the rows after row number `afterRow`. */
export function positionalHeader(document: Document, afterRow: number, width: number): Header {
  const notes = document.firstRows.filter(({ number }) => number <= afterRow);
  return new Header(document, afterRow, Array<string>(width).fill(''), notes);
}

const startsWithDigit = (cell: string): boolean => /^[-+]?\d/.test(cell);
const isWordy = ({ cells }: Row): boolean => cells.some((cell) => /[\p{L}%]/u.test(cell));
const MEASURE =
  /^[([]?(.{0,2}[°º][CF]|deg ?[CF]|[CFK%]|(mm|cm|in|inch(es)?)(\/(day|d|hr?))?|km|mi|miles|(sq\.? ?|square )?(m|met(er|re)s|ft\.?|feet|yd)[2²]?|s[fy])[)\]]?$/i;
/** What a row of units holds under a column whose name needs none. */
const NO_MEASURE =
  /^[([]?(-|°|deg(rees)?|years?|yrs?|yyyy|([ymd]{2,4}[-/.]){2}[ymd]{2,4}|0 ?[-–] ?(9|100)|vpd|veh(icles)?(\/d(ay)?)?|km\/h|m\/s|[hk]Pa)[)\]]?$/i;
const isUnits = ({ cells }: Row): boolean =>
  cells.every((cell) => !cell || MEASURE.test(cell) || NO_MEASURE.test(cell) || /^[([][^\d]{1,15}[)\]]$/.test(cell));

/** `Date, Temperature, blank` above `blank, Min, Max`: names under a group, which no row of data looks like. */
function isUnderGroups(upper: Row, { cells }: Row): boolean {
  const first = upper.cells.findIndex(Boolean);
  const isPastGroup = (cell: string, index: number) => cell && index > first && !upper.cells[index];
  return !cells[first] && !cells.some(startsWithDigit) && cells.some(isPastGroup);
}

/** A group's name, written once, over each of its columns. */
function spreadGroups(upper: Row, lower: Row): Row {
  const cells = [...upper.cells];
  lower.cells.forEach((name, index) => (cells[index] ||= name && lower.cells[index - 1] ? cells[index - 1] : ''));
  return { ...upper, cells };
}

/** A unit comes once, and last, as readers expect it. */
function joinName(upper = '', lower = ''): string {
  if (!lower || NO_MEASURE.test(lower)) return upper;
  const [, name = upper, unit] = /^(.{0,200}?) ?([([][^([]{1,20})$/.exec(upper) ?? [];
  if (!unit || !MEASURE.test(unit)) return `${upper} ${lower}`.trim();
  if (!MEASURE.test(lower)) return `${name} ${lower} ${unit}`;
  return headerKey(unit) === headerKey(lower) ? upper : `${upper} ${lower}`;
}

function joinNames(upper: Row, lower: Row): string[] {
  const length = Math.max(upper.cells.length, lower.cells.length);
  return Array.from({ length }, (_, index) => joinName(upper.cells[index], lower.cells[index]));
}
