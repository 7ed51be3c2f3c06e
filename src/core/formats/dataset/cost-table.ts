import { costTableSchema, type CostTable } from '../../model/cost-table';
import { fieldError } from '../../plumbing/errors';
import { quote } from '../../plumbing/validation';
import type { Family, ReadContext } from '../family';
import { fileError, readNumber, setOption, type Document } from '../table';
import { isJson, isJsonWith, onlyDocument, readJson, validated, type Described } from './description';
import { addsToCosts, Grid, withoutSettings, type SettingName } from './grid';
import { toFractions, type Rates } from './rates';
import { SocietyReader } from './society';
import { costLayoutOf, readUnitCosts } from './unit-costs';

export const costTableFamily: Family<Described<CostTable>> = {
  expects: 'costs per m² by action (A to D, or their names) and state (1 to 4), or JSON with unitCosts',

  layoutOf(document) {
    if (isJson(document)) return isJsonWith(document, 'unitCosts') ? 'cost table, JSON' : null;
    return costLayoutOf(withoutSettings(document.firstRows))?.name ?? null;
  },

  isAnnex: ({ sheet, firstRows }) => sheet !== null && addsToCosts(firstRows),

  read(documents, context, annexes = []) {
    const document = onlyDocument(documents, 'a cost table');
    const place = { file: document.name };
    const { content, description } = isJson(document) ? readJson(document) : readSheets(document, annexes, context);
    for (const [option, key, label] of [
      ['discountRate', 'discountRates', 'Discount rate'],
      ['inflationRate', 'inflationRate', 'Inflation rate'],
    ] as const) {
      const text = context.options[option];
      if (text !== undefined) {
        const value = readNumber(text);
        if (value === null) throw fieldError(option, `must be a rate such as 3% or 0.03, not ${quote(text)}`);
        const { fractions } = toFractions([{ value, percent: text.includes('%') }], '', { file: option }, context);
        if (content[key] !== undefined) context.report.warn(`${option} replaces the file's own.`, place);
        content[key] = key === 'discountRates' ? fractions : fractions[0];
      } else if (content[key] === undefined) {
        const mend = isJson(document) ? `add ${key}` : `add a row with "${label}" and its value`;
        throw fileError(
          place,
          `there is no ${label.toLowerCase()}; ${mend}, or ${setOption(option, 'a rate such as 2%')}`,
        );
      }
    }
    if (!content.residualFractions) {
      context.report.assume("A deck in states 1 to 4 keeps 1, 2/3, 1/3 and 0 of a new deck's worth.", place);
    }
    return { content: validated(place, costTableSchema, content), description };
  },
};

function readSheets(
  document: Document,
  annexes: readonly Document[],
  context: ReadContext,
): Described<Record<string, unknown>> {
  const grid = new Grid(document, context, { unmerge: true });
  const society = new SocietyReader();
  const unitCosts = readUnitCosts(grid, society.read(grid, costLayoutOf(grid.rows)?.header));
  const others = annexes.map((annex) => new Grid(annex, context));
  for (const other of others) for (const row of society.read(other)) other.skip(row);
  const gridWith = (name: SettingName): Grid => {
    const [first = grid, second] = [grid, ...others].filter((one) => one.setting(name));
    const again = second?.setting(name);
    if (again) throw second.error(again.row, undefined, `${quote(again.label)} is already given in ${first.file}`);
    return first;
  };
  const [discount, inflation] = (['discountRates', 'inflationRate'] as const).map((name) =>
    readRates(gridWith(name), name),
  );
  if (discount?.inferred && inflation?.inferred && discount.inferred !== inflation.inferred) {
    const mend = `write per-cent signs, or ${setOption('rateUnit', 'percent or fraction')}`;
    throw fileError(
      { file: grid.file },
      `of the discount and inflation rates, one looks like a per cent and one like a fraction; ${mend}`,
    );
  }
  const sheet = gridWith('residualFractions');
  const residual = sheet.setting('residualFractions');
  const shares = residual && sheet.numberColumns(residual).map((column) => sheet.fraction(residual.row, column)!);
  const inPercent = shares?.some((share) => share > 1);
  const content = {
    currency: gridWith('currency').textSetting('currency'),
    priceYear: gridWith('priceYear').numberSetting('priceYear'),
    unitCosts,
    discountRates: discount?.fractions,
    inflationRate: inflation?.fractions[0],
    residualFractions: inPercent ? shares?.map((share) => share / 100) : shares,
    society: society.result(grid.file),
  };
  const given = Object.entries(content).filter(([, value]) => value !== undefined);
  return { content: Object.fromEntries(given), description: grid.description() };
}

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
