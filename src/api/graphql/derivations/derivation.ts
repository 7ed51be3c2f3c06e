import {
  Arg,
  Args,
  Ctx,
  Field,
  FieldResolver,
  ID,
  InputType,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
} from 'type-graphql';
import type { DatasetVersion } from '../../../services/datasets/versions';
import { submitBridgePlan, submitDerivation } from '../../../services/derivations/submit';
import { childrenOf, makersOf } from '../../../services/jobs/details';
import { findJobOfKind, jobsById, type Job } from '../../../services/jobs/jobs';
import {
  outcomesOf,
  type DerivationRequest,
  type DerivationResult,
  type StoredOutcome,
} from '../../../services/provenance/derivation';
import type { Context } from '../common/context';
import { about, maybe, plain } from '../common/describe';
import { DatasetRefInput, describesVersion } from '../datasets/dataset-version';
import { TransitionModelType } from '../datasets/transition-model';
import { jobOutputs, jobRequest, jobResult } from '../jobs/details';
import { JobType, StartArguments, startJob } from '../jobs/job';
import { PlanningInput } from '../runs/problem';
import { RunType } from '../runs/run';
import { choosesSolver } from '../runs/solver-settings';
import { CalibrationType } from './calibration';
import { BRIDGE_KEY, DeckInput, DeckJobType } from './deck-job';
import { DeckOutcomeType, DeteriorationType } from './deterioration';
import { AlternativeDeckInput } from './deterioration-parameters';

@ObjectType('Derivation', {
  ...plain('A job that turns a climate and a deck into a transition model.'),
  implements: JobType,
})
export class DerivationType extends DeckJobType {
  @Field(() => CalibrationType, maybe('The calibration that its parameters start from.'))
  async calibration(@Root() job: Job, @Ctx() context: Context) {
    const { calibrationId } = await jobRequest<DerivationRequest>(job, context);
    return calibrationId && context.loaders.row(jobsById, calibrationId);
  }

  @Field(() => DeteriorationType, maybe('State curves, chloride, salt and times; null until it has succeeded.'))
  deterioration(@Root() job: Job, @Ctx() context: Context) {
    return jobResult<DerivationResult>(job, context);
  }

  @Field(() => TransitionModelType, maybe('The version that it published; null until it has succeeded.'))
  async transitionModel(@Root() job: Job, @Ctx() context: Context) {
    return (await jobOutputs(job, context)).at(0);
  }

  @Field(() => [TransitionModelType], about('The versions published for the alternatives that have a name.'))
  async alternativeModels(@Root() job: Job, @Ctx() context: Context) {
    return (await jobOutputs(job, context)).slice(1);
  }

  @Field(() => RunType, maybe('The run that planBridge started on the model.'))
  async run(@Root() job: Job, @Ctx() { loaders }: Context) {
    return (await loaders.each(childrenOf, job.id)).at(0);
  }
}

@InputType(about('A deck, a climate, and the name to publish the model under.'))
@describesVersion
class DerivationInput extends DeckInput {
  @Field(() => String, maybe(BRIDGE_KEY)) bridge?: string;
  @Field(() => [AlternativeDeckInput], maybe('Up to 12 other covers or steels.')) alternatives?: AlternativeDeckInput[];
}

@InputType(about('A stored bridge, a climate and prices.'))
@choosesSolver
class PlanBridgeInput extends DeckInput {
  @Field(() => String, about(BRIDGE_KEY)) bridge!: string;
  @Field(() => DatasetRefInput, about('The prices and rates.')) costTable!: DatasetRefInput;
  @Field(() => PlanningInput, maybe('50 years from this year, with no constraint, if omitted.'))
  planning?: PlanningInput;
  @Field(() => String, maybe('What to publish the model as; "BRIDGE in CLIMATE" if omitted.')) modelName?: string;
}

@Resolver(() => TransitionModelType)
export class DerivationResolver {
  @FieldResolver(() => DerivationType, { name: 'derivation', ...maybe('The job that derived it, with every input.') })
  async derivationOfModel(@Root() version: DatasetVersion, @Ctx() { loaders }: Context) {
    const maker = await loaders.each(makersOf, version.id);
    return maker?.kind === 'DERIVATION' ? maker : null;
  }

  @FieldResolver(() => DeckOutcomeType, maybe('Of a derived model: the state curves and times behind its matrices.'))
  async outcome(@Root() version: DatasetVersion, @Ctx() context: Context) {
    const maker = await this.derivationOfModel(version, context);
    const result = maker && (await jobResult<DerivationResult>(maker, context));
    return result && outcomesOf<StoredOutcome>(result)[maker.position];
  }

  @Query(() => DerivationType, maybe('The derivation with this id.'))
  derivation(@Arg('id', () => ID, about("The job's id.")) id: string, @Ctx() { db }: Context) {
    return findJobOfKind(db, 'DERIVATION', id);
  }

  @Mutation(() => DerivationType, about('Queues a derivation, which publishes a model, and waits up to waitSeconds.'))
  deriveTransitionModel(
    @Arg('input', () => DerivationInput, about('What to derive.')) input: DerivationInput,
    @Args(() => StartArguments) args: StartArguments,
    @Ctx() context: Context,
  ) {
    return startJob(context, args, submitDerivation, input);
  }

  @Mutation(
    () => DerivationType,
    about(
      "Derives a model for a stored bridge, then optimizes on it: see the result's run. Waits up to waitSeconds for both.",
    ),
  )
  planBridge(
    @Arg('input', () => PlanBridgeInput, about('What to plan.')) input: PlanBridgeInput,
    @Args(() => StartArguments) args: StartArguments,
    @Ctx() context: Context,
  ) {
    return startJob(context, args, submitBridgePlan, input);
  }
}
