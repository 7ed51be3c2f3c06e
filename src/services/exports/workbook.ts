import type { stream } from 'exceljs';
import { PassThrough } from 'node:stream';
import type { Download } from './download';

/** Text is stored as text, so none of it can be a formula. A failure part-way cuts the stream. */
export async function streamWorkbook(
  fill: (book: stream.xlsx.WorkbookWriter) => Promise<void>,
): Promise<Download['body']> {
  const { default: excel } = await import('exceljs');
  const body = new PassThrough();
  const book = new excel.stream.xlsx.WorkbookWriter({ stream: body, useStyles: true, useSharedStrings: true });
  fill(book)
    .then(() => book.commit())
    .catch((error: Error) => body.destroy(error));
  return body;
}
