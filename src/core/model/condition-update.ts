import { z } from 'zod';
import { fieldError } from '../plumbing/errors';
import { mathjs } from '../plumbing/mathjs';
import { calendarYearSchema, optional } from '../plumbing/validation';
import { describeMapping, stateFromNbi } from './rating-mapping';
import {
  CORROSION_SCALE,
  describeScale,
  isRated,
  nbiRatingSchema,
  sameScale,
  stateOfRating,
  type Scale,
} from './scale';
import {
  byState,
  identityMatrix,
  MAX_STATES,
  pureState,
  refuserAt,
  requireSize,
  sharesSchema,
  type State,
} from './states';
import { normalised } from './transition-model';

/** Assumed, not measured. No entry is 0, so that any report can be explained. */
export const USUAL_ERROR_MATRIX = [
  [0.85, 0.12, 0.02, 0.01],
  [0.25, 0.64, 0.1, 0.01],
  [0.03, 0.12, 0.77, 0.08],
  [0.01, 0.01, 0.08, 0.9],
];

/**
 * On the NBI scale the report is the state itself, as it is for the models fitted to such reports. On an agency's own it
 * is assumed that each step away from the truth is reported a fifth as often.
 */
export function usualErrorMatrix(scale: Scale): number[][] {
  if (sameScale(scale, CORROSION_SCALE)) return USUAL_ERROR_MATRIX;
  if (isRated(scale)) return identityMatrix(scale.states.length);
  return scale.states.map((_, truth) => normalised(scale.states.map((_, report) => 5 ** -Math.abs(report - truth))));
}

/** A report that the model gave less chance than this is remarked on. */
const UNLIKELY = 0.02;

/** Beyond this share of the deck, what was seen and what was expected disagree by more than chance would explain. */
const SURPRISE_SHARE = 0.5;

export const observationShape = {
  year: calendarYearSchema.describe('Calendar year. The inspection is taken to come before any work in it.'),
  state: optional(z.int().min(1).max(MAX_STATES)).describe(
    'The one state that the inspector reports for the deck, from 1 for the best.',
  ),
  rating: optional(nbiRatingSchema).describe(
    'In place of state: the NBI deck rating reported. On the corrosion scale it goes through the default mapping.',
  ),
  stateProbabilities: optional(sharesSchema).describe(
    'In place of state: the shares of the deck reported in each state. With none of the three, the stored inspection of that year is used.',
  ),
  errorMatrix: optional(byState(sharesSchema)).describe(
    'Row i: the chances that concrete truly in state i is reported in each state. If omitted, an assumed one is used, or on the NBI scale the report stands as it is.',
  ),
};

export const observationSchema = z
  .strictObject(observationShape)
  .refine(
    ({ state, stateProbabilities }) => !(state && stateProbabilities),
    'give either state or stateProbabilities, not both',
  )
  .refine(
    ({ rating, state, stateProbabilities }) => rating === undefined || !(state ?? stateProbabilities),
    'give a rating alone, with no state or stateProbabilities',
  );

export type Report = z.output<typeof observationSchema>;

export interface Observation {
  readonly year: number;
  readonly observed: State;
  readonly errorMatrix: number[][];
  /** The report stands as it is, whatever the model expected. */
  readonly isTrusted?: true;
  /** Set when a rating was mapped to the corrosion states. */
  readonly assumption?: string;
}

/** A report on `scale`. It has no `observed` if it leaves that to the stored inspection. */
export function readReport(
  report: Report,
  scale: Scale,
  field: string,
): Omit<Observation, 'observed'> & { observed?: State } {
  const { year, state, rating, stateProbabilities, errorMatrix = usualErrorMatrix(scale) } = report;
  const { length } = scale.states;
  const refuse = refuserAt(field);
  const why = `, for ${describeScale(scale)}`;
  requireSize(refuse, ['stateProbabilities'], stateProbabilities, length, why);
  requireSize(([key], message) => refuse([key], message), ['errorMatrix'], errorMatrix, length, why);
  if (rating !== undefined && sameScale(scale, CORROSION_SCALE))
    return { year, errorMatrix, observed: stateFromNbi(rating), assumption: describeMapping('NBI') };
  const rated = isRated(scale);
  if (rated && state) refuse(['state'], 'could be taken for a rating; on the NBI scale give rating');
  if (!rated && rating !== undefined) refuse(['rating'], `is an NBI rating; give state${why}`);
  if (state && state > length) refuse(['state'], `must be at most ${length}, not ${state}${why}`);
  const seen = rating === undefined ? state && state - 1 : stateOfRating(rating);
  const observed = seen === undefined ? stateProbabilities : pureState(length, seen);
  return { year, errorMatrix, observed, ...(rated && !report.errorMatrix && { isTrusted: true }) };
}

export interface ConditionUpdate extends Observation {
  readonly prior: State;
  /** What the prior and the error matrix expected to be reported. */
  readonly expectedReport: State;
  readonly posterior: State;
  readonly warnings: readonly string[];
}

/** Bayes' rule, for each part of the deck by the state that it was reported in. */
export function updateCondition(prior: State, observation: Observation, field: string): ConditionUpdate {
  const { observed, errorMatrix } = observation;
  const expectedReport = mathjs().multiply(prior, errorMatrix);
  if (observation.isTrusted) {
    const chance = mathjs().dot(prior, observed);
    const warning =
      `The model gave the rating of ${observation.year} a chance of ${(100 * chance).toFixed(1)} %. It is taken as ` +
      'reported; if it is better than expected, some work may be unrecorded.';
    return { ...observation, prior, expectedReport, posterior: observed, warnings: chance < UNLIKELY ? [warning] : [] };
  }
  const impossible = observed.findIndex((share, state) => share > 0 && expectedReport[state] < 1e-300);
  if (impossible >= 0) {
    throw fieldError(
      `${field}.errorMatrix`,
      `leaves no chance of a report of state ${impossible + 1} on this deck; give that report some chance`,
    );
  }
  const evidence = observed.map((share, state) => (share ? share / expectedReport[state] : 0));
  const likelihood = mathjs().multiply(errorMatrix, evidence);
  const posterior = normalised(prior.map((share, state) => share * likelihood[state]));
  const overruled = observed.reduce((sum, share, state) => sum + Math.max(0, share - posterior[state]), 0);
  const warning =
    `The model outweighs the inspection of ${observation.year} on ${Math.round(100 * overruled)} % of the deck. ` +
    'If the inspection is right the model is wrong: calibrate it, or save the inspection as it is with saveBridge.';
  return { ...observation, prior, expectedReport, posterior, warnings: overruled > SURPRISE_SHARE ? [warning] : [] };
}

export function describeUpdate(
  { year, errorMatrix, isTrusted, assumption }: Observation,
  scale = CORROSION_SCALE,
): string {
  if (isTrusted) return `The rating of ${year} is taken as it was reported.`;
  const isAssumed = JSON.stringify(errorMatrix) === JSON.stringify(usualErrorMatrix(scale));
  const whose = isAssumed ? 'assumed' : 'given';
  const rows =
    isAssumed && errorMatrix.join() !== USUAL_ERROR_MATRIX.join()
      ? 'in which each step away from the truth is reported a fifth as often'
      : JSON.stringify(errorMatrix);
  return `The condition of ${year} is an inspection weighed against the model by Bayes' rule, with the ${whose} error matrix ${rows}.${assumption ? ` ${assumption}` : ''}`;
}
