import { DO_NOTHING, REPLACEMENT } from '../../model/actions';
import { allowedActionMasks } from '../../model/constraints';
import { Decks } from '../../model/decks';
import type { ProblemSet } from '../../model/problem-set';

const NO_WORK = 1 << DO_NOTHING;

/** Turns any schedule into one that meets the calendar rules and, where some action can, each year's budget. */
export class Repairer {
  /** The years in which the calendar leaves a choice. */
  readonly openYears: number[];
  private readonly masks: Uint8Array;
  private readonly spacing: number;
  private readonly unconstrained: boolean;
  private readonly decks: Decks;

  constructor(readonly problemSet: ProblemSet) {
    this.decks = new Decks(problemSet);
    this.masks = allowedActionMasks(problemSet.calendar, problemSet.horizonYears);
    this.spacing = problemSet.calendar.minYearsBetweenActions ?? 1;
    this.openYears = [...this.masks.keys()].filter((year) => this.masks[year] & (this.masks[year] - 1));
    this.unconstrained =
      this.spacing === 1 &&
      this.openYears.length === this.masks.length &&
      problemSet.evaluators.every(({ costLimits }) => costLimits.every((limit) => limit === Infinity));
  }

  /** A bit for each action that the calendar allows. The masks already keep other work clear of committed work. */
  allowed(year: number, lastWorkYear: number): number {
    return year - lastWorkYear < this.spacing ? NO_WORK : this.masks[year];
  }

  /** Repairs the schedule in place. Returns the money over budget that no action could avoid, summed over the years. */
  repair(actions: Uint8Array): number {
    if (this.unconstrained) return 0;
    const { decks } = this;
    decks.restart();
    let lastWorkYear = -this.spacing;
    let overspend = 0;
    for (let year = 0; year < actions.length; year++) {
      const allowed = this.allowed(year, lastWorkYear);
      let action = actions[year];
      if (!(allowed & (1 << action)) || decks.overspend(year, action) > 0) {
        action = actions[year] = this.substitute(action, allowed, year);
        overspend += Math.max(0, decks.overspend(year, action));
      }
      if (action !== DO_NOTHING) lastWorkYear = year;
      decks.advance(year, action);
    }
    return overspend;
  }

  /** The next lighter action that is allowed and affordable, else a heavier one, else the cheapest allowed. */
  private substitute(wanted: number, allowed: number, year: number): number {
    let cheapest = DO_NOTHING;
    let leastOverspend = Infinity;
    for (let step = 0; step <= REPLACEMENT; step++) {
      const action = step <= wanted ? wanted - step : step;
      if (!(allowed & (1 << action))) continue;
      const overspend = this.decks.overspend(year, action);
      if (overspend <= 0) return action;
      if (overspend < leastOverspend) {
        leastOverspend = overspend;
        cheapest = action;
      }
    }
    return cheapest;
  }
}
