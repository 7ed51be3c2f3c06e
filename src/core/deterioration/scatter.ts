import { mathjs } from '../plumbing/mathjs';
import { sum } from '../weather/weather-days';
import type { DeteriorationInputs, Steel } from './inputs';
import type { DeckOutcome } from './result';

const COVER_POINTS = 129;
const COVER_REACH_SD = 4;
const FICK_THRESHOLD_SCATTER = 0.2;

/** Free chloride, % of cement mass, from TransChlor. */
const STEEL_THRESHOLDS: Record<Steel, { mean: number; sd: number }> = {
  QUEBEC: { mean: 0.59, sd: 0.16 },
  ORDINARY: { mean: 0.4, sd: 0.15 },
  STAINLESS: { mean: 2, sd: 0.225 },
};

/** A value of a scattered quantity. The weights of its points sum to 1. */
export interface Point {
  readonly value: number;
  readonly weight: number;
}

function lognormal(mean: number, sd: number) {
  const variance = Math.log1p((sd / mean) ** 2);
  return { mu: Math.log(mean) - variance / 2, sigma: Math.sqrt(variance) };
}

function pointsOf(mean: number, sd: number, deviates: readonly number[], weights: readonly number[]): Point[] {
  if (sd === 0) return [{ value: mean, weight: 1 }];
  const { mu, sigma } = lognormal(mean, sd);
  const total = sum(weights);
  return deviates.map((deviate, index) => ({ value: Math.exp(mu + sigma * deviate), weight: weights[index] / total }));
}

/** Three Gauss-Hermite points, as each costs a solve. */
export const diffusivityFactors = (scatter: number): Point[] =>
  pointsOf(1, scatter, [-Math.sqrt(3), 0, Math.sqrt(3)], [1, 4, 1]);

/** Many even points, as the chance of corrosion changes sharply with depth. */
export function coverPoints(meanMm: number, sdMm: number): Point[] {
  const deviates = Array.from(
    { length: COVER_POINTS },
    (_, at) => COVER_REACH_SD * ((2 * at) / (COVER_POINTS - 1) - 1),
  );
  const densities = deviates.map((deviate) => Math.exp(-(deviate ** 2) / 2));
  return pointsOf(meanMm, sdMm, deviates, densities);
}

export function thresholdOf(inputs: DeteriorationInputs): Pick<DeckOutcome, 'steel' | 'threshold'> {
  if (inputs.mode === 'FICK') {
    const mean = inputs.fickThreshold;
    const sd = inputs.fickThresholdSd ?? FICK_THRESHOLD_SCATTER * mean;
    return { steel: null, threshold: { mean, sd, basis: 'TOTAL_PERCENT_OF_CONCRETE' } };
  }
  const named = STEEL_THRESHOLDS[inputs.steel];
  const mean = inputs.threshold ?? named.mean;
  const sd = inputs.thresholdSd ?? named.sd * (mean / named.mean);
  const steel = inputs.threshold === undefined ? inputs.steel : null;
  return { steel, threshold: { mean, sd, basis: 'FREE_PERCENT_OF_CEMENT' } };
}

/** The chance that a lognormal threshold lies at or below a chloride level. */
export function chanceOfPassing({ mean, sd }: DeckOutcome['threshold']): (level: number) => number {
  const { mu, sigma } = lognormal(mean, sd);
  if (sigma === 0) return (level) => Number(level >= mean);
  const math = mathjs();
  return (level) => (level > 0 ? (1 + math.erf((Math.log(level) - mu) / (sigma * Math.SQRT2))) / 2 : 0);
}
