import { Arg, Ctx, Field, Float, Int, ObjectType, Query, Resolver, Root } from 'type-graphql';
import { countActions } from '../../../core/model/catalogue';
import { serviceLife } from '../../../core/model/plan';
import { classSharesOf } from '../../../core/model/scale';
import { optional, parseInput } from '../../../core/plumbing/validation';
import { evaluateRequest, type PinnedPlan } from '../../../services/runs/plans';
import { spallingCapSchema } from '../../../services/runs/solutions';
import { hasClassShares } from '../common/class-shares';
import type { Context } from '../common/context';
import { about, maybe, plain } from '../common/describe';
import { ActionEnum } from '../common/enums';
import { AGENCY_NPVC, CO2E, USER_COST } from '../datasets/society';
import { presentProblem, ProblemInput, ProblemType, TREATMENT } from './problem';

export const NPVC = 'Net present value of cost less residual value, in year-0 money. It can be negative.';
export const SPALLING =
  "The largest share in the scale's failed states (spalled, or poor) at any year end, from 0 to 1.";
export const SCHEDULE =
  "A letter for each plan year: A for nothing, or a treatment's code. With unitCosts, B is minor maintenance, C major maintenance and D replacement.";
export const WORK_COST =
  'All that the agency spends, at year-0 prices and undiscounted, with no residual value taken off.';
export const DISCOUNTED_WORK_COST = 'The present value of that spending.';
export const RESIDUAL_VALUE = "The present value of the deck's worth at the horizon, in year-0 money.";
export const PEAK = "The dearest year's expected cost, in year-0 money.";

@ObjectType('PlanYear', plain('One year of a plan: the action, then a year of deterioration.'))
@hasClassShares
class PlanYearType {
  @Field(() => Int, about('Plan year, from 0.')) year!: number;
  @Field(() => Int, about('The start year plus the plan year.')) calendarYear!: number;
  @Field(() => ActionEnum, about("Done at the year's start.")) action!: string;
  @Field(() => String, maybe(TREATMENT)) treatment!: string | null;
  @Field(() => Float, about("The share in the failed states at the year's end.")) failedShare!: number;
  @Field(
    () => [Float],
    about(
      "Shares of the deck in each state at the year's end. On the NBI scale, the chance of each rating from 9 down.",
    ),
  )
  stateProbabilities!: number[];
  @Field(() => Float, about("The mean state at the year's end, from 1 for the best.")) expectedState!: number;
  @Field(() => Float, about("The agency's expected cost, in year-0 money.")) cost!: number;
  @Field(() => Float, about('That cost inflated and discounted to a present value.')) discountedCost!: number;
  @Field(() => Float, maybe("Road users' delay, in year-0 money; null if it is not known.")) userCost?: number | null;
  @Field(() => Float, maybe('Embodied carbon, in kg CO₂e; null if it is not known.')) co2eKg?: number | null;
}

@ObjectType('ActionCounts', plain('How often a schedule takes each action.'))
export class ActionCountsType {
  @Field(() => Int, about('Years.')) doNothing!: number;
  @Field(() => Int, about('Years.')) minorMaintenance!: number;
  @Field(() => Int, about('Years.')) majorMaintenance!: number;
  @Field(() => Int, about('Years.')) replacement!: number;
}

@ObjectType('Violation', plain('A constraint that a schedule breaks.'))
class ViolationType {
  @Field(() => Int, about('Plan year, from 0.')) year!: number;
  @Field(() => String, about('Its field in ProblemInput or Treatment, as annualBudget or needs.')) constraint!: string;
  @Field(() => String, about('How it is broken.')) message!: string;
}

const datedYears = ({ years, pinned }: PinnedPlan): PlanYearType[] =>
  years.map((year) => ({
    ...year,
    ...classSharesOf(pinned, year.stateProbabilities),
    calendarYear: pinned.startYear + year.year,
  }));

@ObjectType('Plan', plain('What one schedule does, year by year.'))
export class PlanType {
  @Field(() => String, about(SCHEDULE)) schedule!: string;
  @Field(() => Float, about(NPVC)) npvc!: number;
  @Field(() => Float, about(SPALLING)) spalling!: number;
  @Field(() => Float, about(RESIDUAL_VALUE)) residualValue!: number;
  @Field(() => Float, about(WORK_COST)) workCost!: number;
  @Field(() => Float, about(DISCOUNTED_WORK_COST)) discountedWorkCost!: number;
  @Field(() => Float, about(PEAK)) peakAnnualCost!: number;
  @Field(() => Float, about(AGENCY_NPVC)) agencyNpvc!: number;
  @Field(() => Float, maybe(USER_COST)) userCost?: number;
  @Field(() => Float, maybe(CO2E)) co2eKg?: number;
  @Field(() => Float, maybe('The present value of that carbon, in year-0 money; null if it has no price.'))
  carbonCost?: number;
  @Field(() => Boolean, about('Whether every year is within its budget; true if there is none.'))
  withinBudget!: boolean;
  @Field(() => [ViolationType], about('Empty when the schedule meets every constraint.')) violations!: ViolationType[];
  @Field(() => [String], about('What to know before relying on it.')) warnings!: string[];
  @Field(() => [String], about('Which of its inputs are assumed, not known.')) assumptions!: string[];

  @Field(() => ProblemType, about('The figures that it was worked out from.'))
  problem(@Root() plan: PinnedPlan) {
    return presentProblem(plan.pinned);
  }

  @Field(() => Int, maybe('Years from the start to the first year end above the cap, or null if there is none.'))
  serviceLife(
    @Root() plan: PinnedPlan,
    @Arg('maxSpalling', () => Float, maybe('A share from 0 to 1; 0.3 if omitted.')) cap?: number,
  ) {
    return serviceLife(plan, parseInput(optional(spallingCapSchema), cap, 'maxSpalling'));
  }

  @Field(() => ActionCountsType, about('How often each action is taken.'))
  actionCounts(@Root() plan: PinnedPlan) {
    return countActions(plan.pinned.problem, plan.schedule);
  }

  @Field(() => [PlanYearType], about('The years whose action is not DO_NOTHING.'))
  interventions(@Root() plan: PinnedPlan) {
    return datedYears(plan).filter(({ action }) => action !== 'DO_NOTHING');
  }

  @Field(() => [PlanYearType], about('Every plan year.'))
  years(@Root() plan: PinnedPlan) {
    return datedYears(plan);
  }
}

@Resolver()
export class PlanResolver {
  @Query(() => PlanType, about('Scores one schedule without storing anything.'))
  evaluatePlan(
    @Arg('problem', () => ProblemInput, about('The deck and its data.')) problem: ProblemInput,
    @Arg('schedule', () => String, about(SCHEDULE)) schedule: string,
    @Ctx() { db }: Context,
  ) {
    return evaluateRequest(db, problem, schedule);
  }
}
