import { fieldError } from '../plumbing/errors';
import { goodYears } from '../weather/climate-years';
import type { Series, WeatherRecord } from '../weather/weather';
import { dateOfDay, dayNumber, dayOfDate, hourOfTime, timeOfHour, yearOfDay } from '../weather/weather-calendar';

/** The entries from step `from` up to step `to` of a block that begins at step `first`; null if there are none. */
function cut<Block extends object>(block: Block, first: number, length: number, from: number, to: number) {
  const [start, end] = [Math.max(from - first, 0), Math.min(to - first, length)];
  if (start >= end) return null;
  const entries = Object.entries(block).map(([name, value]: [string, unknown]) => [
    name,
    Array.isArray(value) ? (value as Series).slice(start, end) : value,
  ]);
  return { block: Object.fromEntries(entries) as Block, first: first + start };
}

/** The record's `years` calendar years from `fromYear`: by default from its first good year, and to its end. */
export function clipRecord(record: WeatherRecord, fromYear?: number, years?: number): WeatherRecord {
  if (fromYear === undefined && years === undefined) return record;
  const { daily, hourly } = record;
  const spans = [
    daily && [dayOfDate(daily.firstDate), dayOfDate(daily.firstDate) + daily.meanC.length - 1],
    hourly && [0, hourly.temperatureC.length - 1].map((hour) => (hourOfTime(hourly.firstTime) + hour) / 24),
  ].flatMap((days) => days?.map(yearOfDay) ?? []);
  const [firstYear, lastYear] = [Math.min(...spans), Math.max(...spans)];
  const start = fromYear ?? goodYears(record)[0] ?? firstYear;
  const [from, to] = [dayNumber(start, 1, 1), years === undefined ? Infinity : dayNumber(start + years, 1, 1)];
  const days = daily && cut(daily, dayOfDate(daily.firstDate), daily.meanC.length, from, to);
  const hours = hourly && cut(hourly, hourOfTime(hourly.firstTime), hourly.temperatureC.length, from * 24, to * 24);
  if (!days && !hours) {
    const asked = years === undefined ? `from ${start} on` : `from ${start} to ${start + years - 1}`;
    throw fieldError('fromYear', `the record runs from ${firstYear} to ${lastYear}, and has no weather ${asked}`);
  }
  return {
    stations: record.stations,
    typicalYear: record.typicalYear,
    ...(days && { daily: { ...days.block, firstDate: dateOfDay(days.first) } }),
    ...(hours && { hourly: { ...hours.block, firstTime: timeOfHour(hours.first) } }),
  };
}
