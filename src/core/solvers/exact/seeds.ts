import { DO_NOTHING } from '../../model/actions';
import { allowedActionMasks } from '../../model/calendar';
import { Decks } from '../../model/decks';
import type { ProblemSet } from '../../model/problem-set';

const PERIODS_YEARS = [1, 2, 3, 4, 5, 6, 8, 10, 13, 17, 25, 40];

/** Takes `action` whenever it is due and allowed, and otherwise the first allowed action. Null at a dead end. */
function routine(decks: Decks, masks: Uint16Array, action: number, periodYears: number): Uint8Array | null {
  const actions = new Uint8Array(masks.length);
  let year = 0;
  let lastWorkYear = -1;
  const isAllowed = (choice: number): boolean => (masks[year] & (1 << choice)) !== 0 && decks.allows(year, choice);
  decks.restart();
  for (; year < actions.length; year++) {
    const due = year - lastWorkYear >= periodYears;
    const choice = due && isAllowed(action) ? action : decks.record.actions.findIndex((_, other) => isAllowed(other));
    if (choice < 0) return null;
    if (choice !== DO_NOTHING) lastWorkYear = year;
    actions[year] = choice;
    decks.advance(year, choice);
  }
  return actions;
}

/** Feasible routines such as "major maintenance every eight years": a first front, before any search. */
export function seedSchedules(problemSet: ProblemSet): Uint8Array[] {
  const masks = allowedActionMasks(problemSet.calendar);
  const decks = new Decks(problemSet);
  return decks.record.actions
    .flatMap((_, action) =>
      (action === DO_NOTHING ? [1] : PERIODS_YEARS).map((years) => routine(decks, masks, action, years)),
    )
    .filter((actions) => actions !== null);
}
