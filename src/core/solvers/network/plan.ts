import type { Column, Prices } from './column';
import { searchExhaustively } from './exhaustive';
import { fill, repair, reshuffle } from './local-search';
import { bestOf, Programme } from './programme';
import { relax, type Relaxation } from './relaxation';
import { round } from './rounding';
import { pricesOf, type Task } from './task';

/** How hard to try. */
export interface Care {
  /** The relaxation stops this near its best bound, as a share. */
  readonly tolerance: number;
  /** No more is tried once the gap is this small. */
  readonly gap: number;
  /** Labels that reshuffling may examine. */
  readonly effort: number;
}

/** A gap above this earns more effort, and then a warning. */
export const LOOSE_GAP = 0.01;

const MOST_ROUNDINGS = 4;

export const FULL_CARE: Care = { tolerance: 2e-6, gap: 5e-4, effort: 1e7 };
/** For the many plans behind the funding curve. */
export const QUICK_CARE: Care = { tolerance: 5e-4, gap: 5e-3, effort: 1e6 };

export interface Planned {
  /** Feasible; undefined if none was found. */
  readonly programme?: Programme;
  /** True for the task's goal. Infinity when it is proven that no programme is feasible. */
  readonly bound: number;
  readonly prices: Prices;
}

export interface Hints {
  readonly prices?: Prices;
  /** Programmes to match or beat, if they are feasible. */
  readonly known?: readonly (readonly Column[] | undefined)[];
  readonly onProgress?: (share: number) => void;
}

/**
 * Where doing nothing has a cost, it can fill a year, and only earlier work can cure an overspend there. So that
 * year's budget is shaved and the network is rounded again.
 */
function roundWithin(task: Task, first: Relaxation): Programme {
  let { limits } = task;
  let relaxation = first;
  for (let count = 1; ; count++) {
    const rounded = new Programme(task, relaxation.complete ? round({ ...task, limits }, relaxation) : task.committed);
    repair(rounded, first.prices);
    if (rounded.overspend === 0 || count === MOST_ROUNDINGS || !relaxation.complete) return rounded;
    limits = limits.map((limit, year) =>
      Math.max(limit / 2, limit - 2 * Math.max(0, rounded.totals[year] - task.limits[year])),
    );
    relaxation = relax({ ...task, limits }, QUICK_CARE.tolerance, relaxation.prices);
  }
}

/** A programme within the task's budgets, and a bound on the best one. */
export function plan(task: Task, care: Care, { prices: start, known = [], onProgress }: Hints = {}): Planned {
  if (task.floorTotals.some((floor, year) => floor > task.limits[year])) {
    return { bound: Infinity, prices: start ?? pricesOf(task.horizonYears, 1) };
  }
  // With few decks, rounding loses far more than a closer bound would gain.
  const tolerance = Math.max(care.tolerance, 0.005 / task.areas.length);
  const relaxation = relax(task, tolerance, start, (share) => onProgress?.(0.7 * share));
  const { prices } = relaxation;
  let { bound } = relaxation;
  if (bound === Infinity) return { bound, prices };

  const rounded = roundWithin(task, relaxation);
  onProgress?.(0.85);
  const rival = bestOf(task, known);
  let best = bestOf(task, [rounded.columns, rival?.columns, task.committed]);
  const consider = (columns?: Column[]): void => void (best = bestOf(task, [columns, best?.columns]));
  const polish = (): void => {
    if (!best) return;
    const filled = new Programme(task, best.columns);
    fill(filled, prices);
    consider(filled.columns);
  };
  polish();

  let proven = false;
  if (task.goal === 'SPALLING' && !(best && best.score <= bound * (1 + 1e-9))) {
    const search = searchExhaustively(task, prices, best?.score ?? 2 * relaxation.master.unit);
    proven = search.proven;
    if (search.columns) consider(search.columns);
  }
  // However small the gap, a programme that only matches a known one is worth more work.
  const enough = rival && best?.score === rival.score ? bound * (1 + 1e-9) : bound * (1 + care.gap);
  const before = best?.score;
  if (!proven && !(best && best.score <= enough)) {
    const isFar = !best || best.score > bound * (1 + LOOSE_GAP);
    const effort = Math.min((isFar ? 4 : 1) * care.effort, 2000 * (task.horizonYears * task.areas.length) ** 2);
    consider(reshuffle(new Programme(task, (best ?? rounded).columns), prices, effort, enough));
  }
  if (proven || best?.score !== before) polish();
  if (proven) bound = best?.score ?? Infinity;
  return { programme: best, bound, prices };
}
