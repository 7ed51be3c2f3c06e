import { Ctx, Field, Float, Int, ObjectType, Root } from 'type-graphql';
import type { Split } from '../../../core/deterioration/fitting/inputs';
import { versionsById } from '../../../services/datasets/versions';
import { outputsOf } from '../../../services/jobs/details';
import type { Context } from '../common/context';
import { about, enumOf, maybe, plain } from '../common/describe';
import { TransitionModelType } from '../datasets/transition-model';

export const SplitEnum = enumOf<Split>('FamilySplit', 'A way to split decks into families.', {
  PROTECTION: 'By NBI item 108C, as epoxy-coated bars.',
  OWNER: 'By owner.',
  AGE: 'Under 10 years, 10 to 24, and older. The models then go by deck age.',
});

@ObjectType(
  'FittedProbability',
  plain('The chance of moving on in a year: by one state, or on ratings by one or more.'),
)
class ProbabilityType {
  @Field(() => Int, about('From 1, the best.')) fromState!: number;
  @Field(() => Int, about('The next.')) toState!: number;
  @Field(() => Int, maybe('On ratings, the rating that fromState is.')) rating?: number;
  @Field(() => Float, about('From 0 to 1.')) probability!: number;
  @Field(() => Float, maybe('Of that chance; null where it is 0 or 1, or the data cannot tell it.'))
  standardError?: number;
  @Field(() => Float, about('The low end of its 95 % interval.')) low!: number;
  @Field(() => Float, about('The high end.')) high!: number;
  @Field(() => Boolean, about('False if the data say nothing of it, so that the value only stands in.'))
  identified!: boolean;
}

@ObjectType('FitCounts', plain('What was used. A pair is two successive inspections of one bridge on one scale.'))
class CountsType {
  @Field(() => Int, about('Bridges: the sum of the next four.')) bridgesGiven!: number;
  @Field(() => Int, about('Bridges fitted to.')) bridgesUsed!: number;
  @Field(() => Int, about('Bridges kept for the test.')) bridgesHeldOut!: number;
  @Field(() => Int, about('Bridges left out for having no pair.')) bridgesWithoutPair!: number;
  @Field(() => Int, about('Bridges left out as rebuilt or improved in every pair.')) bridgesRepaired!: number;
  @Field(() => Int, about('Pairs: the sum of the next five.')) pairsFound!: number;
  @Field(() => Int, about('Pairs fitted to.')) pairsUsed!: number;
  @Field(() => Int, about('Pairs kept for the test, repaired ones included.')) pairsHeldOut!: number;
  @Field(() => Int, about('Pairs left out since the deck was rebuilt between them.')) pairsRebuilt!: number;
  @Field(() => Int, about('Pairs left out since the deck improved.')) pairsImproved!: number;
  @Field(() => Int, about('Pairs left out since a more telling scale covers their years.')) pairsOverlapping!: number;
}

@ObjectType(
  'PredictionScores',
  plain("How one model predicts each held-out pair's later inspection from the earlier. Lower is better."),
)
class ScoresType {
  @Field(() => String, about('"fit", "no change", or a rival.')) name!: string;
  @Field(() => Int, about('Bridges scored.')) bridges!: number;
  @Field(() => Int, about('Pairs scored.')) pairs!: number;
  @Field(() => Int, maybe('How many years ahead each forecast is; null for the next inspection, whenever it came.'))
  years?: number;
  @Field(
    () => Float,
    about('Squared errors of the cumulative shares: their mean on the corrosion scale, and their sum on ratings.'),
  )
  rankedProbabilityScore!: number;
  @Field(() => Float, about("That score less the fit's: above 0, the fit is better.")) scoreAboveFit!: number;
  @Field(() => Float, maybe('The low end of the 95 % interval of that difference.')) scoreAboveFitLow?: number;
  @Field(() => Float, maybe('The high end.')) scoreAboveFitHigh?: number;
  @Field(() => Float, maybe('The share of the score of "no change" that it saves; null if nothing changed.'))
  skill?: number;
  @Field(() => Float, maybe('The low end of its 95 % interval, from resampling the bridges.')) skillLow?: number;
  @Field(() => Float, maybe('The high end.')) skillHigh?: number;
  @Field(() => Float, maybe('The share that it expected to be spalled, or poor.')) predictedFailed?: number;
  @Field(() => Float, maybe('The share that was.')) observedFailed?: number;
  @Field(() => Float, about('The summed squared error of the shares, from 0 to 2.')) brierScore!: number;
  @Field(() => Float, about('Of the expected state, in states.')) meanAbsoluteError!: number;
  @Field(() => [Float], about('Mean shares in each state at the later inspection.')) predictedShares!: number[];
  @Field(() => [Float], about('The same as inspected.')) observedShares!: number[];
}

