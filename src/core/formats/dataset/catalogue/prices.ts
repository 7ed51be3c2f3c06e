import { AREA_UNITS, type AreaUnit } from '../../../model/cost-table';
import { describeScale, type Scale } from '../../../model/scale';
import { unitCostSchema } from '../../../model/treatment';
import { readsAs, parseStateRange } from '../../../model/treatment-words';
import { quote } from '../../../plumbing/validation';
import { fileError, setOption, type Row } from '../../table';
import { validated } from '../description';
import type { Grid } from '../grid';
import { MULTIPLES, namesOtherUnit, takeUnits, UNIT_ADVICE } from './area-units';
import { BLANK } from './cells';
import { priceLabelOf, type PriceLabel } from './columns';
import type { Sheet } from './sheet';

/** The columns that may hold prices: those that say so, or else any of no known name, which may be a state's. */
export function priceCandidates({ header: { names, fields } }: Sheet): (PriceLabel & { column: number })[] {
  const free = names.flatMap((name, column) => (name && !fields[column] ? { name, column } : []));
  const labelled = free.flatMap(({ name, column }) => {
    const label = priceLabelOf(name);
    return label ? { ...label, column } : [];
  });
  if (labelled.length) return labelled;
  return free.map(({ name, column }) => ({
    unitText: name,
    states: takeUnits(name).rest.replace(/\([\s$€£]*\)$/, ''),
    column,
  }));
}

/** The column of each state's price. Every column that is left over is reported. */
function priceColumns(sheet: Sheet, scale: Scale): (PriceLabel & { column: number })[] {
  const { names, fields, rows } = sheet.header;
  const place = { file: sheet.grid.file, row: rows[0] };
  const byState: (PriceLabel & { column: number })[] = [];
  const candidates = priceCandidates(sheet);
  for (const candidate of candidates) {
    const { column, states } = candidate;
    const range = readsAs(parseStateRange, states || 'any', scale);
    for (let state = range?.best ?? 0; range && state <= range.worst; state++) {
      const other = byState.at(state);
      if (other)
        throw sheet.headerError(
          column,
          `the column ${quote(names[other.column])} already gives the price at ${scale.states[state]}`,
        );
      byState[state] = candidate;
    }
  }
  const used = new Set(Object.values(byState));
  for (const { column, unitText } of used.size
    ? used
    : candidates.filter(({ column }) => priceLabelOf(names[column]))) {
    if (namesOtherUnit(takeUnits(unitText).rest))
      throw sheet.headerError(column, `its unit is not understood; ${UNIT_ADVICE}`);
  }
  const missing = scale.states.find((_, state) => !byState.at(state));
  if (!used.size)
    throw fileError(
      place,
      `no column is understood as a price; name one "Unit cost", or one for each state of ${describeScale(scale)}`,
    );
  if (missing) throw fileError(place, `there is no column for the price at ${missing}, on ${describeScale(scale)}`);
  names.forEach((name, at) => {
    if (name && !fields[at] && !byState.some(({ column }) => column === at))
      sheet.context.report.warn(`The column ${quote(name)} is not understood, and is not read.`, place);
  });
  return byState;
}

/** For prices that name no unit themselves: that of a setting line, the titles or the option. */
function generalUnit(sheet: Sheet, grid: Grid): AreaUnit | undefined {
  const line = grid.setting('areaUnit');
  if (line) {
    const text = grid.textSetting('areaUnit') ?? '';
    const { units, rest } = takeUnits(text);
    if (units.length === 1 && !namesOtherUnit(rest)) return units[0];
    throw grid.error(line.row, line.columns[0], `the unit ${quote(text)} is not understood; ${UNIT_ADVICE}`);
  }
  const titles = sheet.remarks.map((row) => ({ row, ...takeUnits(row.cells.join(' ')) }));
  const foreign = titles.find(
    ({ rest }) => /[$€£] ?\/ ?[a-z]|\b(prices?|costs?)\b.*\bper [a-z]/i.test(rest) && !/fixed|mobili/i.test(rest),
  );
  if (foreign) throw sheet.grid.error(foreign.row, undefined, `the unit in this row is not understood; ${UNIT_ADVICE}`);
  const named = new Set(titles.flatMap(({ units }) => units));
  if (named.size > 1)
    throw fileError({ file: sheet.grid.file }, 'the titles name several units of area; add a column "Unit"');
  return [...named].at(0) ?? optionUnit(sheet);
}

const optionUnit = ({ context }: Sheet) => context.options.areaUnit?.toUpperCase() as AreaUnit | undefined;

