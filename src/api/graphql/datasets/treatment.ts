import { Arg, Field, Float, InputType, Int, ObjectType, Root } from 'type-graphql';
import { actionsOf, type Action } from '../../../core/model/catalogue';
import { AREA_UNITS, type AreaUnit } from '../../../core/model/cost-table';
import { listedTreatmentShape } from '../../../core/model/listed-treatment';
import type { Problem } from '../../../core/model/problem';
import type { Scale } from '../../../core/model/scale';
import { effectOf } from '../../../core/model/treatment';
import { describeEffect, describeNeeds } from '../../../core/model/treatment-words';
import { about, maybe, plain } from '../common/describe';
import { ActionEnum, AreaUnitEnum } from '../common/enums';
import { dual, fieldsFrom } from '../common/from-schema';

@dual('Protection', 'A slowing of wear that starts with a treatment, and replaces any earlier one.')
class Protection {
  @Field(() => Int, about("How long it lasts, the treatment's year included.")) years!: number;
  @Field(() => [Float], about('What the chance of leaving each state but the last is multiplied by, from 0 to 1.'))
  rateFactors!: number[];
}

@dual('Needs', 'The condition that a deck must be in for a treatment.')
class Needs {
  @Field(
    () => Int,
    about('The worst state that it suits, by its place on the scale: 1 is the best, and rating 7 is 3.'),
  )
  state!: number;
  @Field(() => Float, about('The least share of the deck in that state or a better one, from 0 to 1.')) share!: number;
}

type Presented = Action & { readonly scale: Scale };

export const PER = maybe('M2 if omitted.');
export const per = (prices: readonly number[], unit?: AreaUnit | null): number[] =>
  prices.map((price) => price * AREA_UNITS[unit ?? 'M2'].squareMetres);

@ObjectType('Treatment', plain('One kind of work that a plan can choose.'))
export class TreatmentType {
  @Field(() => String, about('Its letter in schedules.')) code!: string;
  @Field(() => String, about('What people call it.')) name!: string;
  @Field(() => ActionEnum, about('What every field of type Action reports for it.')) kind!: string;
  @Field(() => Float, about('Money for each project.')) fixedCost!: number;
  @Field(() => Needs, maybe('Null if it suits any deck.')) needs?: Needs;
  @Field(() => Protection, maybe('Null if it does not slow wear.')) protection?: Protection;
  @Field(() => Int, about('The least number of years until any next work.')) waitYears!: number;
  @Field(() => Int, maybe('How often one deck may get it; for a replacement, how often in a plan. Null for no limit.'))
  maxTimes?: number;
  @Field(() => Float, maybe('Days for which it closes the bridge. Only in a cost table.')) closureDays?: number;
  @Field(() => Float, maybe('Embodied carbon, in kg CO₂e per m² of deck. Only in a cost table.'))
  carbonKgPerM2?: number;

  @Field(() => [Float], about('Money for a unit of area in each state.'))
  unitCosts(@Root() { unitCosts }: Presented, @Arg('per', () => AreaUnitEnum, PER) unit?: AreaUnit | null) {
    return per(unitCosts, unit);
  }

  @Field(() => [[Float]], about('Row i: where state i goes.'))
  effect(@Root() treatment: Presented) {
    return effectOf(treatment);
  }

  @Field(() => String, about('The effect in words, as "raises the rating to 7".'))
  improves(@Root() treatment: Presented) {
    return describeEffect(effectOf(treatment), treatment.scale);
  }

  @Field(() => String, about('The states that it suits in words, as "ratings 7 to 9".'))
  goodFor(@Root() { needs, scale }: Presented) {
    return describeNeeds(needs?.state ?? Infinity, scale);
  }
}

export const presentTreatments = (prices: Pick<Problem, 'unitCosts' | 'treatments'>, scale: Scale): Presented[] =>
  actionsOf(prices)
    .slice(1)
    .map((action) => ({ ...action, scale }));

@InputType(about('A treatment, in words or in figures.'))
@fieldsFrom(listedTreatmentShape, {
  kind: () => ActionEnum,
  unitCosts: () => [Float],
  slowsWearBy: () => [Float],
  needs: () => Needs,
  effect: () => [[Float]],
  protection: () => Protection,
})
export class TreatmentInput {}
