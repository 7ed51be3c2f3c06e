import type { stream, Style } from 'exceljs';
import { DeckwiseError } from '../../core/plumbing/errors';
import { isDollars, withUnit } from '../../core/plumbing/number-words';
import type { Download } from '../exports/download';
import { streamWorkbook } from '../exports/workbook';
import type { Column, Format, Report, Section } from './document';

type Workbook = stream.xlsx.WorkbookWriter;

/** The workbook writer cannot be slowed to a reader's pace, so its size is capped instead. */
export const MAX_WORKBOOK_ROWS = 400_000;

const HEADER_ROW = 4;
const LINE_POINTS = 15;
const MOST_ROW_POINTS = 409;
const WIDTHS: Partial<Record<Format, number>> = { text: 30, code: 28, sentence: 90, label: 12 };
const NUMBER_WIDTH = 16;
const BOLD = { name: 'Calibri', size: 11, bold: true };
const TITLE = { ...BOLD, size: 14 };
const PRINTED = { orientation: 'landscape', fitToPage: true, fitToWidth: 1, fitToHeight: 0 } as const;

const isMoney = ({ format }: Column): boolean => format === 'money' || format === 'price';
const isText = ({ format }: Column): boolean => format === 'text' || format === 'sentence' || format === 'code';
const widthOf = ({ format }: Column): number => WIDTHS[format] ?? NUMBER_WIDTH;

/** A currency is a user's text, so it goes in the heading and never in a number format. */
function styleOf(column: Column, currency?: string): Partial<Style> {
  const sign = isDollars(currency) ? '"$"' : '';
  const formats = {
    text: '@',
    sentence: 'General',
    label: '0',
    whole: '#,##0',
    code: '@',
    share: '0.0%',
    money: `${sign}#,##0`,
    price: `${sign}#,##0.00`,
  };
  return {
    numFmt: formats[column.format],
    alignment: {
      vertical: 'top',
      wrapText: isText(column),
      horizontal: isText(column) || column.format === 'label' ? 'left' : 'right',
      indent: 1,
    },
  };
}

/** Not every spreadsheet fits a row to its wrapped text when it opens a file. */
const heightFor = (cells: readonly unknown[], widths: readonly number[]): number =>
  Math.min(
    MOST_ROW_POINTS,
    LINE_POINTS *
      Math.max(
        1,
        ...cells.map((cell, index) => (typeof cell === 'string' ? Math.ceil((cell.length * 1.1) / widths[index]) : 1)),
      ),
  );

function addLines(
  book: Workbook,
  name: string,
  widths: number[],
  blocks: [heading: string, lines: readonly string[][]][],
): void {
  const sheet = book.addWorksheet(name, { pageSetup: PRINTED });
  sheet.columns = widths.map((width) => ({ width, style: { alignment: { vertical: 'top', wrapText: true } } }));
  for (const [heading, lines] of blocks.filter(([, lines]) => lines.length)) {
    Object.assign(sheet.addRow([heading]), {
      font: TITLE,
      height: 1.4 * heightFor([heading], [widths[0] / 1.4]),
    }).commit();
    for (const line of lines) Object.assign(sheet.addRow(line), { height: heightFor(line, widths) }).commit();
    sheet.addRow([]).commit();
  }
  sheet.commit();
}

async function addSection(book: Workbook, { title, note, table }: Section, currency?: string): Promise<void> {
  const { columns = [], rows = [], rowCount = 0, total } = table ?? {};
  const sheet = book.addWorksheet(title, {
    views: [{ state: 'frozen', ySplit: HEADER_ROW }],
    pageSetup: { ...PRINTED, printTitlesRow: `${HEADER_ROW}:${HEADER_ROW}` },
  });
  const widths = columns.map(widthOf);
  sheet.columns = columns.map((column) => ({ width: widthOf(column), style: styleOf(column, currency) }));
  // Left unwrapped, they run on over the empty cells beside them.
  for (const [text, font] of [[title, TITLE], [note], ['']] as const) {
    const row = sheet.addRow(text ? [text] : []);
    row.getCell(1).style = { font, numFmt: 'General', alignment: { horizontal: 'left' } };
    row.commit();
  }
  if (rowCount) {
    const heads = columns.map((column) =>
      withUnit(column.title, isMoney(column) && !isDollars(currency) ? currency : null),
    );
    const head = Object.assign(sheet.addRow(heads), {
      height: heightFor(
        heads,
        widths.map((width) => width - 4),
      ),
    });
    head.eachCell((cell) => {
      const alignment = { ...cell.alignment, wrapText: true };
      cell.style = {
        font: BOLD,
        alignment,
        fill: { type: 'pattern', pattern: 'solid', fgColor: { argb: 'FFE9EDF1' } },
      };
    });
    head.commit();
    sheet.autoFilter = {
      from: { row: HEADER_ROW, column: 1 },
      to: { row: HEADER_ROW + rowCount, column: columns.length },
    };
    for await (const row of rows) Object.assign(sheet.addRow([...row]), { height: heightFor(row, widths) }).commit();
    // The blank row keeps the total out of sorting and filtering.
    if (total) for (const cells of [[], [...total]]) Object.assign(sheet.addRow(cells), { font: BOLD }).commit();
  }
  sheet.commit();
}

export function reportWorkbook(report: Report): Promise<Download['body']> {
  const { sections, appendix, currency } = report;
  const rowCount = [...sections, ...appendix].reduce((sum, { table }) => sum + (table?.rowCount ?? 0), 0);
  if (rowCount > MAX_WORKBOOK_ROWS) {
    throw new DeckwiseError(
      'LIMIT_EXCEEDED',
      `A report's workbook holds at most ${MAX_WORKBOOK_ROWS} rows, not ${rowCount}. Take the HTML, or the network's tables.`,
    );
  }
  const lines = (texts: readonly string[]): string[][] => texts.map((text) => [text]);
  return streamWorkbook(async (book) => {
    addLines(
      book,
      'Summary',
      [100],
      [
        [report.title, lines([`${report.kind}. ${report.origin}`, ...report.summary])],
        ['Before you rely on it', lines(report.warnings)],
      ],
    );
    for (const section of sections) await addSection(book, section, currency);
    addLines(
      book,
      'What was asked',
      [32, 100],
      [['What was asked', report.settings.map(({ name, value }) => [name, value])]],
    );
    addLines(book, 'Assumptions', [100], [['What is assumed, not known', lines(report.assumptions)]]);
    for (const section of appendix) await addSection(book, section, currency);
  });
}
