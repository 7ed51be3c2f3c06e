// What a report says, apart from how HTML or a workbook lays it out.
import type { Cell } from '../exports/tables/table';

export interface Fact {
  readonly name: string;
  readonly value: string;
}

/** A result in plain words. The page shows the same. */
export interface Brief {
  readonly summary: readonly string[];
  readonly warnings: readonly string[];
  readonly settings: readonly Fact[];
  readonly assumptions: readonly string[];
}

/**
 * `sentence` is text that may run long, and `label` a whole number that takes no separator, as a year. A `code`
 * identifies the cell before it, and is printed under that.
 */
export type Format = 'text' | 'sentence' | 'code' | 'label' | 'whole' | 'money' | 'price' | 'share';

export interface Column {
  readonly title: string;
  readonly format: Format;
}

export interface Table {
  readonly columns: readonly Column[];
  readonly rowCount: number;
  /** A network's lists are read as they are written out, so memory stays flat. */
  readonly rows: Iterable<readonly Cell[]> | AsyncIterable<readonly Cell[]>;
  readonly total?: readonly Cell[];
}

export interface Series {
  readonly label: string;
  readonly color: string;
  readonly dash?: string;
  readonly isDotsAlone?: boolean;
  readonly points: readonly (readonly [x: number, share: number])[];
}

/** Shares, over years or over amounts of money. */
export interface Chart {
  readonly across: 'years' | 'money';
  readonly xLabel: string;
  readonly yLabel: string;
  /** Stacked, the first at the bottom. */
  readonly bars: readonly Series[];
  readonly lines: readonly Series[];
  readonly mark?: { readonly x: number; readonly label: string };
}

export interface Section {
  /** At most 31 characters, as it also names a sheet. */
  readonly title: string;
  readonly note: string;
  readonly chart?: Chart;
  readonly table?: Table;
  /** Of a table that repeats its chart, only every so many rows are printed, and the last. */
  readonly printsEvery?: number;
  /** Too long to print. */
  readonly isForWorkbook?: boolean;
}

export interface Report extends Brief {
  readonly id: number;
  readonly kind: string;
  readonly title: string;
  readonly origin: string;
  readonly currency?: string;
  readonly sections: readonly Section[];
  /** They follow the settings and assumptions. */
  readonly appendix: readonly Section[];
}

export type Columns<Row> = readonly (
  false | readonly [title: string, format: Format, value: (row: Row) => Cell | undefined]
)[];

/** `totals` go by the columns' titles. */
export function tableOf<Row>(
  given: Columns<Row>,
  source: readonly Row[] | { count: number; chunks: AsyncIterable<readonly Row[]> },
  totals?: Partial<Record<string, Cell>>,
): Table {
  const columns = given.filter((column) => column !== false);
  const { count, chunks } = 'chunks' in source ? source : { count: source.length, chunks: [source] };
  async function* rows(): AsyncGenerator<Cell[]> {
    for await (const chunk of chunks) for (const row of chunk) yield columns.map(([, , value]) => value(row) ?? null);
  }
  return {
    columns: columns.map(([title, format]) => ({ title, format })),
    rowCount: count,
    rows: rows(),
    total: totals && columns.map(([title], index) => (index ? (totals[title] ?? null) : 'Total')),
  };
}

export const factsOf = (facts: Record<string, string | false | undefined>): Fact[] =>
  Object.entries(facts).flatMap(([name, value]) => (value ? { name, value } : []));

export const sum = (values: readonly (number | null | undefined)[]): number =>
  values.reduce<number>((total, value) => total + (value ?? 0), 0);
