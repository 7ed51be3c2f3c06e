import { ratingClassOf, ratingOfState } from '../../model/scale';
import { sum, type Stock } from './groups';
import { dot } from './kind';
import type { Target } from './network';

/** A limit on the area in some states, averaged over some of the horizon's year ends. */
export interface ConditionRow {
  readonly firstYear: number;
  readonly lastYear: number;
  /** 1 for each state that counts. They are always the worst ones. */
  readonly states: readonly number[];
  readonly limit: number;
}

/** What a search adds to the network's own objective and budgets. */
export interface Aim {
  /**
   * The fall in a deck's objective, before its weight, that a unit of money must buy. Spending is charged at this rate.
   * So a weight ranks decks when money is short, and never denies a quiet bridge money that is there.
   */
  readonly minBenefit: number;
  readonly conditionRows: readonly ConditionRow[];
  /** Whether those rows count each deck's weight. */
  readonly isWeighted: boolean;
}

const ROUNDING = 1e-12;

export const perMillion = (minBenefit: number): number => Number((minBenefit * 1e6).toPrecision(12));

export function plainAim({ minBenefit }: Stock): Aim {
  return { minBenefit, conditionRows: [], isWeighted: true };
}

/** Weighted failed area at or under today's, both on average over the horizon's year ends and at the last of them. */
export function holdingAim({ groups, areas, failedStates: states, horizonYears, weightedArea }: Stock): Aim {
  const today = sum(groups.map(({ weight, cohort }, deck) => areas[deck] * weight * dot(cohort.start.q, states)));
  const row = { lastYear: horizonYears - 1, states, limit: today + ROUNDING * weightedArea };
  const conditionRows = [0, row.lastYear].map((firstYear) => ({ ...row, firstYear }));
  return { minBenefit: 0, conditionRows, isWeighted: true };
}

/** The target's shares of plain deck area, at the end of its year and of each later one in the horizon. */
export function targetAim({ failedStates, horizonYears, totalArea }: Stock, target: Target): Aim {
  const notGood = failedStates.map((_, state) => Number(ratingClassOf(ratingOfState(state)) !== 'GOOD'));
  const shares = [{ states: failedStates, most: target.maxFailedShare }];
  if (target.minGoodShare) shares.push({ states: notGood, most: 1 - target.minGoodShare });
  const years = Array.from({ length: horizonYears - target.year }, (_, later) => target.year + later);
  const conditionRows = shares.flatMap(({ states, most }) =>
    years.map((year) => ({ firstYear: year, lastYear: year, states, limit: (most + ROUNDING) * totalArea })),
  );
  return { minBenefit: 0, conditionRows, isWeighted: false };
}

/** By the usual threshold, a sum that would replace a m² must keep it out of the worst state for this many years. */
const YEARS_FOR_A_NEW_DECK = 3;

/** The usual threshold, in round figures. The highest price for a m² stands for a new deck's, so it suits any currency. */
export function usualMinBenefit(stateWeights: readonly number[], dearestUnitCost: number): number {
  const span = Math.max(...stateWeights) - Math.min(...stateWeights);
  return dearestUnitCost && Number(((YEARS_FOR_A_NEW_DECK * span) / dearestUnitCost).toPrecision(2));
}
