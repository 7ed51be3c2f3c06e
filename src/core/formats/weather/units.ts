import type { Series } from '../../weather/weather';
import { known, mean } from '../../weather/weather-days';
import type { Unit } from './headers';

/** `tenths` is GHCN-Daily's own form: whole tenths of °C and of mm. */
export type UnitSystem = 'metric' | 'us' | 'tenths';

export const SYSTEM_NAMES: Record<UnitSystem, string> = {
  metric: '°C and mm',
  us: '°F and inches',
  tenths: 'tenths of °C and of mm',
};

export const SYSTEM_OF_UNIT: Partial<Record<Unit, UnitSystem>> = {
  C: 'metric',
  K: 'metric',
  mm: 'metric',
  cm: 'metric',
  F: 'us',
  in: 'us',
};

export const TO_CELSIUS = {
  C: (value: number) => value,
  F: (value: number) => ((value - 32) * 5) / 9,
  K: (value: number) => value - 273.15,
};

export const MM_PER_UNIT = { mm: 1, cm: 10, in: 25.4 };

const HOTTEST_C = 60;
const HOTTEST_F = 135;
const COLDEST_F = -80;
/** More than this share of values too hot for °C is no slip of the pen. */
const TOO_HOT_SHARE = 0.02;
/** No inhabited place is this cold in °F from May to September. */
const WARM_SEASON_F = 33;
/** So many amounts in inches would not all end at a tenth. */
const TELLING_AMOUNTS = 10;

export interface UnitEvidence {
  readonly temperatures: readonly Series[];
  readonly precipitation: Series;
  /** The month of each row. */
  readonly months: readonly number[];
}

const hasDecimals = (value: number, places = 0) => Math.abs(value - Number(value.toFixed(places))) > 1e-9;

/** By what the air can be. */
export function systemByClimate({ temperatures, months }: UnitEvidence): UnitSystem | null {
  const all = temperatures.flatMap(known);
  const tooHot = all.filter((value) => value > HOTTEST_C).length;
  if (tooHot > TOO_HOT_SHARE * all.length) return 'us';
  const inWarmSeason = (_: unknown, row: number) => months[row] >= 5 && months[row] <= 9;
  const warm = temperatures.flatMap((series) => known(series.filter(inWarmSeason)));
  return warm.length > 0 && mean(warm) < WARM_SEASON_F ? 'metric' : null;
}

/** NOAA writes °C and mm to a tenth, but °F whole and inches to a hundredth. */
export function systemByNoaaDigits(evidence: UnitEvidence): UnitSystem | null {
  const temperatures = evidence.temperatures.flatMap(known);
  const amounts = known(evidence.precipitation);
  const byClimate = systemByClimate(evidence);
  const hasHundredths = amounts.some((value) => hasDecimals(value, 1));
  if (temperatures.some((value) => hasDecimals(value))) return byClimate ?? (hasHundredths ? null : 'metric');
  if (hasHundredths) return byClimate ?? 'us';
  const tenths = amounts.filter((value) => hasDecimals(value)).length;
  if (tenths > 0) return byClimate ?? (tenths >= TELLING_AMOUNTS ? 'metric' : null);
  if (temperatures.some((value) => value > HOTTEST_F || value < COLDEST_F)) return 'tenths';
  // Whole amounts beside whole, high temperatures may be tenths as well as inches.
  return byClimate === 'us' && amounts.some((value) => value > 0) ? null : byClimate;
}
