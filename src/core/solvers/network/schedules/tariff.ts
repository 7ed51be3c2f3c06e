import type { Aim } from '../aim';
import type { Prices } from '../column';

/** Prices as one deck meets them, year by year. A schedule's value is the sum of what it meets. */
export interface Tariff {
  /** Of a unit of money, by year. */
  readonly money: Float64Array;
  /** What the threshold adds to that, for each unit of a deck's weight. */
  readonly charge: number;
  /** Of a m² in state i at the end of year t, at t · stateCount + i: the part that its weight multiplies, and the rest. */
  readonly weighted: Float64Array;
  readonly plain: Float64Array;
  /** Of a unit of the objective in the tail. */
  readonly tail: number;
}

export function tariffOf(aim: Aim, stateWeights: readonly number[], { objective, rows }: Prices): Tariff {
  const years = rows.length - aim.conditionRows.length;
  const size = stateWeights.length;
  const weighted = new Float64Array(years * size).map((_, at) => objective * stateWeights[at % size]);
  const plain = new Float64Array(years * size);
  aim.conditionRows.forEach(({ firstYear, lastYear, states }, row) => {
    const price = rows[years + row] / (lastYear - firstYear + 1);
    for (let at = firstYear * size; at < (lastYear + 1) * size; at++)
      (aim.isWeighted ? weighted : plain)[at] += price * states[at % size];
  });
  return {
    money: rows.slice(0, years),
    charge: objective * aim.minBenefit,
    weighted,
    plain,
    tail: objective,
  };
}
