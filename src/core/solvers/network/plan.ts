import { Candidates } from './choice/candidates';
import { isTiny, searchExhaustively, type Choice } from './choice/exhaustive';
import { chooseSchedules, MOST_CHOSEN_DECKS } from './choice/integer-choice';
import { placeLargeDecks } from './choice/large-decks';
import { pricesOf, type Column, type Prices } from './column';
import { fill, repair, reshuffle } from './local-search';
import { balancesOf, overspendOf } from './money';
import { bestOf, Programme } from './programme';
import { relax, type Relaxation } from './relaxation';
import { round } from './rounding';
import type { Task } from './task';

/** How hard to try. */
export interface Care {
  /** The relaxation stops this near its best bound, as a share. */
  readonly tolerance: number;
  /** No more is tried once the gap is this small. */
  readonly gap: number;
  /** Labels that reshuffling may examine. */
  readonly effort: number;
  /** Whether a gap that remains goes to the integer solver. */
  readonly usesHighs: boolean;
}

/** A gap above this earns more effort, and then a warning. */
export const LOOSE_GAP = 0.01;
/** The integer solver is not started within this gap. */
const CHOICE_GAP = 0.005;

const MOST_ROUNDINGS = 4;
/** Of the time that is left, what the relaxation may take. Without the rest it would give no programme. */
const RELAXING_SHARE = 0.6;

export const FULL_CARE: Care = { tolerance: 2e-6, gap: 5e-4, effort: 1e7, usesHighs: true };
/** For the many plans behind the funding curve. */
export const QUICK_CARE: Care = { tolerance: 5e-4, gap: 5e-3, effort: 1e6, usesHighs: false };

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
    const balances = balancesOf(task.limits, rounded.totals, task.carry);
    const isPaid = balances.every((left) => left >= 0);
    if (isPaid || count === MOST_ROUNDINGS || !relaxation.complete || task.clock.isUp()) return rounded;
    limits = limits.map((limit, year) => Math.max(limit / 2, limit + 2 * Math.min(0, balances[year])));
    relaxation = relax({ ...task, limits }, QUICK_CARE.tolerance, relaxation.prices);
  }
}

/** A programme within the task's limits, and a bound on the best one. */
export function plan(task: Task, care: Care, { prices: start, known = [], onProgress }: Hints = {}): Planned {
  if (overspendOf(task.limits, task.floorTotals, task.carry) > 0) {
    return { bound: Infinity, prices: start ?? pricesOf(task.rowCount, 1) };
  }
  // With few decks, rounding loses far more than a closer bound would gain.
  const tolerance = Math.max(care.tolerance, 0.005 / task.areas.length);
  const relaxing = { ...task, clock: task.clock.part(RELAXING_SHARE) };
  const relaxation = relax(relaxing, tolerance, start, (share) => onProgress?.(0.7 * share));
  const { prices } = relaxation;
  const { worst } = relaxation.master.programme;
  let { bound } = relaxation;
  if (bound === Infinity) return { bound, prices };

  const rounded = roundWithin(task, relaxation);
  onProgress?.(0.8);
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

  const polished = best?.score;
  const toBeat = (): number => best?.score ?? 2 * worst;
  const isWithin = (gap: number): boolean => toBeat() <= bound * (1 + gap);
  let near: Candidates | undefined;
  const candidates = (): Candidates => (near ??= new Candidates(task, prices));
  const accept = (choice: Choice): void => {
    bound = Math.max(bound, choice.bound);
    consider(choice.columns);
  };
  if (task.goal === 'OBJECTIVE' && isTiny(task) && !isWithin(1e-9))
    accept(searchExhaustively(task, candidates(), toBeat()));
  const offers = relaxation.blocks.map(({ columns }) => columns);
  const isFew = task.areas.length <= MOST_CHOSEN_DECKS;
  const mayChoose = (): boolean => care.usesHighs && !isWithin(CHOICE_GAP) && !task.clock.isUp();
  const placed =
    !isFew && relaxation.complete && mayChoose() && placeLargeDecks(task, candidates(), { offers, score: toBeat() });
  if (placed) {
    const rest = { ...task, placed };
    const around = roundWithin(
      rest,
      relax({ ...rest, clock: task.clock.part(RELAXING_SHARE) }, QUICK_CARE.tolerance, prices),
    );
    fill(around, prices);
    consider(around.columns);
  }
  // However small the gap, a programme that only matches a known one is worth more work.
  const enough = rival && best?.score === rival.score ? 1e-9 : care.gap;
  if (!isWithin(enough)) {
    const effort = Math.min(
      (isWithin(LOOSE_GAP) ? 1 : 4) * care.effort,
      2000 * (task.horizonYears * task.areas.length) ** 2,
    );
    consider(reshuffle(new Programme(task, (best ?? rounded).columns), prices, effort, bound * (1 + enough)));
  }
  onProgress?.(0.9);
  if (isFew && mayChoose()) accept(chooseSchedules(task, candidates(), { best, offers, score: toBeat() }));
  if (best?.score !== polished) polish();
  // A bound a hair under the programme is rounding in the sums of an exact proof.
  if (best && isWithin(1e-12)) bound = best.score;
  return { programme: best, bound: !best && bound > worst * (1 + 1e-6) ? Infinity : bound, prices };
}

/**
 * The bound on a programme's own objective. With a threshold the search charges for spending, so this holds of the
 * programmes that spend no more in all, each deck's spending counted at its weight.
 */
export function boundOnObjective({ programme, bound }: Planned, { objective }: { objective: number }): number {
  if (!programme?.task.aim.minBenefit) return Math.min(bound, objective);
  return Math.max(0, objective - Math.max(0, programme.objective - bound));
}
