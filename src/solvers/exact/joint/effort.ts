import { defaultEffort, type Effort } from '../proof';

const STEPS_AT_50_YEARS = 45_000_000;
/** Steps allowed for each partial plan that the solve of one climate examined. */
const STEPS_PER_EVALUATION = 60;

/** Bounds cost more than in one climate, and the known plans start nearly complete: so fewer passes, wider beams. */
export function jointEffort(pass: number): Effort | undefined {
  const effort = defaultEffort(pass + 1);
  return effort && { ...effort, beamWidth: 16 * effort.beamWidth };
}

/**
 * The steps that take about as long as six solves of one climate. Those grow with the graph, so with the cube of the
 * horizon, and with the partial plans that they examine.
 */
export function jointWorkLimit(horizonYears: number, evaluationsPerClimate = 0): number {
  return Math.max(
    STEPS_AT_50_YEARS * Math.max(1, horizonYears / 50) ** 3,
    STEPS_PER_EVALUATION * evaluationsPerClimate,
  );
}
