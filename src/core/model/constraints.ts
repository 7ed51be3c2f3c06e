import { DeckwiseError } from '../plumbing/errors';
import { ACTION_LABELS, ACTION_LETTERS, DO_NOTHING } from './actions';
import { entryAt, type Constraints } from './problem';

/** Without the margin, rounding would reject a budget of exactly one replacement. */
export const BUDGET_MARGIN = 1 + 1e-9;

const ANY_ACTION = 0b1111;
const NO_WORK = 1 << DO_NOTHING;

export interface Violation {
  /** Plan year, from 0. */
  readonly year: number;
  readonly constraint: keyof Constraints;
  readonly message: string;
}

/** The year's budget in year-0 money, or Infinity. */
export function budgetIn(constraints: Constraints, year: number): number {
  return constraints.annualBudgets ? entryAt(constraints.annualBudgets, year) : (constraints.annualBudget ?? Infinity);
}

export function formatMoney(amount: number): string {
  return amount.toLocaleString('en-US', { maximumFractionDigits: 2 });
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

function committedAction(constraints: Constraints, year: number): number | undefined {
  const commitment = constraints.committedActions?.find((entry) => entry.year === year);
  return commitment && ACTION_LETTERS.indexOf(commitment.action);
}

/** The calendar rules that an action in `year` breaks, given the last earlier year with work (or -Infinity). */
export function calendarViolations(
  constraints: Constraints,
  year: number,
  action: number,
  lastWorkYear: number,
): Violation[] {
  const { closedYears, decisionIntervalYears = 1, minYearsBetweenActions = 1 } = constraints;
  const violations: Violation[] = [];
  const add = (constraint: keyof Constraints, message: string): number =>
    violations.push({ year, constraint, message });
  const committed = committedAction(constraints, year);
  const label = ACTION_LABELS[action];
  if (committed !== undefined && action !== committed) {
    add('committedActions', `${ACTION_LABELS[committed]} is committed, not ${label}`);
  }
  if (action === DO_NOTHING) return violations;
  if (closedYears?.includes(year)) add('closedYears', `${label} falls in a year closed to work`);
  // A commitment is already decided, so it needs no decision year.
  if (action !== committed && year % decisionIntervalYears !== 0) {
    add('decisionIntervalYears', `${label} falls between decisions, which come every ${decisionIntervalYears} years`);
  }
  if (year - lastWorkYear < minYearsBetweenActions) {
    add(
      'minYearsBetweenActions',
      `${label} follows work in plan year ${lastWorkYear} by less than ${minYearsBetweenActions} years`,
    );
  }
  return violations;
}

/**
 * For each plan year, bit `a` is set when the calendar allows action `a`. Years too near committed work are closed as
 * well, so a schedule that follows the masks and spaces its own work can always be completed, money aside.
 * Throws INFEASIBLE when the commitments themselves break a rule.
 */
export function allowedActionMasks(constraints: Constraints, horizonYears: number): Uint8Array {
  const masks = new Uint8Array(horizonYears);
  const spacing = constraints.minYearsBetweenActions ?? 1;
  const committedWorkYears: number[] = [];
  for (let year = 0; year < horizonYears; year++) {
    const committed = committedAction(constraints, year);
    if (committed === undefined) continue;
    const [violation] = calendarViolations(constraints, year, committed, committedWorkYears.at(-1) ?? -Infinity);
    if (violation) throw infeasible({ ...violation, message: `the committed ${violation.message}` });
    masks[year] = 1 << committed;
    if (committed !== DO_NOTHING) committedWorkYears.push(year);
  }
  return masks.map((committedMask, year) => {
    if (committedMask) return committedMask;
    const nearCommitment = committedWorkYears.some((other) => Math.abs(other - year) < spacing);
    return nearCommitment || calendarViolations(constraints, year, DO_NOTHING + 1, -Infinity).length
      ? NO_WORK
      : ANY_ACTION;
  });
}
