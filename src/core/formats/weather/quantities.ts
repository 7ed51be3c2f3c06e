import { quote } from '../../plumbing/validation';
import type { Series, WeatherQuantity } from '../../weather/weather';
import { known } from '../../weather/weather-days';
import { fileError, setOption } from '../table';
import type { Unit, WeatherColumn } from './headers';
import type { WeatherLayout } from './layout';
import { rounded, type Readings, type Step } from './readings';
import type { UnitSystem } from './units';
import { MM_PER_UNIT, SYSTEM_NAMES, SYSTEM_OF_UNIT, systemByClimate, systemByNoaaDigits, TO_CELSIUS } from './units';
import { converted, rawValues, type Cells } from './values';

/** More than has fallen on all but a few days anywhere: beside °F, such an amount is likelier to be in mm. */
const DOUBTFUL_INCHES = 20;
const TEMPERATURES = ['minC', 'maxC', 'meanC', 'temperatureC'] as const;

interface Source {
  readonly quantity: WeatherQuantity;
  readonly column: WeatherColumn;
  readonly raw: Series;
}

const isTemperature = ({ quantity }: Pick<Source, 'quantity'>) => TEMPERATURES.some((name) => name === quantity);

function sourcesOf({ columns, publisher, header }: WeatherLayout, step: Step, cells: Cells): Source[] {
  const { minC, maxC, meanC, temperatureC, precipitationMm, rainMm, snowfallCm, relativeHumidity } = columns;
  const amount = precipitationMm ?? rainMm;
  const wanted: Partial<Record<WeatherQuantity, WeatherColumn>> =
    step === 'daily'
      ? { minC, maxC, meanC: meanC ?? temperatureC, precipitationMm: amount, snowfallCm }
      : { temperatureC: temperatureC ?? meanC, relativeHumidity, precipitationMm: amount };
  return (Object.keys(wanted) as WeatherQuantity[]).flatMap((quantity) => {
    const column = wanted[quantity];
    if (!column) return [];
    if (column.rivals.length > 0) {
      const problem = `columns ${quote(column.name)} and ${quote(column.rivals[0])} name the same thing; remove one`;
      throw fileError({ file: cells.table.file, row: header.row }, problem);
    }
    const raw = rawValues(cells, column, { amount: !isTemperature({ quantity }), noaa: publisher === 'noaa' });
    return raw.some((value) => value !== null) ? [{ quantity, column, raw }] : [];
  });
}

/** For columns that state no unit: the option, or else the file's other columns, or else the values. */
function settleSystem(
  { publisher }: WeatherLayout,
  sources: readonly Source[],
  months: readonly number[],
  option: UnitSystem | undefined,
  { table: { file }, report }: Cells,
): UnitSystem {
  const measured = sources.filter(({ quantity }) => quantity !== 'relativeHumidity');
  const bare = measured.filter(({ column }) => !column.unit);
  if (bare.length === 0 || publisher === 'geomet') return 'metric';
  const valuesOf = (quantity: WeatherQuantity) => bare.find((source) => source.quantity === quantity)?.raw ?? [];
  const precipitation = valuesOf('precipitationMm');
  const evidence = { temperatures: bare.filter(isTemperature).map(({ raw }) => raw), precipitation, months };
  const byValues = publisher === 'noaa' ? systemByNoaaDigits(evidence) : systemByClimate(evidence);
  if (option) {
    if (byValues && byValues !== option) {
      report.warn(`The values look like ${SYSTEM_NAMES[byValues]}, but units is ${option}.`, { file });
    }
    return option;
  }
  const stated = new Set(measured.flatMap(({ column }) => (column.unit && SYSTEM_OF_UNIT[column.unit]) ?? []));
  const signs = byValues ? stated.add(byValues) : stated;
  const [system] = signs;
  const names = bare.map(({ column }) => quote(column.name)).join(', ');
  if (
    signs.size !== 1 ||
    (system === 'us' && known(precipitation).some((value) => value > DOUBTFUL_INCHES && value < 99))
  ) {
    const problem = `no unit is stated for ${names}, and the values do not settle whether they are °C and mm or °F and inches`;
    const mend = `${setOption('units', 'metric or us')}, or put units in the headers, as "Tmax (°F)"`;
    throw fileError({ file }, `${problem}; ${mend}`);
  }
  const reason = byValues ? 'the values' : 'the other columns';
  report.assume(`No unit is stated for ${names}; judged by ${reason}, the file is in ${SYSTEM_NAMES[system]}.`, {
    file,
  });
  return system;
}

