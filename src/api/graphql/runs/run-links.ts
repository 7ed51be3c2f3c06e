import { Args, Ctx, FieldResolver, Resolver, Root } from 'type-graphql';
import type { Bridge } from '../../../services/bridges/bridges';
import { jobsById } from '../../../services/jobs/jobs';
import { runList } from '../../../services/runs/runs';
import type { Solution } from '../../../services/runs/solutions';
import { BridgeType } from '../bridges/bridge';
import { PageArguments } from '../common/connection';
import type { Context } from '../common/context';
import { about } from '../common/describe';
import { RunConnection, RunType } from './run';
import { SolutionType } from './solution';

// The ways back to a run from the types that a run leads to. Here, they make no circle of imports.

@Resolver(() => BridgeType)
export class BridgeRunsResolver {
  @FieldResolver(() => RunConnection, about('Newest first.'))
  runs(@Root() bridge: Bridge, @Args(() => PageArguments) args: PageArguments, @Ctx() { loaders }: Context) {
    return loaders.list(runList(args, 'bridge'), bridge.id);
  }
}

@Resolver(() => SolutionType)
export class SolutionRunResolver {
  @FieldResolver(() => RunType, about('The run that found it.'))
  run(@Root() solution: Solution, @Ctx() { loaders }: Context) {
    return loaders.row(jobsById, solution.runId);
  }
}
