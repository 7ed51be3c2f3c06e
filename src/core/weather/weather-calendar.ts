/** Days and hours count from 1970-01-01 00:00 in the station's own standard time, so no time zone enters. */

const MS_PER_DAY = 86_400_000;

export const dayNumber = (year: number, month: number, day: number): number =>
  Date.UTC(year, month - 1, day) / MS_PER_DAY;

/** From `2013-02-18`. */
export const dayOfDate = (date: string): number => Date.parse(`${date}T00:00Z`) / MS_PER_DAY;

/** From `2013-02-18 15:00`. */
export const hourOfTime = (time: string): number => dayOfDate(time.slice(0, 10)) * 24 + Number(time.slice(11, 13));

export const dateOfDay = (day: number): string => new Date(day * MS_PER_DAY).toISOString().slice(0, 10);

export function timeOfHour(hour: number): string {
  const day = Math.floor(hour / 24);
  return `${dateOfDay(day)} ${String(hour - day * 24).padStart(2, '0')}:00`;
}

export const yearOfDay = (day: number): number => new Date(day * MS_PER_DAY).getUTCFullYear();

export const daysInMonth = (year: number, month: number): number =>
  dayNumber(year, month + 1, 1) - dayNumber(year, month, 1);
