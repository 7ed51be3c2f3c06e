import { Field, Float, InputType, Int, ObjectType } from 'type-graphql';
import { solvingShape } from '../../../services/runs/submit';
import { about, maybe, plain } from '../common/describe';
import { AlgorithmEnum, PresetEnum } from '../common/enums';
import { fieldsFrom } from '../common/from-schema';

@ObjectType('SolverSettings', plain("The settings of a run's algorithm; those of the others are null."))
@InputType('SolverSettingsInput', about('Give only settings of the chosen algorithm.'))
export class SolverSettingsType {
  @Field(() => Float, maybe('EXACT: seconds before it returns its best front unproven; 60 by default.'))
  timeLimitSeconds?: number;
  @Field(() => PresetEnum, maybe('NSGA2 and MOPSO: TUNED by default.')) preset?: string;
  @Field(() => Int, maybe('NSGA2 and MOPSO: schedules in a generation; 300 by default.')) populationSize?: number;
  @Field(() => Int, maybe('NSGA2 and MOPSO: 300 by default.')) generations?: number;
  @Field(() => Float, maybe('NSGA2 and MOPSO: from 0 to 1; its default depends on the preset.'))
  mutationProbability?: number;
  @Field(() => Float, maybe('NSGA2: from 0 to 1; 0.8 by default.')) crossoverProbability?: number;
  @Field(() => Float, maybe('MOPSO: the share of its speed that a particle keeps; 0.5 by default.')) inertia?: number;
  @Field(() => Float, maybe("MOPSO: c₁, the pull of a particle's own best; 2 by default.")) cognitiveWeight?: number;
  @Field(() => Float, maybe("MOPSO: c₂, the leader's pull; 2 by default.")) socialWeight?: number;
  @Field(() => Float, maybe('MOPSO: the largest speed, in action steps an iteration; 4 by default.'))
  speedLimit?: number;
}

const { algorithm, settings, seed } = solvingShape;

/** Adds the choice of a solver to an input. */
export const choosesSolver = fieldsFrom(
  { algorithm, settings, seed },
  { algorithm: () => AlgorithmEnum, settings: () => SolverSettingsType },
);

@ObjectType('OptimalityGap', plain('True bounds on what an unproven front may have missed.'))
export class OptimalityGapType {
  @Field(
    () => Float,
    about('Under any cap that the front meets, no schedule is cheaper by more than this, in year-0 money.'),
  )
  maxNpvcSaving!: number;
  @Field(() => Float, about('No feasible schedule has a smaller spalled share.')) minSpalling!: number;
}

@ObjectType('ConvergenceStep', plain('The search after one generation, or one pass of EXACT.'))
export class ConvergenceStepType {
  @Field(() => Int, about('The generation or pass.')) step!: number;
  @Field(() => Float, about('Schedules scored, or partial plans examined, so far.')) evaluations!: number;
  @Field(() => Int, about('Plans on the front so far.')) frontSize!: number;
  @Field(() => Float, about("That front's hypervolume over the final front's.")) hypervolumeRatio!: number;
}
