import { z } from 'zod';
import { rateSchema } from '../../model/problem';
import { MAX_YEARLY_ENTRIES } from '../../model/states';
import { calendarYearSchema, quote } from '../../plumbing/validation';
import { fileError, setOption } from '../table';
import { validated } from './description';
import type { Grid, SettingName } from './grid';
import { toFractions, type Rates } from './rates';

/** The one sheet that has a setting, or else the first. */
export function sheetWith(grids: readonly Grid[], name: SettingName): Grid {
  const [first = grids[0], second] = grids.filter((one) => one.setting(name));
  const again = second?.setting(name);
  if (again) throw second.error(again.row, undefined, `${quote(again.label)} is already given in ${first.file}`);
  return first;
}

/** What every cost table has beside its prices. With `checked`, a value out of range is refused by its row. */
export function readCostSettings(grids: readonly Grid[], { checked = false } = {}) {
  const [discount, inflation] = (['discountRates', 'inflationRate'] as const).map((name) =>
    readRates(sheetWith(grids, name), name),
  );
  if (discount?.inferred && inflation?.inferred && discount.inferred !== inflation.inferred) {
    const mend = `write per-cent signs, or ${setOption('rateUnit', 'percent or fraction')}`;
    throw fileError(
      { file: grids[0].file },
      `of the discount and inflation rates, one looks like a per cent and one like a fraction; ${mend}`,
    );
  }
  const settings = {
    currency: sheetWith(grids, 'currency')[checked ? 'wordSetting' : 'textSetting']('currency'),
    priceYear: sheetWith(grids, 'priceYear').numberSetting('priceYear'),
    discountRates: discount?.fractions,
    inflationRate: inflation?.fractions[0],
  };
  for (const name of checked ? (Object.keys(LIMITS) as (keyof typeof LIMITS)[]) : []) {
    const grid = sheetWith(grids, name);
    const line = grid.setting(name);
    const values = [settings[name] ?? []].flat();
    if (line && values.length > MAX_YEARLY_ENTRIES)
      throw grid.error(line.row, undefined, `give at most ${MAX_YEARLY_ENTRIES} rates`);
    if (line) values.forEach((value, at) => validated(grid.place(line.row, line.columns[at]), LIMITS[name], value));
  }
  return settings;
}

const LIMITS = {
  currency: z.string().max(20),
  priceYear: calendarYearSchema,
  discountRates: rateSchema,
  inflationRate: rateSchema,
};

function readRates(grid: Grid, name: 'discountRates' | 'inflationRate'): Rates | undefined {
  const setting = grid.setting(name);
  if (!setting) return undefined;
  const { row, label } = setting;
  const columns = grid.numberColumns(setting);
  if (name === 'inflationRate' && columns.length > 1) throw grid.error(row, columns[1], 'give one inflation rate');
  // Unquoted, 0,03 and 3,5% arrive as two cells.
  if (
    grid.splitsAtCommas &&
    columns.length === 2 &&
    /^\d+,\d+ ?%?$/.test(columns.map((at) => row.cells[at]).join()) &&
    row.cells[columns[1]] !== '0'
  ) {
    throw grid.error(row, columns[0], 'this may be one rate with a decimal comma or two rates; write decimal points');
  }
  const rates = columns.map((column) => ({
    value: grid.number(row, column)!,
    percent: row.cells[column].includes('%'),
  }));
  const unitCell = row.cells[columns[columns.length - 1] + 1] === '%' ? '%' : '';
  return toFractions(rates, label + unitCell, grid.place(row), grid.context);
}
