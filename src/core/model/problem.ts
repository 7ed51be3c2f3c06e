import { z } from 'zod';
import { optional, parseInput, withDefault } from '../plumbing/validation';
import { ACTION_LETTERS } from './actions';

export const MAX_HORIZON_YEARS = 150;
/** Lists by year or by deck age: room for an old deck's age plus the longest horizon. */
export const MAX_YEARLY_ENTRIES = 500;
export const DEFAULT_RESIDUAL_FRACTIONS = [1, 2 / 3, 1 / 3, 0];
export const NEW_DECK_STATE = [1, 0, 0, 0];

/** Six typed decimals (0.333333 three times) pass; the evaluator rescales such a row to sum to 1. */
const SUM_TOLERANCE = 2e-6;

export const probabilitySchema = z.number().min(0).max(1);

export const stateSchema = z
  .array(probabilitySchema)
  .length(4)
  .superRefine((state, context) => {
    const sum = state.reduce((total, share) => total + share, 0);
    if (state.length === 4 && Math.abs(sum - 1) > SUM_TOLERANCE) {
      context.addIssue(`the four probabilities must sum to 1, not ${Number(sum.toPrecision(10))}`);
    }
  });

export const tpmSchema = z
  .array(stateSchema)
  .length(4)
  .superRefine((tpm, context) => {
    tpm.forEach((row, from) => {
      const to = row.slice(0, from).findIndex((probability) => probability !== 0);
      if (to < 0) return;
      const message = `must be 0: without an action a deck cannot go from state ${from + 1} back to state ${to + 1}`;
      context.addIssue({ code: 'custom', path: [from, to], message });
    });
  });

export const tpmListSchema = z.array(tpmSchema).min(1).max(MAX_YEARLY_ENTRIES);

const AS_FRACTION = 'rates are fractions between -0.5 and 1, so write 3 % as 0.03';
export const rateSchema = z.number().gt(-0.5, AS_FRACTION).lt(1, AS_FRACTION);
export const discountRatesSchema = z.array(rateSchema).min(1).max(MAX_YEARLY_ENTRIES);
export const costsByStateSchema = z.array(z.number().min(0).max(1e9)).length(4);
export const residualFractionsSchema = z.array(probabilitySchema).length(4);
export const deckAreaSchema = z.number().positive().max(1e7);
export const horizonYearsSchema = z.int().min(1).max(MAX_HORIZON_YEARS);
export const budgetSchema = z.number().min(0).max(1e15);

const amountsByActionSchema = z.array(z.number().min(0).max(1e15)).length(4);
export const carbonPriceSchema = z.number().min(0).max(1e6);

/** What each action A to D costs others than the agency, for the whole deck. Money is year-0 money. */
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
    z.array(z.strictObject({ year: planYearSchema, action: z.enum(ACTION_LETTERS) })).max(MAX_HORIZON_YEARS),
  ),
  closedYears: optional(z.array(planYearSchema).max(MAX_HORIZON_YEARS)),
  minYearsBetweenActions: optional(horizonYearsSchema),
  decisionIntervalYears: optional(horizonYearsSchema),
};

export const problemSchema = z
  .strictObject({
    deckArea: deckAreaSchema,
    horizonYears: horizonYearsSchema,
    initialState: withDefault(stateSchema, NEW_DECK_STATE),
    tpms: tpmListSchema,
    replacementTpms: optional(tpmListSchema),
    unitCosts: z.array(costsByStateSchema).length(4),
    discountRates: discountRatesSchema,
    inflationRate: rateSchema,
    residualFractions: withDefault(residualFractionsSchema, DEFAULT_RESIDUAL_FRACTIONS),
    society: optional(societySchema),
    ...constraintsShape,
  })
  .superRefine((problem, context) => {
    const refuse = (path: PropertyKey[], message: string): void => context.addIssue({ code: 'custom', path, message });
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
      if (all.slice(0, index).some((other) => other.year === year && other.action !== action)) {
        refuse(['committedActions', index], `plan year ${year} already has another committed action`);
      }
    });
  });

/** One deck's planning problem, validated. docs/model.md gives each key's meaning and unit. */
export type Problem = Readonly<z.output<typeof problemSchema>>;
export type Constraints = Pick<Problem, keyof typeof constraintsShape>;
export type SocietyFigures = z.output<typeof societySchema>;
/** Shares of the deck in states 1 to 4. */
export type State = number[];
/** A transition probability matrix: 4×4, upper triangular, rows summing to 1. */
export type Tpm = number[][];

export function parseProblem(value: unknown, root = ''): Problem {
  return parseInput(problemSchema, value, root);
}

/** Entry `index` of a list whose last entry repeats for ever. */
export function entryAt<T>(list: readonly T[], index: number): T {
  return list[Math.min(index, list.length - 1)];
}
