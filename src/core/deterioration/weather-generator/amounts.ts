import { mathjs } from '../../plumbing/mathjs';
import { LEAST_WET_DAY_MM, SPREAD_RANGES } from '../../weather/climate-normals';
import { mean } from '../../weather/weather-days';
import type { MonthStatistics } from './defaults';

/** The edges of the amounts that round to 0.2 to 1 mm. */
const FLOOR_MM = LEAST_WET_DAY_MM - 0.05;
export const LIGHT_DAY_MM = 1.05;
const [LOW_ROOT, HIGH_ROOT] = [Math.sqrt(FLOOR_MM), Math.sqrt(LIGHT_DAY_MM)];
const LIGHT_MEAN_MM = (FLOOR_MM + LOW_ROOT * HIGH_ROOT + LIGHT_DAY_MM) / 3;
const EULER = 0.5772156649;

const meanOverScale = (shape: number) => mathjs().gamma(1 + 1 / shape);

/**
 * The amount, in mm, that has a given normal score. Light days leave the strongest brine, and one distribution for
 * all days has too few of them. So they have their own share, even in the square root; the rest are Weibull.
 */
export function amountByScore({ wetDayMm, lightDayShare, amountShape }: MonthStatistics): (score: number) => number {
  const heavyShare = 1 - lightDayShare;
  const leastMeanMm = lightDayShare * LIGHT_MEAN_MM + heavyShare * LIGHT_DAY_MM;
  const scale = Math.max(0, wetDayMm - leastMeanMm) / heavyShare / meanOverScale(amountShape);
  // Where the total is too small for the share, the total is kept.
  const shrink = Math.min(1, (wetDayMm - FLOOR_MM) / (leastMeanMm - FLOOR_MM));
  return (score) => {
    const below = Math.min(1 - 1e-12, (1 + mathjs().erf(score / Math.SQRT2)) / 2);
    const amount =
      below < lightDayShare
        ? (LOW_ROOT + ((HIGH_ROOT - LOW_ROOT) * below) / lightDayShare) ** 2
        : LIGHT_DAY_MM + scale * Math.log(heavyShare / (1 - below)) ** (1 / amountShape);
    return Math.max(LEAST_WET_DAY_MM, FLOOR_MM + shrink * (amount - FLOOR_MM));
  };
}

/** The Weibull shape that gives the mean and the geometric mean of amounts above those of light days. */
export function shapeOf(amountsMm: readonly number[]): number {
  const excesses = amountsMm.map((amount) => amount - LIGHT_DAY_MM);
  const gap = Math.log(mean(excesses)) - mean(excesses.map(Math.log));
  let [low, high]: number[] = [...SPREAD_RANGES.amountShape];
  while (high - low > 1e-6) {
    const shape = (low + high) / 2;
    if (Math.log(meanOverScale(shape)) + EULER / shape > gap) low = shape;
    else high = shape;
  }
  return low;
}
