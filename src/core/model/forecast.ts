import { findStartingPoint, type DeckHistory, type StartingPoint } from './starting-point';
import type { State } from './states';
import { ageState, type TransitionModel } from './transition-model';

/** A deck at the end of each of `years` years from `startYear`, as `model` alone takes it on from its history. */
export function forecastDeck(
  history: DeckHistory,
  model: TransitionModel,
  startYear: number,
  years: number,
): { start: StartingPoint; states: State[] } {
  const start = findStartingPoint(history, model, startYear);
  const first = model.indexedBy === 'DECK_AGE' ? start.deckAge : 0;
  // From the start year on, a list by plan year is followed just as one by age is.
  const inOrder: TransitionModel = { ...model, indexedBy: 'DECK_AGE' };
  let state = start.initialState;
  return {
    start,
    states: Array.from({ length: years }, (_, year) => (state = ageState(inOrder, state, first + year, 1))),
  };
}
