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

const costOfStep = (from: FrontPoint, to: FrontPoint): number =>
  (to.npvc - from.npvc) / (100 * (from.spalling - to.spalling));

export function describeFront(problem: Problem, front: readonly FrontPoint[]): DescribedPoint[] {
  const evaluator = new Evaluator(problem);
  const knee = findKnee(front);
  return front.map(({ npvc, spalling, schedule }, index) => ({
    npvc,
    spalling,
    schedule,
    peakAnnualCost: evaluator.score(parseSchedule(schedule)).peakAnnualCost,
    marginalCost: index ? costOfStep(front[index - 1], front[index]) : null,
    region: knee && regionOf(index, knee),
    isKnee: index === knee?.index,
  }));
}

/** A stretch of a front. */
export interface FrontPart<Point> {
  readonly region: FrontRegion;
  readonly count: number;
  readonly cheapest: Point;
  readonly safest: Point;
  /** NPVC per percentage point of spalling avoided, from the plan before the part to its safest. */
  readonly marginalCost: number | null;
}

/** Steep, knee and flat, in that order; a part with no plan is left out. */
export function frontParts<Point extends DescribedPoint>(front: readonly Point[]): FrontPart<Point>[] {
  return [...new Set(front.flatMap(({ region }) => region ?? []))].map((region) => {
    const first = front.findIndex((point) => point.region === region);
    const last = front.findLastIndex((point) => point.region === region);
    const marginalCost = last ? costOfStep(front[Math.max(0, first - 1)], front[last]) : null;
    return { region, count: last - first + 1, cheapest: front[first], safest: front[last], marginalCost };
  });
}