function conversion(
  source: Source,
  system: UnitSystem,
  { publisher, header }: WeatherLayout,
): (value: number) => number {
  const { quantity, column, raw } = source;
  const divisor = system === 'tenths' && !column.unit && quantity !== 'snowfallCm' ? 10 : 1;
  const among = <U extends Unit>(units: Record<U, unknown>, metric: U, us: U): U => {
    const unit = column.unit ?? (system === 'us' ? us : metric);
    if (unit in units) return unit as U;
    const place = { file: header.document.name, row: header.row, column: column.name };
    throw fileError(place, `the unit must be one of ${Object.keys(units).join(', ')}`);
  };
  if (quantity === 'relativeHumidity') {
    const isFraction = known(raw).every((value) => value <= 1.1);
    return (value) => (isFraction ? value : value / 100);
  }
  if (isTemperature(source)) {
    const toCelsius = TO_CELSIUS[among(TO_CELSIUS, 'C', 'F')];
    return (value) => toCelsius(value / divisor);
  }
  const isSnow = quantity === 'snowfallCm';
  const mm = MM_PER_UNIT[among(MM_PER_UNIT, isSnow && publisher !== 'noaa' ? 'cm' : 'mm', 'in')];
  return (value) => (value * mm) / (isSnow ? 10 : divisor);
}

function checkExtremes({ minC = [], maxC = [] }: Readings['values'], { table, rows, report }: Cells): void {
  const pairs = rows.map((row, at) => ({ row, low: minC[at] ?? NaN, high: maxC[at] ?? NaN }));
  const reversed = pairs.filter(({ low, high }) => low > high).map(({ row }) => row);
  if (reversed.length > pairs.filter(({ low, high }) => low <= high).length) {
    throw table.error(reversed[0], undefined, 'the minimum is above the maximum, as on most days; swap their headers');
  }
  for (const { number: row } of reversed) {
    report.warn('The minimum temperature is above the maximum; both are kept as written.', { file: table.file, row });
  }
}

/** Adds snow to rain, for a table with no total. */
function totalFromRain(values: Readings['values'], { table: { file }, report }: Cells): void {
  const { precipitationMm: rain, snowfallCm: snow } = values;
  if (!rain) return;
  if (!snow) return report.assume('There is no total precipitation, so rain stands for it.', { file });
  report.assume('Total precipitation is rain plus 1 mm for each cm of snow, where both are given.', { file });
  values.precipitationMm = rain.map((mm, at) => (mm === null || snow[at] === null ? null : rounded(mm + snow[at])));
}

export function readQuantities(
  layout: WeatherLayout,
  step: Step,
  months: readonly number[],
  units: UnitSystem | undefined,
  cells: Cells,
): Pick<Readings, 'values' | 'meanIsMidpoint'> {
  const { report, table, rows } = cells;
  const { file } = table;
  const sources = sourcesOf(layout, step, cells);
  const system = settleSystem(layout, sources, months, units, cells);
  const values: Readings['values'] = {};
  for (const source of sources) {
    const { quantity, column, raw } = source;
    values[quantity] = converted(cells, column, raw, quantity, conversion(source, system, layout));
  }
  checkExtremes(values, cells);
  if (!layout.columns.precipitationMm) totalFromRain(values, cells);
  const amounts = known(values.precipitationMm ?? []);
  if (amounts.length >= (step === 'daily' ? 365 : 8760) && amounts.every((mm) => mm === 0)) {
    report.warn('Precipitation is 0 for a year or more; if it was not recorded, remove the column.', { file });
  }
  const { minC, maxC, meanC } = values;
  const days = (has: (at: number) => boolean) => rows.filter((_, at) => has(at)).length;
  const isCanadian = layout.publisher === 'eccc' || layout.publisher === 'geomet';
  // NOAA's TAVG covers some years only and is defined in several ways, so it serves only where extremes are scarcer.
  const prefersExtremes = () =>
    layout.publisher === 'noaa' &&
    2 * days((at) => minC?.[at] != null && maxC?.[at] != null) >= days((at) => meanC?.[at] != null);
  const meanIsMidpoint = Boolean(minC && maxC) && !isCanadian && (!meanC || prefersExtremes());
  if (meanIsMidpoint) {
    delete values.meanC;
    report.assume("A day's mean temperature is midway between its minimum and maximum.", { file });
  }
  return { values, meanIsMidpoint };
}
