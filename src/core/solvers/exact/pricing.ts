import type { Evaluator } from '../../model/evaluator';
import type { Objectives } from '../../model/front';

/** What the search minimises. Budgets never read it: they use the Evaluator's own costs. */
export interface Pricing {
  /** Present cost of action a in year t on a whole deck in state i, at 16t + 4a + i. Never negative. */
  readonly presentCosts: Float64Array;
  /** Present value at the horizon of a whole deck in state i. */
  readonly residualValues: Float64Array;
}

export type PricingRule = (evaluator: Evaluator) => Pricing;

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

export function priceSchedule(evaluator: Evaluator, pricing: Pricing, actions: Uint8Array): Objectives {
  const deck = evaluator.start();
  let cost = 0;
  let spalling = 0;
  for (let year = 0; year < actions.length; year++) {
    cost += weigh(deck, pricing.presentCosts, 16 * year + 4 * actions[year]);
    evaluator.advance(deck, year, actions[year]);
    spalling = Math.max(spalling, deck.q4);
  }
  return { npvc: cost - weigh(deck, pricing.residualValues, 0), spalling };
}
