import { stringify } from 'csv-stringify/sync';
import { CSV_OPTIONS } from '../core/plumbing/csv-writing';
import type { Format } from './options';

type Cell = string | number | boolean | null | undefined;

export interface Column<Row> {
  readonly name: string;
  readonly value: (row: Row) => Cell;
  /** For the readable table alone; CSV keeps every digit. */
  readonly decimals?: number;
}

/** Users' text must not steer the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, '\uFFFD');

export function alignedTable<Row>(columns: readonly Column<Row>[], rows: readonly Row[]): string {
  const blocks = columns.map(({ name, value, decimals }) => {
    const values = rows.map(value);
    const digits = new Intl.NumberFormat('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
    const show = (cell: Cell): string =>
      typeof cell === 'number' && decimals !== undefined
        ? digits.format(cell)
        : printable(String(cell ?? '')).replaceAll('\n', ' ');
    const cells = [name, ...values.map(show)];
    const width = cells.reduce((widest, cell) => Math.max(widest, cell.length), 0);
    const isNumeric = values.some((cell) => typeof cell === 'number');
    return cells.map((cell) => (isNumeric ? cell.padStart(width) : cell.padEnd(width)));
  });
  return blocks[0]
    .map((_, line) =>
      blocks
        .map((cells) => cells[line])
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

export interface Result<Row> {
  readonly json: object;
  /** Lines above the readable table. */
  readonly summary?: readonly string[];
  readonly columns: readonly Column<Row>[];
  readonly rows: readonly Row[];
}

/** JSON and CSV are all that goes to standard output, so that they can be piped. */
export function print<Row>(format: Format, { json, summary = [], columns, rows }: Result<Row>): void {
  if (format === 'json') return console.log(JSON.stringify(json));
  if (format === 'table')
    return console.log([...summary.map(printable), ...(rows.length ? [alignedTable(columns, rows)] : [])].join('\n'));
  const records = rows.map((row) => columns.map(({ value }) => value(row)));
  process.stdout.write(stringify([columns.map(({ name }) => name), ...records], CSV_OPTIONS));
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) console.error(`warning: ${printable(warning)}`);
}

const BAR_WIDTH = 30;

/** A bar on a terminal's standard error; elsewhere, nothing. */
export function progressBar(title: string): { update: (share: number) => void; done: () => void } {
  let shown = -1;
  return {
    update(share) {
      const percent = Math.floor(share * 100);
      if (!process.stderr.isTTY || percent === shown) return;
      shown = percent;
      const bar = '█'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
      process.stderr.write(`\r${title} ${bar} ${percent} %`);
    },
    done: () => void (shown >= 0 && process.stderr.write('\r\x1b[K')),
  };
}
