import type { Column, Prices } from './column';
import { searchExhaustively } from './exhaustive';
import { fill, repair, reshuffle } from './local-search';
import { bestOf, Programme } from './programme';
import { relax } from './relaxation';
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

export const FULL_CARE: Care = { tolerance: 2e-6, gap: 5e-4, effort: 1e7 };
/** For the many plans behind the funding curve. */
export const QUICK_CARE: Care = { tolerance: 5e-4, gap: 5e-3, effort: 2e6 };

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

/** A programme within the task's budgets, and a bound on the best one. */
export function plan(task: Task, care: Care, { prices: start, known = [], onProgress }: Hints = {}): Planned {
  if (task.floorTotals.some((floor, year) => floor > task.limits[year])) {
    return { bound: Infinity, prices: start ?? pricesOf(task.horizonYears, 1) };
  }
  const relaxation = relax(task, care.tolerance, start, (share) => onProgress?.(0.7 * share));
  const { prices } = relaxation;
  let { bound } = relaxation;
  if (bound === Infinity) return { bound, prices };

  const rounded = new Programme(task, relaxation.complete ? round(task, relaxation) : task.committed);
  onProgress?.(0.85);
  repair(rounded, prices);
  let best = bestOf(task, [rounded.columns, ...known, task.committed]);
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
  const enough = bound * (1 + care.gap);
  const before = best?.score;
  if (!proven && !(best && best.score <= enough)) {
    const effort = Math.min(care.effort, 2000 * (task.horizonYears * task.areas.length) ** 2);
    consider(reshuffle(new Programme(task, (best ?? rounded).columns), prices, effort, enough));
  }
  if (proven || best?.score !== before) polish();
  if (proven) bound = best?.score ?? Infinity;
  return { programme: best, bound, prices };
}
