import { DO_NOTHING } from '../../../model/actions';
import type { Deck } from '../../../model/evaluator';
import { cached } from '../../../plumbing/cached';
import { startOf, type Cohort, type Stock } from '../groups';
import type { Schedules } from '../task';

/** The decks of a cohort that follow one schedule, and so share its outcome. */
export interface DeckClass {
  readonly cohort: Cohort;
  readonly actions: readonly number[];
  readonly decks: number[];
}

export function classesOf({ groups }: Stock, schedules: Schedules): DeckClass[] {
  const known = new Map<Cohort, Map<string, DeckClass>>();
  const classes: DeckClass[] = [];
  schedules.forEach((actions, deck) => {
    const { cohort } = groups[deck];
    const ofCohort = cached(known, cohort, () => new Map<string, DeckClass>());
    cached(
      ofCohort,
      String.fromCharCode(...actions),
      () => classes[classes.push({ cohort, actions, decks: [] }) - 1],
    ).decks.push(deck);
  });
  return classes;
}

/** The deck at the start of each year of the horizon and the tail, and then at the end of the last. */
export function courseOf(cohort: Cohort, actions: readonly number[]): Deck[] {
  const { kind } = cohort;
  const course = [startOf(cohort)];
  for (let year = 0; year < kind.evaluator.horizonYears; year++) {
    course.push(kind.newDeck().copy(course[year]));
    kind.evaluator.advance(course[year + 1], year, actions[year] ?? DO_NOTHING);
  }
  return course;
}
