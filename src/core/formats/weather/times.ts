import { FIRST_WEATHER_YEAR, LAST_WEATHER_YEAR } from '../../weather/weather';
import { dayNumber, daysInMonth } from '../../weather/weather-calendar';
import type { Report } from '../report';
import { fileError, type Column, type DateTime, type Table, type TableRow } from '../table';
import type { WeatherColumns } from './headers';
import type { Step } from './readings';

export type Moment = Omit<DateTime, 'date'>;

type DateColumns = Partial<Record<'date' | 'year' | 'month' | 'day' | 'time', Column>>;

/** Separate year, month and day columns come first: no spreadsheet respells those. */
export function momentOf(table: Table, row: TableRow, columns: DateColumns): Moment | null {
  const hasParts = [columns.year, columns.month, columns.day].every((part) => /^\d/.test(table.text(row, part) ?? ''));
  const clock = table.time(row, columns.time);
  let moment: Moment | null;
  if (hasParts) {
    const [year, month, day] = [columns.year, columns.month, columns.day].map((part) => table.integer(row, part) ?? 0);
    if (month < 1 || month > 12 || day < 1 || (day > 28 && day > daysInMonth(year, month))) {
      throw table.error(row, columns.day, `year ${year}, month ${month} has no day ${day}`);
    }
    const written = clock ? null : clockIn(table, row, columns.date);
    moment = { year, month, day, hour: written?.hour ?? null, minute: written?.minute ?? 0 };
    checkAgreement(table, row, columns.date, moment);
  } else moment = table.date(row, columns.date);
  if (moment && (moment.year < FIRST_WEATHER_YEAR || moment.year > LAST_WEATHER_YEAR)) {
    const problem = `the year must be from ${FIRST_WEATHER_YEAR} to ${LAST_WEATHER_YEAR}, not ${moment.year}`;
    throw table.error(row, hasParts ? columns.year : columns.date, problem);
  }
  return moment && clock ? { ...moment, ...clock } : moment;
}

function clockIn(table: Table, row: TableRow, date: Column | undefined): Pick<Moment, 'hour' | 'minute'> | null {
  const match = /(\d{1,2}):(\d\d)(?::\d\d)?[^ap]*?(?:([ap])\.?m\.?)?$/i.exec(table.text(row, date) ?? '');
  if (!match) return null;
  const hour = match[3] ? (Number(match[1]) % 12) + (/p/i.test(match[3]) ? 12 : 0) : Number(match[1]);
  return { hour, minute: Number(match[2]) };
}

function checkAgreement(table: Table, row: TableRow, date: Column | undefined, { year, month, day }: Moment): void {
  const iso = /^(\d{4})-(\d\d)-(\d\d)/.exec(table.text(row, date) ?? '');
  if (!iso || (Number(iso[1]) === year && Number(iso[2]) === month && Number(iso[3]) === day)) return;
  throw table.error(row, date, `${iso[0]} differs from the row's year ${year}, month ${month} and day ${day}`);
}

/** Hourly where the rows have several times of day; a daily reading may carry the one time at which it is taken. */
export function stepOf(moments: readonly Moment[], columns: WeatherColumns): Step {
  const hours = new Set(moments.map(({ hour }) => hour ?? 0));
  if ((columns.minC ?? columns.maxC) && !columns.temperatureC) return 'daily';
  if (hours.size > 1) return 'hourly';
  return moments.length === 1 && moments[0].hour !== null && columns.temperatureC ? 'hourly' : 'daily';
}

export function timesOf(moments: readonly Moment[], step: Step, file: string, report: Report): number[] {
  const days = moments.map(({ year, month, day }) => dayNumber(year, month, day));
  if (step === 'daily') {
    if (new Set(days).size > 2 && moments.every(({ day }) => day === 1)) {
      const problem = 'every date is the first of a month, as in monthly or yearly figures';
      throw fileError({ file }, `${problem}; a weather record needs daily or hourly rows`);
    }
    return days;
  }
  if (moments.some(({ minute }) => minute !== 0)) report.assume('A time past the hour counts for that hour.', { file });
  // A spreadsheet writes midnight as the date alone.
  return days.map((day, at) => day * 24 + (moments[at].hour ?? 0));
}
