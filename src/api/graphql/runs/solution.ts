import { Arg, Ctx, Field, Float, ID, InputType, Int, ObjectType, Query, Resolver, Root } from 'type-graphql';
import { countActions, describeWork } from '../../../core/model/catalogue';
import type { Listing } from '../../../database/paging';
import { jobsById } from '../../../services/jobs/jobs';
import { planOn, type PinnedPlan } from '../../../services/runs/plans';
import { runsById } from '../../../services/runs/runs';
import {
  findSolution,
  frontFilterSchema,
  frontList,
  solutionId,
  type FrontFilter,
  type FrontOrder,
  type Solution,
} from '../../../services/runs/solutions';
import { problemSetsOf, workCostsOf, type WorkCosts } from '../../../services/runs/work-costs';
import { connectionOf } from '../common/connection';
import type { Context } from '../common/context';
import { about, maybe, plain } from '../common/describe';
import { FrontRegionEnum } from '../common/enums';
import { fieldsFrom } from '../common/from-schema';
import { AGENCY_NPVC, CO2E, USER_COST } from '../datasets/society';
import {
  ActionCountsType,
  DISCOUNTED_WORK_COST,
  NPVC,
  PEAK,
  PlanType,
  RESIDUAL_VALUE,
  SCHEDULE,
  SPALLING,
  WORK_COST,
} from './plan';

export async function firstSolution(
  { loaders }: Context,
  runId: number,
  filter: FrontFilter,
  order: FrontOrder,
): Promise<Solution | null> {
  return (await loaders.list(frontList(filter, order, { first: 1 }), runId).page()).nodes.at(0) ?? null;
}

export async function planOfRun({ loaders }: Context, runId: number, schedule: string): Promise<PinnedPlan> {
  const [job, { pinned }] = await Promise.all([loaders.row(jobsById, runId), loaders.row(runsById, runId)]);
  return planOn({ ...job, pinned }, schedule);
}

const costsOf = (solution: Solution, { loaders }: Context): Promise<WorkCosts> =>
  workCostsOf(solution, () => loaders.each(problemSetsOf, solution.runId));

@ObjectType(
  'Solution',
  plain(
    "A stored point of a run's front. Over several climates, money is the weighted mean, and spalling and peakAnnualCost the worst.",
  ),
)
export class SolutionType {
  @Field(() => Int, about('Its place on the front, from 0 for the cheapest.')) position!: number;
  @Field(() => Float, about(NPVC)) npvc!: number;
  @Field(() => Float, about(SPALLING)) spalling!: number;
  @Field(() => String, about(SCHEDULE)) schedule!: string;
  @Field(() => Float, about(PEAK)) peakAnnualCost!: number;
  @Field(() => Float, about(AGENCY_NPVC)) agencyNpvc!: number;
  @Field(() => Float, maybe(USER_COST)) userCost?: number;
  @Field(() => Float, maybe(CO2E)) co2eKg?: number;
  @Field(
    () => Float,
    maybe('NPVC per percentage point of spalling avoided, from the next cheaper plan; null for the cheapest.'),
  )
  marginalCost?: number;
  @Field(() => FrontRegionEnum, maybe('Its part of the front; null when the front has no knee.')) region?: string;
  @Field(() => Boolean, about('Whether it is the knee.')) isKnee!: boolean;

  @Field(() => ID, about("The run's id and the position, as r7p12."))
  id(@Root() solution: Solution) {
    return solutionId(solution);
  }

  @Field(() => ActionCountsType, about('How often each action is taken.'))
  async actionCounts(@Root() { runId, schedule }: Solution, @Ctx() { loaders }: Context) {
    return countActions((await loaders.row(runsById, runId)).pinned.problem, schedule);
  }

  @Field(() => String, maybe('Its work in words, as "2031 Sealer; 2040 Rigid overlay"; null if it has none.'))
  async work(@Root() { runId, schedule }: Solution, @Ctx() { loaders }: Context) {
    const { problem, startYear } = (await loaders.row(runsById, runId)).pinned;
    return describeWork(problem, schedule, startYear);
  }

  @Field(() => Float, about(WORK_COST))
  async workCost(@Root() solution: Solution, @Ctx() context: Context) {
    return (await costsOf(solution, context)).workCost;
  }

  @Field(() => Float, about(DISCOUNTED_WORK_COST))
  async discountedWorkCost(@Root() solution: Solution, @Ctx() context: Context) {
    return (await costsOf(solution, context)).discountedWorkCost;
  }

  @Field(() => Float, about(RESIDUAL_VALUE))
  async residualValue(@Root() solution: Solution, @Ctx() context: Context) {
    return (await costsOf(solution, context)).residualValue;
  }

  @Field(() => PlanType, about("Its years, worked out from the run's pinned figures."))
  plan(@Root() solution: Solution, @Ctx() context: Context) {
    return planOfRun(context, solution.runId, solution.schedule);
  }
}

@ObjectType('FrontPart', plain('One of the three stretches of a front.'))
export class FrontPartType {
  @Field(() => FrontRegionEnum, about('Which.')) region!: string;
  @Field(() => Int, about('Its plans.')) count!: number;
  @Field(() => SolutionType, about('Its first plan.')) cheapest!: object;
  @Field(() => SolutionType, about('Its last plan.')) safest!: object;
  @Field(
    () => Float,
    maybe('NPVC per percentage point of spalling avoided, from the plan before the part to its safest.'),
  )
  marginalCost?: number;
}

export interface FrontListing extends Listing<Solution> {
  explain(): Promise<string | null>;
}

@ObjectType(about('Points of a front.'))
export class SolutionConnection extends connectionOf(() => SolutionType) {
  @Field(
    () => String,
    maybe('Why there is nothing: the run is unfinished or failed, or the nearest that the front comes to the filter.'),
  )
  emptyReason(@Root() listing: FrontListing) {
    return listing.explain();
  }
}

@InputType('FrontFilter', about('Every cap is inclusive.'))
@fieldsFrom(frontFilterSchema.shape, { region: () => FrontRegionEnum })
export class FrontFilterInput {}

@Resolver()
export class SolutionResolver {
  @Query(() => SolutionType, maybe('A point of a front.'))
  solution(@Arg('id', () => ID, about("The solution's id.")) id: string, @Ctx() { db }: Context) {
    return findSolution(db, id);
  }
}
