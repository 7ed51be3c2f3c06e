import { DO_NOTHING, MAJOR_MAINTENANCE, MINOR_MAINTENANCE, REPLACEMENT } from '../../model/actions';
import { allowedActionMasks } from '../../model/constraints';
import { Decks } from '../../model/decks';
import type { ProblemSet } from '../../model/problem-set';

const PERIODS_YEARS = [1, 2, 3, 4, 5, 6, 8, 10, 13, 17, 25, 40];
const WORK = [MINOR_MAINTENANCE, MAJOR_MAINTENANCE, REPLACEMENT];
const LIGHTEST_FIRST = [DO_NOTHING, ...WORK];

/** Takes `action` whenever it is due and allowed, and otherwise the lightest allowed action. Null at a dead end. */
function routine(problemSet: ProblemSet, masks: Uint8Array, action: number, periodYears: number): Uint8Array | null {
  const spacingYears = problemSet.calendar.minYearsBetweenActions ?? 1;
  const actions = new Uint8Array(problemSet.horizonYears);
  const decks = new Decks(problemSet);
  let year = 0;
  let lastWorkYear = -Infinity;
  const isAllowed = (choice: number): boolean =>
    (masks[year] & (1 << choice)) !== 0 &&
    (choice === DO_NOTHING || year - lastWorkYear >= spacingYears) &&
    decks.overspend(year, choice) <= 0;
  for (; year < actions.length; year++) {
    const due = year - Math.max(lastWorkYear, -1) >= periodYears;
    const choice = due && isAllowed(action) ? action : LIGHTEST_FIRST.find(isAllowed);
    if (choice === undefined) return null;
    if (choice !== DO_NOTHING) lastWorkYear = year;
    actions[year] = choice;
    decks.advance(year, choice);
  }
  return actions;
}

/** Feasible routines such as "major maintenance every eight years": a first front, before the graph is built. */
export function seedSchedules(problemSet: ProblemSet): Uint8Array[] {
  const masks = allowedActionMasks(problemSet.calendar, problemSet.horizonYears);
  const routines = WORK.flatMap((action) =>
    PERIODS_YEARS.map((periodYears) => routine(problemSet, masks, action, periodYears)),
  );
  return [routine(problemSet, masks, DO_NOTHING, 1), ...routines].filter((actions) => actions !== null);
}
