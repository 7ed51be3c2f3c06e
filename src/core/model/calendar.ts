import { DO_NOTHING } from './actions';
import { lettersOf, type Action } from './catalogue';
import { infeasible, type Violation } from './constraints';
import type { Constraints, Problem } from './problem';
import { WorkRecord } from './work-record';

export const NO_WORK = 1 << DO_NOTHING;

/** The rules that `action` breaks in `year`, whatever was done before. */
export function calendarViolations(
  constraints: Constraints,
  actions: readonly Action[],
  year: number,
  action: number,
): Violation[] {
  const { closedYears, decisionIntervalYears = 1 } = constraints;
  const violations: Violation[] = [];
  const add = (constraint: keyof Constraints, message: string): number =>
    violations.push({ year, constraint, message });
  const letter = constraints.committedActions?.find((entry) => entry.year === year)?.action;
  const committed = actions.find(({ code }) => code === letter);
  const { code, label } = actions[action];
  if (committed && code !== letter) add('committedActions', `${committed.label} is committed, not ${label}`);
  if (action === DO_NOTHING) return violations;
  if (closedYears?.includes(year)) add('closedYears', `${label} falls in a year closed to work`);
  // A commitment is already decided, so it needs no decision year.
  if (code !== letter && year % decisionIntervalYears !== 0) {
    add('decisionIntervalYears', `${label} falls between decisions, which come every ${decisionIntervalYears} years`);
  }
  return violations;
}

/**
 * For each plan year, bit `a` is set when the calendar allows action `a`. Work whose wait would clash with past or
 * committed work is ruled out as well, so a schedule that follows the masks and its own waits can always be completed,
 * money, needs and counts aside. Throws INFEASIBLE when the commitments break a rule whatever else is done.
 */
export function allowedActionMasks(problem: Problem): Uint16Array {
  const masks = new Uint16Array(problem.horizonYears);
  const record = new WorkRecord(problem);
  const { actions, waitYears } = record;
  const letters = lettersOf(problem);
  const committed = new Map(problem.committedActions?.map(({ year, action }) => [year, letters.indexOf(action)]));
  const workYears = [...committed].flatMap(([year, action]) => (action === DO_NOTHING ? [] : year));
  const replacements = actions.reduce((bits, { kind }, action) => bits | (Number(kind === 'REPLACEMENT') << action), 0);
  let mayBeReplaced = false;
  for (let year = 0; year < masks.length; year++) {
    const action = committed.get(year);
    if (action === undefined) {
      const isOpen = year >= record.readyYear && !calendarViolations(problem, actions, year, DO_NOTHING + 1).length;
      const yearsFree = Math.min(...workYears.filter((other) => other > year)) - year;
      masks[year] = waitYears.reduce(
        (bits, wait, work) => bits | (Number(isOpen && wait <= yearsFree) << work),
        NO_WORK,
      );
      mayBeReplaced ||= (masks[year] & replacements) !== 0;
      continue;
    }
    // A replacement that is not committed may yet clear a count.
    const mayBeCleared = mayBeReplaced && actions[action].kind !== 'REPLACEMENT';
    const violation = [...calendarViolations(problem, actions, year, action), ...record.violations(year, action)].find(
      ({ constraint }) => constraint !== 'maxTimes' || !mayBeCleared,
    );
    if (violation) throw infeasible({ ...violation, message: `the committed ${violation.message}` });
    masks[year] = 1 << action;
    record.add(year, action);
  }
  return masks;
}
