import { weigh, type Evaluator } from '../../model/evaluator';
import type { Objectives } from '../../model/front';

/** What the search minimises. Budgets never read it: they use the Evaluator's own costs. */
export interface Pricing {
  /** Present cost of action a in year t on a whole deck in state i, at (t · actions + a) · states + i. Never negative. */
  readonly presentCosts: Float64Array;
  /** Present value at the horizon of a whole deck in state i. */
  readonly residualValues: Float64Array;
}

export type PricingRule = (evaluator: Evaluator) => Pricing;

/** Society's costs do not depend on the state. The shares sum to 1, so adding them to every state adds them once. */
export function npvcPricing(evaluator: Evaluator): Pricing {
  const { horizonYears, stateCount, deckCosts, societyCosts, discountFactors, residualValues } = evaluator;
  const presentCosts = new Float64Array(deckCosts.length * horizonYears);
  const costs = deckCosts.map((cost, at) => cost + societyCosts[Math.floor(at / stateCount)]);
  for (let year = 0; year < horizonYears; year++)
    presentCosts.set(
      costs.map((cost) => cost * discountFactors[year]),
      year * costs.length,
    );
  return { presentCosts, residualValues };
}

/** Makes all schedules equally cheap, for a search that asks only whether one is feasible. */
export function freePricing({ horizonYears, deckCosts, stateCount }: Evaluator): Pricing {
  return {
    presentCosts: new Float64Array(deckCosts.length * horizonYears),
    residualValues: new Float64Array(stateCount),
  };
}

export function priceSchedule(evaluator: Evaluator, pricing: Pricing, actions: Uint8Array): Objectives {
  const deck = evaluator.start();
  let cost = 0;
  let spalling = 0;
  for (let year = 0; year < actions.length; year++) {
    cost += weigh(deck, pricing.presentCosts, evaluator.deckCosts.length * year + evaluator.stateCount * actions[year]);
    evaluator.advance(deck, year, actions[year]);
    spalling = Math.max(spalling, evaluator.failedShare(deck));
  }
  return { npvc: cost - weigh(deck, pricing.residualValues, 0), spalling };
}
