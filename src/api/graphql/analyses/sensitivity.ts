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
import { ACTION_NAMES, ACTION_TITLES } from '../../../core/model/actions';
import type { Sensitivity, SensitivityPoint } from '../../../core/solvers/sensitivity';
import { sensitivityShape, type FactorName } from '../../../core/solvers/sensitivity/factors';
import { findJobOfKind, jobsOrNull, type Job } from '../../../services/jobs/jobs';
import { submitSensitivity, type SensitivityRequest } from '../../../services/sensitivity/sensitivity';
import type { Context } from '../common/context';
import { about, enumOf, maybe, plain } from '../common/describe';
import { ActionEnum } from '../common/enums';
import { fieldsFrom } from '../common/from-schema';
import { jobRequest, jobResult } from '../jobs/details';
import { JobType, StartArguments, startJob } from '../jobs/job';
import { NPVC, SCHEDULE, SPALLING } from '../runs/plan';
import { presentProblem, ProblemType } from '../runs/problem';
import { RunType } from '../runs/run';

const FactorEnum = enumOf<FactorName>('SensitivityFactor', 'An input that is varied, and what its change means.', {
  DISCOUNT_RATE: 'Added to every rate.',
  INFLATION_RATE: 'Added to the rate; year-0 prices stay.',
  MINOR_MAINTENANCE_COST: 'A share of the cost.',
  MAJOR_MAINTENANCE_COST: 'A share of the cost.',
  REPLACEMENT_COST: 'A share of the cost, and so of the residual value.',
  TREATMENT_COST:
    "A share of one treatment's unit costs and fixed cost. Residual values follow, unless they were given.",
  TREATMENT_LIFE: "A share of one treatment's years of protection, rounded to whole years. Its wait stays.",
  DETERIORATION_RATE: 'A share of the rate of leaving each state; the initial state stays.',
});

@ObjectType(
  'SensitivityPoint',
  plain('The cheapest plan under the cap with one input changed; null figures if there is none.'),
)
class PointType {
  @Field(() => Float, about('A fraction, as 0.01 or -0.2: see SensitivityFactor.')) change!: number;
  @Field(() => Float, maybe(NPVC)) npvc?: number;
  @Field(() => Float, maybe(SPALLING)) spalling?: number;
  @Field(() => String, maybe(SCHEDULE)) schedule?: string;
  @Field(() => ActionEnum, maybe('Its first work; null if it has none.')) firstAction?: string;
  @Field(() => Int, maybe('The calendar year of that work.')) firstActionYear?: number;
  @Field(() => Boolean, about('Whether the solve was proven.')) provenOptimal!: boolean;

  @Field(() => String, maybe("The name of its first work's treatment."))
  firstTreatment(@Root() { firstTreatment, firstAction }: SensitivityPoint) {
    // The first format kept only the kind, which names each of the paper's actions.
    return firstTreatment ?? (firstAction && ACTION_TITLES[ACTION_NAMES.indexOf(firstAction)]);
  }
}

@ObjectType(
  'FirstActionSwitch',
  plain("A range of change in which the best plan's first action, or its year, changes."),
)
class SwitchType {
  @Field(() => Float, about('The largest change tried on this side that starts as the base does; a fraction.'))
  unchangedAt!: number;
  @Field(() => PointType, about('The next change tried, which does not.')) changed!: PointType;
}

@ObjectType('FactorSensitivity', plain('One bar of a tornado chart.'))
class FactorType {
  @Field(() => FactorEnum, about('What was varied.')) factor!: string;
  @Field(() => String, maybe('For TREATMENT_COST and TREATMENT_LIFE, the name of the treatment.')) treatment?: string;
  @Field(() => PointType, about('At the largest fall.')) low!: PointType;
  @Field(() => PointType, about('At the largest rise.')) high!: PointType;
  @Field(
    () => Float,
    maybe('The spread of NPVC over low, high and the base, in year-0 money; null if an end has no plan.'),
  )
  swing?: number;
  @Field(() => [SwitchType], about('One for each end that starts differently from the base.')) switches!: SwitchType[];
  @Field(() => [PointType], about('Every solve, by its change.')) points!: PointType[];
}

@ObjectType('SensitivitySettings', plain('What was varied, and by how much.'))
@fieldsFrom(sensitivityShape)
class SettingsType {}

@ObjectType('SensitivityStudy', {
  ...plain("A job that varies a run's inputs one at a time, and solves again with EXACT."),
  implements: JobType,
})
export class SensitivityStudyType {
  @Field(() => RunType, maybe('The run that it took its figures from; null once that is deleted.'))
  async run(@Root() job: Job, @Ctx() context: Context) {
    return context.loaders.each(jobsOrNull, (await jobRequest<SensitivityRequest>(job, context)).runId);
  }

  @Field(() => ProblemType, about('The figures before any change, in the first climate.'))
  async problem(@Root() job: Job, @Ctx() context: Context) {
    return presentProblem((await jobRequest<SensitivityRequest>(job, context)).climates[0].pinned);
  }

  @Field(() => SettingsType, about('With every default filled in.'))
  async settings(@Root() job: Job, @Ctx() context: Context) {
    return (await jobRequest<SensitivityRequest>(job, context)).settings;
  }

  @Field(() => PointType, maybe('With nothing changed; null until it has succeeded.'))
  async base(@Root() job: Job, @Ctx() context: Context) {
    return (await jobResult<Sensitivity>(job, context))?.base;
  }

  @Field(() => [FactorType], about('Widest swing first; empty until it has succeeded.'))
  async factors(@Root() job: Job, @Ctx() context: Context) {
    return (await jobResult<Sensitivity>(job, context))?.factors ?? [];
  }
}

@InputType(about('A run, and how far to vary its inputs.'))
@fieldsFrom(sensitivityShape)
class SensitivityInput {
  @Field(() => ID, about("The run's id.")) run!: string;
  @Field(() => String, maybe('To find the job by; at most 200 characters.')) label?: string;
}

@Resolver()
export class SensitivityResolver {
  @Query(() => SensitivityStudyType, maybe('The sensitivity study with this id.'))
  sensitivityStudy(@Arg('id', () => ID, about("The job's id.")) id: string, @Ctx() { db }: Context) {
    return findJobOfKind(db, 'SENSITIVITY', id);
  }

  @Mutation(() => SensitivityStudyType, about('Queues a sensitivity study and waits up to waitSeconds for it.'))
  analyseSensitivity(
    @Arg('input', () => SensitivityInput, about('What to vary.')) input: SensitivityInput,
    @Args(() => StartArguments) args: StartArguments,
    @Ctx() context: Context,
  ) {
    return startJob(context, args, submitSensitivity, input);
  }
}
