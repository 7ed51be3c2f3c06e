import { DO_NOTHING, MAJOR_MAINTENANCE, MINOR_MAINTENANCE, REPLACEMENT } from '../../model/actions';
import type { PlanGraph } from './graph';

const PERIODS_YEARS = [1, 2, 3, 4, 5, 6, 8, 10, 13, 17, 25, 40];
const WORK = [MINOR_MAINTENANCE, MAJOR_MAINTENANCE, REPLACEMENT];
const LIGHTEST_FIRST = [DO_NOTHING, ...WORK];

/** Takes `action` whenever it is due and allowed, and otherwise the lightest allowed action. Null at a dead end. */
function routine(
  { evaluator, masks, spacingYears }: PlanGraph,
  action: number,
  periodYears: number,
): Uint8Array | null {
  const actions = new Uint8Array(evaluator.horizonYears);
  const deck = evaluator.start();
  let year = 0;
  let lastWorkYear = -Infinity;
  const isAllowed = (choice: number): boolean =>
    (masks[year] & (1 << choice)) !== 0 &&
    (choice === DO_NOTHING || year - lastWorkYear >= spacingYears) &&
    evaluator.cost(deck, choice) <= evaluator.costLimits[year];
  for (; year < actions.length; year++) {
    const due = year - Math.max(lastWorkYear, -1) >= periodYears;
    const choice = due && isAllowed(action) ? action : LIGHTEST_FIRST.find(isAllowed);
    if (choice === undefined) return null;
    if (choice !== DO_NOTHING) lastWorkYear = year;
    actions[year] = choice;
    evaluator.advance(deck, year, choice);
  }
  return actions;
}

/** Feasible routines such as "major maintenance every eight years": a first front, before the graph is built. */
export function seedSchedules(graph: PlanGraph): Uint8Array[] {
  const routines = WORK.flatMap((action) => PERIODS_YEARS.map((periodYears) => routine(graph, action, periodYears)));
  return [routine(graph, DO_NOTHING, 1), ...routines].filter((actions) => actions !== null);
}
