import { fieldError } from '../../plumbing/errors';
import { parseInput } from '../../plumbing/validation';
import {
  climateNormalsSchema,
  LEAST_WET_DAY_MM,
  MEAN_MONTH_DAYS,
  SPREAD_RANGES,
  type ClimateNormals,
  type SpreadName,
} from '../../weather/climate-normals';
import { GOOD_COVERAGE, WET_DAY_MM } from '../../weather/climate-years';
import type { DailyWeather, WeatherRecord } from '../../weather/weather';
import { dayNumber, dayOfDate, daysInMonth, yearOfDay } from '../../weather/weather-calendar';
import { daysOf, mean, sum } from '../../weather/weather-days';
import { LIGHT_DAY_MM, shapeOf } from './amounts';
import { seasonalCycle } from './seasonal-cycle';

const LEAST_DAYS = 20;
const LEAST_YEARS = 10;

/** A day with a minimum, a maximum and an amount. */
interface Day {
  readonly minC: number;
  readonly maxC: number;
  readonly amountMm: number;
  readonly wet: boolean;
  readonly shareOfMonth: number;
}

/** One month of one year; null is a day that lacks a value. */
type Run = (Day | null)[];

function runsOf(days: DailyWeather, month: number): Run[] {
  const firstDay = dayOfDate(days.firstDate);
  const runs: Run[] = [];
  for (let year = yearOfDay(firstDay); year <= yearOfDay(firstDay + days.minC.length - 1); year++) {
    const [start, length] = [dayNumber(year, month + 1, 1) - firstDay, daysInMonth(year, month + 1)];
    const dayAt = (_: unknown, day: number): Day | null => {
      const [minC, maxC, amount] = [days.minC, days.maxC, days.precipitationMm].map((all) => all[start + day] ?? null);
      if (minC === null || maxC === null || amount === null) return null;
      const wet = amount > WET_DAY_MM;
      const amountMm = wet ? Math.max(amount, LEAST_WET_DAY_MM) : 0;
      return { minC, maxC, amountMm, wet, shareOfMonth: (day + 0.5) / length };
    };
    runs.push(Array.from({ length }, dayAt));
  }
  return runs;
}

const present = (run: Run) => run.filter((day) => day !== null);
const middleC = ({ minC, maxC }: Day) => (minC + maxC) / 2;
const rangeC = ({ minC, maxC }: Day) => maxC - minC;
const rounded = (value: number) => Math.round(value * 100) / 100 + 0;

function covariance(xs: readonly number[], ys: readonly number[]): number {
  const [meanX, meanY] = [mean(xs), mean(ys)];
  return sum(xs.map((x, index) => (x - meanX) * (ys[index] - meanY))) / (xs.length - 1);
}

const sd = (values: readonly number[]) => Math.sqrt(covariance(values, values));
const correlation = (xs: readonly number[], ys: readonly number[]) => covariance(xs, ys) / (sd(xs) * sd(ys));

