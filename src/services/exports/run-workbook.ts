import type { CellValue, stream } from 'exceljs';
import { z } from 'zod';
import { DeckwiseError } from '../../core/plumbing/errors';
import { fromText } from '../../core/plumbing/flat-options';
import { parseInput } from '../../core/plumbing/validation';
import type { Db } from '../../database/client';
import { countLists } from '../../database/lists';
import { versionsById } from '../datasets/versions';
import { inputsOf, requireJob } from '../jobs/jobs';
import { requireSolvedRun } from '../runs/compare';
import type { Run } from '../runs/runs';
import { frontFilterSchema, frontList, type FrontFilter } from '../runs/solutions';
import type { Download } from './download';
import { paced } from './table-download';
import { TABLES } from './tables';
import { columnsOf, type Cell, type Column, type TableRow } from './tables/table';
import { streamWorkbook } from './workbook';

/** The workbook writer cannot be slowed to a reader's pace, so its size is capped instead. */
export const MAX_WORKBOOK_PLAN_YEARS = 200_000;

type Workbook = stream.xlsx.WorkbookWriter;

const MONEY = /npvc|cost$|budget|residual/i;
const BOLD = { bold: true };

function numberFormat({ name, type }: Column): string | undefined {
  if (type === 'date') return 'yyyy-mm-dd';
  return type === 'double precision' ? (MONEY.test(name) ? '#,##0.00' : '0.0000') : undefined;
}

/** Excel has no dates before March 1900; those stay text. */
const cellOf = (value: Cell, { type }: Column): CellValue =>
  type === 'date' && typeof value === 'string' && value > '1900-03' ? new Date(value) : value;

async function addTable(book: Workbook, title: string, columns: Column[], chunks: AsyncIterable<TableRow[]>) {
  const sheet = book.addWorksheet(title, { views: [{ state: 'frozen', ySplit: 1 }] });
  sheet.columns = columns.map((column) => ({
    header: column.name,
    width: ['schedule', 'work'].includes(column.name)
      ? 60
      : column.type === 'text'
        ? 22
        : Math.max(15, column.name.length + 3),
    style: { numFmt: numberFormat(column) },
  }));
  sheet.getRow(1).font = BOLD;
  sheet.autoFilter = { from: 'A1', to: { row: 1, column: columns.length } };
  for await (const rows of chunks) {
    for (const row of rows) sheet.addRow(columns.map((column) => cellOf(row[column.name], column))).commit();
  }
  sheet.commit();
}

async function runLines(db: Db, run: Run, filter: FrontFilter): Promise<Cell[][]> {
  const lines: Cell[][] = [];
  for await (const [row] of paced(TABLES.runs.rows(db, { run: [String(run.id)] }, 'runs'))) {
    lines.push(...Object.entries(row).filter(([name]) => name !== 'warnings' && name !== 'assumptions'));
  }
  const job = await requireJob(db, run.id);
  const versions = await versionsById(db, (await inputsOf(db, [run.id]))[0]);
  return [
    ...lines,
    ...versions.map(({ name, version, contentHash }) => ['contentHash', `${name}, version ${version}: ${contentHash}`]),
    ...Object.entries(filter).map(([name, value]) => [`filter ${name}`, value ?? null]),
    ...job.warnings.map((text) => ['warning', text]),
    ...job.assumptions.map((text) => ['assumption', text]),
  ];
}

async function writeRun(db: Db, book: Workbook, run: Run, filter: FrontFilter): Promise<void> {
  const about = book.addWorksheet('Run');
  about.columns = [
    { width: 26, style: { font: BOLD, alignment: { vertical: 'top' } } },
    { width: 100, style: { alignment: { horizontal: 'left', wrapText: true } } },
  ];
  for (const line of await runLines(db, run, filter)) about.addRow(line).commit();
  about.commit();
  for (const [name, title] of Object.entries({ solutions: 'Solutions', plan_years: 'Plan years' })) {
    const rows = TABLES[name].rows(db, { ...filter, run: [String(run.id)] }, name);
    await addTable(book, title, await columnsOf(db, name), paced(rows));
  }
}

/** A run, its front and every plan's years. */
export async function runWorkbook(db: Db, id: string, parameters: Record<string, unknown>): Promise<Download> {
  const { shape } = frontFilterSchema;
  const filter = parseInput(z.strictObject(shape), fromText(shape, parameters));
  const run = await requireSolvedRun(db, id, 'id');
  const [plans] = await countLists(db, frontList(filter, 'CHEAPEST_FIRST', {}).query, [run.id]);
  const planYears = plans * run.pinned.problem.horizonYears;
  if (planYears > MAX_WORKBOOK_PLAN_YEARS) {
    throw new DeckwiseError(
      'LIMIT_EXCEEDED',
      `A workbook holds at most ${MAX_WORKBOOK_PLAN_YEARS} plan years, not ${planYears}. Filter by maxSpalling or maxNpvc, or take the table plan_years.`,
    );
  }
  return { filename: `run-${run.id}.xlsx`, body: await streamWorkbook((book) => writeRun(db, book, run, filter)) };
}
