import { NEW_DECK_STATE, type State, type Tpm } from '../../model/states';
import { ageState, NO_DETERIORATION, type TransitionModel } from '../../model/transition-model';
import type { Rival } from './inputs';
import { shareAfter } from './likelihood';
import type { Pair } from './pairs';
import { FIT_NAME, NO_CHANGE_NAME, type PredictionScores } from './result';
import { countPairs, type Decks } from './sample';
import { Z_95 } from './uncertainty';

/** Ages a deck as a plan does between its last inspection and the start year. */
function predictor(model: TransitionModel): (pair: Pair) => State {
  const spans = new Map<string, Tpm>();
  const lastAge = model.indexedBy === 'DECK_AGE' ? model.tpms.length - 1 : 0;
  return ({ before, deckAge, years }) => {
    const age = Math.min(deckAge ?? 0, lastAge);
    const key = `${age} ${years}`;
    const span = spans.get(key) ?? NO_DETERIORATION.tpms[0].map((state) => ageState(model, state, age, years));
    spans.set(key, span);
    return NEW_DECK_STATE.map((_, to) => shareAfter(before, span, to));
  };
}

/** Sums over all pairs; the ranked probability score is kept by bridge. */
function sumErrors(decks: Decks, model: TransitionModel) {
  const predict = predictor(model);
  const sums = { brier: 0, absolute: 0, predicted: [0, 0, 0, 0], observed: [0, 0, 0, 0] };
  const ranked = decks.map((pairs) => {
    let squares = 0;
    for (const pair of pairs) {
      let [cumulative, expectedState] = [0, 0];
      predict(pair).forEach((share, state) => {
        const error = share - pair.after[state];
        cumulative += error;
        expectedState += (state + 1) * error;
        if (state < 3) squares += cumulative ** 2;
        sums.brier += error ** 2;
        sums.predicted[state] += share;
        sums.observed[state] += pair.after[state];
      });
      sums.absolute += Math.abs(expectedState);
    }
    return squares / 3;
  });
  return { ...sums, ranked };
}

const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

/** Squared errors, not logarithms: "no change" gives probability 0 to much that happens. */
export function scorePredictions(decks: Decks, fit: TransitionModel, rivals: readonly Rival[]): PredictionScores[] {
  const [bridges, pairs] = [decks.length, countPairs(decks)];
  if (bridges === 0) return [];
  const models = [{ name: FIT_NAME, model: fit }, { name: NO_CHANGE_NAME, model: NO_DETERIORATION }, ...rivals];
  const errors = models.map(({ model }) => sumErrors(decks, model));
  return errors.map(({ ranked, brier, absolute, predicted, observed }, index) => {
    // Paired, and by bridge: both models meet the same decks.
    const gaps = ranked.map((score, bridge) => score - errors[0].ranked[bridge]);
    const gap = total(gaps) / pairs;
    const squares = total(gaps.map((own, bridge) => (own - gap * decks[bridge].length) ** 2));
    const margin = bridges > 1 ? (Z_95 * Math.sqrt((squares * bridges) / (bridges - 1))) / pairs : null;
    return {
      name: models[index].name,
      bridges,
      pairs,
      rankedProbabilityScore: total(ranked) / pairs,
      scoreAboveFit: gap,
      scoreAboveFitLow: margin === null ? null : gap - margin,
      scoreAboveFitHigh: margin === null ? null : gap + margin,
      brierScore: brier / pairs,
      meanAbsoluteError: absolute / pairs,
      predictedShares: predicted.map((sum) => sum / pairs),
      observedShares: observed.map((sum) => sum / pairs),
    };
  });
}
