/** The simulation's year has no 29 February. */
export const DAYS_PER_YEAR = 365;
export const HOURS_PER_YEAR = 8760;
/** Results are kept twelve times a year, at even steps. */
export const HOURS_PER_MONTH = 730;
export const SECONDS_PER_HOUR = 3600;

/** The first day of each calendar month, from 0, and the end of the year. */
export const MONTH_STARTS = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

export const yearsFrom = (firstYear: number, count: number): number[] =>
  Array.from({ length: count }, (_, index) => firstYear + index);
