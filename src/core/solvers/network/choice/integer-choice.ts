import type { Column } from '../column';
import type { Programme } from '../programme';
import type { Task } from '../task';
import type { Candidates } from './candidates';
import type { Choice } from './exhaustive';
import { runHighs } from './highs';
import { distinct, integerModelOf, takesShare, wholeOnly } from './integer-model';

export const MOST_CHOSEN_DECKS = 500;
const MOST_COLUMNS = 12_000;
const MOST_EFFORT = 2.4e7;
const MOST_TRIES = 8;
/** A project that takes this share of its year's budget is large. */
const LARGE_SHARE = 0.2;
/** Taken off HiGHS's bound, as a share, for its tolerances. */
const ALLOWANCE = 1e-6;

export interface Known {
  /** The best programme known, if there is one. */
  readonly best?: Programme;
  /** The figure to beat. */
  readonly score: number;
  /** For each deck, schedules that are worth a try whatever their excess. */
  readonly offers: readonly (readonly Column[])[];
}

/**
 * Chooses among the schedules of least excess with the integer solver HiGHS. Schedules with large projects are placed
 * first, while the others may still be split, and then those are chosen. A programme either keeps to these schedules,
 * and the first step bounds it, or has one of more excess, and then the Lagrangian does.
 */
export function chooseSchedules(task: Task, candidates: Candidates, { best, offers, score }: Known): Choice {
  const { areas, clock } = task;
  const { lagrangian } = candidates;
  let reach = score - lagrangian;
  let near = candidates.within(reach, MOST_COLUMNS, MOST_EFFORT);
  for (let tries = 1; !near && tries < MOST_TRIES && !clock.isUp(); tries++)
    near = candidates.within((reach /= 3), MOST_COLUMNS, MOST_EFFORT);
  const lots = offers.map((offered, deck) => ({
    area: areas[deck],
    columns: distinct([...(near?.[deck] ?? []), ...offered, ...(best ? [best.columns[deck]] : [])]),
  }));
  const beyond = lagrangian + (near ? reach : 0);
  if (lots.some(({ columns }) => !columns.length)) return { bound: beyond };

  const { model, figureOf } = integerModelOf(task, lots, score);
  const choices = lots.flatMap(({ columns }, deck) => columns.map((column) => ({ deck, column })));
  const large = choices.map(({ deck, column }) => takesShare(task, areas[deck], column, LARGE_SHARE));
  const isFirst = large.includes(true) ? large : large.map(() => true);
  const indices = [...choices.keys()].filter((variable) => isFirst[variable]);
  const start = best && {
    indices,
    values: indices.map((at) => Number(choices[at].column === best.columns[choices[at].deck])),
  };
  const first = runHighs('PLACE', wholeOnly(model, isFirst), clock.part(0.8), start);
  const placed = (bounds: ArrayLike<number>): number[] =>
    Array.from(bounds, (bound, variable) => (isFirst[variable] ? Math.round(first.values?.[variable] ?? 0) : bound));
  const { values } =
    first.values && isFirst.includes(false)
      ? runHighs('PACK', { ...model, colLower: placed(model.colLower), colUpper: placed(model.colUpper) }, clock)
      : first;
  const columns = values && choices.filter((_, variable) => values[variable] > 0.5).map(({ column }) => column);
  return {
    columns: columns?.length === lots.length ? columns : undefined,
    bound: Math.min(beyond, figureOf(first.bound) * (1 - ALLOWANCE)),
  };
}
