import { pureState } from '../../../model/states';
import type { Dynamics } from './dynamics';
import type { TailMap } from './tail-map';

/** Keeps a guard's weights finite. One that reaches it passes only where that tail is equal, as any larger one would. */
const HARSHEST = -1e200;

/** Keeps, for each last tail with a positive weight, one guard that implies all that were added. */
function add(guards: Map<number, number[]>, weights: readonly number[]): void {
  if (weights.every((weight, tail) => tail === 0 || weight >= 0)) return;
  const pivot = Math.max(
    0,
    weights.findLastIndex((weight) => weight > 0),
  );
  // The first tail is 1 on every deck, so its weight tells none apart.
  const scaled = weights.map((weight, tail) =>
    tail ? Math.max(HARSHEST, Math.min(-HARSHEST, weight / (pivot ? weights[pivot] : 1))) : 0,
  );
  guards.set(pivot, guards.get(pivot)?.map((weight, tail) => Math.min(weight, scaled[tail])) ?? scaled);
}

/**
 * A deck with no larger tail than another stays the better one if every map keeps that order, and stays within the
 * other's budgets if no treatment is dearer on a better deck. Where either fails, the difference of the two decks' tails
 * must also give 0 or more under each of these weights. docs/exact-solver.md has the argument. Usually there are none.
 */
export function guardsOf(dynamics: Dynamics, shouldStop: () => boolean): number[][] | undefined {
  const { stateCount, horizonYears, costLimits, deckCosts } = dynamics.evaluator;
  const wears = Array.from({ length: horizonYears }, (_, year) => dynamics.wearsIn(year)).flat();
  const maps = [...new Set<TailMap>([...wears, ...dynamics.effects])].filter((map) => !map.isIdentity);
  const guards = new Map<number, number[]>();
  let layer = new Map<number, number[]>();
  const leastLimit = Math.min(...costLimits);
  dynamics.costs.forEach((cost, action) => {
    if (Math.max(...deckCosts.subarray(action * stateCount, (action + 1) * stateCount)) > leastLimit) add(layer, cost);
  });
  for (const map of maps.filter(({ keepsOrder }) => !keepsOrder)) {
    for (let tail = 1; tail < stateCount; tail++) add(layer, map.pullBack(pureState(stateCount, tail)));
  }
  // Each layer is one more map between the comparison and the figure that it must get right; a year has two.
  for (let depth = 0; depth <= 2 * horizonYears && layer.size; depth++) {
    if (shouldStop()) return undefined;
    const next = new Map<number, number[]>();
    for (const weights of layer.values()) {
      add(guards, weights);
      for (const map of maps) add(next, map.pullBack(weights));
    }
    layer = next;
  }
  return [...guards.values()];
}
