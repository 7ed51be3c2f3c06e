import { Arg, Ctx, Field, FieldResolver, Float, InputType, ObjectType, Resolver, Root } from 'type-graphql';
import { namesOf, respell } from '../../../core/model/catalogue';
import { evaluateAcross } from '../../../core/model/problem-set';
import { parseInput } from '../../../core/plumbing/validation';
import { versionsById } from '../../../services/datasets/versions';
import { jobsById, type Job } from '../../../services/jobs/jobs';
import { otherDataSchema, problemUnder } from '../../../services/runs/again';
import { planOn } from '../../../services/runs/plans';
import { climatesOf, outcomesOfRuns, type RunClimate } from '../../../services/runs/run-climates';
import { runsById } from '../../../services/runs/runs';
import type { Solution } from '../../../services/runs/solutions';
import type { Context } from '../common/context';
import { about, maybe, plain } from '../common/describe';
import { DatasetRefInput } from '../datasets/dataset-version';
import { TransitionModelType } from '../datasets/transition-model';
import { NPVC, PEAK, PlanType, SCHEDULE, SPALLING } from './plan';
import { presentProblem, ProblemType } from './problem';
import { RunType } from './run';
import { SolutionType } from './solution';

@ObjectType('RunClimate', plain('One of the futures that a run plans for.'))
class RunClimateType {
  @Field(() => Float, about('Its share in the mean NPVC, from 0 to 1.')) weight!: number;

  @Field(() => TransitionModelType, about('The version used.'))
  transitionModel(@Root() climate: RunClimate, @Ctx() { loaders }: Context) {
    return loaders.row(versionsById, climate.transitionModelId);
  }

  @Field(() => ProblemType, about('The figures used.'))
  problem(@Root() climate: RunClimate) {
    return presentProblem(climate.pinned);
  }
}

async function planIn({ runId, pinned }: RunClimate, schedule: string, { loaders }: Context) {
  return planOn({ ...(await loaders.row(jobsById, runId)), pinned }, schedule);
}

@ObjectType('ClimateOutcome', plain('How a plan fares in one climate.'))
class ClimateOutcomeType {
  @Field(() => RunClimateType, about('Which.')) climate!: RunClimate;
  @Field(() => Float, about(NPVC)) npvc!: number;
  @Field(() => Float, about(SPALLING)) spalling!: number;
  @Field(() => Float, about(PEAK)) peakAnnualCost!: number;
  @Field(
    () => Float,
    maybe(
      'Its NPVC less that of the cheapest plan as safe in this climate alone, in year-0 money; null for a run of one climate.',
    ),
  )
  regret?: number;

  @Field(() => PlanType, about('Its years in this climate.'))
  plan(@Root() { climate, schedule }: { climate: RunClimate; schedule: string }, @Ctx() context: Context) {
    return planIn(climate, schedule, context);
  }
}

@ObjectType('PlanAcrossClimates', plain("A schedule scored as a run's front is."))
class PlanAcrossClimatesType {
  @Field(() => Float, about('The weighted mean, in year-0 money.')) npvc!: number;
  @Field(() => Float, about('The worst, from 0 to 1.')) spalling!: number;
  @Field(() => Boolean, about('Whether it is within the budget in every climate.')) withinBudget!: boolean;
  @Field(() => [PlanType], about('One for each climate.')) plans!: object[];
}

@Resolver(() => RunType)
export class RunClimateResolver {
  @FieldResolver(() => [RunClimateType], about('One, unless it was given otherTransitionModels.'))
  climates(@Root() job: Job, @Ctx() { loaders }: Context) {
    return loaders.each(climatesOf, job.id);
  }

  @FieldResolver(() => PlanAcrossClimatesType, about('Scores any schedule in all its climates.'))
  async evaluateAcross(
    @Root() job: Job,
    @Arg('schedule', () => String, about(SCHEDULE)) schedule: string,
    @Ctx() context: Context,
  ) {
    const climates = await context.loaders.each(climatesOf, job.id);
    const plans = await Promise.all(climates.map((climate) => planIn(climate, schedule, context)));
    return {
      ...evaluateAcross(
        climates.map(({ pinned }) => pinned.problem),
        climates.map(({ weight }) => weight),
        schedule,
      ),
      plans,
    };
  }
}

@InputType(about("Dataset versions to use in place of a run's own."))
class OtherVersionsInput {
  @Field(() => DatasetRefInput, maybe("The run's if omitted.")) costTable?: DatasetRefInput;
  @Field(() => DatasetRefInput, maybe("The run's first if omitted.")) transitionModel?: DatasetRefInput;
}

const otherVersionsSchema = otherDataSchema.strict();

@Resolver(() => SolutionType)
export class SolutionClimateResolver {
  @FieldResolver(() => [ClimateOutcomeType], about("Its result and its regret in each of the run's climates."))
  async outcomes(@Root() solution: Solution, @Ctx() { loaders }: Context) {
    const [climates, outcomes] = await Promise.all([
      loaders.each(climatesOf, solution.runId),
      loaders.each(outcomesOfRuns, solution.runId),
    ]);
    return climates.map((climate) => ({ ...solution, ...outcomes[solution.position]?.[climate.position], climate }));
  }

  @FieldResolver(
    () => PlanType,
    about(
      "Its schedule scored under other dataset versions, with the run's bridge figures and constraints. Treatments are matched by name.",
    ),
  )
  async planUnder(
    @Root() { runId, schedule }: Solution,
    @Arg('versions', () => OtherVersionsInput, about('Which.')) versions: OtherVersionsInput,
    @Ctx() { db, loaders }: Context,
  ) {
    const other = parseInput(otherVersionsSchema, versions, 'versions');
    const basis = loaders.once(JSON.stringify(['under', runId, other]), async () =>
      problemUnder(db, await loaders.row(jobsById, runId), other),
    );
    const [under, { pinned }] = await Promise.all([basis, loaders.row(runsById, runId)]);
    return planOn(under, respell(schedule, namesOf(pinned.problem), under.pinned.problem, 'versions.costTable'));
  }
}
