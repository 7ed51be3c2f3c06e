import { z } from 'zod';
import { nameSchema, optional, withDefault } from '../plumbing/validation';
import { dayOfDate, hourOfTime, yearOfDay } from './weather-calendar';

export { summariseWeather, type WeatherSummary } from './weather-summary';

export const FIRST_WEATHER_YEAR = 1600;
export const LAST_WEATHER_YEAR = 2500;
export const MAX_HOURLY_YEARS = 150;
export const MAX_HOURS = MAX_HOURLY_YEARS * 8766;
const MAX_DAYS = (LAST_WEATHER_YEAR - FIRST_WEATHER_YEAR + 1) * 366;
export const MAX_STATIONS = 50;

/** A typical year has no date of its own, and is kept under this common year. */
export const TYPICAL_YEAR = 2001;

/** Just beyond the world records. */
export const WEATHER_RANGES = {
  minC: [-90, 60],
  maxC: [-90, 60],
  meanC: [-90, 60],
  temperatureC: [-90, 60],
  precipitationMm: [0, 1900],
  snowfallCm: [0, 300],
  relativeHumidity: [0, 1],
} as const;

export type WeatherQuantity = keyof typeof WEATHER_RANGES;

/** One value for each day or hour. Null is missing, which is not zero. */
export type Series = (number | null)[];

// One loop, not a schema for each value: a series can hold a million of them.
function seriesSchema(quantity: WeatherQuantity, maxLength: number) {
  const [low, high] = WEATHER_RANGES[quantity];
  const isValid = (value: unknown) => value === null || (typeof value === 'number' && value >= low && value <= high);
  return z.custom<Series>(Array.isArray, 'must be a list').superRefine((values, context) => {
    if (values.length < 1 || values.length > maxLength) {
      context.addIssue({ code: 'custom', message: `must have 1 to ${maxLength} entries, not ${values.length}` });
    }
    const at = values.findIndex((value) => !isValid(value));
    if (at >= 0) context.addIssue({ code: 'custom', path: [at], message: `must be null or from ${low} to ${high}` });
  });
}

const haveOneLength = (block: object) =>
  new Set(Object.values(block).flatMap((value) => (Array.isArray(value) ? [value.length] : []))).size === 1;
const liesInSpan = (firstDay: number, lastDay: number) =>
  yearOfDay(firstDay) >= FIRST_WEATHER_YEAR && yearOfDay(lastDay) <= LAST_WEATHER_YEAR;
const ONE_LENGTH = 'must have series of one length';
const IN_SPAN = `must lie within the years ${FIRST_WEATHER_YEAR} to ${LAST_WEATHER_YEAR}`;

const dateSchema = z.iso.date('must be a date, as 1959-01-31');
const timeSchema = z
  .string()
  .refine(
    (time) => /^.{10} ([01]\d|2[0-3]):00$/.test(time) && dateSchema.safeParse(time.slice(0, 10)).success,
    'must be a whole hour, as 1959-01-31 15:00',
  );

const stationSchema = z.strictObject({
  id: nameSchema.nullable().default(null),
  name: nameSchema.nullable().default(null),
  latitude: z.number().min(-90).max(90).nullable().default(null),
  /** East is positive. */
  longitude: z.number().min(-180).max(180).nullable().default(null),
});

const dailySchema = z
  .strictObject({
    firstDate: dateSchema,
    minC: seriesSchema('minC', MAX_DAYS),
    maxC: seriesSchema('maxC', MAX_DAYS),
    meanC: seriesSchema('meanC', MAX_DAYS),
    /** Rain and melted snow. */
    precipitationMm: seriesSchema('precipitationMm', MAX_DAYS),
    snowfallCm: seriesSchema('snowfallCm', MAX_DAYS),
  })
  .refine(haveOneLength, ONE_LENGTH)
  .refine(({ firstDate, minC }) => liesInSpan(dayOfDate(firstDate), dayOfDate(firstDate) + minC.length - 1), IN_SPAN);

const hourlySchema = z
  .strictObject({
    /** Local standard time. */
    firstTime: timeSchema,
    temperatureC: seriesSchema('temperatureC', MAX_HOURS),
    relativeHumidity: seriesSchema('relativeHumidity', MAX_HOURS),
    precipitationMm: seriesSchema('precipitationMm', MAX_HOURS),
  })
  .refine(haveOneLength, ONE_LENGTH)
  .refine(({ firstTime, temperatureC }) => {
    const first = hourOfTime(firstTime);
    return liesInSpan(first / 24, (first + temperatureC.length - 1) / 24);
  }, IN_SPAN);

/** The weather of one place as it was observed. No gap is filled. */
export const weatherRecordSchema = z
  .strictObject({
    /** In the order of their first values; empty if the files name none. */
    stations: z.array(stationSchema).max(MAX_STATIONS),
    typicalYear: withDefault(z.boolean(), false),
    daily: optional(dailySchema),
    hourly: optional(hourlySchema),
  })
  .refine(({ daily, hourly }) => daily ?? hourly, 'must have daily or hourly values');

export type WeatherRecord = z.output<typeof weatherRecordSchema>;
export type Station = z.output<typeof stationSchema>;
export type DailyWeather = z.output<typeof dailySchema>;
export type HourlyWeather = z.output<typeof hourlySchema>;
