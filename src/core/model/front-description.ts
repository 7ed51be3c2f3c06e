import { describeWork } from './catalogue';
import { findKnee, regionOf, type FrontPoint, type FrontRegion } from './front';
import type { Problem } from './problem';
import { ProblemSet } from './problem-set';

/** A point of a front with the figures that people filter and sort on. */
export interface DescribedPoint extends FrontPoint {
  /** The NPVC without society's costs. */
  readonly agencyNpvc: number;
  /** All that the agency spends, in year-0 money and as a present value. */
  readonly workCost: number;
  readonly discountedWorkCost: number;
  /** The present value of the deck's worth at the horizon, which the NPVC takes off. */
  readonly residualValue: number;
  /** Each plan year with work, and its treatment; null if there is none. */
  readonly work: string | null;
  /** Present value of road users' delay; null when the problem gives none. */
  readonly userCost: number | null;
  readonly co2eKg: number | null;
  readonly peakAnnualCost: number;
  /** NPVC per percentage point of spalling avoided, from the next cheaper plan; null for the cheapest. */
  readonly marginalCost: number | null;
  /** Null when the front has no knee. */
  readonly region: FrontRegion | null;
  readonly isKnee: boolean;
}

const costOfStep = (from: FrontPoint, to: FrontPoint): number =>
  (to.npvc - from.npvc) / (100 * (from.spalling - to.spalling));

/** Over several climates the peak annual cost is the worst, and the other figures are weighted means. */
export function describeFront(source: Problem | ProblemSet, front: readonly FrontPoint[]): DescribedPoint[] {
  const problemSet = ProblemSet.of(source);
  const knee = findKnee(front);
  return front.map(({ npvc, spalling, schedule }, index) => {
    const actions = problemSet.parse(schedule);
    const { agencyNpvc, workCost, discountedWorkCost, peakAnnualCost } = problemSet.score(actions);
    const { userCost, co2eKg } = problemSet.societyTotals(actions);
    return {
      npvc,
      spalling,
      schedule,
      agencyNpvc,
      workCost,
      discountedWorkCost,
      residualValue: discountedWorkCost - agencyNpvc,
      work: describeWork(problemSet.calendar, schedule),
      userCost,
      co2eKg,
      peakAnnualCost,
      marginalCost: index ? costOfStep(front[index - 1], front[index]) : null,
      region: knee && regionOf(index, knee),
      isKnee: index === knee?.index,
    };
  });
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
export function frontParts<Point extends FrontPoint & Pick<DescribedPoint, 'region'>>(
  front: readonly Point[],
): FrontPart<Point>[] {
  return [...new Set(front.flatMap(({ region }) => region ?? []))].map((region) => {
    const first = front.findIndex((point) => point.region === region);
    const last = front.findLastIndex((point) => point.region === region);
    const marginalCost = last ? costOfStep(front[Math.max(0, first - 1)], front[last]) : null;
    return { region, count: last - first + 1, cheapest: front[first], safest: front[last], marginalCost };
  });
}
