import {
  Arg,
  Args,
  Ctx,
  Field,
  Float,
  InputType,
  Int,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
} from 'type-graphql';
import { scaleOf } from '../../../core/model/scale';
import type { Tpm } from '../../../core/model/states';
import { curveYearsSchema, stateCurves } from '../../../core/model/transition-model';
import { parseInput } from '../../../core/plumbing/validation';
import { publishDataset } from '../../../services/datasets/publish';
import { datasetList, findVersion, versionsById, type DatasetVersion } from '../../../services/datasets/versions';
import { connectionOf } from '../common/connection';
import type { Context } from '../common/context';
import { about, maybe, plain } from '../common/describe';
import { MatrixIndexEnum } from '../common/enums';
import { ClimateScenarioType } from '../weather/climate-scenario';
import {
  content,
  DatasetListArguments,
  DatasetRefInput,
  DatasetVersionType,
  DescriptionInput,
  PUBLISH,
} from './dataset-version';
import { SCALE_INPUT, ScaleInput, ScaleType } from './scale';

const model = content<'TRANSITION_MODEL'>;
const TPMS =
  'Yearly transition probabilities for index 0, 1, …; the last repeats. Each has a row and a column for each state, and is upper triangular, with rows that sum to 1.';
const REPLACEMENT =
  'Matrices for a replaced deck, by years since its replacement; the last repeats. Without them it uses tpms.';

const WITH_REPAIRS =
  "One yearly matrix of wear and of the owner's repairs so far, in which a deck can also get better. Forecasts use it; plans do not.";

@ObjectType('TransitionModel', {
  ...plain('How a deck deteriorates from year to year.'),
  implements: DatasetVersionType,
})
export class TransitionModelType {
  @Field(() => MatrixIndexEnum, about('What tpms runs over.'))
  async indexedBy(@Root() version: DatasetVersion, @Ctx() context: Context) {
    return (await model(version, context)).indexedBy;
  }

  @Field(() => ScaleType, about('The states that its matrices go by.'))
  async scale(@Root() version: DatasetVersion, @Ctx() context: Context) {
    return scaleOf(await model(version, context));
  }

  @Field(() => [[[Float]]], about(TPMS))
  async tpms(@Root() version: DatasetVersion, @Ctx() context: Context) {
    return (await model(version, context)).tpms;
  }

  @Field(() => [[[Float]]], maybe(REPLACEMENT))
  async replacementTpms(@Root() version: DatasetVersion, @Ctx() context: Context) {
    return (await model(version, context)).replacementTpms;
  }

  @Field(() => [[Float]], maybe(WITH_REPAIRS))
  async tpmWithRepairs(@Root() version: DatasetVersion, @Ctx() context: Context) {
    return (await model(version, context)).tpmWithRepairs;
  }

  @Field(
    () => [[Float]],
    about('Shares in each state of a new deck aged by tpms, with no action, at age 0, 1, … years.'),
  )
  async stateCurves(
    @Root() version: DatasetVersion,
    @Arg('years', () => Int, maybe('The last age: 100 if omitted, at most 500.')) years: number | null,
    @Ctx() context: Context,
  ) {
    return stateCurves(await model(version, context), parseInput(curveYearsSchema, years, 'years'));
  }

  @Field(() => ClimateScenarioType, maybe('The climate version that it stands for.'))
  async climateScenario(@Root() { basedOnId }: DatasetVersion, @Ctx() { loaders }: Context) {
    const base = basedOnId === null ? null : await loaders.row(versionsById, basedOnId);
    return base?.kind === 'CLIMATE_SCENARIO' ? base : null;
  }
}

@ObjectType(about('Transition models, by name.'))
class TransitionModelConnection extends connectionOf(() => TransitionModelType) {}

@InputType(about('A version of a transition model.'))
class TransitionModelInput extends DescriptionInput {
  @Field(() => MatrixIndexEnum, maybe('PLAN_YEAR if omitted.')) indexedBy?: string;
  @Field(() => ScaleInput, maybe(SCALE_INPUT)) scale?: ScaleInput;
  @Field(() => [[[Float]]], about(TPMS)) tpms!: Tpm[];
  @Field(() => [[[Float]]], maybe(REPLACEMENT)) replacementTpms?: Tpm[];
  @Field(() => [[Float]], maybe(WITH_REPAIRS)) tpmWithRepairs?: number[][];
  @Field(() => DatasetRefInput, maybe('The climate version that it stands for.')) climateScenario?: DatasetRefInput;
}

@Resolver()
export class TransitionModelResolver {
  @Query(() => TransitionModelType, maybe('Without a version, the latest.'))
  transitionModel(@Args(() => DatasetRefInput) ref: DatasetRefInput, @Ctx() { db }: Context) {
    return findVersion(db, 'TRANSITION_MODEL', ref);
  }

  @Query(() => TransitionModelConnection, about('The latest version of each, by name.'))
  transitionModels(@Args(() => DatasetListArguments) args: DatasetListArguments, @Ctx() { loaders }: Context) {
    return loaders.list(datasetList('TRANSITION_MODEL', args.includeArchived ?? false, args));
  }

  @Mutation(() => TransitionModelType, about(PUBLISH))
  publishTransitionModel(
    @Arg('input', () => TransitionModelInput, about('The version.')) input: TransitionModelInput,
    @Ctx() { db, caller }: Context,
  ) {
    return publishDataset(db, 'TRANSITION_MODEL', input, caller.name);
  }
}
