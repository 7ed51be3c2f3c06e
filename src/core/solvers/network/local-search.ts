import { cached } from '../../plumbing/cached';
import { Random } from '../../plumbing/random';
import { spendingOf, type Column, type Prices } from './column';
import type { Programme } from './programme';
import { capsWithin, conditionUnit } from './task';

/** How much dearer than at the margin an overspent year's money is made, pass by pass. */
const SURCHARGES = [0.1, 1, 10, 1e3, 1e6];
const MOST_FILLING_PASSES = 3;
const MOST_RESHUFFLED = 5;
const LIKE_SIZE_RANKS = 20;
/** A reshuffle may lose up to this share of the gap at first, and nothing at the end. */
const FIRST_THRESHOLD = 0.15;
const SEED = 1;

const repriced = (prices: Prices, change: (price: number, row: number) => number): Prices => ({
  ...prices,
  rows: prices.rows.map(change),
});

/** A price of money too small to outweigh any wear, which only stops work that gains nothing. */
function tokenPrice({ task }: Programme): number {
  return (1e-12 * (task.weightedArea || 1)) / (task.mostSpending || 1);
}

/** Moves decks, smallest first, off the rows that are overdrawn. It may fail. */
export function repair(programme: Programme, prices: Prices): void {
  const { task } = programme;
  const { groups, horizonYears, largestFirst, finder, clock } = task;
  const dearest = Math.max(...prices.rows.subarray(0, horizonYears), 1e6 * tokenPrice(programme));
  const dearestCondition = Math.max(
    ...prices.rows.subarray(horizonYears),
    (1e-3 * task.weightedArea) / conditionUnit(task),
  );
  // Work put off can raise a deck's costs in a year that is full, so a deck may overspend there if the total falls.
  for (const [surcharge, mayOverspend] of SURCHARGES.flatMap((one) => [[one, false] as const, [one, true] as const])) {
    const raisedFor = new Map<string, Prices>();
    for (const deck of largestFirst.toReversed()) {
      const { excess, overdrawnRows } = programme;
      if (excess === 0 || clock.isUp()) return;
      const before = programme.columns[deck];
      if (!before.rows.some((row) => overdrawnRows[row])) continue;
      const raised = cached(raisedFor, overdrawnRows.join(), () =>
        repriced(
          prices,
          (price, row) =>
            price + (overdrawnRows[row] ? surcharge * (row < horizonYears ? dearest : dearestCondition) : 0),
        ),
      );
      const caps = mayOverspend ? capsWithin(task, deck) : programme.capsFor(deck);
      programme.set(deck, finder.improve(groups[deck], raised, caps, before) ?? before);
      if (programme.excess >= excess) programme.set(deck, before);
    }
  }
}

/** Lets each deck in turn use the money that is left, and drops work that gains nothing. */
export function fill(programme: Programme, prices: Prices, passes = MOST_FILLING_PASSES): void {
  const { groups, horizonYears, largestFirst, finder, clock } = programme.task;
  const token = tokenPrice(programme);
  const free = repriced(prices, (price, row) => (row < horizonYears ? token : price));
  for (let pass = 0; pass < passes; pass++) {
    const start = programme.score;
    for (const deck of largestFirst) {
      if (clock.isUp()) return;
      const before = programme.columns[deck];
      const after = finder.improve(groups[deck], free, programme.capsFor(deck), before) ?? before;
      if (after === before) continue;
      const { score, excess } = programme;
      programme.set(deck, after);
      const isBetter = programme.score < score || (programme.score === score && spendingOf(after) < spendingOf(before));
      if (!isBetter || programme.excess > excess) programme.set(deck, before);
    }
    if (programme.score >= start * (1 - 1e-5)) return;
  }
}

/**
 * Takes the work off a few decks and plans them again at shaken prices, over and over, until `effort` is spent or the
 * score reaches `enough`. This is what mends a small network, where one deck is a large part of a year's budget.
 * Returns the best feasible schedules met.
 */
export function reshuffle(programme: Programme, prices: Prices, effort: number, enough: number): Column[] | undefined {
  const { groups, committed, largestFirst, horizonYears, finder, clock } = programme.task;
  const random = new Random(SEED);
  const token = tokenPrice(programme);
  const replan = (deck: number, level: number): void => {
    const shaken = repriced(prices, (price, row) =>
      row < horizonYears ? token + price * level * (0.85 + 0.3 * random.fraction()) : price,
    );
    const held = programme.columns[deck];
    const column = finder.improve(groups[deck], shaken, programme.capsFor(deck), held.isAllowed ? held : undefined);
    if (column) programme.set(deck, column);
  };
  let best = programme.isFeasible ? { columns: [...programme.columns], score: programme.score } : undefined;
  const start = finder.effort;
  // Each try counts for something, since a search of closed years examines no label.
  for (let tries = 0, spent = 0; spent < effort && !clock.isUp(); spent = finder.effort - start + 500 * ++tries) {
    if (best && best.score <= enough) break;
    const count = 2 + random.below(MOST_RESHUFFLED - 1);
    // Decks of like size can change places, and so use up the little that a large network leaves unspent.
    const rank = random.below(groups.length);
    const reach = random.chance(0.5) ? LIKE_SIZE_RANKS : groups.length;
    const drawn = Array.from({ length: count }, () => largestFirst[random.near(rank, reach, groups.length)]);
    const decks = [...new Set(drawn)];
    const before = decks.map((deck) => programme.columns[deck]);
    const { score, excess } = programme;
    for (const deck of decks) programme.set(deck, committed[deck]);
    const level = 1.3 * random.fraction();
    for (const deck of decks) replan(deck, level);
    for (const deck of decks.toReversed()) replan(deck, 0);
    const threshold = best ? FIRST_THRESHOLD * (1 - spent / effort) * random.fraction() * (best.score - enough) : 0;
    const allowed = score + threshold / Math.sqrt(groups.length);
    if (programme.excess > excess || (programme.excess === excess && programme.score > allowed)) {
      decks.forEach((deck, index) => programme.set(deck, before[index]));
    } else if (programme.score < (best?.score ?? Infinity) && programme.isFeasible) {
      best = { columns: [...programme.columns], score: programme.score };
    }
  }
  return best?.columns;
}