function unitOf(
  sheet: Sheet,
  settings: Grid,
  row: Row,
  { column, unitText }: PriceLabel & { column: number },
): AreaUnit {
  const [inCell, inColumn] = [row.cells[column] ?? '', sheet.text(row, 'unit')].map(takeUnits);
  if (namesOtherUnit(inCell.rest))
    throw sheet.error(row, column, `the unit of ${quote(row.cells[column])} is not understood; ${UNIT_ADVICE}`);
  if (/[\p{L}\d]/u.test(inColumn.rest.replace(/\b(usd?|cad?|eur|gbp|dollars)\b/gi, ''))) {
    throw sheet.error(
      row,
      sheet.column('unit'),
      `the unit ${quote(sheet.text(row, 'unit'))} is not understood; ${UNIT_ADVICE}`,
    );
  }
  const named = [...new Set([...inCell.units, ...inColumn.units, ...takeUnits(unitText).units])];
  if (named.length > 1)
    throw sheet.error(row, column, `the price is said to be per ${named.map(symbolOf).join(' and per ')}`);
  const unit = named.at(0) ?? generalUnit(sheet, settings);
  if (unit) return unit;
  const mend = `write it in the header, as "Unit cost ($/ft²)", or ${setOption('areaUnit', 'm2, ft2 or yd2')}`;
  throw sheet.error(row, column, `the price has no unit of area; ${mend}`);
}

const symbolOf = (unit: AreaUnit): string => AREA_UNITS[unit].symbol;

const converted = (price: number, from: AreaUnit, to: AreaUnit): number =>
  from === to ? price : (price * AREA_UNITS[to].squareMetres) / AREA_UNITS[from].squareMetres;

export interface Prices {
  readonly areaUnit: AreaUnit;
  readonly isMixed: boolean;
  /** For each treatment and state. */
  readonly unitCosts: number[][];
}

/** `settings` is the sheet that may have a line for the unit. */
export function readPrices(sheet: Sheet, scale: Scale, settings: Grid): Prices {
  const { report } = sheet.context;
  const place = { file: sheet.grid.file };
  const scaled = sheet.remarks.find(
    ({ cells }) =>
      MULTIPLES.test(cells.join(' ')) && /[$€£]|\bin (thousands|millions|cents)|000s/i.test(cells.join(' ')),
  );
  if (scaled) throw sheet.grid.error(scaled, undefined, `the unit in this row is not understood; ${UNIT_ADVICE}`);
  const columns = priceColumns(sheet, scale);
  const written = sheet.treatments.map((row) =>
    columns.map((label) => {
      if (BLANK.test(row.cells[label.column] ?? '')) throw sheet.error(row, label.column, 'the price is missing');
      const unit = unitOf(sheet, settings, row, label);
      const price = sheet.number(row, label.column, unitCostSchema);
      if (price === undefined) throw sheet.error(row, label.column, 'the price is missing');
      return { price, unit };
    }),
  );
  const units = [...new Set(written.flat().map(({ unit }) => unit))];
  const isMixed = units.length > 1;
  const areaUnit = isMixed ? 'M2' : units[0];
  if (isMixed)
    report.assume(`The prices are per ${units.map(symbolOf).join(' and per ')}, so all are converted to m².`, place);
  const stated = [optionUnit(sheet), ...takeUnits(settings.textSetting('areaUnit') ?? '').units];
  for (const unused of new Set(stated)) {
    if (unused && !units.includes(unused))
      report.warn(`The unit ${symbolOf(unused)} is not used, since the prices name their own.`, place);
  }
  return {
    areaUnit,
    isMixed,
    unitCosts: written.map((prices) => prices.map(({ price, unit }) => converted(price, unit, areaUnit))),
  };
}

/** Each state's worth at the end of a plan, in the table's unit. */
export function readResidualValues(grid: Grid, scale: Scale, { areaUnit, isMixed }: Prices): number[] | undefined {
  const line = grid.setting('residualFractions');
  if (!line) return undefined;
  const { row, label } = line;
  const columns = grid.numberColumns(line);
  const { units, rest } = takeUnits(row.cells.join(' '));
  const isMoney = !/fraction|share|%/i.test(rest) && !namesOtherUnit(takeUnits(label).rest);
  if (!isMoney || units.length > 1 || (isMixed && !units.length) || columns.length !== scale.states.length) {
    const wanted = `money for each state of ${describeScale(scale)}, in a row such as "Residual values per ${symbolOf(areaUnit)}"`;
    throw grid.error(row, undefined, `with treatments, give ${wanted}`);
  }
  return columns.map((column) =>
    converted(
      validated(grid.place(row, column), unitCostSchema, grid.number(row, column)),
      units[0] ?? areaUnit,
      areaUnit,
    ),
  );
}
