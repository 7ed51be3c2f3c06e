import { NBI_SCALE } from '../../../model/scale';
import { pastPracticeOf } from '../../../model/transition-model';
import type { InspectionHistory, Rival, Split } from '../inputs';
import { type InspectionFit, type PredictionScores } from '../result';
import { inKeyOrder, requireSample, tally, unrepaired } from '../sample';
import { NO_CHANGE, predictor, scorePredictions } from '../scores';
import { ageWarnings, ratingAssumptions, ratingWarnings } from './caveats';
import { evidenceOf, fitFamilies, modelOfWear, trySplits } from './families';
import { fallChances } from './intervals';
import { HORIZONS, RatingSeries, type Span } from './spans';
import { summarise } from './summary';

interface RatingOptions {
  readonly holdOutShare: number;
  readonly seed: number;
  readonly families: readonly Split[];
  readonly rivals: readonly Rival[];
}

/** Chains on the deck ratings themselves. The scores are of the matrices for all the decks, whatever families are kept. */
export function fitRatings(
  histories: readonly InspectionHistory[],
  { holdOutShare, seed, families, rivals }: RatingOptions,
  onProgress: (share: number) => void,
): InspectionFit {
  const series = inKeyOrder(histories).map((history) => new RatingSeries(history));
  const decksOf = (spansOf: (one: RatingSeries, index: number) => Span[]): Span[][] =>
    series.map(spansOf).filter((spans) => spans.length);
  const successive = decksOf((one) => one.successive());
  const sample = tally(histories.length, successive);
  requireSample(sample, 'NBI deck ratings in two years');
  const allSteps = series.map((one) => one.steps());
  const steps = unrepaired(allSteps);
  // Where every two-year step holds a repair, the single years are all that there is.
  const wear = steps.length ? steps : unrepaired(successive);
  const practice = decksOf((one, index) => [...allSteps[index], ...one.reaches()]);
  const evidence = evidenceOf(wear, practice);
  const { root, ...fitted } = fitFamilies(evidence, families, seed);
  // Age is tried even unasked: without it, an old deck is planned as if it wore like a new one of its rating.
  const [unasked] = families.includes('AGE') ? [] : trySplits(evidence, ['AGE'], seed);
  onProgress(0.4);
  const probabilities = fallChances(wear, root.chain, fitted.tpm, seed);
  onProgress(0.6);

  const [wearing, repairing] = [false, true].map((withRepairs) => [
    evidence.heldOut([], withRepairs),
    NO_CHANGE,
    ...rivals.map(({ name, model }) => ({ name, predict: predictor((withRepairs && pastPracticeOf(model)) || model) })),
  ]);
  const [validation, validationWithRepairs]: PredictionScores[][] = [[], []];
  for (const [index, years] of [null, ...HORIZONS].entries()) {
    const decks = years === null ? successive : decksOf((one) => one.ahead(years));
    validation.push(...scorePredictions(unrepaired(decks), wearing, { scale: NBI_SCALE, seed, years }));
    validationWithRepairs.push(...scorePredictions(decks, repairing, { scale: NBI_SCALE, seed, years }));
    onProgress(0.7 + (0.3 * index) / HORIZONS.length);
  }

  const found = { ...fitted, probabilities, validation, validationWithRepairs, counts: sample.counts };
  return {
    model: modelOfWear(fitted),
    probabilities,
    ratings: { ...fitted, summary: summarise(found) },
    logLikelihood: root.chain.logLikelihood,
    counts: sample.counts,
    validation,
    validationWithRepairs,
    warnings: [...ratingWarnings(found, series, successive, holdOutShare), ...ageWarnings(unasked)],
    assumptions: ratingAssumptions(found, series),
  };
}
