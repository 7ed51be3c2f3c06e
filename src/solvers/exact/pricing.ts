import type { Evaluator } from '../../model/evaluator';

/** What the search minimises. Budgets never read it: they use the Evaluator's own costs. */
export interface Pricing {
  /** Present cost of action a in year t on a whole deck in state i, at 16t + 4a + i. Never negative. */
  readonly presentCosts: Float64Array;
  /** Present value at the horizon of a whole deck in state i. */
  readonly residualValues: Float64Array;
}

/** Society's costs do not depend on the state. The shares sum to 1, so adding them to every state adds them once. */
export function npvcPricing(evaluator: Evaluator): Pricing {
  const { horizonYears, deckCosts, societyCosts, discountFactors, residualValues } = evaluator;
  const presentCosts = new Float64Array(16 * horizonYears).map(
    (_, at) => (deckCosts[at & 15] + societyCosts[(at & 15) >> 2]) * discountFactors[at >> 4],
  );
  return { presentCosts, residualValues };
}

/** Makes all schedules equally cheap, for a search that asks only whether one is feasible. */
export function freePricing({ horizonYears }: Evaluator): Pricing {
  return { presentCosts: new Float64Array(16 * horizonYears), residualValues: new Float64Array(4) };
}

interface Shares {
  readonly q1: number;
  readonly q2: number;
  readonly q3: number;
  readonly q4: number;
}

/** The four values that start at `at`, weighted by the deck's shares. */
export function weigh(deck: Shares, values: Float64Array, at: number): number {
  return deck.q1 * values[at] + deck.q2 * values[at + 1] + deck.q3 * values[at + 2] + deck.q4 * values[at + 3];
}
