import { parseSchedule } from '../../model/actions';
import type { Evaluator } from '../../model/evaluator';
import { cheapestUnder, paretoFront, SPALLING_TOLERANCE, type FrontPoint } from '../../model/front';

/** What a plan for several climates does in one of them. */
export interface Outcome {
  readonly npvc: number;
  readonly spalling: number;
  readonly peakAnnualCost: number;
  /** How much less the cheapest plan for this climate alone costs, of those at least as safe in it. Never negative. */
  readonly regret: number;
}

/** The outcome of each plan of `front` in the climate of `evaluator`, whose own front is `ownFront`. */
export function outcomesIn(
  evaluator: Evaluator,
  ownFront: readonly FrontPoint[],
  front: readonly FrontPoint[],
): Outcome[] {
  const scores = front.map(({ schedule }) => evaluator.score(parseSchedule(schedule, evaluator.letters)));
  // Every shared plan is feasible here too, and may beat an own front that is not proven.
  const best = paretoFront([...ownFront, ...scores]);
  return scores.map(({ npvc, spalling, peakAnnualCost }) => {
    const rival = cheapestUnder(best, spalling + SPALLING_TOLERANCE);
    return { npvc, spalling, peakAnnualCost, regret: Math.max(0, npvc - (rival?.npvc ?? npvc)) };
  });
}
