import { Field, Float, Int, ObjectType } from 'type-graphql';
import type { BaselineRule } from '../../../core/solvers/network/result';
import { about, enumOf, maybe, plain } from '../common/describe';

export const OBJECTIVE = 'Spalled m², times any traffic weight, summed over the year ends of the horizon and the tail.';
const BOUND = 'Proven: no programme within the same budgets and constraints has a smaller objective.';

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
  @Field(() => [Float], about("In states 1 to 4 at the year's end, in m².")) areas!: number[];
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
  @Field(() => [Float], about("At each year's end, in m².")) spalledAreas!: number[];
}

@ObjectType('FundingLevel', plain('The best programme found with the same budget in every year.'))
class FundingLevelType {
  @Field(() => Float, about('In year-0 money.')) yearlyBudget!: number;
  @Field(() => Float, about(OBJECTIVE)) objective!: number;
  @Field(() => Float, about(BOUND)) lowerBound!: number;
  @Field(() => Float, about("Over the horizon's year ends, in m².")) meanSpalledArea!: number;
  @Field(() => Float, about('At the last of them, in m².')) finalSpalledArea!: number;
}

@ObjectType(
  'SteadyBudget',
  plain("What it takes to hold today's spalled area, both on average over the horizon and at its end."),
)
class SteadyBudgetType {
  @Field(() => Float, maybe('The least found that holds it, in year-0 money a year; null if none was found.'))
  yearlyBudget?: number;
  @Field(() => Float, maybe('Proven: no smaller steady budget holds it. Null if no budget at all can.'))
  lowerBound?: number;
  @Field(() => String, about('What that means for this network.')) explanation!: string;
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
  @Field(() => [Float], about('In states 1 to 4 at the start of year 0, in m².')) initialAreas!: number[];
  @Field(() => [NetworkYearType], about('The horizon, then the tail.')) years!: object[];
  @Field(() => [BaselineType], about('A rule that cannot keep within the budgets is left out, with a warning.'))
  baselines!: object[];
  @Field(() => [FundingLevelType], maybe('By rising budget; null if it was not asked for.')) fundingCurve?: object[];
  @Field(() => SteadyBudgetType, maybe('Null without the funding curve.')) steadyBudget?: object;
  @Field(() => Int, about('Raised whenever equal inputs may give another programme.')) solverVersion!: number;
}
