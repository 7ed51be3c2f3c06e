import { Field, Float, InputType, Int, ObjectType } from 'type-graphql';
import { ACTION_KEYS } from '../../../core/model/actions';
import { actionsOf, lettersOf, residualValuesOf } from '../../../core/model/catalogue';
import { scaleOf } from '../../../core/model/scale';
import type { Tpm } from '../../../core/model/states';
import type { PinnedProblem } from '../../../services/runs/pin';
import { ConditionUpdateType } from '../bridges/condition-update';
import { about, maybe, plain } from '../common/describe';
import { ActionEnum, StateSourceEnum } from '../common/enums';
import { NO_UNIT_COSTS, UnitCostsType } from '../datasets/cost-table';
import { DatasetRefInput } from '../datasets/dataset-version';
import { ScaleType } from '../datasets/scale';
import { SocietyFiguresType } from '../datasets/society';
import { presentTreatments, TreatmentType } from '../datasets/treatment';

export const TREATMENT = "The treatment's name; null for doing nothing.";
const BUDGET = "The cap on each year's expected cost, in year-0 money.";
const BUDGETS = 'A cap for plan year 0, 1, …, in year-0 money; the last repeats.';
const SPACING = 'The least number of years from one year with work to the next.';
const INTERVAL = 'Work that is not committed falls only in plan years that are multiples of this.';

@ObjectType('CommittedAction', plain('An action that is already decided.'))
class CommittedActionType {
  @Field(() => Int, about('Plan year, from 0.')) year!: number;
  @Field(() => ActionEnum, about('What is done.')) action!: string;
  @Field(() => String, maybe(TREATMENT)) treatment!: string | null;
}

@ObjectType('PastWork', plain('Work from before the plan, which sets the wait, the counts and the protection.'))
class PastWorkType {
  @Field(() => Int, about('Plan year, below 0.')) year!: number;
  @Field(() => Int, about('The start year plus the plan year.')) calendarYear!: number;
  @Field(() => ActionEnum, about('Its kind.')) action!: string;
  @Field(() => String, about("The treatment's name.")) treatment!: string;
}

@ObjectType('Problem', plain('The figures that a run or plan was worked out from.'))
export class ProblemType {
  @Field(() => Float, about('In m².')) deckArea!: number;
  @Field(() => Int, about('The calendar year of plan year 0.')) startYear!: number;
  @Field(() => Int, about('Years planned.')) horizonYears!: number;
  @Field(() => [Float], about('Shares of the deck in each state at the start of plan year 0.'))
  initialState!: number[];
  @Field(() => StateSourceEnum, about('Where that state came from.')) initialStateSource!: string;
  @Field(() => Int, maybe('Calendar year of the inspection that gave it.')) conditionYear?: number;
  @Field(() => Int, maybe('Calendar year in which the deck was built or last rebuilt.')) deckYear?: number;
  @Field(() => Float, maybe("The bridge's cover at the time, in mm.")) coverMm?: number;
  @Field(() => String, maybe('Of every sum of money.')) currency?: string;
  @Field(() => ScaleType, about('The states that everything here goes by.')) scale!: ScaleType;
  @Field(() => Int, about("The scale's.")) failedStates!: number;
  @Field(() => [TreatmentType], about("In year-0 money: the cost table's own, or the paper's three."))
  treatments!: object[];
  @Field(() => [PastWorkType], about("From the bridge's history; oldest first.")) pastWork!: PastWorkType[];
  @Field(() => [Float], about('What a m² in each state is worth at the horizon, in year-0 money.'))
  residualValues!: number[];
  @Field(() => UnitCostsType, about('Year-0 money per m².')) unitCosts!: object;
  @Field(() => [Float], about('Spot rates by plan year, as fractions a year; the last repeats.'))
  discountRates!: number[];
  @Field(() => Float, about('A continuous fraction a year.')) inflationRate!: number;
  @Field(
    () => [Float],
    about("The share of a new deck's worth left in states 1 to 4; empty with an agency's own treatments."),
  )
  residualFractions!: number[];
  @Field(() => [[[Float]]], about('Transition probabilities by plan year; the last repeats.')) tpms!: Tpm[];
  @Field(() => [[[Float]]], maybe('The same for a replaced deck, by years since its replacement.'))
  replacementTpms?: Tpm[];
  @Field(() => SocietyFiguresType, maybe("Null if the cost table gives none of society's costs.")) society?: object;
  @Field(() => ConditionUpdateType, maybe('Set for a run started by replan: how its initial state was reached.'))
  conditionUpdate?: object;
  @Field(() => Float, maybe(BUDGET)) annualBudget?: number;
  @Field(() => [Float], maybe(BUDGETS)) annualBudgets?: number[];
  @Field(() => [CommittedActionType], maybe('Actions already decided.')) committedActions?: CommittedActionType[];
  @Field(() => [Int], maybe('Plan years closed to work.')) closedYears?: number[];
  @Field(() => Int, maybe(SPACING)) minYearsBetweenActions?: number;
  @Field(() => Int, maybe(INTERVAL)) decisionIntervalYears?: number;
}

