import { DO_NOTHING } from '../../model/actions';
import { allowedActionMasks, NO_WORK } from '../../model/calendar';
import { Decks } from '../../model/decks';
import type { ProblemSet } from '../../model/problem-set';

/** Counts as this much money over budget: a committed treatment that the deck is not fit for. */
const BROKEN_COMMITMENT = 1e15;

/** Turns any schedule into one that meets the calendar rules and, where some action can, each year's other rules. */
export class Repairer {
  /** The years in which the calendar leaves a choice. */
  readonly openYears: number[];
  readonly masks: Uint16Array;
  readonly decks: Decks;
  private readonly unconstrained: boolean;
  private readonly hasTreatments: boolean;

  constructor(readonly problemSet: ProblemSet) {
    const { calendar, evaluators } = problemSet;
    this.decks = new Decks(problemSet);
    this.masks = allowedActionMasks(calendar);
    this.hasTreatments = calendar.treatments !== undefined;
    this.openYears = [...this.masks.keys()].filter((year) => this.masks[year] & (this.masks[year] - 1));
    this.unconstrained =
      !this.hasTreatments &&
      (calendar.minYearsBetweenActions ?? 1) === 1 &&
      this.openYears.length === this.masks.length &&
      evaluators.every(({ costLimits }) => costLimits.every((limit) => limit === Infinity));
  }

  /** Repairs the schedule in place. Returns the money over budget that no action could avoid, summed over the years. */
  repair(actions: Uint8Array): number {
    if (this.unconstrained) return 0;
    return this.hasTreatments ? this.repairTreatments(actions) : this.repairActions(actions);
  }

  private repairActions(actions: Uint8Array): number {
    const { decks, masks } = this;
    decks.restart();
    let overspend = 0;
    for (let year = 0; year < actions.length; year++) {
      // The masks already keep other work clear of committed work.
      const allowed = year < decks.record.readyYear ? NO_WORK : masks[year];
      let action = actions[year];
      if (!(allowed & (1 << action)) || decks.overspend(year, action) > 0) {
        action = actions[year] = this.substitute(action, allowed, year);
        overspend += Math.max(0, decks.overspend(year, action));
      }
      decks.advance(year, action);
    }
    return overspend;
  }

  /** Treatments have no order of lightness, and doing nothing is free. Work that comes too soon is put off. */
  private repairTreatments(actions: Uint8Array): number {
    const { decks, masks } = this;
    decks.restart();
    let overspend = 0;
    let putOff = DO_NOTHING;
    for (let year = 0; year < actions.length; year++) {
      let action = actions[year] || putOff;
      putOff = DO_NOTHING;
      if (!(masks[year] & NO_WORK)) {
        action = Math.log2(masks[year]);
        overspend += decks.admits(year, action) ? Math.max(0, decks.overspend(year, action)) : BROKEN_COMMITMENT;
      } else if (year < decks.record.readyYear || !(masks[year] & (1 << action))) {
        putOff = action;
        action = DO_NOTHING;
      } else if (action !== DO_NOTHING && !decks.allows(year, action)) {
        action = DO_NOTHING;
      }
      actions[year] = action;
      decks.advance(year, action);
    }
    return overspend;
  }

  /** The next lighter action that is allowed and affordable, else a heavier one, else the cheapest allowed. */
  private substitute(wanted: number, allowed: number, year: number): number {
    let cheapest = DO_NOTHING;
    let leastOverspend = Infinity;
    for (let step = 0; step < this.decks.record.actions.length; step++) {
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
