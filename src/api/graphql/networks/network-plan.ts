import { Arg, Args, Ctx, Field, Float, ID, Int, Mutation, ObjectType, Query, Resolver, Root } from 'type-graphql';
import { scaleOf } from '../../../core/model/scale';
import { Pager } from '../../../database/paging';
import { versionsById } from '../../../services/datasets/versions';
import { findJobOfKind, type Job } from '../../../services/jobs/jobs';
import { resubmitNetwork } from '../../../services/networks/again';
import type { NetworkSummary } from '../../../services/networks/execute';
import { networkDeckList, projectList } from '../../../services/networks/programme';
import { networkSettingsShape, type NetworkRequest, type NetworkSettings } from '../../../services/networks/request';
import { submitNetwork } from '../../../services/networks/submit';
import { PageArguments } from '../common/connection';
import type { Context } from '../common/context';
import { about, maybe, plain } from '../common/describe';
import { fieldsFrom } from '../common/from-schema';
import { CostTableType } from '../datasets/cost-table';
import { ScaleType } from '../datasets/scale';
import { jobRequest, jobResult } from '../jobs/details';
import { JobType, StartArguments, startJob } from '../jobs/job';
import { NetworkInput, ReplanNetworkInput, SETTING_TYPES, StruckProjectType } from './network-input';
import {
  DeckListArguments,
  LeftOutBridgeConnection,
  NetworkDeckConnection,
  NetworkProjectConnection,
  ProjectListArguments,
} from './network-programme';
import { NetworkResultType } from './network-result';
import { frameOf } from './plan-frame';

const request = jobRequest<NetworkRequest>;
const { annualBudgets: _budgets, ...otherSettings } = networkSettingsShape;

@ObjectType('NetworkSettings', plain('The years, budgets and rules of a network plan.'))
@fieldsFrom(otherSettings, SETTING_TYPES)
class NetworkSettingsType {
  @Field(() => [Float], about('As given, for plan year 0, 1, …; the last repeats. Empty if the target set the budget.'))
  annualBudgets(@Root() { annualBudgets = [] }: NetworkSettings) {
    return annualBudgets;
  }
}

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

  @Field(() => ScaleType, about("The cost table's, and every model's."))
  async scale(@Root() job: Job, @Ctx() context: Context) {
    return scaleOf(await request(job, context));
  }

  @Field(() => ID, maybe('The id of the plan that replanNetwork made this one from.'))
  async basedOnId(@Root() job: Job, @Ctx() context: Context) {
    return (await request(job, context)).basedOnId;
  }

  @Field(
    () => [StruckProjectType],
    about('The work that was ruled out. Pinned work is among the projects, as committed.'),
  )
  async struckProjects(@Root() job: Job, @Ctx() context: Context) {
    return (await request(job, context)).struckProjects ?? [];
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
    const [frame, result] = await Promise.all([frameOf(job.id, context), jobResult<NetworkSummary>(job, context)]);
    if (!result) return null;
    const dated = <T>(figures: T, year: number) => ({
      ...figures,
      calendarYear: frame.request.settings.startYear + year,
    });
    return {
      ...result,
      years: result.years.map((figures, year) => {
        const priceFactor = frame.priceFactor(year);
        const nominalBudget = figures.budget === null ? null : priceFactor * figures.budget;
        return { ...dated(figures, year), priceFactor, nominalBudget, nominalSpending: priceFactor * figures.spending };
      }),
      initialCondition: result.initialCondition && dated(result.initialCondition, -1),
      policies: result.policies?.map(({ policy, years }) => ({ policy, years: years.map(dated) })),
    };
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
    return loaders.list(projectList('projects', args), job.id);
  }

  @Field(
    () => NetworkProjectConnection,
    about('For each deck, the first work that it would get if money were no limit, and does not.'),
  )
  unfundedNeeds(
    @Root() job: Job,
    @Args(() => ProjectListArguments) args: ProjectListArguments,
    @Ctx() { loaders }: Context,
  ) {
    return loaders.list(projectList('unfundedNeeds', args), job.id);
  }
}

@Resolver()
export class NetworkPlanResolver {
  @Query(() => NetworkPlanType, maybe('The network plan with this id.'))
  networkPlan(@Arg('id', () => ID, about("The job's id.")) id: string, @Ctx() { db }: Context) {
    return findJobOfKind(db, 'NETWORK_PLAN', id);
  }

  @Mutation(
    () => NetworkPlanType,
    about(
      'Queues a plan that minimises failed area, or weighted states, within yearly budgets, and waits up to waitSeconds.',
    ),
  )
  planNetwork(
    @Arg('input', () => NetworkInput, about('What to plan.')) input: NetworkInput,
    @Args(() => StartArguments) args: StartArguments,
    @Ctx() context: Context,
  ) {
    return startJob(context, args, submitNetwork, input);
  }

  @Mutation(
    () => NetworkPlanType,
    about(
      'Makes a plan again, on the latest version of each dataset and the bridges as they are today, with any changes.',
    ),
  )
  replanNetwork(
    @Arg('id', () => ID, about("The earlier plan's id.")) id: string,
    @Args(() => StartArguments) args: StartArguments,
    @Ctx() context: Context,
    @Arg('input', () => ReplanNetworkInput, maybe('What to change.')) input?: ReplanNetworkInput,
  ) {
    return startJob(context, args, resubmitNetwork, { id, input });
  }
}