const TPM = 'Yearly wear with no work, best rating first.';

@ObjectType('AgeBand', plain('Wear from one age of a deck on.'))
class AgeBandType {
  @Field(() => Int, about('Years.')) fromAge!: number;
  @Field(() => [[Float]], about(TPM)) tpm!: number[][];
}

@ObjectType()
class WearType {
  @Field(() => [[Float]], about(TPM)) tpm!: number[][];
  @Field(() => [[Float]], about("The same with the owner's repairs so far.")) tpmWithRepairs!: number[][];
  @Field(() => [AgeBandType], about('What plans use in place of tpm, if a split by age was kept.')) byAge!: object[];
}

@ObjectType('DeckFamily', plain('Decks that wear alike, pooled toward the whole where their data are thin.'))
class FamilyType extends WearType {
  @Field(() => String, about('Its protection and owner, in words.')) name!: string;
  @Field(() => String, maybe('As BridgeFilter takes it; null for any.')) deckProtection?: string;
  @Field(() => String, maybe('Likewise.')) owner?: string;
  @Field(() => Int, about('Bridges fitted to.')) bridges!: number;

  @Field(() => TransitionModelType, about('The version that the fit published for it.'))
  async transitionModel(@Root() { jobId, position }: { jobId: number; position: number }, @Ctx() { loaders }: Context) {
    return loaders.row(versionsById, (await loaders.each(outputsOf, jobId))[position]);
  }
}

@ObjectType('SplitTrial', plain('Whether a split into families forecasts held-out decks better.'))
class SplitTrialType {
  @Field(() => SplitEnum, about('The split.')) by!: string;
  @Field(() => Boolean, about('True if the gain is at least 0.1 % and its interval lies above 0.')) kept!: boolean;
  @Field(
    () => Float,
    maybe('The share of the score on unrepaired decks that it saves, over the splits kept before it.'),
  )
  gain?: number;
  @Field(() => Float, maybe('The low end of its 95 % interval.')) gainLow?: number;
  @Field(() => Float, maybe('The high end.')) gainHigh?: number;
}

@ObjectType('RatingFit', plain('What a fit on the NBI scale found, for all its decks and for their families.'))
class RatingFitType extends WearType {
  @Field(() => [String], about('The findings in words.')) summary!: string[];
  @Field(() => [SplitTrialType], about('Each split that was asked for.')) splits!: object[];
  @Field(() => [FamilyType], about('Narrowest first. A deck belongs to the first that holds it.')) families!: object[];
}

@ObjectType('InspectionFit', plain('A transition model, fitted to inspections by their likelihood.'))
export class InspectionFitType {
  @Field(() => [ProbabilityType], about('From each state but the last.')) probabilities!: object[];
  @Field(() => RatingFitType, maybe('Set on the NBI scale.')) ratings?: object;
  @Field(() => Float, about('Natural logarithm.')) logLikelihood!: number;
  @Field(() => CountsType, about('What was used and left out.')) counts!: object;
  @Field(
    () => [ScoresType],
    about(
      'On held-out pairs with no sign of repair; empty if there are none. On ratings, also 2, 6 and 10 years ahead.',
    ),
  )
  validation!: object[];
  @Field(() => [ScoresType], about('On all held-out pairs. On ratings the forecasts are by tpmWithRepairs.'))
  validationWithRepairs!: object[];
}
