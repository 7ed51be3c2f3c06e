import { z } from 'zod';
import type { TransitionModel } from '../../model/transition-model';
import { fieldError } from '../../plumbing/errors';
import { parseInput } from '../../plumbing/validation';
import { assumptionsOf, probabilityWarnings, sampleWarnings, validationWarnings } from './caveats';
import { estimate } from './estimate';
import type { FitOptions, InspectionHistory } from './inputs';
import { fitOptionsShape, MAX_FITTED_BRIDGES, MAX_FITTED_INSPECTIONS, MAX_RIVALS } from './inputs';
import { Likelihood, tpmOf } from './likelihood';
import type { FitCounts, InspectionFit } from './result';
import { sampleOf, unrepaired } from './sample';
import { scorePredictions } from './scores';
import { withIntervals } from './uncertainty';

/** One yearly matrix for a group of bridges, by maximum likelihood. `onProgress` gets a share from 0 to 1. */
export function fitTransitionModel(
  histories: readonly InspectionHistory[],
  { rivals = [], ...options }: FitOptions = {},
  onProgress: (share: number) => void = () => {},
): InspectionFit {
  const { holdOutShare, seed } = parseInput(z.object(fitOptionsShape), options);
  const inspections = histories.reduce((sum, history) => sum + history.inspections.length, 0);
  checkLimit('bridges', histories.length, MAX_FITTED_BRIDGES, 'bridges');
  checkLimit('bridges', inspections, MAX_FITTED_INSPECTIONS, 'inspections');
  checkLimit('rivals', rivals.length, MAX_RIVALS, 'rivals');

  const sample = sampleOf(histories, holdOutShare, seed);
  if (sample.fitted.length === 0) throw fieldError('bridges', `there is nothing to fit: ${whyNothing(sample.counts)}`);
  const likelihood = new Likelihood(sample.fitted);
  const found = estimate(likelihood, (share) => onProgress(0.1 + 0.7 * share));
  const probabilities = withIntervals(likelihood, found);
  onProgress(0.85);
  const model: TransitionModel = { indexedBy: 'PLAN_YEAR', tpms: [tpmOf(found.moves)] };
  const validation = scorePredictions(unrepaired(sample.heldOut), model, rivals);
  const fit = {
    model,
    probabilities,
    logLikelihood: likelihood.at(found.moves),
    counts: sample.counts,
    validation,
    validationWithRepairs: scorePredictions(sample.heldOut, model, rivals),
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

function whyNothing({ bridgesGiven, bridgesWithoutPair, bridgesRepaired, bridgesHeldOut }: FitCounts): string {
  if (bridgesGiven === 0) return 'no bridge is chosen';
  const reasons = [
    [bridgesWithoutPair, 'without inspections in two years on one scale (import another year)'],
    [bridgesRepaired, 'rebuilt or improved between inspections'],
    [bridgesHeldOut, 'held out (lower holdOutShare)'],
  ] as const;
  return `of ${bridgesGiven} chosen, ${reasons.flatMap(([count, why]) => (count > 0 ? `${count} ${why}` : [])).join(', ')}`;
}
