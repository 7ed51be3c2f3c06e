import { Random } from '../../plumbing/random';
import type { ClimateNormals, Generation } from '../../weather/climate-normals';
import { WEATHER_RANGES, type WeatherQuantity, type WeatherRecord } from '../../weather/weather';
import { daysInMonth } from '../../weather/weather-calendar';
import { amountByScore } from './amounts';
import { monthStatistics, type MonthStatistics } from './defaults';
import { seasonalCycle } from './seasonal-cycle';
import { SLOW_PERSISTENCE, temperatureParts } from './temperature-parts';

/** Box and Muller's method. */
const normal = (random: Random) =>
  Math.sqrt(-2 * Math.log(1 - random.fraction())) * Math.cos(2 * Math.PI * random.fraction());

/** A standard normal value with the given correlation to another. */
const follow = (score: number, correlation: number, random: Random) =>
  correlation * score + Math.sqrt(1 - correlation ** 2) * normal(random);

/** To a tenth, as stations report. */
function reading(value: number, quantity: WeatherQuantity): number {
  const [low, high] = WEATHER_RANGES[quantity];
  return Math.round(Math.min(high, Math.max(low, value)) * 10) / 10 + 0;
}

/** The daily range that has a given normal score. It is a square, so no minimum passes its maximum. */
function rangeByScore({ rangeC, rangeSdC, wetRangeOffsetC, wetShare }: MonthStatistics) {
  // An offset that took either kind of day below zero would raise the mean.
  const offset = Math.min(rangeC / (wetShare || 1), Math.max(-rangeC / (1 - wetShare || 1), wetRangeOffsetC));
  const variance = Math.max(0, rangeSdC ** 2 - wetShare * (1 - wetShare) * offset ** 2);
  return (score: number, wet: boolean) => {
    const mean = Math.max(0, rangeC + (Number(wet) - wetShare) * offset);
    const squaredCentre = Math.sqrt(Math.max(0, mean ** 2 - variance / 2));
    return (Math.sqrt(squaredCentre) + Math.sqrt(Math.max(0, mean - squaredCentre)) * score) ** 2;
  };
}

/** Spells tend to end on a light day, whose brine then stays on the deck. The score keeps its mean and variance. */
function withSpellEnd(score: number, ends: boolean, statistics: MonthStatistics): number {
  const chance = (1 - statistics.wetShare) * (1 - statistics.wetPersistence);
  const sd = Math.sqrt(chance * (1 - chance));
  // Where nearly all spells end or go on, the rare kind of day would get an extreme amount.
  const correlation = Math.min(sd, Math.max(-sd, statistics.amountSpellEndCorrelation));
  return sd > 0 ? Math.sqrt(1 - correlation ** 2) * score + (correlation * (Number(ends) - chance)) / sd : score;
}

/** Daily weather with the given monthly statistics, after Richardson (1981). Equal arguments give equal records. */
export function generateWeather(normals: ClimateNormals, { firstYear, years, seed }: Generation): WeatherRecord {
  const months = normals.months.map(monthStatistics).map((statistics, month) => ({
    ...statistics,
    ...temperatureParts(statistics, month),
    rangeOf: rangeByScore(statistics),
    amountOf: amountByScore(statistics),
  }));
  const normalC = seasonalCycle(months.map(({ meanC }) => meanC));
  const random = new Random(seed);
  const [minC, maxC, meanC, precipitationMm]: number[][] = [[], [], [], []];
  let [fast, slow] = [normal(random), normal(random)];
  for (let year = firstYear; year < firstYear + years; year++) {
    months.forEach((now, month) => {
      const { wetShare, wetPersistence, fastSdC, slowSdC } = now;
      const length = daysInMonth(year, month + 1);
      // A month draws its first day afresh, so that a wet month lends no wet days to a dry one.
      let wet = random.chance(wetShare);
      for (let day = 0; day < length; day++) {
        const wetTomorrow = random.chance(wetShare + wetPersistence * (Number(wet) - wetShare));
        fast = follow(fast, now.fastPersistence, random);
        slow = follow(slow, SLOW_PERSISTENCE, random);
        const departureC = fastSdC * fast + slowSdC * slow;
        const score = departureC / Math.hypot(fastSdC, slowSdC) || fast;
        const middleC =
          normalC(month, (day + 0.5) / length) + (Number(wet) - wetShare) * now.wetTemperatureOffsetC + departureC;
        const rangeC = now.rangeOf(follow(score, now.rangeTemperatureCorrelation, random), wet);
        const amountScore = withSpellEnd(follow(score, now.amountTemperatureCorrelation, random), !wetTomorrow, now);
        minC.push(reading(middleC - rangeC / 2, 'minC'));
        maxC.push(reading(middleC + rangeC / 2, 'maxC'));
        meanC.push(reading(middleC, 'meanC'));
        precipitationMm.push(wet ? reading(now.amountOf(amountScore), 'precipitationMm') : 0);
        wet = wetTomorrow;
      }
    });
  }
  const snowfallCm = minC.map(() => null);
  return {
    stations: [],
    typicalYear: false,
    daily: { firstDate: `${firstYear}-01-01`, minC, maxC, meanC, precipitationMm, snowfallCm },
  };
}
