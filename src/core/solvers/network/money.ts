// Yearly budgets, where a unit that is unspent in one year is worth `carry` in the next. Without carry-over that is 0.

/** What is left at each year's end. A year that overspends is below 0, and the next starts afresh. */
export function balancesOf(limits: ArrayLike<number>, spending: ArrayLike<number>, carry: number): number[] {
  const balances: number[] = [];
  for (let year = 0, left = 0; year < limits.length; year++) {
    left = limits[year] + carry * Math.max(0, left) - spending[year];
    balances.push(left);
  }
  return balances;
}

/** What `balancesOf` gives below 0, with no list made: the exhaustive search asks at every step. */
export function overspendOf(limits: ArrayLike<number>, spending: ArrayLike<number>, carry: number): number {
  let overspend = 0;
  for (let year = 0, left = 0; year < limits.length; year++) {
    left = limits[year] + carry * Math.max(0, left) - spending[year];
    if (left < 0) overspend -= left;
  }
  return overspend;
}

/** The least budget that, in every year, pays for this spending. */
export function steadyBudgetFor(spending: Iterable<number>, carry: number): number {
  let [spent, budgets, least] = [0, 0, 0];
  for (const cost of spending) {
    spent = carry * spent + cost;
    budgets = carry * budgets + 1;
    least = Math.max(least, spent / budgets);
  }
  return least;
}

/** The most that one m² may cost in each year, counting its earlier costs at `carry` for each year since. */
export interface Caps {
  readonly most: Float64Array;
  readonly carry: number;
}

/** For a deck of `area` that has `money` in each year. A year's money is below 0 where others draw on savings. */
export function capsOf(money: Float64Array, area: number, carry: number): Caps {
  const most = money.map((amount) => amount / area);
  if (carry) {
    for (let year = 1; year < most.length; year++) most[year] += carry * most[year - 1];
    for (let year = most.length - 2; year >= 0; year--) most[year] = Math.min(most[year], most[year + 1] / carry);
  }
  for (let year = 0; year < most.length; year++) most[year] = Math.max(0, most[year]);
  return { most, carry };
}

export const noCaps = (years: number): Caps => ({ most: new Float64Array(years).fill(Infinity), carry: 0 });

/** Caps on each year by itself, within which any schedule keeps to these. */
export function withoutSavings({ most, carry }: Caps): Caps {
  return { most: most.map((cap, year) => Math.max(0, cap - (year && carry * most[year - 1]))), carry: 0 };
}
