import { z } from 'zod';
import { ACTION_NAMES } from '../../core/model/actions';
import type { Action } from '../../core/model/catalogue';
import { findTreatment } from '../../core/model/past-work';
import { constraintsShape, horizonYearsSchema, MAX_HORIZON_YEARS, type Constraints } from '../../core/model/problem';
import { sharesSchema } from '../../core/model/states';
import { fieldError } from '../../core/plumbing/errors';
import { calendarYearSchema, nameSchema, optional, quote, withDefault } from '../../core/plumbing/validation';
import { datasetRefSchema } from '../datasets/versions';

export const DEFAULT_HORIZON_YEARS = 50;

const yearSchema = z.int().min(0);

const commitmentSchema = z
  .strictObject({ year: yearSchema, action: optional(z.enum(ACTION_NAMES)), treatment: optional(nameSchema) })
  .refine(({ action, treatment }) => action ?? treatment, 'give an action or a treatment');

/** The part of a problem that names no stored data. */
export const planningSchema = z.strictObject({
  horizonYears: optional(horizonYearsSchema),
  startYear: optional(calendarYearSchema),
  initialState: optional(sharesSchema),
  priceSociety: optional(z.boolean()),
  ...constraintsShape,
  committedActions: optional(z.array(commitmentSchema).max(MAX_HORIZON_YEARS)),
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

/** A kind stands for a treatment only where the cost table has just one of that kind. */
export function letterOf(
  { action: kind, treatment }: Omit<z.output<typeof commitmentSchema>, 'year'>,
  actions: readonly Action[],
  field: string,
): string {
  const names = (listed: readonly Action[]): string => listed.map(({ name }) => quote(name)).join(', ');
  if (treatment !== undefined) {
    const named = findTreatment(actions, treatment);
    if (!named)
      throw fieldError(
        `${field}.treatment`,
        `the cost table has no ${quote(treatment)}; it has ${names(actions.slice(1))}`,
      );
    if (kind && named.kind !== kind)
      throw fieldError(`${field}.action`, `${quote(named.name)} is of the kind ${named.kind}, not ${kind}`);
    return named.code;
  }
  const ofKind = actions.filter((action) => action.kind === kind);
  if (ofKind.length === 1) return ofKind[0].code;
  const found = ofKind.length
    ? `several treatments of the kind ${kind}, ${names(ofKind)}`
    : `no treatment of the kind ${kind}`;
  throw fieldError(`${field}.action`, `the cost table has ${found}; name one with treatment`);
}

export function constraintsOf(
  request: Planning,
  actions: readonly Action[],
  startYear: number,
  horizon: number,
  field: string,
): Constraints {
  const { annualBudget, annualBudgets, minYearsBetweenActions, decisionIntervalYears } = request;
  return {
    annualBudget,
    annualBudgets,
    minYearsBetweenActions,
    decisionIntervalYears,
    closedYears: request.closedYears?.map((year, index) =>
      toPlanYear(year, startYear, horizon, `${field}.closedYears[${index}]`),
    ),
    committedActions: request.committedActions?.map((commitment, index) => ({
      year: toPlanYear(commitment.year, startYear, horizon, `${field}.committedActions[${index}].year`),
      action: letterOf(commitment, actions, `${field}.committedActions[${index}]`),
    })),
  };
}