export function presentProblem({ problem, ...setting }: PinnedProblem): ProblemType {
  const { unitCosts, residualFractions = [], pastWork = [] } = problem;
  const scale = scaleOf(setting);
  const [actions, letters] = [actionsOf(problem), lettersOf(problem)];
  const named = ({ year, action }: { year: number; action: string }) => {
    const { kind, name } = actions[letters.indexOf(action)];
    return { year, calendarYear: setting.startYear + year, action: kind, treatment: name };
  };
  return {
    ...problem,
    ...setting,
    scale,
    failedStates: scale.failedStates,
    treatments: presentTreatments(problem, scale),
    unitCosts: unitCosts
      ? Object.fromEntries(ACTION_KEYS.map((action, row) => [action, unitCosts[row]]))
      : NO_UNIT_COSTS,
    residualFractions,
    residualValues: residualValuesOf(problem),
    pastWork: pastWork.map(named),
    committedActions: problem.committedActions
      ?.map(named)
      .map((one) => (one.action === 'DO_NOTHING' ? { ...one, treatment: null } : one)),
  };
}

@InputType(about('An action that is already decided.'))
class CommittedActionInput {
  @Field(() => Int, about('A plan year from 0, or a calendar year.')) year!: number;
  @Field(() => ActionEnum, maybe('What is done, if the cost table has one treatment of that kind.')) action?: string;
  @Field(() => String, maybe("In place of action: a treatment's name or letter.")) treatment?: string;
}

/** The part of a problem that names no stored data. */
@InputType(about('The years to plan, and what the plan must respect.'))
export class PlanningInput {
  @Field(() => Int, maybe("From 1 to 150 years: 50 if omitted; for evaluatePlan, the schedule's length."))
  horizonYears?: number;
  @Field(() => Int, maybe('The calendar year of plan year 0; this year if omitted.')) startYear?: number;
  @Field(
    () => [Float],
    maybe(
      'Shares of the deck in each state of the scale, best first. If omitted, worked out from the bridge: see StateSource.',
    ),
  )
  initialState?: number[];
  @Field(
    () => Boolean,
    maybe("Whether NPVC includes road users' delay and priced carbon; false if omitted. Budgets never do."),
  )
  priceSociety?: boolean;
  @Field(() => Float, maybe(BUDGET)) annualBudget?: number;
  @Field(() => [Float], maybe(`${BUDGETS} In place of annualBudget.`)) annualBudgets?: number[];
  @Field(() => [CommittedActionInput], maybe('Actions already decided.')) committedActions?: CommittedActionInput[];
  @Field(() => [Int], maybe('Years closed to work: plan years from 0, or calendar years.')) closedYears?: number[];
  @Field(() => Int, maybe(SPACING)) minYearsBetweenActions?: number;
  @Field(() => Int, maybe(INTERVAL)) decisionIntervalYears?: number;
}

@InputType(about('One deck to plan, by the stored data to use.'))
export class ProblemInput extends PlanningInput {
  @Field(() => String, about("The bridge's key.")) bridge!: string;
  @Field(() => DatasetRefInput, about('The prices and rates.')) costTable!: DatasetRefInput;
  @Field(() => DatasetRefInput, about('How the deck deteriorates.')) transitionModel!: DatasetRefInput;
}
