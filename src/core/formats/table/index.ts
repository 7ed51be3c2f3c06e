/**
 * The one layer that knows how files are saved. A reader does:
 *
 *   const header = findHeader(document, [['Date/Time', 'Date/Heure'], 'Max Temp (°C)']);   // cheap; null if none
 *   const date = header.require('Date/Time', 'Date/Heure');
 *   const snow = header.column('Total Snow (cm)');                                         // undefined if absent
 *   const table = readTable(header, context, { columns: [date, snow] });
 *   for (const row of table.rows) use(table.date(row, date), table.number(row, snow));     // null where blank
 */
export type { DateTime } from './dates';
export type { Document, Row } from './document';
export { fileError, type FilePlace } from './file-error';
export { findHeader, Header, headerKey, positionalHeader, type Column, type Names } from './header';
export * from './limits';
export { readNumber, shiftDecimal } from './numbers';
export { openDocuments, type OpenedFiles, type Source } from './open';
export { setOption, type TableOptions } from './options';
export { readTable, Table, type TableContext, type TableRow, type TableSettings } from './table';
