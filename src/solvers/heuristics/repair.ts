import { DO_NOTHING, REPLACEMENT } from '../../model/actions';
import { allowedActionMasks } from '../../model/constraints';
import { Deck, type Evaluator } from '../../model/evaluator';

const NO_WORK = 1 << DO_NOTHING;

/** Turns any schedule into one that meets the calendar rules and, where some action can, each year's budget. */
export class Repairer {
  /** The years in which the calendar leaves a choice. */
  readonly openYears: number[];
  private readonly masks: Uint8Array;
  private readonly spacing: number;
  private readonly unconstrained: boolean;
  private readonly deck = new Deck();

  constructor(readonly evaluator: Evaluator) {
    this.masks = allowedActionMasks(evaluator.problem, evaluator.horizonYears);
    this.spacing = evaluator.problem.minYearsBetweenActions ?? 1;
    this.openYears = [...this.masks.keys()].filter((year) => this.masks[year] & (this.masks[year] - 1));
    this.unconstrained =
      this.spacing === 1 &&
      this.openYears.length === this.masks.length &&
      evaluator.costLimits.every((limit) => limit === Infinity);
  }

  /** A bit for each action that the calendar allows. The masks already keep other work clear of committed work. */
  allowed(year: number, lastWorkYear: number): number {
    return year - lastWorkYear < this.spacing ? NO_WORK : this.masks[year];
  }

  /** Repairs the schedule in place. Returns the money over budget that no action could avoid, summed over the years. */
  repair(actions: Uint8Array): number {
    if (this.unconstrained) return 0;
    const { evaluator } = this;
    const { costLimits } = evaluator;
    const deck = evaluator.start(this.deck);
    let lastWorkYear = -this.spacing;
    let overspend = 0;
    for (let year = 0; year < actions.length; year++) {
      const allowed = this.allowed(year, lastWorkYear);
      let action = actions[year];
      if (!(allowed & (1 << action)) || evaluator.cost(deck, action) > costLimits[year]) {
        action = actions[year] = this.substitute(action, allowed, year);
        overspend += Math.max(0, evaluator.cost(deck, action) - costLimits[year]);
      }
      if (action !== DO_NOTHING) lastWorkYear = year;
      evaluator.advance(deck, year, action);
    }
    return overspend;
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
