import {
  Arg,
  Args,
  Ctx,
  Field,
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
import { Pager } from '../../../database/paging';
import { versionsById } from '../../../services/datasets/versions';
import { findJobOfKind, type Job } from '../../../services/jobs/jobs';
import type { NetworkSummary } from '../../../services/networks/execute';
import { networkDeckList, projectList } from '../../../services/networks/programme';
import { networkSettingsShape, type NetworkRequest } from '../../../services/networks/request';
import { submitNetwork } from '../../../services/networks/submit';
import { BridgeFilterInput } from '../bridges/bridge-filter';
import { PageArguments } from '../common/connection';
import type { Context } from '../common/context';
import { about, maybe, plain } from '../common/describe';
import { ActionEnum } from '../common/enums';
import { fieldsFrom } from '../common/from-schema';
import { CostTableType } from '../datasets/cost-table';
import { DatasetRefInput } from '../datasets/dataset-version';
import { jobRequest, jobResult } from '../jobs/details';
import { JobType, StartArguments, startJob } from '../jobs/job';
import {
  DeckListArguments,
  LeftOutBridgeConnection,
  NetworkDeckConnection,
  NetworkProjectConnection,
  ProjectListArguments,
} from './network-programme';
import { NetworkResultType } from './network-result';

const request = jobRequest<NetworkRequest>;
const hasSettings = fieldsFrom(networkSettingsShape, { annualBudgets: () => [Float] });

@ObjectType('NetworkSettings', plain('The years, budgets and rules of a network plan.'))
@hasSettings
class NetworkSettingsType {}

@ObjectType('NetworkPlan', {
  ...plain(
    'A job that gives each of many decks a schedule under one budget, pinned to the versions and bridge figures that it started with.',
  ),
  implements: JobType,
})
export class NetworkPlanType {
  @Field(() => NetworkSettingsType, about('With every default filled in.'))
  async settings(@Root() job: Job, @Ctx() context: Context) {
    return (await request(job, context)).settings;
  }

  @Field(() => CostTableType, about('The version used.'))
  async costTable(@Root() job: Job, @Ctx() context: Context) {
    return context.loaders.row(versionsById, (await request(job, context)).costTableId);
  }

  @Field(() => Int, about('Decks planned.'))
  async deckCount(@Root() job: Job, @Ctx() context: Context) {
    return (await request(job, context)).deckCount;
  }

  @Field(() => Float, about('Of all of them, in m².'))
  async deckArea(@Root() job: Job, @Ctx() context: Context) {
    return (await request(job, context)).deckArea;
  }

  @Field(
    () => LeftOutBridgeConnection,
    about('Selected, but with no deck, missing from the newest inventory, not concrete or of unknown area.'),
  )
  async leftOut(@Root() job: Job, @Args(() => PageArguments) args: PageArguments, @Ctx() context: Context) {
    return Pager.over('leftOut', (await request(job, context)).leftOut, args);
  }

  @Field(() => NetworkResultType, maybe('Null until it has succeeded.'))
  async result(@Root() job: Job, @Ctx() context: Context) {
    const [{ settings }, result] = await Promise.all([request(job, context), jobResult<NetworkSummary>(job, context)]);
    return (
      result && {
        ...result,
        years: result.years.map((year) => ({ ...year, calendarYear: settings.startYear + year.year })),
      }
    );
  }

  @Field(() => NetworkDeckConnection, about('The programme by bridge; empty until it has succeeded.'))
  decks(@Root() job: Job, @Args(() => DeckListArguments) args: DeckListArguments, @Ctx() { loaders }: Context) {
    return loaders.list(networkDeckList(args), job.id);
  }

  @Field(() => NetworkProjectConnection, about('The programme by year; empty until it has succeeded.'))
  projects(
    @Root() job: Job,
    @Args(() => ProjectListArguments) args: ProjectListArguments,
    @Ctx() { loaders }: Context,
  ) {
    return loaders.list(projectList(args), job.id);
  }
}

@InputType(about('Bridges that share a transition model.'))
class DeckGroupInput {
  @Field(() => BridgeFilterInput, about('Which; for one bridge, its key.')) bridges!: object;
  @Field(() => DatasetRefInput, about('How they deteriorate.')) transitionModel!: DatasetRefInput;
}

@InputType(about('Work that is already decided. It is paid from the budget.'))
class CommittedProjectInput {
  @Field(() => Int, about('A plan year from 0, or a calendar year.')) year!: number;
  @Field(() => ActionEnum, about('What is done.')) action!: string;
  @Field(() => String, about("The bridge's key.")) bridge!: string;
}

@InputType(about('Stored bridges, prices, models and budgets.'))
@hasSettings
class NetworkInput {
  @Field(() => BridgeFilterInput, maybe('All if omitted; at most 100,000.')) bridges?: object;
  @Field(() => DatasetRefInput, about('The prices.')) costTable!: DatasetRefInput;
  @Field(() => DatasetRefInput, maybe('For the bridges that no group holds.')) transitionModel?: DatasetRefInput;
  @Field(() => [DeckGroupInput], maybe('Up to 5,000. A bridge takes the model of the first that holds it.'))
  groups?: object[];
  @Field(() => [CommittedProjectInput], maybe('Work already decided.')) committedProjects?: object[];
  @Field(() => String, maybe('To find the job by; at most 200 characters.')) label?: string;
}

@Resolver()
export class NetworkPlanResolver {
  @Query(() => NetworkPlanType, maybe('The network plan with this id.'))
  networkPlan(@Arg('id', () => ID, about("The job's id.")) id: string, @Ctx() { db }: Context) {
    return findJobOfKind(db, 'NETWORK_PLAN', id);
  }

  @Mutation(
    () => NetworkPlanType,
    about('Queues a plan that minimises spalled area within yearly budgets, and waits up to waitSeconds.'),
  )
  planNetwork(
    @Arg('input', () => NetworkInput, about('What to plan.')) input: NetworkInput,
    @Args(() => StartArguments) args: StartArguments,
    @Ctx() context: Context,
  ) {
    return startJob(context, args, submitNetwork, input);
  }
}
