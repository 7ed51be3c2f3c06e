import { entryAt } from '../../../model/problem';
import type { Prices } from '../column';
import { balancesOf } from '../money';
import type { DeckOutcome, NetworkYear } from '../result';
import type { Task } from '../task';
import type { Outcome } from './outcome';

/** The programme's money and condition in each year of the horizon and the tail. */
export function yearsOf(
  { horizonYears, carry, inflationRate, aim, weightedArea, totalArea }: Task,
  given: readonly number[],
  { spending, conditions }: Outcome,
  decks: readonly DeckOutcome[],
  prices: Prices,
): NetworkYear[] {
  const budgets = Array.from({ length: horizonYears }, (_, year) => entryAt(given, year));
  const unspent = balancesOf(budgets, spending, carry).map((left) => Math.max(0, left));
  const [unfundedCosts, unfundedCounts] = [0, 1].map(() => budgets.map(() => 0));
  for (const { need } of decks) {
    if (!need) continue;
    unfundedCosts[need.year] += need.cost;
    unfundedCounts[need.year]++;
  }
  // The solver's price is what money buys beyond the threshold.
  const margins = budgets.map(
    (_, year) => prices.rows[year] && prices.rows[year] + (aim.minBenefit * weightedArea) / totalArea,
  );
  return conditions.map(({ areas }, year) => ({
    year,
    budget: budgets[year] ?? null,
    spending: spending[year],
    marginalBenefit: margins[year] ?? null,
    areas,
    carriedIn: year < horizonYears ? carry * (unspent[year - 1] ?? 0) : null,
    unspent: unspent[year] ?? null,
    unfundedCost: unfundedCosts[year] ?? null,
    unfundedCount: unfundedCounts[year] ?? null,
    priceFactor: Math.exp(inflationRate * year),
  }));
}
