import { parseSchedule } from './actions';
import { Evaluator } from './evaluator';
import { findKnee, regionOf, type FrontPoint, type FrontRegion } from './front';
import type { Problem } from './problem';

/** A point of a front with the figures that people filter and sort on. */
export interface DescribedPoint extends FrontPoint {
  readonly peakAnnualCost: number;
  /** NPVC per percentage point of spalling avoided, from the next cheaper plan; null for the cheapest. */
  readonly marginalCost: number | null;
  /** Null when the front has no knee. */
  readonly region: FrontRegion | null;
  readonly isKnee: boolean;
}

export function describeFront(problem: Problem, front: readonly FrontPoint[]): DescribedPoint[] {
  const evaluator = new Evaluator(problem);
  const knee = findKnee(front);
  return front.map(({ npvc, spalling, schedule }, index) => ({
    npvc,
    spalling,
    schedule,
    peakAnnualCost: evaluator.score(parseSchedule(schedule)).peakAnnualCost,
    marginalCost: index ? (npvc - front[index - 1].npvc) / (100 * (front[index - 1].spalling - spalling)) : null,
    region: knee && regionOf(index, knee),
    isKnee: index === knee?.index,
  }));
}
