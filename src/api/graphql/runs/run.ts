import { Arg, Args, Ctx, Field, Float, Int, ObjectType, Root } from 'type-graphql';
import { frontParts } from '../../../core/model/front-description';
import { parseInput } from '../../../core/plumbing/validation';
import { Pager } from '../../../database/paging';
import { bridgesById } from '../../../services/bridges/bridges';
import { versionsById } from '../../../services/datasets/versions';
import type { Job } from '../../../services/jobs/jobs';
import { emptyReason } from '../../../services/runs/empty-reason';
import { convergenceById, runsById, type Run } from '../../../services/runs/runs';
import { frontFilterSchema, frontList, frontsOf, type FrontOrder } from '../../../services/runs/solutions';
import { BridgeType } from '../bridges/bridge';
import { connectionOf, PageArguments } from '../common/connection';
import type { Context } from '../common/context';
import { about, maybe, plain } from '../common/describe';
import { AlgorithmEnum, FrontOrderEnum } from '../common/enums';
import { CostTableType } from '../datasets/cost-table';
import { TransitionModelType } from '../datasets/transition-model';
import { JobType } from '../jobs/job';
import { PlanType, SCHEDULE } from './plan';
import { presentProblem, ProblemType } from './problem';
import {
  firstSolution,
  FrontFilterInput,
  FrontPartType,
  planOfRun,
  SolutionConnection,
  SolutionType,
  type FrontListing,
} from './solution';
import { ConvergenceStepType, OptimalityGapType, SolverSettingsType } from './solver-settings';

const runOf = (job: Job, { loaders }: Context): Promise<Run> => loaders.row(runsById, job.id);

@ObjectType(about('Steps of a search, in order.'))
class ConvergenceStepConnection extends connectionOf(() => ConvergenceStepType) {}

@ObjectType('Run', {
  ...plain('One optimization of one deck, pinned to the dataset versions and the bridge figures that it started with.'),
  implements: JobType,
})
export class RunType {
  @Field(() => ProblemType, about('The figures used.'))
  async problem(@Root() job: Job, @Ctx() context: Context) {
    return presentProblem((await runOf(job, context)).pinned);
  }

  @Field(() => AlgorithmEnum, about('The solver.'))
  async algorithm(@Root() job: Job, @Ctx() context: Context) {
    return (await runOf(job, context)).algorithm;
  }

  @Field(() => SolverSettingsType, about('With every default filled in.'))
  async settings(@Root() job: Job, @Ctx() context: Context) {
    return (await runOf(job, context)).settings;
  }

  @Field(() => Int, maybe('Equal problems, settings, seeds and solver versions give equal fronts.'))
  async seed(@Root() job: Job, @Ctx() context: Context) {
    return (await runOf(job, context)).seed;
  }

  @Field(() => Int, about('Raised whenever equal inputs may give another front.'))
  async solverVersion(@Root() job: Job, @Ctx() context: Context) {
    return (await runOf(job, context)).solverVersion;
  }

  @Field(() => BridgeType, about('The bridge as it is today; problem has the figures used.'))
  async bridge(@Root() job: Job, @Ctx() context: Context) {
    return context.loaders.row(bridgesById, (await runOf(job, context)).bridgeId);
  }

  @Field(() => CostTableType, about('The version used.'))
  async costTable(@Root() job: Job, @Ctx() context: Context) {
    return context.loaders.row(versionsById, (await runOf(job, context)).costTableId);
  }

  @Field(
    () => TransitionModelType,
    about('The version used. Of a run over several climates, the first; Solution.plan is then the plan under it.'),
  )
  async transitionModel(@Root() job: Job, @Ctx() context: Context) {
    return context.loaders.row(versionsById, (await runOf(job, context)).transitionModelId);
  }

  @Field(() => Boolean, about('True only when the front is proven complete and optimal.'))
  async provenOptimal(@Root() job: Job, @Ctx() context: Context) {
    return (await runOf(job, context)).provenOptimal;
  }

  @Field(() => OptimalityGapType, maybe('Set when EXACT stopped before its proof was complete.'))
  async gap(@Root() job: Job, @Ctx() context: Context) {
    return (await runOf(job, context)).gap;
  }

  @Field(() => Float, maybe('Seconds that the search took.'))
  async solveSeconds(@Root() job: Job, @Ctx() context: Context) {
    return (await runOf(job, context)).solveSeconds;
  }

  @Field(() => ConvergenceStepConnection, about('How the front grew during the search.'))
  async convergence(@Root() job: Job, @Args(() => PageArguments) args: PageArguments, @Ctx() { loaders }: Context) {
    return Pager.over('convergence', (await loaders.row(convergenceById, job.id)).steps, args, {
      usual: 1000,
      most: 1000,
    });
  }

  @Field(
    () => SolutionConnection,
    about('The plans that no other beats on both NPVC and spalling; up to 5,000 a page.'),
  )
  front(
    @Root() job: Job,
    @Arg('filter', () => FrontFilterInput, maybe('Caps on the plans returned.')) input: FrontFilterInput | null,
    @Arg('orderBy', () => FrontOrderEnum, maybe('CHEAPEST_FIRST if omitted.')) order: FrontOrder | null,
    @Args(() => PageArguments) args: PageArguments,
    @Ctx() context: Context,
  ): FrontListing {
    const filter = parseInput(frontFilterSchema, input ?? {}, 'filter');
    return {
      ...context.loaders.list(frontList(filter, order ?? 'CHEAPEST_FIRST', args), job.id),
      explain: () => emptyReason(job, filter, (part, by) => firstSolution(context, job.id, part, by)),
    };
  }

  @Field(
    () => SolutionType,
    maybe('The cheapest plan under a spalling cap. If null, front(filter) { emptyReason } says why.'),
  )
  cheapest(
    @Root() job: Job,
    @Arg('maxSpalling', () => Float, about('A share from 0 to 1, inclusive.')) maxSpalling: number,
    @Ctx() context: Context,
  ) {
    return firstSolution(context, job.id, parseInput(frontFilterSchema, { maxSpalling }), 'CHEAPEST_FIRST');
  }

  @Field(
    () => SolutionType,
    maybe('The safest plan under an NPVC budget. If null, front(filter) { emptyReason } says why.'),
  )
  safest(
    @Root() job: Job,
    @Arg('maxNpvc', () => Float, about('In year-0 money, inclusive.')) maxNpvc: number,
    @Ctx() context: Context,
  ) {
    return firstSolution(context, job.id, { maxNpvc }, 'SAFEST_FIRST');
  }

  @Field(
    () => SolutionType,
    maybe(
      'The plan farthest below the chord between the ends, both objectives scaled to 0…1; null if none lies below.',
    ),
  )
  knee(@Root() job: Job, @Ctx() context: Context) {
    return firstSolution(context, job.id, { isKnee: true }, 'CHEAPEST_FIRST');
  }

  @Field(
    () => [FrontPartType],
    about('Where safety is cheap, the knee, and where it is dear. Empty when there is no knee.'),
  )
  async parts(@Root() job: Job, @Ctx() { loaders }: Context) {
    return frontParts(await loaders.each(frontsOf, job.id));
  }

  @Field(() => PlanType, about("Scores any schedule on this run's pinned figures, in its first climate."))
  evaluate(
    @Root() job: Job,
    @Arg('schedule', () => String, about(SCHEDULE)) schedule: string,
    @Ctx() context: Context,
  ) {
    return planOfRun(context, job.id, schedule);
  }
}

@ObjectType(about('Runs, newest first.'))
export class RunConnection extends connectionOf(() => RunType) {}
