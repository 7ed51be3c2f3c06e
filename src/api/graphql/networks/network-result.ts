import { Field, Float, Int, ObjectType, type ClassType } from 'type-graphql';
import type { BaselineRule, Policy } from '../../../core/solvers/network/result';
import { about, enumOf, maybe, plain } from '../common/describe';

export const OBJECTIVE =
  'Failed m², or m² times stateWeights, times any traffic weight, summed over the year ends of the horizon and the tail.';
export const NOT_IN_FIRST_FORMAT = 'Null in plans whose solverVersion is 1.';
const BOUND =
  'Proven: no programme within the same budgets and constraints has a smaller objective. With a minBenefitPerMillion, none that spends no more in all has.';

const BUDGETED = 'Null in the tail, and in plans whose solverVersion is 1.';

@ObjectType('NetworkYear', plain('One year of the horizon or the tail.'))
class NetworkYearType {
  @Field(() => Int, about('Plan year, from 0.')) year!: number;
  @Field(() => Int, about('The start year plus the plan year.')) calendarYear!: number;
  @Field(() => Float, maybe('In year-0 money; null in the tail.')) budget?: number;
  @Field(() => Float, about('Expected, in year-0 money.')) spending!: number;
  @Field(
    () => Float,
    maybe(
      'The fall in the objective that one more unit of money in this year would buy, at the margin; null in the tail.',
    ),
  )
  marginalBenefit?: number;
  @Field(() => [Float], about("In each state at the year's end, in m².")) areas!: number[];
  @Field(() => Float, maybe(`From the year before, in year-0 money; 0 without carryOver. ${BUDGETED}`))
  carriedIn?: number;
  @Field(() => Float, maybe(`The budget and what was carried in, less the spending. ${BUDGETED}`)) unspent?: number;
  @Field(() => Float, maybe(`Of the unfunded needs that fall in this year, in year-0 money. ${BUDGETED}`))
  unfundedCost?: number;
  @Field(() => Int, maybe(`How many they are. ${BUDGETED}`)) unfundedCount?: number;
  @Field(() => Float, about("Turns year-0 money into this year's.")) priceFactor!: number;
  @Field(() => Float, maybe("The budget in this year's money; null in the tail.")) nominalBudget?: number;
  @Field(() => Float, about("The spending in this year's money.")) nominalSpending!: number;
}

function hasRatingClasses(target: ClassType): void {
  for (const name of ['good', 'fair', 'poor']) {
    Field(() => Float, maybe(`Rated ${name}, in m²; null on any scale but NBI.`))(target.prototype, `${name}Area`);
    Field(() => Float, maybe(`The expected number of ${name} decks; null on any scale but NBI.`))(
      target.prototype,
      `${name}Count`,
    );
  }
}

@ObjectType('NetworkCondition', plain('The network at one time, by area and by count.'))
@hasRatingClasses
class NetworkConditionType {
  @Field(() => Int, about('At the end of this year. The start of the plan is the end of the year before it.'))
  calendarYear!: number;
  @Field(() => [Float], about('In each state, in m².')) areas!: number[];
  @Field(() => [Float], about('The expected number of decks in each state.')) counts!: number[];
  @Field(() => Float, about("In the scale's failed states, in m².")) failedArea!: number;
  @Field(() => Float, about('The expected number of decks in them.')) failedCount!: number;
}

const PolicyEnum = enumOf<Policy>('NetworkPolicy', 'A way to look after a network.', {
  PROGRAMME: "This plan's programme.",
  NO_WORK: 'No work at all, not even what is committed.',
  WORST_FIRST: 'The baseline that takes the worst decks first.',
  BENEFIT_COST: 'The baseline that goes by benefit over cost.',
  PAST_PRACTICE: "Repairs as in the models' tpmWithRepairs, at whatever they cost, in the tail too.",
});

@ObjectType('PolicyForecast', plain('What becomes of the network under one policy.'))
class PolicyForecastType {
  @Field(() => PolicyEnum, about('Which.')) policy!: string;
  @Field(() => [NetworkConditionType], about('At each year end of the horizon and the tail.')) years!: object[];
}

