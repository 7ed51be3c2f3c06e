import { z } from 'zod';
import { ACTION_LETTERS, ACTION_NAMES } from '../../core/model/actions';
import {
  constraintsShape,
  horizonYearsSchema,
  MAX_HORIZON_YEARS,
  stateSchema,
  type Constraints,
} from '../../core/model/problem';
import { fieldError } from '../../core/plumbing/errors';
import { calendarYearSchema, nameSchema, optional, withDefault } from '../../core/plumbing/validation';
import { datasetRefSchema } from '../datasets/versions';

export const DEFAULT_HORIZON_YEARS = 50;

const yearSchema = z.int().min(0);

/** The part of a problem that names no stored data. */
export const planningSchema = z.strictObject({
  horizonYears: optional(horizonYearsSchema),
  startYear: optional(calendarYearSchema),
  initialState: optional(stateSchema),
  priceSociety: optional(z.boolean()),
  ...constraintsShape,
  committedActions: optional(
    z.array(z.strictObject({ year: yearSchema, action: z.enum(ACTION_NAMES) })).max(MAX_HORIZON_YEARS),
  ),
  closedYears: optional(z.array(yearSchema).max(MAX_HORIZON_YEARS)),
});

export const optionalPlanningSchema = withDefault(planningSchema, {});

export type Planning = z.output<typeof planningSchema>;

export const problemRequestSchema = planningSchema.extend({
  bridge: nameSchema,
  costTable: datasetRefSchema,
  transitionModel: datasetRefSchema,
});

/** A problem as a caller names it: by stored data, where `Problem` has the figures. */
export type ProblemRequest = z.output<typeof problemRequestSchema>;

/** Plan years end at 149 and calendar years begin at 1600, so either can be told from the other. */
export function toPlanYear(year: number, startYear: number, horizonYears: number, field: string): number {
  if (year < horizonYears) return year;
  if (year >= startYear && year < startYear + horizonYears) return year - startYear;
  throw fieldError(
    field,
    `must be a plan year from 0 to ${horizonYears - 1} or a calendar year from ${startYear} to ` +
      `${startYear + horizonYears - 1}, not ${year}`,
  );
}

export function constraintsOf(request: Planning, startYear: number, horizon: number, field: string): Constraints {
  const { annualBudget, annualBudgets, minYearsBetweenActions, decisionIntervalYears } = request;
  return {
    annualBudget,
    annualBudgets,
    minYearsBetweenActions,
    decisionIntervalYears,
    closedYears: request.closedYears?.map((year, index) =>
      toPlanYear(year, startYear, horizon, `${field}.closedYears[${index}]`),
    ),
    committedActions: request.committedActions?.map(({ year, action }, index) => ({
      year: toPlanYear(year, startYear, horizon, `${field}.committedActions[${index}].year`),
      action: ACTION_LETTERS[ACTION_NAMES.indexOf(action)],
    })),
  };
}
