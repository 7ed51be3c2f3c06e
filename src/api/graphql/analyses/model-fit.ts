import {
  Arg,
  Args,
  Ctx,
  Field,
  FieldResolver,
  Float,
  ID,
  InputType,
  Int,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
} from 'type-graphql';
import { fitOptionsShape } from '../../../core/deterioration/fitting/inputs';
import type { DatasetVersion } from '../../../services/datasets/versions';
import { submitFit, type FitRequest, type FitResult } from '../../../services/fits/model-fit';
import { makersOf } from '../../../services/jobs/details';
import { findJobOfKind, type Job } from '../../../services/jobs/jobs';
import { BridgeFilterInput } from '../bridges/bridge-filter';
import type { Context } from '../common/context';
import { about, maybe, plain } from '../common/describe';
import { fieldsFrom } from '../common/from-schema';
import { DatasetRefInput, DescriptionInput } from '../datasets/dataset-version';
import { TransitionModelType } from '../datasets/transition-model';
import { jobOutputs, jobRequest, jobResult } from '../jobs/details';
import { JobType, StartArguments, startJob } from '../jobs/job';

@ObjectType('FittedProbability', plain('The chance of moving on by one state in a year.'))
class ProbabilityType {
  @Field(() => Int, about('From 1 to 3.')) fromState!: number;
  @Field(() => Int, about('The next.')) toState!: number;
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
  @Field(() => Float, about('The mean squared error of the three cumulative shares, from 0 to 1.'))
  rankedProbabilityScore!: number;
  @Field(() => Float, about("That score less the fit's: above 0, the fit is better.")) scoreAboveFit!: number;
  @Field(() => Float, maybe('The low end of the 95 % interval of that difference.')) scoreAboveFitLow?: number;
  @Field(() => Float, maybe('The high end.')) scoreAboveFitHigh?: number;
  @Field(() => Float, about('The summed squared error of the four shares, from 0 to 2.')) brierScore!: number;
  @Field(() => Float, about('Of the expected state, in states.')) meanAbsoluteError!: number;
  @Field(() => [Float], about('Mean shares in states 1 to 4 at the later inspection.')) predictedShares!: number[];
  @Field(() => [Float], about('The same as inspected.')) observedShares!: number[];
}

@ObjectType('InspectionFit', plain('One yearly matrix, fitted by maximum likelihood.'))
class InspectionFitType {
  @Field(() => [ProbabilityType], about('1 to 2, 2 to 3 and 3 to 4.')) probabilities!: object[];
  @Field(() => Float, about('Natural logarithm.')) logLikelihood!: number;
  @Field(() => CountsType, about('What was used and left out.')) counts!: object;
  @Field(() => [ScoresType], about('On held-out pairs with no sign of repair; empty if there are none.'))
  validation!: object[];
  @Field(() => [ScoresType], about('On all held-out pairs.')) validationWithRepairs!: object[];
}

@ObjectType('ModelFit', {
  ...plain('A job that fits a transition model to inspection histories.'),
  implements: JobType,
})
export class ModelFitType {
  @Field(() => Float, about('The share of the bridges held out, from 0 to 0.9.'))
  async holdOutShare(@Root() job: Job, @Ctx() context: Context) {
    return (await jobRequest<FitRequest>(job, context)).holdOutShare;
  }

  @Field(() => Int, about('Of that split.'))
  async seed(@Root() job: Job, @Ctx() context: Context) {
    return (await jobRequest<FitRequest>(job, context)).seed;
  }

  @Field(() => InspectionFitType, maybe('Null until it has succeeded.'))
  fit(@Root() job: Job, @Ctx() context: Context) {
    return jobResult<FitResult>(job, context);
  }

  @Field(() => TransitionModelType, maybe('The version that it published; null until it has succeeded.'))
  async transitionModel(@Root() job: Job, @Ctx() context: Context) {
    return (await jobOutputs(job, context)).at(0);
  }
}

@InputType(about('A group of bridges, and the name to publish their model under.'))
@fieldsFrom(fitOptionsShape)
class ModelFitInput extends DescriptionInput {
  @Field(
    () => BridgeFilterInput,
    maybe('All if omitted; at most 100,000. Decks known not to be concrete are left out.'),
  )
  bridges?: object;
  @Field(() => [DatasetRefInput], maybe('Up to 50 models to score on the held-out bridges beside the fit.'))
  rivals?: DatasetRefInput[];
  @Field(() => String, maybe('To find the job by; at most 200 characters.')) label?: string;
}

@Resolver(() => TransitionModelType)
export class ModelFitResolver {
  @FieldResolver(() => ModelFitType, { name: 'modelFit', ...maybe('The job that fitted it to inspections.') })
  async fitOfModel(@Root() version: DatasetVersion, @Ctx() { loaders }: Context) {
    const maker = await loaders.each(makersOf, version.id);
    return maker?.kind === 'MODEL_FIT' ? maker : null;
  }

  @Query(() => ModelFitType, maybe('The fit with this id.'))
  modelFit(@Arg('id', () => ID, about("The job's id.")) id: string, @Ctx() { db }: Context) {
    return findJobOfKind(db, 'MODEL_FIT', id);
  }

  @Mutation(() => ModelFitType, about('Queues a fit, which publishes a model, and waits up to waitSeconds.'))
  fitTransitionModel(
    @Arg('input', () => ModelFitInput, about('What to fit.')) input: ModelFitInput,
    @Args(() => StartArguments) args: StartArguments,
    @Ctx() context: Context,
  ) {
    return startJob(context, args, submitFit, input);
  }
}
