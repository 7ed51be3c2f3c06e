import { findStartingPoint, type DeckHistory, type StartingPoint } from './starting-point';
import type { State } from './states';
import { matricesFor, stateCurves, type TransitionModel } from './transition-model';

/** A deck at the end of each of `years` years from `startYear`, as `model` alone takes it on from its history. */
export function forecastDeck(
  history: DeckHistory,
  model: TransitionModel,
  startYear: number,
  years: number,
): { start: StartingPoint; states: State[] } {
  const start = findStartingPoint(history, model, startYear);
  return { start, states: stateCurves(matricesFor(model, start.deckAge, years), years, start.initialState).slice(1) };
}
