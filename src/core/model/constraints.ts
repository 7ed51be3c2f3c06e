import { DeckwiseError } from '../plumbing/errors';
import { entryAt, type Constraints } from './problem';
import type { Treatment } from './treatment';

/** Without the margin, rounding would reject a budget of exactly one replacement. */
export const BUDGET_MARGIN = 1 + 1e-9;

export interface Violation {
  /** Plan year, from 0. */
  readonly year: number;
  readonly constraint: keyof Constraints | 'needs' | 'waitYears' | 'maxTimes';
  readonly message: string;
}

/** The year's budget in year-0 money, or Infinity. */
export function budgetIn(constraints: Constraints, year: number): number {
  return constraints.annualBudgets ? entryAt(constraints.annualBudgets, year) : (constraints.annualBudget ?? Infinity);
}

let moneyFormat: Intl.NumberFormat | undefined;

export function formatMoney(amount: number): string {
  return (moneyFormat ??= new Intl.NumberFormat('en-US', { maximumFractionDigits: 2 })).format(amount);
}

export function budgetViolation(constraints: Constraints, year: number, what: string, cost: number): Violation {
  return {
    year,
    constraint: constraints.annualBudgets ? 'annualBudgets' : 'annualBudget',
    message: `${what} costs ${formatMoney(cost)}, over the budget of ${formatMoney(budgetIn(constraints, year))}`,
  };
}

export function infeasible({ year, constraint, message }: Violation): DeckwiseError {
  return new DeckwiseError(
    'INFEASIBLE',
    `No schedule meets ${constraint} in plan year ${year}: ${message}.`,
    constraint,
  );
}

const percent = (share: number): string => `${Number((100 * share).toPrecision(4))} %`;

/** `shortfall` is the evaluator's. */
export function needsViolation(
  { needs }: Pick<Treatment, 'needs'>,
  year: number,
  what: string,
  shortfall: number,
): Violation {
  const { state = 1, share = 0 } = needs ?? {};
  const where = state === 1 ? 'the best state' : `the best ${state} states`;
  const message = `${what} needs ${percent(share)} of the deck in ${where}, and finds ${percent(Math.max(0, share - shortfall))}`;
  return { year, constraint: 'needs', message };
}
