import { stringify } from 'csv-stringify/sync';
import { ACTION_KEYS, ACTION_TITLES } from '../../model/actions';
import type { CostTable } from '../../model/cost-table';
import type { Tpm } from '../../model/states';
import type { TransitionModel } from '../../model/transition-model';
import { stateLabel } from '../../model/treatment-words';
import { CSV_OPTIONS } from '../../plumbing/csv-writing';
import { catalogueRows } from './catalogue/words';
import { DESCRIPTION_KEYS, type FileDescription } from './description';
import { GUARDED_FORMULA } from './grid';
import { scaleRows } from './scale-lines';

export type DatasetFormat = 'csv' | 'xlsx' | 'json';
type Cells = (string | number)[];

const STATES = [1, 2, 3, 4];

/** The file is also the template: it reads back to the same content, to the last bit. */
export async function exportDataset(
  kind: 'COST_TABLE' | 'TRANSITION_MODEL',
  content: CostTable | TransitionModel,
  description: FileDescription,
  format: DatasetFormat,
): Promise<Uint8Array> {
  if (format === 'json') {
    const said = Object.fromEntries(DESCRIPTION_KEYS.map((key) => [key, description[key] ?? undefined]));
    // The square metre is stored as no unit, and a file should not leave it to be assumed.
    const unit = 'treatments' in content && content.treatments && { areaUnit: content.areaUnit ?? 'M2' };
    return Buffer.from(`${JSON.stringify({ ...said, ...content, ...unit }, null, 2)}\n`);
  }
  const isCosts = kind === 'COST_TABLE';
  const table = isCosts ? costRows(content as CostTable) : matrixRows(content as TransitionModel);
  // A model's scale goes on top, since its matrices may run far past the rows that detection sees.
  const above = !isCosts && content.scale ? [...scaleRows(content.scale), []] : [];
  const rows = [...above, ...table, [], ...descriptionRows(description)];
  return format === 'csv' ? toCsv(rows) : toWorkbook(isCosts ? 'Cost table' : 'Transition model', rows, above.length);
}

function setting(label: string, value: unknown): Cells[] {
  return typeof value === 'string' || typeof value === 'number' ? [[label, value]] : [];
}

function actionRows(table: CostTable, unitCosts: NonNullable<CostTable['unitCosts']>): Cells[] {
  const { closureDays, carbonKgPerM2 } = table.society ?? {};
  return [
    ['Cost per m²', ...STATES.map((state) => `State ${state}`), 'Closure days', 'Carbon (kg CO2e/m²)'],
    ...ACTION_KEYS.map((key, action) => [
      ACTION_TITLES[action],
      ...unitCosts[key],
      ...[closureDays, carbonKgPerM2].map((figures) => (key === 'doNothing' ? '' : (figures?.[key] ?? ''))),
    ]),
    [],
  ];
}

function costRows(table: CostTable): Cells[] {
  const { unitCosts, treatments, residualFractions } = table;
  const { detourCostPerVehicleKm, carbonPricePerTonne } = table.society ?? {};
  return [
    ...(unitCosts ? actionRows(table, unitCosts) : []),
    ...(treatments ? catalogueRows(table, treatments) : []),
    ['Discount rates (fraction, by plan year from 0)', ...table.discountRates],
    ['Inflation rate (fraction)', table.inflationRate],
    ...(residualFractions ? [['Residual fractions (states 1 to 4)', ...residualFractions]] : []),
    ['Currency', table.currency ?? ''],
    ['Price year', table.priceYear ?? ''],
    ['Detour cost per vehicle-km', detourCostPerVehicleKm ?? ''],
    ['Carbon price per tonne', carbonPricePerTonne ?? ''],
  ];
}

function matrixRows({ indexedBy, scale, tpms, replacementTpms = [], tpmWithRepairs }: TransitionModel): Cells[] {
  const labels = scale ? scale.states.map((_, state) => stateLabel(state, scale)) : STATES;
  const rowsOf = (list: string, matrices: Tpm[]) =>
    matrices.flatMap((tpm, index) => tpm.map((row, from) => [list, index, labels[from], ...row]));
  return [
    [
      'Deck',
      indexedBy === 'DECK_AGE' ? 'Deck age' : 'Plan year',
      'From state',
      ...labels.map((label) => (scale ? `To ${label}` : `To state ${label}`)),
    ],
    ...rowsOf('present', tpms),
    ...rowsOf('replacement', replacementTpms),
    ...rowsOf('with repairs', tpmWithRepairs ? [tpmWithRepairs] : []),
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

async function toWorkbook(title: string, rows: Cells[], header: number): Promise<Uint8Array> {
  const { default: excel } = await import('exceljs');
  const workbook = new excel.Workbook();
  const sheet = workbook.addWorksheet(title, { views: [{ state: 'frozen', ySplit: header + 1 }] });
  // Excel reads _x0041_ as a character's code, which is also the only way to write what XML forbids.
  const escaped = (text: string) =>
    text.replace(
      /_(?=x[0-9A-F]{4}_)|[\ufffe\uffff]|[^\P{Cc}\n\t]/gu,
      (character) => `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
    );
  sheet.addRows(rows.map((row) => row.map((cell) => (typeof cell === 'string' ? escaped(cell) || null : cell))));
  const table = rows.slice(
    header,
    rows.findIndex((row, at) => at > header && !row.length),
  );
  const widthOf = (column: number): number =>
    table.reduce(
      (width, { [column]: cell }) =>
        typeof cell === 'string' ? Math.min(42, Math.max(width, cell.length + 2)) : width,
      14,
    );
  sheet.getRow(header + 1).font = { bold: true };
  rows[header].forEach((_, index) => (sheet.getColumn(index + 1).width = index > 0 ? widthOf(index) : 42));
  return new Uint8Array(await workbook.xlsx.writeBuffer());
}
