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
import { scaleOf } from '../../../core/model/scale';
import type { DatasetVersion } from '../../../services/datasets/versions';
import { submitFit, type FitRequest, type FitResult } from '../../../services/fits/model-fit';
import { makersOf } from '../../../services/jobs/details';
import { findJobOfKind, type Job } from '../../../services/jobs/jobs';
import { BridgeFilterInput } from '../bridges/bridge-filter';
import type { Context } from '../common/context';
import { about, maybe, plain } from '../common/describe';
import { fieldsFrom } from '../common/from-schema';
import { DatasetRefInput, DescriptionInput } from '../datasets/dataset-version';
import { ScaleInput, ScaleType } from '../datasets/scale';
import { TransitionModelType } from '../datasets/transition-model';
import { jobOutputs, jobRequest, jobResult } from '../jobs/details';
import { JobType, StartArguments, startJob } from '../jobs/job';
import { InspectionFitType, SplitEnum } from './fit-result';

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
  async fit(@Root() job: Job, @Ctx() context: Context) {
    const fit = await jobResult<FitResult>(job, context);
    const families = fit?.ratings?.families.map((family, index) => ({ ...family, jobId: job.id, position: index + 1 }));
    return fit?.ratings ? { ...fit, ratings: { ...fit.ratings, families } } : fit;
  }

  @Field(() => ScaleType, about('The states that it is fitted on.'))
  async scale(@Root() job: Job, @Ctx() context: Context) {
    return scaleOf(await jobRequest<FitRequest>(job, context));
  }

  @Field(() => TransitionModelType, maybe('The version that it published; null until it has succeeded.'))
  async transitionModel(@Root() job: Job, @Ctx() context: Context) {
    return (await jobOutputs(job, context)).at(0);
  }
}

@InputType(about('A group of bridges, and the name to publish their model under.'))
@fieldsFrom(fitOptionsShape, { families: () => [SplitEnum] })
class ModelFitInput extends DescriptionInput {
  @Field(
    () => ScaleInput,
    maybe('NBI fits the deck ratings themselves. If omitted, the corrosion states that inspections are mapped to.'),
  )
  scale?: ScaleInput;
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
