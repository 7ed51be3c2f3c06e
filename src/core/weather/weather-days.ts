import type { DailyWeather, HourlyWeather, Series, WeatherRecord } from './weather';
import { dateOfDay, dayOfDate, hourOfTime } from './weather-calendar';

const DAILY_SERIES = ['minC', 'maxC', 'meanC', 'precipitationMm', 'snowfallCm'] as const;
/** With fewer hours, a day's extremes and total are not known. */
const HOURS_FOR_A_DAY = 20;

export const known = (series: Series): number[] => series.filter((value) => value !== null);
export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
export const mean = (values: readonly number[]): number => sum(values) / values.length;

export const isFreezeThaw = (minC: number | null, maxC: number | null): boolean =>
  minC !== null && maxC !== null && minC < 0 && maxC > 0;

function emptyDays(firstDay: number, length: number): DailyWeather {
  const blank = (): Series => new Array<null>(length).fill(null);
  const firstDate = dateOfDay(firstDay);
  return { firstDate, minC: blank(), maxC: blank(), meanC: blank(), precipitationMm: blank(), snowfallCm: blank() };
}

/** Daily figures for the days that have at least `minHours` hourly values. */
export function daysFromHours(hourly: HourlyWeather, minHours: number): DailyWeather {
  const firstHour = hourOfTime(hourly.firstTime);
  const firstDay = Math.floor(firstHour / 24);
  const lead = firstHour - firstDay * 24;
  const days = emptyDays(firstDay, Math.ceil((lead + hourly.temperatureC.length) / 24));
  for (let day = 0; day < days.meanC.length; day++) {
    const hoursOf = (series: Series) => known(series.slice(Math.max(0, day * 24 - lead), (day + 1) * 24 - lead));
    const temperatures = hoursOf(hourly.temperatureC);
    if (temperatures.length >= minHours) {
      days.minC[day] = Math.min(...temperatures);
      days.maxC[day] = Math.max(...temperatures);
      days.meanC[day] = mean(temperatures);
    }
    const amounts = hoursOf(hourly.precipitationMm);
    if (amounts.length >= minHours) days.precipitationMm[day] = sum(amounts);
  }
  return days;
}

/** The record day by day: its daily values, and where it has none, those of its nearly complete days of hours. */
export function daysOf({ daily, hourly }: WeatherRecord): DailyWeather {
  const sources = [daily, hourly && daysFromHours(hourly, HOURS_FOR_A_DAY)].filter((source) => source !== undefined);
  if (sources.length === 1) return sources[0];
  const first = Math.min(...sources.map(({ firstDate }) => dayOfDate(firstDate)));
  const end = Math.max(...sources.map(({ firstDate, meanC }) => dayOfDate(firstDate) + meanC.length));
  const days = emptyDays(first, end - first);
  for (const source of sources) {
    const offset = dayOfDate(source.firstDate) - first;
    for (const name of DAILY_SERIES) source[name].forEach((value, day) => (days[name][offset + day] ??= value));
  }
  return days;
}
