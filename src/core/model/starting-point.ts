import type { InspectionScale } from './inspection';
import { ageThroughWork, type DoneWork } from './past-work';
import { classSharesOf, CORROSION_SCALE, isRated, NBI_SCALE, sameScale, stateOfRating, type Scale } from './scale';
import { pureState, type State } from './states';
import { ageState, type TransitionModel } from './transition-model';

export const STATE_SOURCES = ['GIVEN', 'OBSERVED', 'MODELLED', 'NEW_DECK'] as const;
export type StateSource = (typeof STATE_SOURCES)[number];

export interface Condition {
  readonly year: number;
  readonly stateProbabilities: State;
  /** Set when the state was mapped from another scale. */
  readonly assumption?: string | null;
}

/** A condition as it is stored: on the corrosion scale, beside what the inspector recorded. */
export interface RecordedCondition extends Condition {
  readonly scale?: InspectionScale;
  readonly rating?: string | null;
}

/** Those that can be put on `scale`. On the NBI scale a rating is the state itself, so nothing is assumed. */
export function conditionsOn(scale: Scale, recorded: readonly RecordedCondition[]): readonly Condition[] {
  if (sameScale(scale, CORROSION_SCALE)) return recorded;
  if (!isRated(scale)) return [];
  return recorded
    .filter((condition) => condition.scale === 'NBI' && /^\d$/.test(condition.rating ?? ''))
    .map(({ year, rating }) => ({
      year,
      stateProbabilities: pureState(scale.states.length, stateOfRating(Number(rating))),
    }));
}

export interface DeckHistory {
  /** The last reconstruction, else the year built. */
  readonly deckYear: number | null;
  /** Latest first. */
  readonly conditions: readonly Condition[];
  /** This deck's own state curves, by age. They are truer than matrices, which carry a floor or a poor fit. */
  readonly modelledStates?: readonly State[];
  /** The work done on this deck before the start year, oldest first. */
  readonly done?: readonly DoneWork[];
}

/** Where a deck stands in plan year 0, and how that is known. */
export interface StartingPoint {
  readonly initialState: State;
  readonly source: StateSource;
  readonly deckAge: number;
  readonly condition?: Condition;
  readonly warnings: readonly string[];
}

/** In order: the given state; the latest condition, aged; a new deck aged from its year; a new deck. */
export function findStartingPoint(
  { deckYear, conditions, modelledStates, done = [] }: DeckHistory,
  model: TransitionModel,
  startYear: number,
  given?: State,
): StartingPoint {
  const built = deckYear !== null && deckYear <= startYear;
  const deckAge = built ? startYear - deckYear : 0;
  const warnings: string[] = [];
  if (!built && model.indexedBy === 'DECK_AGE' && model.tpms.length > 1) {
    warnings.push(`The transition model goes by deck age, but the deck has no age in ${startYear}; age 0 is assumed.`);
  }
  if (given) return { initialState: given, source: 'GIVEN', deckAge, warnings };

  const newDeck = pureState(model.tpms[0].length, 0);
  const aged = (state: State, years: number): State =>
    done.length && years
      ? ageThroughWork(model, state, { fromAge: deckAge - years, fromYear: startYear - years, toYear: startYear }, done)
      : ageState(model, state, deckAge - years, years);

  if (conditions.length && conditions[0].year > startYear) {
    warnings.push(`The condition of ${conditions[0].year} is after the start year ${startYear} and is not used.`);
  }
  const condition = conditions.find(({ year }) => year <= startYear);
  if (condition && built && condition.year < deckYear) {
    warnings.push(`The condition of ${condition.year} is of the deck before that of ${deckYear} and is not used.`);
  } else if (condition) {
    const initialState = aged(condition.stateProbabilities, startYear - condition.year);
    return { initialState, source: 'OBSERVED', deckAge, condition, warnings };
  }

  if (built) {
    warnings.push(
      `No inspection gives the initial state: it is modelled as a new deck of ${deckYear}, ` +
        `aged ${deckAge} years to ${startYear} with ${done.length ? 'only its recorded work' : 'no repairs'}.`,
    );
    const initialState = (done.length ? undefined : modelledStates?.[deckAge]) ?? aged(newDeck, deckAge);
    return { initialState, source: 'MODELLED', deckAge, warnings };
  }
  warnings.push(`The bridge has no condition and no deck year up to ${startYear}, so a new deck is assumed.`);
  return { initialState: newDeck, source: 'NEW_DECK', deckAge, warnings };
}

/** Twice the usual interval between inspections. */
export const STALE_YEARS = 4;

export const isStale = ({ condition }: StartingPoint, startYear: number): boolean =>
  condition !== undefined && startYear - condition.year > STALE_YEARS;

/** On the NBI scale: a rating so old that the model, more than the inspector, decides the first work. */
export function staleWarnings(start: StartingPoint, startYear: number): string[] {
  const { condition, initialState } = start;
  if (!condition || !isStale(start, startYear)) return [];
  const rating = NBI_SCALE.states[condition.stateProbabilities.indexOf(1)];
  const chances = Object.entries(classSharesOf({ scale: NBI_SCALE }, initialState))
    .map(([name, share]) => `${Math.round(100 * (share ?? 0))} % ${name}`)
    .join(', ');
  return [
    `The latest deck rating, ${rating}, is of ${condition.year}. Aged to ${startYear}, the chances are ${chances}. ` +
      'Enter a newer rating before you programme any work.',
  ];
}
