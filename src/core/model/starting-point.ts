import { NEW_DECK_STATE, type State } from './problem';
import { ageState, type TransitionModel } from './transition-model';

export const STATE_SOURCES = ['GIVEN', 'OBSERVED', 'MODELLED', 'NEW_DECK'] as const;
export type StateSource = (typeof STATE_SOURCES)[number];

export interface Condition {
  readonly year: number;
  readonly stateProbabilities: State;
  /** Set when the state was mapped from another scale. */
  readonly assumption?: string | null;
}

export interface DeckHistory {
  /** The last reconstruction, else the year built. */
  readonly deckYear: number | null;
  /** Latest first. */
  readonly conditions: readonly Condition[];
  /** This deck's own state curves, by age. They are truer than matrices, which carry a floor or a poor fit. */
  readonly modelledStates?: readonly State[];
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
  { deckYear, conditions, modelledStates }: DeckHistory,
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

  if (conditions.length && conditions[0].year > startYear) {
    warnings.push(`The condition of ${conditions[0].year} is after the start year ${startYear} and is not used.`);
  }
  const condition = conditions.find(({ year }) => year <= startYear);
  if (condition && built && condition.year < deckYear) {
    warnings.push(`The condition of ${condition.year} is of the deck before that of ${deckYear} and is not used.`);
  } else if (condition) {
    const years = startYear - condition.year;
    const initialState = ageState(model, condition.stateProbabilities, deckAge - years, years);
    return { initialState, source: 'OBSERVED', deckAge, condition, warnings };
  }

  if (built) {
    warnings.push(
      `No inspection gives the initial state: it is modelled as a new deck of ${deckYear}, ` +
        `aged ${deckAge} years to ${startYear} with no repairs.`,
    );
    const initialState = modelledStates?.[deckAge] ?? ageState(model, NEW_DECK_STATE, 0, deckAge);
    return { initialState, source: 'MODELLED', deckAge, warnings };
  }
  warnings.push(`The bridge has no condition and no deck year up to ${startYear}, so a new deck is assumed.`);
  return { initialState: NEW_DECK_STATE, source: 'NEW_DECK', deckAge, warnings };
}
