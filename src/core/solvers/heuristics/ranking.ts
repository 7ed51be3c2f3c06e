import { Candidate } from './candidate';

/** A member of NSGA-II's population. */
export class Individual extends Candidate {
  /** Which non-dominated front it lies on, from 0. */
  rank = 0;
  crowding = NaN;
  survives = false;
}

function cheapestFirst(a: Individual, b: Individual): number {
  // Whole numbers, because a fractional result would be boxed on every call.
  if (a.npvc !== b.npvc) return a.npvc < b.npvc ? -1 : 1;
  return a.spalling < b.spalling ? -1 : a.spalling > b.spalling ? 1 : 0;
}

/**
 * Non-dominated sorting of individuals that are in `cheapestFirst` order. With two objectives, each joins the first
 * front whose last member has more spalling. So a repeat of a point falls to the next front, and copies of one plan
 * cannot crowd the others out. Those over budget come after all the rest, the least overspend first.
 */
function sortIntoFronts(individuals: readonly Individual[]): Individual[][] {
  const fronts: Individual[][] = [];
  const leastSpalling: number[] = [];
  const overBudget: Individual[] = [];
  for (const individual of individuals) {
    if (individual.overspend > 0) {
      overBudget.push(individual);
      continue;
    }
    let low = 0;
    let high = fronts.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (leastSpalling[middle] <= individual.spalling) low = middle + 1;
      else high = middle;
    }
    if (low === fronts.length) fronts.push([individual]);
    else fronts[low].push(individual);
    leastSpalling[low] = individual.spalling;
  }
  for (const individual of overBudget.sort((a, b) => a.overspend - b.overspend)) fronts.push([individual]);
  return fronts;
}

/** Both objectives change strictly along a front, so neither range is 0: a flat objective gives fronts of one. */
function assignCrowding(front: readonly Individual[]): void {
  const cheapest = front[0];
  const safest = front[front.length - 1];
  cheapest.crowding = safest.crowding = Infinity;
  for (let index = 1; index < front.length - 1; index++) {
    const before = front[index - 1];
    const after = front[index + 1];
    front[index].crowding =
      (after.npvc - before.npvc) / (safest.npvc - cheapest.npvc) +
      (before.spalling - after.spalling) / (cheapest.spalling - safest.spalling);
  }
}

/** Marks the `count` least crowded. */
function keepLeastCrowded(front: readonly Individual[], count: number): void {
  const distances = new Float64Array(front.length);
  for (let index = 0; index < front.length; index++) distances[index] = front[index].crowding;
  const threshold = distances.sort()[front.length - count];
  let ties = distances.lastIndexOf(threshold) + 1 - (front.length - count);
  for (const individual of front) {
    individual.survives = individual.crowding > threshold || (individual.crowding === threshold && ties-- > 0);
  }
}

/** NSGA-II's survival: the best `count` by rank and then crowding, cheapest first, and the rest. Reorders `pool`. */
export function selectSurvivors(pool: Individual[], count: number): [Individual[], Individual[]] {
  let room = count;
  sortIntoFronts(pool.sort(cheapestFirst)).forEach((front, rank) => {
    for (const individual of front) {
      individual.rank = rank;
      individual.survives = room > 0;
    }
    if (room > 0) assignCrowding(front);
    if (room > 0 && room < front.length) keepLeastCrowded(front, room);
    room -= front.length;
  });
  return [pool.filter((individual) => individual.survives), pool.filter((individual) => !individual.survives)];
}
