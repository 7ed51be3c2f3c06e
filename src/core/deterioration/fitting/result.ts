import type { State, Tpm } from '../../model/states';
import type { TransitionModel } from '../../model/transition-model';
import type { Split } from './inputs';

export const FIT_NAME = 'fit';
export const NO_CHANGE_NAME = 'no change';

export interface FittedProbability {
  /** From 1. */
  readonly fromState: number;
  readonly toState: number;
  /** On ratings, the rating that `fromState` is. */
  readonly rating?: number;
  /** Of moving on in one year; on ratings, by one state or more. */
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
  /** How far ahead each forecast is; null for the next inspection, whenever it came. */
  readonly years: number | null;
  /** Squared errors of the cumulative shares: their mean on the corrosion scale, and their sum on ratings. */
  readonly rankedProbabilityScore: number;
  /** This ranked probability score less the fit's: above 0, the fit is better. */
  readonly scoreAboveFit: number;
  /** The 95 % interval of that difference; null with one bridge. */
  readonly scoreAboveFitLow: number | null;
  readonly scoreAboveFitHigh: number | null;
  /** The share of the score of "no change" that this model saves; null if nothing changed. */
  readonly skill: number | null;
  /** Its 95 % interval, from resampling the bridges; null with one bridge. */
  readonly skillLow: number | null;
  readonly skillHigh: number | null;
  /** The summed squared error of the shares, 0 to 2. */
  readonly brierScore: number;
  /** Of the expected state, in states. */
  readonly meanAbsoluteError: number;
  /** Mean shares in each state at the later inspection. */
  readonly predictedShares: State;
  readonly observedShares: State;
  /** The same in the failed states: spalled, or poor. */
  readonly predictedFailed: number;
  readonly observedFailed: number;
}

/** The wear of some decks, on ratings. Matrices are yearly, best rating first. */
export interface Wear {
  /** With no work. */
  readonly tpm: Tpm;
  /** With the owner's repairs so far. */
  readonly tpmWithRepairs: number[][];
  /** In place of `tpm` from each age on; empty unless a split by age was kept. */
  readonly byAge: readonly { readonly fromAge: number; readonly tpm: Tpm }[];
}

/** Its decks have this protection and owner; null is any. */
export interface DeckFamily extends Wear {
  readonly name: string;
  readonly deckProtection: string | null;
  readonly owner: string | null;
  readonly bridges: number;
}

export interface SplitTrial {
  readonly by: Split;
  readonly kept: boolean;
  /** The share of the score on unrepaired held-out decks that it saves, over the splits kept before it. */
  readonly gain: number | null;
  readonly gainLow: number | null;
  readonly gainHigh: number | null;
}

export interface RatingFit extends Wear {
  readonly splits: readonly SplitTrial[];
  /** Narrowest first: a deck belongs to the first that holds it, and otherwise takes the whole's model. */
  readonly families: readonly DeckFamily[];
  /** The findings, a sentence or two each. */
  readonly summary: readonly string[];
}

export interface InspectionFit {
  /** Fitted to the bridges that were not held out. */
  readonly model: TransitionModel;
  /** From each state but the last. */
  readonly probabilities: readonly FittedProbability[];
  /** Set on the NBI scale. */
  readonly ratings?: RatingFit;
  readonly logLikelihood: number;
  readonly counts: FitCounts;
  /** On held-out pairs with no sign of repair: the fit, "no change", then each rival, for each of `years`. Empty if there is none. */
  readonly validation: readonly PredictionScores[];
  /** The same on all held-out pairs, rebuilt and improved ones too. */
  readonly validationWithRepairs: readonly PredictionScores[];
  readonly warnings: readonly string[];
  readonly assumptions: readonly string[];
}
