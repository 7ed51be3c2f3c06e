import type { ProblemSet } from '../../../model/problem-set';
import { defaultEffort, type Effort } from '../proof';

// Steps allowed for each climate: at 50 years, and for each partial plan that its own solve examined.
const STEPS_AT_50_YEARS = 15_000_000;
const STEPS_PER_EVALUATION = 20;

/** Bounds cost more than in one climate, and the known plans start nearly complete: so fewer passes, wider beams. */
export function jointEffort(pass: number): Effort | undefined {
  const effort = defaultEffort(pass + 1);
  return effort && { ...effort, beamWidth: 16 * effort.beamWidth };
}

/**
 * The steps that take about twice as long as solving the climates one by one. That time grows with the graph, so with
 * the cube of the horizon, and with the partial plans examined.
 */
export function jointWorkLimit({ horizonYears, problems }: ProblemSet, evaluationsPerClimate = 0): number {
  const forGraph = STEPS_AT_50_YEARS * Math.max(1, horizonYears / 50) ** 3;
  return Math.max(3, problems.length) * Math.max(forGraph, STEPS_PER_EVALUATION * evaluationsPerClimate);
}
