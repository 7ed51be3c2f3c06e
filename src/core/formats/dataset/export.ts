import { stringify } from 'csv-stringify/sync';
import { ACTION_KEYS } from '../../model/actions';
import type { CostTable } from '../../model/cost-table';
import type { Tpm } from '../../model/states';
import type { TransitionModel } from '../../model/transition-model';
import { CSV_OPTIONS } from '../../plumbing/csv-writing';
import { DESCRIPTION_KEYS, type FileDescription } from './description';
import { GUARDED_FORMULA } from './grid';

export type DatasetFormat = 'csv' | 'xlsx' | 'json';
type Cells = (string | number)[];

const STATES = [1, 2, 3, 4];
const ACTION_TITLES = ['Do nothing', 'Minor maintenance', 'Major maintenance', 'Replacement'];

/** The file is also the template: it reads back to the same content, to the last bit. */
export async function exportDataset(
  kind: 'COST_TABLE' | 'TRANSITION_MODEL',
  content: CostTable | TransitionModel,
  description: FileDescription,
  format: DatasetFormat,
): Promise<Uint8Array> {
  if (format === 'json') {
    const said = Object.fromEntries(DESCRIPTION_KEYS.map((key) => [key, description[key] ?? undefined]));
    return Buffer.from(`${JSON.stringify({ ...said, ...content }, null, 2)}\n`);
  }
  const isCosts = kind === 'COST_TABLE';
  const table = isCosts ? costRows(content as CostTable) : matrixRows(content as TransitionModel);
  const rows = [...table, [], ...descriptionRows(description)];
  return format === 'csv' ? toCsv(rows) : toWorkbook(isCosts ? 'Cost table' : 'Transition model', rows);
}

function setting(label: string, value: unknown): Cells[] {
  return typeof value === 'string' || typeof value === 'number' ? [[label, value]] : [];
}

function costRows(table: CostTable): Cells[] {
  const { closureDays, carbonKgPerM2, detourCostPerVehicleKm, carbonPricePerTonne } = table.society ?? {};
  return [
    ['Cost per m²', ...STATES.map((state) => `State ${state}`), 'Closure days', 'Carbon (kg CO2e/m²)'],
    ...ACTION_KEYS.map((key, action) => [
      ACTION_TITLES[action],
      ...(table.unitCosts?.[key] ?? []),
      ...[closureDays, carbonKgPerM2].map((figures) => (key === 'doNothing' ? '' : (figures?.[key] ?? ''))),
    ]),
    [],
    ['Discount rates (fraction, by plan year from 0)', ...table.discountRates],
    ['Inflation rate (fraction)', table.inflationRate],
    ['Residual fractions (states 1 to 4)', ...(table.residualFractions ?? [])],
    ['Currency', table.currency ?? ''],
    ['Price year', table.priceYear ?? ''],
    ['Detour cost per vehicle-km', detourCostPerVehicleKm ?? ''],
    ['Carbon price per tonne', carbonPricePerTonne ?? ''],
  ];
}

function matrixRows({ indexedBy, tpms, replacementTpms = [] }: TransitionModel): Cells[] {
  const rowsOf = (list: string, matrices: Tpm[]) =>
    matrices.flatMap((tpm, index) => tpm.map((row, from) => [list, index, from + 1, ...row]));
  return [
    [
      'Deck',
      indexedBy === 'DECK_AGE' ? 'Deck age' : 'Plan year',
      'From state',
      ...STATES.map((state) => `To state ${state}`),
    ],
    ...rowsOf('present', tpms),
    ...rowsOf('replacement', replacementTpms),
  ];
}

function descriptionRows({ name, note, source, sourceDate, assumptions, climateScenario }: FileDescription): Cells[] {
  const climate = (climateScenario ?? {}) as { name?: unknown; version?: unknown };
  return [
    ...setting('Name', name),
    ...setting('Note', note),
    ...setting('Source', source),
    ...setting('Source date', sourceDate),
    ...setting('Climate scenario', climate.name),
    ...setting('Climate scenario version', climate.version),
    ...(Array.isArray(assumptions) ? assumptions : []).flatMap((text) => setting('Assumption', text)),
  ];
}

function toCsv(rows: Cells[]): Uint8Array {
  // Reading drops one apostrophe, so text that has its own gets another.
  const guarded = rows.map((row) =>
    row.map((cell) => (typeof cell === 'string' && GUARDED_FORMULA.test(cell) ? `'${cell}` : cell)),
  );
  return Buffer.from(stringify(guarded, { ...CSV_OPTIONS, bom: true, quoted_match: /[\r\n;\t|]/ }));
}

async function toWorkbook(title: string, rows: Cells[]): Promise<Uint8Array> {
  const { default: excel } = await import('exceljs');
  const workbook = new excel.Workbook();
  const sheet = workbook.addWorksheet(title, { views: [{ state: 'frozen', ySplit: 1 }] });
  // Excel reads _x0041_ as a character's code, which is also the only way to write what XML forbids.
  const escaped = (text: string) =>
    text.replace(
      /_(?=x[0-9A-F]{4}_)|[\ufffe\uffff]|[^\P{Cc}\n\t]/gu,
      (character) => `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
    );
  sheet.addRows(rows.map((row) => row.map((cell) => (typeof cell === 'string' ? escaped(cell) || null : cell))));
  sheet.getRow(1).font = { bold: true };
  rows[0].forEach(
    (_, index) => (sheet.getColumn(index + 1).width = index > 0 ? Math.max(14, String(rows[0][index]).length + 2) : 42),
  );
  return new Uint8Array(await workbook.xlsx.writeBuffer());
}