/** NaN where the record is too short or too even to tell. */
function spreadsOf(runs: Run[], departureC: (day: Day) => number): Record<SpreadName, number> {
  const days = runs.flatMap(present);
  const [wet, dry] = [days.filter((day) => day.wet), days.filter((day) => !day.wet)];
  const pairs = runs.flatMap((run) => run.flatMap((day, at) => (day && run[at + 1] ? [[day, run[at + 1]!]] : [])));
  const wetPairs = pairs.filter(([today]) => today.wet);
  const persistence = (value: (day: Day) => number) =>
    correlation(
      pairs.map(([today]) => value(today)),
      pairs.map(([, tomorrow]) => value(tomorrow)),
    );
  const offset = (value: (day: Day) => number) =>
    Math.min(wet.length, dry.length) < LEAST_DAYS ? NaN : mean(wet.map(value)) - mean(dry.map(value));
  const withinKind = (value: (day: Day) => number) =>
    [wet, dry].flatMap((kind) => {
      const centre = mean(kind.map(value));
      return kind.map((day) => value(day) - centre);
    });
  const wholeRuns = runs.filter((run) => present(run).length >= GOOD_COVERAGE * run.length);
  const monthlyC = wholeRuns.map((run) => mean(present(run).map(departureC)));
  const amounts = wet.length < LEAST_DAYS ? null : wet.map((day) => day.amountMm);
  const heavier = amounts?.filter((amount) => amount > LIGHT_DAY_MM) ?? [];
  const temperatureSdC = sd(days.map(departureC));
  return {
    temperatureSdC,
    temperaturePersistence: persistence(departureC),
    yearToYearSdC: monthlyC.length < LEAST_YEARS ? NaN : Math.min(sd(monthlyC), temperatureSdC),
    wetTemperatureOffsetC: offset(departureC),
    rangeSdC: sd(days.map(rangeC)),
    wetRangeOffsetC: offset(rangeC),
    rangeTemperatureCorrelation: correlation(withinKind(rangeC), withinKind(departureC)),
    wetPersistence: persistence((day) => Number(day.wet)),
    lightDayShare: amounts ? 1 - heavier.length / amounts.length : NaN,
    amountShape: heavier.length < LEAST_DAYS ? NaN : shapeOf(heavier),
    amountTemperatureCorrelation: amounts ? scoreCorrelation(amounts, wet.map(departureC)) : NaN,
    amountSpellEndCorrelation: amounts
      ? scoreCorrelation(
          wetPairs.map(([today]) => today.amountMm),
          wetPairs.map(([, tomorrow]) => Number(!tomorrow.wet)),
        )
      : NaN,
  };
}

/** Rank by size, from 0; equal values share their mean rank. */
function ranks(values: readonly number[]): number[] {
  const spans = new Map<number, [number, number]>();
  [...values].sort((a, b) => a - b).forEach((value, rank) => spans.set(value, [spans.get(value)?.[0] ?? rank, rank]));
  return values.map((value) => mean(spans.get(value)!));
}

/** The correlation of normal scores, from that of ranks. */
const scoreCorrelation = (xs: readonly number[], ys: readonly number[]) =>
  2 * Math.sin((Math.PI / 6) * correlation(ranks(xs), ranks(ys)));

/** A record's monthly statistics, to two decimals. Those that it cannot tell are left out. */
export function normalsOf(record: WeatherRecord): ClimateNormals {
  const daily = daysOf(record);
  const monthRuns = MEAN_MONTH_DAYS.map((_, month) => runsOf(daily, month));
  const monthDays = monthRuns.map((runs) => runs.flatMap(present));
  const short = monthDays.findIndex((days) => days.length < LEAST_DAYS);
  if (short >= 0) {
    const found = `month ${short + 1} has ${monthDays[short].length}`;
    throw fieldError('record', `needs ${LEAST_DAYS} days with minimum, maximum and precipitation a month; ${found}`);
  }
  const normalC = seasonalCycle(monthDays.map((days) => mean(days.map(middleC))));
  const months = monthDays.map((days, month) => {
    const spreads = spreadsOf(monthRuns[month], (day) => middleC(day) - normalC(month, day.shareOfMonth));
    const told = Object.entries(SPREAD_RANGES).flatMap(([name, [low, high]]) => {
      const value = spreads[name as SpreadName];
      return Number.isFinite(value) ? [[name, rounded(Math.min(high, Math.max(low, value)))] as const] : [];
    });
    return {
      meanMinC: rounded(mean(days.map((day) => day.minC))),
      meanMaxC: rounded(mean(days.map((day) => day.maxC))),
      precipitationMm: rounded(mean(days.map((day) => day.amountMm)) * MEAN_MONTH_DAYS[month]),
      wetDays: rounded(mean(days.map((day) => Number(day.wet))) * MEAN_MONTH_DAYS[month]),
      ...Object.fromEntries(told),
    };
  });
  return parseInput(climateNormalsSchema, { months }, 'normals');
}
