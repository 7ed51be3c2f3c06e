import { z } from 'zod';
import { fieldError } from '../plumbing/errors';
import { mathjs } from '../plumbing/mathjs';
import { calendarYearSchema, optional } from '../plumbing/validation';
import { stateSchema, type State } from './problem';
import { normalised } from './transition-model';

/** Assumed, not measured. No entry is 0, so that any report can be explained. */
export const USUAL_ERROR_MATRIX = [
  [0.85, 0.12, 0.02, 0.01],
  [0.25, 0.64, 0.1, 0.01],
  [0.03, 0.12, 0.77, 0.08],
  [0.01, 0.01, 0.08, 0.9],
];

/** Beyond this share of the deck, what was seen and what was expected disagree by more than chance would explain. */
const SURPRISE_SHARE = 0.5;

export const observationShape = {
  year: calendarYearSchema.describe('Calendar year. The inspection is taken to come before any work in it.'),
  state: optional(z.int().min(1).max(4)).describe('The one state, 1 to 4, that the inspector reports for the deck.'),
  stateProbabilities: optional(stateSchema).describe(
    'In place of state: the shares of the deck reported in states 1 to 4. With neither, the stored inspection of that year is used.',
  ),
  errorMatrix: optional(z.array(stateSchema).length(4)).describe(
    'Row i: the chances that concrete truly in state i is reported in states 1 to 4. An assumed one is used if omitted.',
  ),
};

export const observationSchema = z
  .strictObject(observationShape)
  .refine(
    ({ state, stateProbabilities }) => !(state && stateProbabilities),
    'give either state or stateProbabilities, not both',
  );

export interface Observation {
  readonly year: number;
  readonly observed: State;
  readonly errorMatrix: number[][];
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

export function describeUpdate({ year, errorMatrix }: Observation): string {
  const rows = JSON.stringify(errorMatrix);
  const whose = rows === JSON.stringify(USUAL_ERROR_MATRIX) ? 'assumed' : 'given';
  return `The condition of ${year} is an inspection weighed against the model by Bayes' rule, with the ${whose} error matrix ${rows}.`;
}
