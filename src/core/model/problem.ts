import { z } from 'zod';
import { optional, parseInput, quote, withDefault } from '../plumbing/validation';
import { lettersOf } from './catalogue';
import {
  byState,
  MAX_STATES,
  MAX_YEARLY_ENTRIES,
  ONCE_VALID,
  probabilitySchema,
  pureState,
  refuserOf,
  requireMatrixSizes,
  requireSize,
  sharesSchema,
  tpmListSchema,
  type Refuse,
} from './states';
import {
  checkTreatments,
  MAX_HORIZON_YEARS,
  MAX_TREATMENTS,
  treatmentCodeSchema,
  treatmentSchema,
  unitCostSchema,
  yearsSchema,
} from './treatment';

export { MAX_HORIZON_YEARS };
export const DEFAULT_RESIDUAL_FRACTIONS = [1, 2 / 3, 1 / 3, 0];
export const MAX_PAST_WORK = 500;

const AS_FRACTION = 'rates are fractions between -0.5 and 1, so write 3 % as 0.03';
export const rateSchema = z.number().gt(-0.5, AS_FRACTION).lt(1, AS_FRACTION);
export const discountRatesSchema = z.array(rateSchema).min(1).max(MAX_YEARLY_ENTRIES);
export const costsByStateSchema = z.array(unitCostSchema).length(4);
export const residualFractionsSchema = z.array(probabilitySchema).length(4);
export const deckAreaSchema = z.number().positive().max(1e7);
export const horizonYearsSchema = yearsSchema;
export const budgetSchema = z.number().min(0).max(1e15);

const amountsByActionSchema = z.array(z.number().min(0).max(1e15)).max(MAX_TREATMENTS + 1);
export const carbonPriceSchema = z.number().min(0).max(1e6);

/** What each action, from doing nothing on, costs others than the agency, for the whole deck. Money is year-0 money. */
export const societySchema = z
  .strictObject({
    userCosts: optional(amountsByActionSchema),
    co2eKg: optional(amountsByActionSchema),
    carbonPricePerTonne: optional(carbonPriceSchema),
    priced: withDefault(z.boolean(), false),
  })
  .refine(
    ({ priced, userCosts, co2eKg, carbonPricePerTonne }) =>
      !priced || userCosts || (co2eKg && carbonPricePerTonne !== undefined),
    { path: ['priced'], message: 'there is nothing to price: give userCosts, or co2eKg with carbonPricePerTonne' },
  );

const planYearSchema = z.int().min(0);

/** What an owner may rule out. Years are plan years, from 0; docs/model.md defines each constraint. */
export const constraintsShape = {
  annualBudget: optional(budgetSchema),
  annualBudgets: optional(z.array(budgetSchema).min(1).max(MAX_YEARLY_ENTRIES)),
  committedActions: optional(
    z.array(z.strictObject({ year: planYearSchema, action: z.string() })).max(MAX_HORIZON_YEARS),
  ),
  closedYears: optional(z.array(planYearSchema).max(MAX_HORIZON_YEARS)),
  minYearsBetweenActions: optional(horizonYearsSchema),
  decisionIntervalYears: optional(horizonYearsSchema),
};

const givenSchema = z.strictObject({
  deckArea: deckAreaSchema,
  horizonYears: horizonYearsSchema,
  initialState: optional(sharesSchema),
  failedStates: optional(
    z
      .int()
      .min(1)
      .max(MAX_STATES - 1),
  ),
  tpms: tpmListSchema,
  replacementTpms: optional(tpmListSchema),
  unitCosts: optional(z.array(costsByStateSchema).length(4)),
  treatments: optional(z.array(treatmentSchema).min(1).max(MAX_TREATMENTS)),
  pastWork: optional(
    z.array(z.strictObject({ year: z.int().min(-1000).max(-1), action: treatmentCodeSchema })).max(MAX_PAST_WORK),
  ),
  discountRates: discountRatesSchema,
  inflationRate: rateSchema,
  residualFractions: optional(residualFractionsSchema),
  residualValues: optional(byState(unitCostSchema)),
  society: optional(societySchema),
  ...constraintsShape,
});

type Given = z.output<typeof givenSchema>;

const stateCountOf = ({ treatments, initialState, tpms }: Given): number =>
  treatments ? (initialState ?? tpms[0]).length : 4;

