import { Field, Float, ObjectType } from 'type-graphql';
import { byActionShape, societyShape } from '../../../core/model/cost-table';
import { about, maybe, plain } from '../common/describe';
import { dual, fieldsFrom } from '../common/from-schema';

@dual('ByAction', 'A figure for each kind of work.')
@fieldsFrom(byActionShape)
class ByAction {}

@dual('SocietyCosts', 'What work costs road users and the climate.')
@fieldsFrom(societyShape, { closureDays: () => ByAction, carbonKgPerM2: () => ByAction })
export class SocietyCosts {}

@ObjectType('SocietyFigures', plain("Society's costs of each action on one whole deck."))
export class SocietyFiguresType {
  @Field(() => [Float], maybe("Road users' delay cost of doing nothing and then of each treatment, in year-0 money."))
  userCosts?: number[];
  @Field(() => [Float], maybe('Embodied carbon of doing nothing and then of each treatment, in kg CO₂e.'))
  co2eKg?: number[];
  @Field(() => Float, maybe('In year-0 money.')) carbonPricePerTonne?: number;
  @Field(() => Boolean, about('Whether npvc includes them.')) priced!: boolean;
}

export const AGENCY_NPVC =
  "The agency's own part of npvc, in year-0 money: all of it unless society's costs are priced.";
export const USER_COST = "The present value of road users' delay, in year-0 money; null if it is not known.";
export const CO2E = 'Embodied carbon of all the work, in kg CO₂e, undiscounted; null if it is not known.';
