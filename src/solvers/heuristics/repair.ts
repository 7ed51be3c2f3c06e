import { DO_NOTHING, REPLACEMENT } from '../../model/actions';
import { allowedActionMasks } from '../../model/constraints';
import { Deck, type Evaluator } from '../../model/evaluator';
import type { Candidate } from './candidate';

const NO_WORK = 1 << DO_NOTHING;

/** Turns any schedule into one that meets the calendar rules and, where some action can, each year's budget. */
export class Repairer {
  /** The years in which the calendar leaves a choice. */
  readonly openYears: number[];
  private readonly masks: Uint8Array;
  private readonly spacing: number;
  private readonly deck = new Deck();

  constructor(readonly evaluator: Evaluator) {
    this.masks = allowedActionMasks(evaluator.problem, evaluator.horizonYears);
    this.spacing = evaluator.problem.minYearsBetweenActions ?? 1;
    this.openYears = [...this.masks.keys()].filter((year) => this.masks[year] & (this.masks[year] - 1));
  }

  /** A bit for each action that the calendar allows. The masks already keep other work clear of committed work. */
  allowed(year: number, lastWorkYear: number): number {
    return year - lastWorkYear < this.spacing ? NO_WORK : this.masks[year];
  }

  /** Repairs the candidate's schedule in place and scores it, in one walk through the Evaluator's years. */
  repairAndScore(candidate: Candidate): void {
    const { evaluator } = this;
    const { costLimits, discountFactors } = evaluator;
    const { actions } = candidate;
    const deck = evaluator.start(this.deck);
    let lastWorkYear = -this.spacing;
    let presentCost = 0;
    let spalling = 0;
    let overspend = 0;
    for (let year = 0; year < actions.length; year++) {
      const allowed = this.allowed(year, lastWorkYear);
      let action = actions[year];
      let cost = evaluator.cost(deck, action);
      if (!(allowed & (1 << action)) || cost > costLimits[year]) {
        action = actions[year] = this.substitute(action, allowed, year);
        cost = evaluator.cost(deck, action);
        overspend += Math.max(0, cost - costLimits[year]);
      }
      if (action !== DO_NOTHING) lastWorkYear = year;
      presentCost += cost * discountFactors[year];
      evaluator.advance(deck, year, action);
      if (deck.q4 > spalling) spalling = deck.q4;
    }
    candidate.npvc = presentCost - evaluator.residualValue(deck);
    candidate.spalling = spalling;
    candidate.overspend = overspend;
  }

  /** The next lighter action that is allowed and affordable, else a heavier one, else the cheapest allowed. */
  private substitute(wanted: number, allowed: number, year: number): number {
    let cheapest = DO_NOTHING;
    let leastCost = Infinity;
    for (let step = 0; step <= REPLACEMENT; step++) {
      const action = step <= wanted ? wanted - step : step;
      if (!(allowed & (1 << action))) continue;
      const cost = this.evaluator.cost(this.deck, action);
      if (cost <= this.evaluator.costLimits[year]) return action;
      if (cost < leastCost) {
        leastCost = cost;
        cheapest = action;
      }
    }
    return cheapest;
  }
}
