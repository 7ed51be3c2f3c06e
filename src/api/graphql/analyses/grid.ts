import { Arg, Args, Ctx, Field, ID, InputType, Int, Mutation, ObjectType, Query, Resolver, Root } from 'type-graphql';
import { submitGrid, type GridRequest } from '../../../services/grids/submit';
import { jobsUnder } from '../../../services/jobs/grids';
import { findJobOfKind, type Job } from '../../../services/jobs/jobs';
import { runList } from '../../../services/runs/runs';
import { BridgeFilterInput } from '../bridges/bridge-filter';
import { PageArguments } from '../common/connection';
import type { Context } from '../common/context';
import { about, maybe, plain } from '../common/describe';
import { DatasetRefInput } from '../datasets/dataset-version';
import { DeteriorationParameters } from '../derivations/deterioration-parameters';
import { jobRequest } from '../jobs/details';
import { JobConnection, JobListArguments, JobType, StartArguments, startJob } from '../jobs/job';
import { PlanningInput } from '../runs/problem';
import { RunConnection } from '../runs/run';
import { choosesSolver } from '../runs/solver-settings';

@ObjectType('Grid', {
  ...plain(
    'A run for every bridge, climate and cost table. It succeeds when all have ended, with a warning if any failed.',
  ),
  implements: JobType,
})
export class GridType {
  @Field(() => Int, about('Runs asked for.'))
  async runCount(@Root() job: Job, @Ctx() context: Context) {
    return (await jobRequest<GridRequest>(job, context)).runCount;
  }

  @Field(() => RunConnection, about('Those queued so far, newest first.'))
  runs(@Root() job: Job, @Args(() => PageArguments) args: PageArguments, @Ctx() { loaders }: Context) {
    return loaders.list(runList(args, 'grid'), job.id);
  }

  @Field(() => JobConnection, about('Its runs and derivations, newest first.'))
  jobs(@Root() job: Job, @Args(() => JobListArguments) args: JobListArguments, @Ctx() { loaders }: Context) {
    return loaders.list(jobsUnder(args), job.id);
  }
}

@InputType(about('Bridges × climates × cost tables: at most 1,000 runs.'))
@choosesSolver
class GridInput {
  @Field(() => [String], maybe('Their keys. Give these or bridgeFilter.')) bridges?: string[];
  @Field(() => BridgeFilterInput, maybe('In place of bridges. Those that a network would leave out are left out.'))
  bridgeFilter?: object;
  @Field(() => [DatasetRefInput], maybe('The climates, as models that every bridge shares.'))
  transitionModels?: DatasetRefInput[];
  @Field(
    () => [DatasetRefInput],
    maybe('Or the climates as weather: a model is derived for each bridge in each, as by planBridge.'),
  )
  climateScenarios?: DatasetRefInput[];
  @Field(() => DeteriorationParameters, maybe('With climateScenarios: the concrete.'))
  parameters?: DeteriorationParameters;
  @Field(() => [DatasetRefInput], about('The prices and rates.')) costTables!: DatasetRefInput[];
  @Field(() => PlanningInput, maybe('50 years from this year, with no constraint, if omitted.'))
  planning?: PlanningInput;
  @Field(() => String, maybe('Of the grid and each of its runs; at most 200 characters.')) label?: string;
}

@Resolver()
export class GridResolver {
  @Query(() => GridType, maybe('The grid with this id.'))
  grid(@Arg('id', () => ID, about("The job's id.")) id: string, @Ctx() { db }: Context) {
    return findJobOfKind(db, 'GRID', id);
  }

  @Mutation(
    () => GridType,
    about(
      'Queues all its runs, behind other work, and waits up to waitSeconds. cancelJob stops those not yet finished.',
    ),
  )
  optimizeGrid(
    @Arg('input', () => GridInput, about('What to solve.')) input: GridInput,
    @Args(() => StartArguments) args: StartArguments,
    @Ctx() context: Context,
  ) {
    return startJob(context, args, submitGrid, input);
  }
}
