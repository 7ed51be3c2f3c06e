import { z } from 'zod';
import { calendarYearSchema, optional, withDefault } from '../plumbing/validation';
import { LAST_WEATHER_YEAR } from './weather';

export const MAX_GENERATED_YEARS = 500;
/** February is the mean of common and leap years. */
export const MEAN_MONTH_DAYS = [31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31] as const;
/** The least that a gauge reports above a trace. */
export const LEAST_WET_DAY_MM = 0.2;
const MOST_MEAN_WET_DAY_MM = 150;

/** Limits of the optional statistics. */
export const SPREAD_RANGES = {
  temperatureSdC: [0, 15],
  temperaturePersistence: [0, 0.95],
  yearToYearSdC: [0, 10],
  wetTemperatureOffsetC: [-15, 15],
  rangeSdC: [0, 10],
  wetRangeOffsetC: [-15, 15],
  rangeTemperatureCorrelation: [-0.95, 0.95],
  wetPersistence: [0, 0.95],
  lightDayShare: [0, 0.95],
  amountShape: [0.4, 3],
  amountTemperatureCorrelation: [-0.95, 0.95],
  amountSpellEndCorrelation: [-0.5, 0.5],
} as const;

export type SpreadName = keyof typeof SPREAD_RANGES;

function spread(name: SpreadName, description: string) {
  const [low, high] = SPREAD_RANGES[name];
  return optional(z.number().min(low).max(high)).describe(`${description} Left out, an assumed value is used.`);
}

const temperatureSchema = z.number().min(-70).max(50);

const monthNormalsSchema = z.strictObject({
  meanMinC: temperatureSchema.describe('Mean daily minimum temperature, °C.'),
  meanMaxC: temperatureSchema.describe('Mean daily maximum temperature, °C.'),
  precipitationMm: z.number().min(0).max(3000).describe('Mean total of rain and melted snow in the month, mm.'),
  wetDays: z.number().min(0).max(31).describe('Mean number of days in the month with 0.2 mm or more.'),
  temperatureSdC: spread('temperatureSdC', "Standard deviation of a day's mean temperature about its normal, °C."),
  temperaturePersistence: spread('temperaturePersistence', "Correlation of a day's mean temperature with the next's."),
  yearToYearSdC: spread('yearToYearSdC', "Standard deviation between years of the month's mean temperature, °C."),
  wetTemperatureOffsetC: spread('wetTemperatureOffsetC', 'Mean temperature of wet days less that of dry days, °C.'),
  rangeSdC: spread('rangeSdC', 'Standard deviation of the daily range (maximum less minimum), °C.'),
  wetRangeOffsetC: spread('wetRangeOffsetC', 'Daily range of wet days less that of dry days, °C.'),
  rangeTemperatureCorrelation: spread(
    'rangeTemperatureCorrelation',
    'Correlation of the daily range with the mean temperature, among wet days and among dry days.',
  ),
  wetPersistence: spread('wetPersistence', 'Chance of a wet day after a wet one, less that after a dry one.'),
  lightDayShare: spread('lightDayShare', 'The share of wet days that have 1 mm or less, from 0 to 1.'),
  amountShape: spread('amountShape', 'Weibull shape of the amounts above 1 mm: lower gives more very heavy days.'),
  amountTemperatureCorrelation: spread(
    'amountTemperatureCorrelation',
    "Correlation of a wet day's amount, as a normal score, with its mean temperature.",
  ),
  amountSpellEndCorrelation: spread(
    'amountSpellEndCorrelation',
    "Correlation of a wet day's amount, as a normal score, with the next day's being dry.",
  ),
});

export type MonthNormals = z.output<typeof monthNormalsSchema>;

/** A climate as monthly statistics. The four required ones are those of published climate normals. */
export const climateNormalsSchema = z
  .strictObject({
    months: z.array(monthNormalsSchema).length(12).describe('Twelve months, January to December.'),
  })
  .superRefine(({ months }, context) => {
    months.slice(0, 12).forEach(({ meanMinC, meanMaxC, precipitationMm, wetDays, ...spreads }, month) => {
      const refuse = (field: keyof MonthNormals, message: string) =>
        context.addIssue({ code: 'custom', path: ['months', month, field], message });
      const length = Math.ceil(MEAN_MONTH_DAYS[month]);
      if (meanMaxC < meanMinC) refuse('meanMaxC', `must not be below meanMinC, ${meanMinC}`);
      else if (meanMaxC > meanMinC + 40) refuse('meanMaxC', `must be within 40 °C of meanMinC, ${meanMinC}`);
      if (wetDays > length) {
        refuse('wetDays', `must be at most the month's ${length} days, not ${wetDays}`);
      } else if (precipitationMm < wetDays * LEAST_WET_DAY_MM - 0.05) {
        refuse('precipitationMm', `must give each of the ${wetDays} wet days ${LEAST_WET_DAY_MM} mm; is it in mm?`);
      } else if (precipitationMm > Math.max(wetDays * MOST_MEAN_WET_DAY_MM, 1)) {
        refuse('wetDays', `${wetDays} is too few for ${precipitationMm} mm, at ${MOST_MEAN_WET_DAY_MM} mm a day`);
      }
      if ((spreads.yearToYearSdC ?? 0) > (spreads.temperatureSdC ?? Infinity)) {
        refuse('yearToYearSdC', `must not be above temperatureSdC, ${spreads.temperatureSdC}, of which it is a part`);
      }
    });
  });

export type ClimateNormals = z.output<typeof climateNormalsSchema>;

export const generationSchema = z
  .strictObject({
    firstYear: calendarYearSchema.describe('The calendar year in which the generated record starts.'),
    years: withDefault(z.int().min(1).max(MAX_GENERATED_YEARS), 50).describe('Its length in years; 50 by default.'),
    seed: withDefault(z.int().min(0).max(0x7fffffff), 1).describe('Equal seeds give equal weather; 1 by default.'),
  })
  .refine(({ firstYear, years }) => firstYear + years - 1 <= LAST_WEATHER_YEAR, {
    path: ['years'],
    message: `must end the record by ${LAST_WEATHER_YEAR}`,
  });

export type Generation = z.output<typeof generationSchema>;
