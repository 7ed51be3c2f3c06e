import { quote } from '../plumbing/validation';
import { Evaluator } from './evaluator';
import { entryAt, MAX_PAST_WORK, type Problem } from './problem';
import { sameName } from './scale';
import type { State } from './states';
import { normalised, type TransitionModel } from './transition-model';
import type { Treatment } from './treatment';

/** A line of a bridge's history. It names its treatment, since letters belong to one version of one cost table. */
export interface RecordedWork {
  readonly year: number;
  readonly treatment: string;
}

export interface DoneWork {
  /** A calendar year. */
  readonly year: number;
  readonly treatment: Treatment;
}

export const findTreatment = <One extends Pick<Treatment, 'name' | 'code'>>(
  treatments: readonly One[],
  name: string,
): One | undefined => treatments.find((one) => sameName(one.name, name)) ?? treatments.find((one) => one.code === name);

const listed = (work: readonly RecordedWork[]): string =>
  work.map(({ year, treatment }) => `${quote(treatment)} of ${year}`).join(', ');

/**
 * What a history means for a plan: the work done on today's deck, oldest first, and that deck's year, which a recorded
 * replacement may make later than the inventory's.
 */
export function workOnDeck(
  history: readonly RecordedWork[],
  treatments: readonly Treatment[],
  statedDeckYear: number | null,
  startYear: number,
): { done: DoneWork[]; deckYear: number | null; warnings: string[] } {
  const isReplacement = ({ treatment }: DoneWork): number => Number(treatment.kind === 'REPLACEMENT');
  const past = history.filter(({ year }) => year < startYear);
  const matched = past
    .flatMap(({ year, treatment: name }) => {
      const treatment = findTreatment(treatments, name);
      return treatment ? [{ year, treatment }] : [];
    })
    .filter(
      (work, index, all) =>
        all.findIndex((one) => one.year === work.year && one.treatment === work.treatment) === index,
    )
    // Within a year the deck comes first, and the work with the longest wait, which is the heaviest, has the last word.
    .sort(
      (a, b) => a.year - b.year || isReplacement(b) - isReplacement(a) || a.treatment.waitYears - b.treatment.waitYears,
    );
  const stated = statedDeckYear !== null && statedDeckYear <= startYear ? statedDeckYear : -Infinity;
  const since = Math.max(stated, matched.findLast(isReplacement)?.year ?? -Infinity);
  const unknown = past.filter(({ year, treatment }) => year > since && !findTreatment(treatments, treatment));
  const later = history.filter(({ year }) => year >= startYear);
  return {
    done: matched.filter(({ year }) => year >= since).slice(-MAX_PAST_WORK),
    deckYear: since > stated ? since : statedDeckYear,
    warnings: [
      unknown.length && `Past work that is no treatment of the cost table is not counted: ${listed(unknown)}.`,
      later.length &&
        `Work recorded for ${startYear} or later is not counted: ${listed(later)}. Commit it, or start the plan after it.`,
    ].filter((warning) => warning !== 0),
  };
}

export const asPastWork = (done: readonly DoneWork[], startYear: number): NonNullable<Problem['pastWork']> =>
  done.map(({ year, treatment }) => ({ year: year - startYear, action: treatment.code }));

/** As `ageState`, through the effects and the protection of the work done. An inspection comes before its year's work. */
export function ageThroughWork(
  model: TransitionModel,
  state: State,
  { fromAge, fromYear, toYear }: { fromAge: number; fromYear: number; toYear: number },
  done: readonly DoneWork[],
): State {
  const treatments = [...new Set(done.map(({ treatment }) => treatment))];
  const years = toYear - fromYear;
  const ageIn = (year: number): number => (model.indexedBy === 'DECK_AGE' ? Math.max(fromAge + year, 0) : 0);
  const evaluator = new Evaluator({
    ...{ deckArea: 1, discountRates: [0], inflationRate: 0, treatments },
    horizonYears: years,
    initialState: state,
    tpms: Array.from({ length: years }, (_, year) => entryAt(model.tpms, ageIn(year))),
    pastWork: asPastWork(
      done.filter(({ year }) => year < fromYear),
      fromYear,
    ),
  });
  const deck = evaluator.start();
  for (let year = 0; year < years; year++) {
    for (const work of done)
      if (work.year === fromYear + year) evaluator.treat(deck, year, 1 + treatments.indexOf(work.treatment));
    evaluator.wear(deck, year);
  }
  return normalised(deck.q);
}
