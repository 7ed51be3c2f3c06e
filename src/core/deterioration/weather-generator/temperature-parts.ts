import { MEAN_MONTH_DAYS } from '../../weather/climate-normals';
import type { MonthStatistics } from './defaults';

/** The slow part fades in 90 days, so that a cold month tends to belong to a cold season. */
export const SLOW_PERSISTENCE = Math.exp(-1 / 90);

/** The variance of the mean of `days` values of a first-order process, as a share of the variance of one. */
export function varianceOfMean(persistence: number, days: number): number {
  const tail = (2 * persistence * (1 - persistence ** days)) / (days * (1 - persistence) ** 2);
  return ((1 + persistence) / (1 - persistence) - tail) / days;
}

export interface TemperatureParts {
  readonly fastSdC: number;
  readonly fastPersistence: number;
  readonly slowSdC: number;
}

/**
 * A day's departure from normal is the sum of a wet or dry offset, a fast part and a slow part. This shares out the
 * variance so that the daily spread, the persistence and the spread of monthly means all come out as stated.
 */
export function temperatureParts(statistics: MonthStatistics, month: number): TemperatureParts {
  const { temperatureSdC, temperaturePersistence, yearToYearSdC, wetShare, wetPersistence } = statistics;
  const ofMonth = (persistence: number) => varianceOfMean(persistence, MEAN_MONTH_DAYS[month]);
  const wet = wetShare * (1 - wetShare) * statistics.wetTemperatureOffsetC ** 2;
  const rest = Math.max(0, temperatureSdC ** 2 - wet);
  const covariance = temperaturePersistence * temperatureSdC ** 2 - wet * wetPersistence;
  const fastPersistence = (slow: number) =>
    rest > slow ? Math.min(0.95, Math.max(0, (covariance - slow * SLOW_PERSISTENCE) / (rest - slow))) : 0;
  let [low, high] = [0, rest];
  for (let step = 0; step < 40; step++) {
    const slow = (low + high) / 2;
    const monthly =
      wet * ofMonth(wetPersistence) + (rest - slow) * ofMonth(fastPersistence(slow)) + slow * ofMonth(SLOW_PERSISTENCE);
    if (monthly < yearToYearSdC ** 2) low = slow;
    else high = slow;
  }
  return { fastSdC: Math.sqrt(rest - low), fastPersistence: fastPersistence(low), slowSdC: Math.sqrt(low) };
}
