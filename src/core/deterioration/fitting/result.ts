import type { State } from '../../model/states';
import type { TransitionModel } from '../../model/transition-model';

export const FIT_NAME = 'fit';
export const NO_CHANGE_NAME = 'no change';

export interface FittedProbability {
  /** 1 to 3. */
  readonly fromState: number;
  readonly toState: number;
  /** Of moving on in one year. */
  readonly probability: number;
  /** Null where the probability is 0 or 1, or the data cannot tell it. */
  readonly standardError: number | null;
  /** The 95 % interval. */
  readonly low: number;
  readonly high: number;
  /** False if the data say nothing of it, so that `probability` only stands in. */
  readonly identified: boolean;
}

/** A pair is two successive inspections of one bridge on one scale. */
export interface FitCounts {
  /** The sum of the next four. */
  readonly bridgesGiven: number;
  readonly bridgesUsed: number;
  readonly bridgesHeldOut: number;
  /** Left out: no two years on one scale. */
  readonly bridgesWithoutPair: number;
  /** Left out: not held out, but rebuilt or improved in every pair. */
  readonly bridgesRepaired: number;
  /** The sum of the next five. */
  readonly pairsFound: number;
  readonly pairsUsed: number;
  /** Repaired ones included. */
  readonly pairsHeldOut: number;
  /** Left out of the fit: the deck was rebuilt between the two inspections. */
  readonly pairsRebuilt: number;
  /** Left out of the fit: the deck improved, so it was taken as repaired. */
  readonly pairsImproved: number;
  /** Left out: a more telling scale covers some of the same years. */
  readonly pairsOverlapping: number;
}

/** How one model predicts the later inspection of each held-out pair from the earlier. Lower scores are better. */
export interface PredictionScores {
  /** "fit", "no change" or a rival's name. */
  readonly name: string;
  readonly bridges: number;
  readonly pairs: number;
  /** The mean squared error of the three cumulative shares, 0 to 1. */
  readonly rankedProbabilityScore: number;
  /** This ranked probability score less the fit's: above 0, the fit is better. */
  readonly scoreAboveFit: number;
  /** The 95 % interval of that difference; null with one bridge. */
  readonly scoreAboveFitLow: number | null;
  readonly scoreAboveFitHigh: number | null;
  /** The summed squared error of the four shares, 0 to 2. */
  readonly brierScore: number;
  /** Of the expected state, in states. */
  readonly meanAbsoluteError: number;
  /** Mean shares in states 1 to 4 at the later inspection. */
  readonly predictedShares: State;
  readonly observedShares: State;
}

export interface InspectionFit {
  /** Fitted to the bridges that were not held out. */
  readonly model: TransitionModel;
  /** 1 to 2, 2 to 3 and 3 to 4. */
  readonly probabilities: readonly FittedProbability[];
  readonly logLikelihood: number;
  readonly counts: FitCounts;
  /** On held-out pairs with no sign of repair: the fit, "no change", then each rival. Empty if there is none. */
  readonly validation: readonly PredictionScores[];
  /** The same on all held-out pairs, rebuilt and improved ones too. */
  readonly validationWithRepairs: readonly PredictionScores[];
  readonly warnings: readonly string[];
  readonly assumptions: readonly string[];
}
