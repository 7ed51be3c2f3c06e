import { stringify } from 'csv-stringify/browser/esm/sync';
import { CSV_OPTIONS } from '../../../core/plumbing/csv-writing';
import { withParams, type Params } from './route';

export type Cell = string | number | boolean | null | undefined;
export type Row = Record<string, Cell>;

export function save(title: string, extension: string, type: string, text: string): void {
  const link = document.createElement('a');
  const name = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['deckwise'];
  link.download = `${name.join('-').slice(0, 80)}.${extension}`;
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** The byte-order mark makes Excel read accents rightly. */
export const saveCsv = (title: string, rows: Row[]): void =>
  save(title, 'csv', 'text/csv', `\ufeff${stringify(rows, { ...CSV_OPTIONS, bom: false, header: true })}`);

export const tableUrl = (name: string, filters: Params = {}): string => withParams(`tables/${name}.csv`, filters);