const RuleEnum = enumOf<BaselineRule>('BaselineRule', 'A common way to choose projects, year by year.', {
  WORST_FIRST: 'The worst decks first.',
  BENEFIT_COST: 'By benefit over cost.',
});

@ObjectType('Baseline', plain('What a common rule does with the same decks, budgets and constraints.'))
class BaselineType {
  @Field(() => RuleEnum, about('Which.')) rule!: string;
  @Field(() => Float, about(OBJECTIVE)) objective!: number;
  @Field(() => [Float], about('For each year, in year-0 money.')) spending!: number[];
  @Field(() => [Float], about("In the failed states at each year's end, in m².")) spalledAreas!: number[];
}

@ObjectType('FundingLevel', plain('The best programme found with the same budget in every year.'))
class FundingLevelType {
  @Field(() => Float, about('In year-0 money.')) yearlyBudget!: number;
  @Field(() => Float, about(OBJECTIVE)) objective!: number;
  @Field(() => Float, about(BOUND)) lowerBound!: number;
  @Field(() => Float, about("In the failed states, over the horizon's year ends, in m².")) meanSpalledArea!: number;
  @Field(() => Float, about('At the last of them, in m².')) finalSpalledArea!: number;
  @Field(() => Float, maybe('Rated good at the last of them, in m²; null on any scale but NBI.'))
  finalGoodArea?: number;
  @Field(() => Float, maybe(`What it spends a year, in year-0 money. ${NOT_IN_FIRST_FORMAT}`)) meanSpending?: number;
}

@ObjectType(
  'SteadyBudget',
  plain("What it takes to hold today's failed area, both on average over the horizon and at its end."),
)
class SteadyBudgetType {
  @Field(() => Float, maybe('The least found that holds it, in year-0 money a year; null if none was found.'))
  yearlyBudget?: number;
  @Field(() => Float, maybe('Proven: no smaller steady budget holds it. Null if no budget at all can.'))
  lowerBound?: number;
  @Field(() => String, about('What that means for this network.')) explanation!: string;
}

@ObjectType('TargetBudget', plain('What it takes to meet the target.'))
class TargetBudgetType {
  @Field(() => Float, maybe('The least found that meets it, in year-0 money a year; null if none was found.'))
  yearlyBudget?: number;
  @Field(() => Float, maybe('Proven: no smaller steady budget meets it. Null if no budget at all can.'))
  lowerBound?: number;
  @Field(() => String, about('What that means for this network.')) explanation!: string;
  @Field(() => Boolean, about('Whether this programme is held to the target, as it is if its budgets allow.'))
  isMet!: boolean;
}

@ObjectType('NetworkResult', plain("How good a network's programme is, and what it does."))
export class NetworkResultType {
  @Field(() => Float, about(OBJECTIVE)) objective!: number;
  @Field(() => Float, about(BOUND)) lowerBound!: number;
  @Field(
    () => Float,
    maybe('The objective over the bound, less 1; 0 when both are 0, and null when only the bound is.'),
  )
  gap?: number;
  @Field(() => [Float], about('In each state at the start of year 0, in m².')) initialAreas!: number[];
  @Field(() => [NetworkYearType], about('The horizon, then the tail.')) years!: object[];
  @Field(() => [BaselineType], about('A rule that cannot keep within the budgets is left out, with a warning.'))
  baselines!: object[];
  @Field(() => [FundingLevelType], maybe('By rising budget; null if it was not asked for.')) fundingCurve?: object[];
  @Field(() => SteadyBudgetType, maybe('Null without the funding curve.')) steadyBudget?: object;
  @Field(() => TargetBudgetType, maybe('Null without a target.')) target?: object;
  @Field(() => NetworkConditionType, maybe(`At the start of year 0. ${NOT_IN_FIRST_FORMAT}`)) initialCondition?: object;
  @Field(
    () => [PolicyForecastType],
    maybe(`The programme first. Past practice is among them if every deck's model has it. ${NOT_IN_FIRST_FORMAT}`),
  )
  policies?: object[];
  @Field(() => Int, about('Raised whenever equal inputs may give another programme.')) solverVersion!: number;
}
