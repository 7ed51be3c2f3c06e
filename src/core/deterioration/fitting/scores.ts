import { isRated, type Scale } from '../../model/scale';
import { identityMatrix, type State } from '../../model/states';
import { ageState, type TransitionModel } from '../../model/transition-model';
import { cached } from '../../plumbing/cached';
import type { Pair } from './pairs';
import { resamples, spanOf } from './resampling';
import { NO_CHANGE_NAME, type PredictionScores } from './result';
import { countPairs } from './sample';
import { Z_95 } from './uncertainty';

export interface Forecaster<Of extends Pair = Pair> {
  readonly name: string;
  readonly predict: (pair: Of) => Readonly<State>;
}

export const NO_CHANGE: Forecaster = { name: NO_CHANGE_NAME, predict: ({ before }) => before };

/** Ages a deck as a plan does between its last inspection and the start year. */
export function predictor(model: TransitionModel): Forecaster['predict'] {
  const spans = new Map<number, State[]>();
  const lastAge = model.indexedBy === 'DECK_AGE' ? model.tpms.length - 1 : 0;
  return ({ before, deckAge, years }) => {
    const age = Math.min(deckAge ?? 0, lastAge);
    const span = cached(spans, years * (lastAge + 1) + age, () =>
      identityMatrix(before.length).map((state) => ageState(model, state, age, years)),
    );
    // A rating is one state, and most forecasts are of ratings.
    const only = before.indexOf(1);
    return span[only] ?? before.map((_, to) => before.reduce((sum, share, from) => sum + share * span[from][to], 0));
  };
}

/** Sums over all pairs; the ranked probability score is kept by bridge. */
function sumErrors<Of extends Pair>(decks: readonly (readonly Of[])[], { predict }: Forecaster<Of>, scale: Scale) {
  const last = scale.states.length - 1;
  // On ratings the sum is kept, so that the score of "no change" is the mean change of rating.
  const divisor = isRated(scale) ? 1 : last;
  const sums = { brier: 0, absolute: 0, predicted: scale.states.map(() => 0), observed: scale.states.map(() => 0) };
  const ranked = decks.map((pairs) => {
    let squares = 0;
    for (const pair of pairs) {
      let [cumulative, expectedState] = [0, 0];
      predict(pair).forEach((share, state) => {
        const error = share - pair.after[state];
        cumulative += error;
        expectedState += (state + 1) * error;
        if (state < last) squares += cumulative ** 2;
        sums.brier += error ** 2;
        sums.predicted[state] += share;
        sums.observed[state] += pair.after[state];
      });
      sums.absolute += Math.abs(expectedState);
    }
    return squares / divisor;
  });
  return { ...sums, ranked };
}

const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

const SKILL_RESAMPLES = 500;

/** For each model, its skill against the second in each resampling of the bridges. */
function resampledSkills(scores: readonly (readonly number[])[], seed: number): number[][] {
  const skills = scores.map((): number[] => []);
  for (const times of resamples(scores[0].length, SKILL_RESAMPLES, seed)) {
    const sums = scores.map((own) => own.reduce((sum, score, bridge) => sum + score * times[bridge], 0));
    if (sums[1] > 0) sums.forEach((sum, index) => skills[index].push(1 - sum / sums[1]));
  }
  return skills;
}

/**
 * The first forecaster is the fit, and skill is measured against the second.
 * Squared errors, not logarithms: "no change" gives probability 0 to much that happens.
 */
export function scorePredictions<Of extends Pair>(
  decks: readonly (readonly Of[])[],
  forecasters: readonly Forecaster<Of>[],
  { scale, seed, years = null }: { scale: Scale; seed: number; years?: number | null },
): PredictionScores[] {
  const [bridges, pairs] = [decks.length, countPairs(decks)];
  if (bridges === 0) return [];
  const errors = forecasters.map((forecaster) => sumErrors(decks, forecaster, scale));
  const reference = total(errors[1].ranked);
  const skills = resampledSkills(
    errors.map(({ ranked }) => ranked),
    seed,
  );
  const failed = (sums: number[]): number => total(sums.slice(-scale.failedStates)) / pairs;
  return errors.map(({ ranked, brier, absolute, predicted, observed }, index) => {
    // Paired, and by bridge: both models meet the same decks.
    const gaps = ranked.map((score, bridge) => score - errors[0].ranked[bridge]);
    const gap = total(gaps) / pairs;
    const squares = total(gaps.map((own, bridge) => (own - gap * decks[bridge].length) ** 2));
    const margin = bridges > 1 ? (Z_95 * Math.sqrt((squares * bridges) / (bridges - 1))) / pairs : null;
    const [skillLow, skillHigh] = bridges > 1 && skills[index].length ? spanOf(skills[index]) : [null, null];
    return {
      name: forecasters[index].name,
      bridges,
      pairs,
      years,
      rankedProbabilityScore: total(ranked) / pairs,
      scoreAboveFit: gap,
      scoreAboveFitLow: margin === null ? null : gap - margin,
      scoreAboveFitHigh: margin === null ? null : gap + margin,
      skill: reference > 0 ? 1 - total(ranked) / reference : null,
      skillLow,
      skillHigh,
      brierScore: brier / pairs,
      meanAbsoluteError: absolute / pairs,
      predictedShares: predicted.map((sum) => sum / pairs),
      observedShares: observed.map((sum) => sum / pairs),
      predictedFailed: failed(predicted),
      observedFailed: failed(observed),
    };
  });
}
