import type { Series, Station, WeatherRecord } from './weather';
import { dateOfDay, dayOfDate, hourOfTime, timeOfHour } from './weather-calendar';
import { daysFromHours, daysOf, isFreezeThaw, known, sum } from './weather-days';

/** Figures over the values that the record has, with no gap filled. Null means that it has none. */
export interface WeatherSummary {
  readonly stations: readonly Station[];
  readonly typicalYear: boolean;
  readonly daysWithMeanTemperature: number;
  /** The first and last days with a mean temperature. */
  readonly firstDate: string | null;
  readonly lastDate: string | null;
  readonly meanTemperatureC: number | null;
  readonly daysWithPrecipitationValue: number;
  readonly totalPrecipitationMm: number | null;
  readonly totalSnowfallCm: number | null;
  /** Days with a minimum below 0 °C and a maximum above it. */
  readonly freezeThawDays: number | null;
  readonly hourly: HourlySummary | null;
}

export interface HourlySummary {
  readonly hoursWithTemperature: number;
  readonly firstTime: string | null;
  readonly lastTime: string | null;
  readonly meanTemperatureC: number | null;
  readonly hoursWithRelativeHumidity: number;
  /** From 0 to 1. */
  readonly meanRelativeHumidity: number | null;
  readonly totalPrecipitationMm: number | null;
}

/** Six decimals hide the noise of summing. */
const tidy = (value: number) => Math.round(value * 1e6) / 1e6 + 0;

function figuresOf(series: Series) {
  const values = known(series);
  const count = values.length;
  return { count, total: count ? tidy(sum(values)) : null, mean: count ? tidy(sum(values) / count) : null };
}

function endsOf(series: Series, label: (index: number) => string): [string, string] | [null, null] {
  const first = series.findIndex((value) => value !== null);
  let last = series.length - 1;
  while (last > first && series[last] === null) last--;
  return first < 0 ? [null, null] : [label(first), label(last)];
}

function summariseHours({ hourly }: WeatherRecord): HourlySummary | null {
  if (!hourly) return null;
  const temperature = figuresOf(hourly.temperatureC);
  const humidity = figuresOf(hourly.relativeHumidity);
  const [firstTime, lastTime] = endsOf(hourly.temperatureC, (at) => timeOfHour(hourOfTime(hourly.firstTime) + at));
  return {
    hoursWithTemperature: temperature.count,
    firstTime,
    lastTime,
    meanTemperatureC: temperature.mean,
    hoursWithRelativeHumidity: humidity.count,
    meanRelativeHumidity: humidity.mean,
    totalPrecipitationMm: figuresOf(hourly.precipitationMm).total,
  };
}

/** A record of hours alone counts every day that has a value, and takes its mean over the hours. */
export function summariseWeather(record: WeatherRecord): WeatherSummary {
  const hourly = summariseHours(record);
  const days = record.hourly && !record.daily ? daysFromHours(record.hourly, 1) : daysOf(record);
  const temperature = figuresOf(days.meanC);
  const precipitation = figuresOf(days.precipitationMm);
  const [firstDate, lastDate] = endsOf(days.meanC, (at) => dateOfDay(dayOfDate(days.firstDate) + at));
  const hasExtremes = days.minC.some((minC, day) => minC !== null && days.maxC[day] !== null);
  return {
    stations: record.stations,
    typicalYear: record.typicalYear,
    daysWithMeanTemperature: temperature.count,
    firstDate,
    lastDate,
    meanTemperatureC: hourly && !record.daily ? hourly.meanTemperatureC : temperature.mean,
    daysWithPrecipitationValue: precipitation.count,
    totalPrecipitationMm: precipitation.total,
    totalSnowfallCm: figuresOf(days.snowfallCm).total,
    freezeThawDays: hasExtremes ? days.minC.filter((minC, day) => isFreezeThaw(minC, days.maxC[day])).length : null,
    hourly,
  };
}
