import { z } from 'zod';
import { calendarYearSchema, nameSchema, optional } from '../plumbing/validation';
import { climateNormalsSchema } from './climate-normals';
import { weatherRecordSchema } from './weather';

export const MAX_PERIODS = 200;
export const TEMPERATURE_CHANGE_RANGE_C = [-20, 25] as const;
export const PRECIPITATION_RATIO_RANGE = [0, 5] as const;

/** January to December; one number, alone or in a list, stands for all twelve. */
function monthlySchema([low, high]: readonly [number, number], fallback?: number) {
  const spread = (given: unknown): unknown => {
    const value: unknown = Array.isArray(given) && given.length === 1 ? given[0] : (given ?? fallback);
    return typeof value === 'number' ? new Array<number>(12).fill(value) : value;
  };
  return z.preprocess(spread, z.array(z.number().min(low).max(high)).length(12));
}

/** Both end years belong to a span. */
export interface YearSpan {
  readonly fromYear: number;
  readonly toYear: number;
}

export const middleYear = ({ fromYear, toYear }: YearSpan): number => (fromYear + toYear) / 2;

const spanShape = { fromYear: calendarYearSchema, toYear: calendarYearSchema };
const runsForward = ({ fromYear, toYear }: YearSpan) => fromYear <= toYear;
const BACKWARD = { path: ['toYear'], message: 'must not be before fromYear' };

export const yearSpanSchema = z.strictObject(spanShape).refine(runsForward, BACKWARD);

const periodSchema = z
  .strictObject({
    ...spanShape,
    temperatureChangeC: monthlySchema(TEMPERATURE_CHANGE_RANGE_C),
    precipitationRatio: monthlySchema(PRECIPITATION_RATIO_RANGE, 1),
  })
  .refine(runsForward, BACKWARD);

/** How each period differs from the baseline. Periods come out in the order of their middle years. */
export const climateChangesSchema = z
  .strictObject({
    baseline: yearSpanSchema,
    periods: z.array(periodSchema).min(1).max(MAX_PERIODS),
  })
  .superRefine(({ baseline, periods }, context) => {
    periods.forEach((period, index) => {
      const middle = middleYear(period);
      const refuse = (message: string) => context.addIssue({ code: 'custom', path: ['periods', index], message });
      if (middle <= middleYear(baseline)) {
        refuse(`its middle year, ${middle}, must be after the baseline's, ${middleYear(baseline)}`);
      } else if (periods.findIndex((other) => middleYear(other) === middle) < index) {
        refuse(`has the same middle year, ${middle}, as an earlier period`);
      }
    });
  })
  .transform(({ baseline, periods }) => ({
    baseline,
    periods: [...periods].sort((a, b) => middleYear(a) - middleYear(b)),
  }));

export type ClimateChanges = z.output<typeof climateChangesSchema>;

/** A past climate has a record, a future one has a base and changes, and one with neither is a label. */
export const climateScenarioSchema = z
  .strictObject({
    /** The emissions pathway or period that the scenario stands for, as RCP4.5. */
    pathway: optional(nameSchema),
    record: optional(weatherRecordSchema),
    /** Set when the record was generated, not observed. */
    generatedFrom: optional(z.strictObject({ normals: climateNormalsSchema, seed: z.int() })),
    /** The content hash of the scenario whose record the changes apply to. */
    baseContentHash: optional(z.string().regex(/^[0-9a-f]{64}$/, 'must be a SHA-256 hash in lower-case hexadecimal')),
    changes: optional(climateChangesSchema),
  })
  .refine(({ record, changes }) => !(record && changes), {
    path: ['record'],
    message: "must be left out of a scenario with changes, which uses its base scenario's record",
  })
  .refine(({ baseContentHash, changes }) => !baseContentHash === !changes, {
    path: ['changes'],
    message: 'must be given together with a base scenario',
  });

export type ClimateScenario = z.output<typeof climateScenarioSchema>;

export interface MonthlyChange {
  readonly temperatureChangeC: number;
  readonly precipitationRatio: number;
}

export const NO_CHANGE: MonthlyChange = { temperatureChangeC: 0, precipitationRatio: 1 };

/**
 * The change from the baseline in one month (1 to 12): none at the baseline's middle, linear between the periods'
 * middle years, and held after the last. A single period is a constant delta instead: none through the baseline,
 * and in full from the period's first year on.
 */
export function changeIn({ baseline, periods }: ClimateChanges, year: number, month: number): MonthlyChange {
  const single = periods.length === 1;
  let earlierYear = single ? Math.min(baseline.toYear, periods[0].fromYear - 1) : middleYear(baseline);
  let earlier = NO_CHANGE;
  if (year <= earlierYear) return earlier;
  for (const period of periods) {
    const laterYear = single ? period.fromYear : middleYear(period);
    const later = {
      temperatureChangeC: period.temperatureChangeC[month - 1],
      precipitationRatio: period.precipitationRatio[month - 1],
    };
    if (year < laterYear) {
      const share = (year - earlierYear) / (laterYear - earlierYear);
      const between = (key: keyof MonthlyChange) => earlier[key] + share * (later[key] - earlier[key]);
      return { temperatureChangeC: between('temperatureChangeC'), precipitationRatio: between('precipitationRatio') };
    }
    [earlierYear, earlier] = [laterYear, later];
  }
  return earlier;
}
