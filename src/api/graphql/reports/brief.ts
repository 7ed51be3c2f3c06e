import { Arg, Ctx, Field, FieldResolver, Float, ObjectType, Resolver, Root } from 'type-graphql';
import { z } from 'zod';
import type { UnitSystem } from '../../../core/plumbing/units';
import { parseInput } from '../../../core/plumbing/validation';
import type { Job } from '../../../services/jobs/jobs';
import { loadProgramme, programmeBrief } from '../../../services/reports/programme-brief';
import { choiceShape, recommend } from '../../../services/reports/recommendation';
import { runsById } from '../../../services/runs/runs';
import type { Context } from '../common/context';
import { about, enumOf, maybe, plain } from '../common/describe';
import { NetworkPlanType } from '../networks/network-plan';
import { RunType } from '../runs/run';
import { SolutionType } from '../runs/solution';

const UnitSystemEnum = enumOf<Uppercase<UnitSystem>>('UnitSystem', 'The units of figures that are given in words.', {
  US: 'Feet, inches and miles.',
  METRIC: 'Metres.',
});

@ObjectType('Fact', plain('One setting, in words.'))
class FactType {
  @Field(() => String, about('What it is.')) name!: string;
  @Field(() => String, about('What it was set to.')) value!: string;
}

@ObjectType(
  'Brief',
  plain('A programme in plain words, as its report has it. The words are for people, and may change.'),
)
class BriefType {
  @Field(() => [String], about('Its work, what that buys, and what it leaves: a paragraph each.')) summary!: string[];
  @Field(() => [String], about("The job's, with bridges by name.")) warnings!: string[];
  @Field(() => [String], about("The job's, in the units asked for.")) assumptions!: string[];
  @Field(() => [FactType], about('What was asked.')) settings!: object[];
}

@Resolver(() => NetworkPlanType)
export class BriefResolver {
  @FieldResolver(() => BriefType, maybe('Null until it has succeeded.'))
  async brief(
    @Root() job: Job,
    @Arg('units', () => UnitSystemEnum, maybe('METRIC if omitted.')) units: Uppercase<UnitSystem> | null,
    @Ctx() { db }: Context,
  ) {
    if (job.status !== 'SUCCEEDED') return null;
    return programmeBrief(db, await loadProgramme(db, job), units === 'US' ? 'us' : 'metric');
  }
}

@ObjectType('Recommendation', plain('One plan of a front, and why. The words are for people, and may change.'))
class RecommendationType {
  @Field(() => SolutionType, about('The cheapest plan under the cap, or else the one of least risk.'))
  solution!: object;
  @Field(() => Float, about('The cap, as given or by default.')) maxSpalling!: number;
  @Field(() => Boolean, about('False if no plan of the front keeps to it.')) meetsCap!: boolean;
  @Field(() => String, about('What to do, when, what it costs and the risk that is left.')) sentence!: string;
  @Field(() => String, about('Why it is this plan.')) grounds!: string;
}

@Resolver(() => RunType)
export class RecommendationResolver {
  @FieldResolver(() => RecommendationType, maybe('Null until it has succeeded.'))
  async recommendation(
    @Root() job: Job,
    @Arg('maxSpalling', () => Float, maybe(choiceShape.maxSpalling.description ?? '')) maxSpalling: number | null,
    @Ctx() { db, loaders }: Context,
  ) {
    const choice = parseInput(z.object(choiceShape), { maxSpalling });
    return job.status === 'SUCCEEDED' ? recommend(db, await loaders.row(runsById, job.id), choice) : null;
  }
}
