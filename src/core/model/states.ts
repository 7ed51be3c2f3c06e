import { z } from 'zod';
import { fieldError } from '../plumbing/errors';
import { formatPath } from '../plumbing/validation';

export const MIN_STATES = 2;
export const MAX_STATES = 10;
/** Lists by year or by deck age: room for an old deck's age plus the longest horizon. */
export const MAX_YEARLY_ENTRIES = 500;

/** Six typed decimals (0.333333 three times) pass; the evaluator rescales such a row to sum to 1. */
const SUM_TOLERANCE = 2e-6;

/** Shares of the deck in each state of a scale, best first. */
export type State = number[];
/** A transition probability matrix: square, upper triangular, rows summing to 1. */
export type Tpm = number[][];

export const pureState = (stateCount: number, state: number): State =>
  Array.from({ length: stateCount }, (_, other) => Number(other === state));
export const identityMatrix = (stateCount: number): number[][] =>
  Array.from({ length: stateCount }, (_, state) => pureState(stateCount, state));

export const probabilitySchema = z.number().min(0).max(1);

/** One entry for each state of some scale. Whatever knows the scale checks the length, with `requireSize`. */
export const byState = <Item extends z.ZodType>(item: Item) => z.array(item).min(MIN_STATES).max(MAX_STATES);

function requireSumOfOne(state: State, context: z.RefinementCtx): void {
  const sum = state.reduce((total, share) => total + share, 0);
  if (Math.abs(sum - 1) <= SUM_TOLERANCE) return;
  const count = state.length === 4 ? 'four' : state.length;
  context.addIssue(`the ${count} probabilities must sum to 1, not ${Number(sum.toPrecision(10))}`);
}

export const sharesSchema = byState(probabilitySchema).superRefine((state, context) => {
  if (state.length >= MIN_STATES) requireSumOfOne(state, context);
});

/** On the corrosion scale. */
export const stateSchema = z
  .array(probabilitySchema)
  .length(4)
  .superRefine((state, context) => {
    if (state.length === 4) requireSumOfOne(state, context);
  });

export const tpmSchema = byState(sharesSchema).superRefine((tpm, context) => {
  tpm.forEach((row, from) => {
    const to = row.slice(0, from).findIndex((probability) => probability !== 0);
    if (to < 0) return;
    const message = `must be 0: without an action a deck cannot go from state ${from + 1} back to state ${to + 1}`;
    context.addIssue({ code: 'custom', path: [from, to], message });
  });
});

export const tpmListSchema = z.array(tpmSchema).min(1).max(MAX_YEARLY_ENTRIES);

export type Refuse = (path: PropertyKey[], message: string) => void;

export const refuserOf =
  (context: z.RefinementCtx): Refuse =>
  (path, message) =>
    context.addIssue({ code: 'custom', path, message });

/** Outside a schema: throws at the first fault, naming its place in the input `field`. */
export const refuserAt =
  (field: string): Refuse =>
  (path, message) => {
    throw fieldError(formatPath(field, path), message);
  };

/** For a refinement that may trust every part of its value. */
export const ONCE_VALID = { when: ({ issues }: { issues: readonly unknown[] }) => issues.length === 0 };

/** Refuses a list, or a matrix, that lacks one entry for each state. `why` follows the message. */
export function requireSize(
  refuse: Refuse,
  path: PropertyKey[],
  values: readonly unknown[] | undefined,
  size: number,
  why = '',
): void {
  if (!values) return;
  if (values.length !== size) return refuse(path, `must have exactly ${size} entries, not ${values.length}${why}`);
  values.forEach((row, index) => Array.isArray(row) && requireSize(refuse, [...path, index], row, size, why));
}

export function requireMatrixSizes(
  refuse: Refuse,
  model: { readonly tpms: readonly Tpm[]; readonly replacementTpms?: readonly Tpm[] },
  size: number,
  why = '',
): void {
  for (const key of ['tpms', 'replacementTpms'] as const) {
    model[key]?.forEach((tpm, index) => requireSize(refuse, [key, index], tpm, size, why));
  }
}