/** A problem or a cost table has the paper's three treatments or its own, and each way has its own keys. */
export function requireOnePricing(refuse: Refuse, given: Record<string, unknown>, treatmentKeys: string[]): boolean {
  if (!given.unitCosts === !given.treatments) {
    refuse(
      ['unitCosts'],
      given.unitCosts ? 'give either unitCosts or treatments, not both' : 'is required, or treatments in its place',
    );
    return false;
  }
  const stray = (given.treatments ? ['residualFractions'] : treatmentKeys).filter((key) => given[key] !== undefined);
  const advice = given.treatments
    ? 'goes with unitCosts; with treatments, give residualValues'
    : 'goes with treatments, not with unitCosts';
  for (const key of stray) refuse([key], advice);
  return !stray.length;
}

function checkSizes(refuse: Refuse, problem: Given): void {
  const { treatments, failedStates = 1, society } = problem;
  const stateCount = stateCountOf(problem);
  requireSize(refuse, ['initialState'], problem.initialState, stateCount);
  requireMatrixSizes(refuse, problem, stateCount);
  requireSize(refuse, ['residualValues'], problem.residualValues, stateCount);
  checkTreatments(refuse, treatments ?? [], stateCount);
  if (failedStates >= stateCount) refuse(['failedStates'], `must be less than the number of states, ${stateCount}`);
  if (!treatments && failedStates > 1) refuse(['failedStates'], 'must be 1 with unitCosts');
  for (const key of ['userCosts', 'co2eKg'] as const) {
    const why = treatments && ': 0 for doing nothing, then one for each treatment';
    requireSize(refuse, ['society', key], society?.[key], (treatments?.length ?? 3) + 1, why);
    if (treatments && society?.[key]?.[0]) refuse(['society', key, 0], 'must be 0, since doing nothing costs nothing');
  }
}

function checkCalendar(refuse: Refuse, problem: Given): void {
  const letters = [...lettersOf(problem)];
  const checkLetter = (path: PropertyKey[], letter: string, known: string[]): void => {
    if (!known.includes(letter)) refuse(path, `must be one of ${known.join(', ')}, not ${quote(letter)}`);
  };
  const checkYear = (path: PropertyKey[], year: number): void => {
    if (year < problem.horizonYears) return;
    refuse(path, `must be a plan year from 0 to ${problem.horizonYears - 1}, not ${year}`);
  };
  if (problem.annualBudget !== undefined && problem.annualBudgets) {
    refuse(['annualBudgets'], 'give either annualBudget or annualBudgets, not both');
  }
  problem.closedYears?.forEach((year, index) => checkYear(['closedYears', index], year));
  problem.committedActions?.forEach(({ year, action }, index, all) => {
    checkYear(['committedActions', index, 'year'], year);
    checkLetter(['committedActions', index, 'action'], action, letters);
    if (all.slice(0, index).some((other) => other.year === year && other.action !== action)) {
      refuse(['committedActions', index], `plan year ${year} already has another committed action`);
    }
  });
  problem.pastWork?.forEach(({ year, action }, index, all) => {
    checkLetter(['pastWork', index, 'action'], action, letters.slice(1));
    if (index && year < all[index - 1].year)
      refuse(['pastWork', index, 'year'], 'is out of order: list the oldest first');
  });
}

export const problemSchema = givenSchema
  .superRefine((problem, context) => {
    const refuse = refuserOf(context);
    if (!requireOnePricing(refuse, problem, ['residualValues', 'pastWork'])) return;
    checkSizes(refuse, problem);
    checkCalendar(refuse, problem);
  }, ONCE_VALID)
  .transform((problem): Given & { initialState: number[] } => ({
    ...problem,
    initialState: problem.initialState ?? pureState(stateCountOf(problem), 0),
    ...(problem.unitCosts && { residualFractions: problem.residualFractions ?? DEFAULT_RESIDUAL_FRACTIONS }),
  }));

/** One deck's planning problem, validated. docs/model.md gives each key's meaning and unit. */
export type Problem = Readonly<z.output<typeof problemSchema>>;
export type Constraints = Pick<Problem, keyof typeof constraintsShape>;
export type SocietyFigures = z.output<typeof societySchema>;

export function parseProblem(value: unknown, root = ''): Problem {
  return parseInput(problemSchema, value, root);
}

/** Entry `index` of a list whose last entry repeats for ever. */
export function entryAt<T>(list: readonly T[], index: number): T {
  return list[Math.min(index, list.length - 1)];
}
