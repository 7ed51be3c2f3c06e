import { cached } from '../../../plumbing/cached';
import { columnOf, type Column } from '../column';
import { sum, type Cohort } from '../groups';
import type { Task } from '../task';
import type { Candidates } from './candidates';
import { runHighs } from './highs';
import type { Known } from './integer-choice';
import { distinct, integerModelOf, takesShare, wholeOnly, type Lot } from './integer-model';

/** A deck is large if some work that suits it takes this share of a year's budget. */
const LARGE_SHARE = 0.1;
const MOST_LARGE_DECKS = 60;
const MOST_COLUMNS_EACH = 150;
const MOST_EFFORT_EACH = 1e6;
const MOST_TRIES = 6;
const MOST_BUNDLED_COLUMNS = 30_000;

/** Decks of one cohort and of like size and weight, as one that may be split among any of their schedules. */
function bundlesOf(task: Task, decks: readonly number[], offers: Known['offers']): Lot[] {
  const { areas, groups, aim } = task;
  const alike = new Map<Cohort, Map<string, number[]>>();
  for (const deck of decks) {
    const { cohort, fixedShare, weight } = groups[deck];
    const steps = [fixedShare, weight].map((figure) => Math.floor(Math.log2(figure))).join();
    cached(
      cached(alike, cohort, () => new Map<string, number[]>()),
      steps,
      () => [],
    ).push(deck);
  }
  return [...alike.values()].flatMap((bySteps) =>
    [...bySteps.values()].map((members) => {
      const area = sum(members.map((deck) => areas[deck]));
      const mean = (key: 'weight' | 'fixedShare'): number =>
        sum(members.map((deck) => areas[deck] * groups[deck][key])) / area;
      const group = { ...groups[members[0]], weight: mean('weight'), fixedShare: mean('fixedShare') };
      const offered = distinct([...new Set(members.map((deck) => offers[deck]))].flat());
      return { area, columns: offered.map(({ actions }) => columnOf(aim, group, actions)) };
    }),
  );
}

/**
 * Schedules for the few decks of a large network whose projects crowd each other out of a year, chosen together by
 * HiGHS. The other decks stand in as bundles, so this proves nothing.
 */
export function placeLargeDecks(
  task: Task,
  candidates: Candidates,
  { offers, score }: Known,
): Map<number, Column> | undefined {
  const { areas, largestFirst } = task;
  const isLarge = (deck: number): boolean =>
    offers[deck].some((column) => takesShare(task, areas[deck], column, LARGE_SHARE));
  const large = largestFirst.filter(isLarge).slice(0, MOST_LARGE_DECKS);
  if (!large.length) return undefined;
  const bundles = bundlesOf(
    task,
    largestFirst.filter((deck) => !large.includes(deck)),
    offers,
  );
  if (sum(bundles.map(({ columns }) => columns.length)) > MOST_BUNDLED_COLUMNS) return undefined;
  const lots = large.map((deck) => {
    let near: Column[] | undefined;
    for (let tries = 0; !near && tries < MOST_TRIES; tries++)
      near = candidates.of(deck, (score - candidates.lagrangian) / 3 ** tries, MOST_COLUMNS_EACH, MOST_EFFORT_EACH);
    return { area: areas[deck], columns: distinct([...(near ?? []), ...offers[deck]]) };
  });
  const choices = lots.flatMap(({ columns }, lot) => columns.map((column): [number, Column] => [large[lot], column]));
  const { model } = integerModelOf(task, [...lots, ...bundles], score);
  const { values } = runHighs(
    'PLACE',
    wholeOnly(
      model,
      choices.map(() => true),
    ),
    task.clock.part(0.5),
  );
  return values && new Map(choices.filter((_, variable) => values[variable] > 0.5));
}
