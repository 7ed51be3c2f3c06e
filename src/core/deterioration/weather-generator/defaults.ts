import { MEAN_MONTH_DAYS, type MonthNormals, type SpreadName } from '../../weather/climate-normals';

/** One month with nothing left out. */
export interface MonthStatistics extends Record<SpreadName, number> {
  readonly meanC: number;
  readonly rangeC: number;
  readonly wetShare: number;
  readonly wetDayMm: number;
}

/**
 * Assumed where a statistic is left out: round values near Montreal's, by the month's mean temperature and not its
 * name, so that they suit either hemisphere.
 */
export function monthStatistics(given: MonthNormals, month: number): MonthStatistics {
  const meanC = (given.meanMinC + given.meanMaxC) / 2;
  const rangeC = given.meanMaxC - given.meanMinC;
  const wetDayMm = given.wetDays > 0 ? given.precipitationMm / given.wetDays : 0;
  const warmth = Math.min(1, Math.max(0, (meanC + 10) / 30));
  const between = (cold: number, warm: number) => cold + warmth * (warm - cold);
  const temperatureSdC = given.temperatureSdC ?? Math.max(between(6.5, 3), given.yearToYearSdC ?? 0);
  return {
    meanC,
    rangeC,
    wetShare: Math.min(1, given.wetDays / MEAN_MONTH_DAYS[month]),
    wetDayMm,
    temperatureSdC,
    temperaturePersistence: given.temperaturePersistence ?? 0.65,
    yearToYearSdC: given.yearToYearSdC ?? 0.4 * temperatureSdC,
    wetTemperatureOffsetC: given.wetTemperatureOffsetC ?? between(0.6, 0) * temperatureSdC,
    rangeSdC: given.rangeSdC ?? 0.4 * rangeC,
    wetRangeOffsetC: given.wetRangeOffsetC ?? between(0, -0.25) * rangeC,
    rangeTemperatureCorrelation: given.rangeTemperatureCorrelation ?? between(-0.2, 0.3),
    wetPersistence: given.wetPersistence ?? 0.15,
    // A third where a wet day averages 5 mm, and more where it averages less.
    lightDayShare: given.lightDayShare ?? Math.min(0.95, 0.75 / Math.sqrt(wetDayMm)),
    amountShape: given.amountShape ?? 0.9,
    amountTemperatureCorrelation: given.amountTemperatureCorrelation ?? between(0.2, 0),
    amountSpellEndCorrelation: given.amountSpellEndCorrelation ?? -0.15,
  };
}
