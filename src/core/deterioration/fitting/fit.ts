import { z } from 'zod';
import { CORROSION_SCALE } from '../../model/scale';
import type { TransitionModel } from '../../model/transition-model';
import { fieldError } from '../../plumbing/errors';
import { parseInput } from '../../plumbing/validation';
import { assumptionsOf, probabilityWarnings, sampleWarnings, validationWarnings } from './caveats';
import { estimate } from './estimate';
import type { FitOptions, InspectionHistory } from './inputs';
import {
  fitOptionsShape,
  MAX_FITTED_BRIDGES,
  MAX_FITTED_INSPECTIONS,
  MAX_FITTED_RATINGS,
  MAX_RIVALS,
  requireFittable,
} from './inputs';
import { Likelihood, tpmOf } from './likelihood';
import { fitRatings } from './ratings/fit';
import { FIT_NAME, type InspectionFit } from './result';
import { requireSample, sampleOf, unrepaired, type Decks } from './sample';
import { NO_CHANGE, predictor, scorePredictions } from './scores';
import { withIntervals } from './uncertainty';

/** A transition model for a group of bridges, by maximum likelihood. `onProgress` gets a share from 0 to 1. */
export function fitTransitionModel(
  histories: readonly InspectionHistory[],
  { rivals = [], scale, ...options }: FitOptions = {},
  onProgress: (share: number) => void = () => {},
): InspectionFit {
  const { holdOutShare, seed, families } = parseInput(z.object(fitOptionsShape), options);
  requireFittable(scale, families);
  const inspections = histories.reduce((sum, history) => sum + history.inspections.length, 0);
  checkLimit('bridges', histories.length, MAX_FITTED_BRIDGES, 'bridges');
  checkLimit('bridges', inspections, scale ? MAX_FITTED_RATINGS : MAX_FITTED_INSPECTIONS, 'inspections');
  checkLimit('rivals', rivals.length, MAX_RIVALS, 'rivals');
  if (scale) return fitRatings(histories, { holdOutShare, seed, families, rivals }, onProgress);

  const sample = sampleOf(histories, holdOutShare, seed);
  requireSample(sample, 'inspections in two years on one scale');
  const likelihood = new Likelihood(sample.fitted);
  const found = estimate(likelihood, (share) => onProgress(0.1 + 0.7 * share));
  const probabilities = withIntervals(likelihood, found);
  onProgress(0.85);
  const model: TransitionModel = { indexedBy: 'PLAN_YEAR', tpms: [tpmOf(found.moves)] };
  const [fitted, ...others] = [{ name: FIT_NAME, model }, ...rivals].map((one) => ({
    name: one.name,
    predict: predictor(one.model),
  }));
  const score = (decks: Decks) =>
    scorePredictions(decks, [fitted, NO_CHANGE, ...others], { scale: CORROSION_SCALE, seed });
  const validation = score(unrepaired(sample.heldOut));
  const fit = {
    model,
    probabilities,
    logLikelihood: likelihood.at(found.moves),
    counts: sample.counts,
    validation,
    validationWithRepairs: score(sample.heldOut),
    warnings: [
      ...probabilityWarnings(probabilities),
      ...sampleWarnings(sample, histories),
      ...validationWarnings(sample, validation, holdOutShare, rivals),
    ],
    assumptions: assumptionsOf(sample),
  };
  onProgress(1);
  return fit;
}

function checkLimit(field: string, count: number, limit: number, things: string): void {
  if (count > limit) throw fieldError(field, `a fit takes at most ${limit} ${things}, not ${count}`, 'LIMIT_EXCEEDED');
}
