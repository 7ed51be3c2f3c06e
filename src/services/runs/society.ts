import { ACTION_KEYS } from '../../core/model/actions';
import type { CostTable } from '../../core/model/cost-table';
import type { Problem } from '../../core/model/problem';
import { DeckwiseError } from '../../core/plumbing/errors';
import { quote } from '../../core/plumbing/validation';
import type { Bridge } from '../bridges/bridges';

const byAction = (figures: Record<string, number>, factor: number): number[] =>
  ACTION_KEYS.map((action) => (figures[action] ?? 0) * factor);

export interface SocietyRequest {
  readonly bridge: Bridge;
  readonly deckArea: number;
  /** From the table's prices to those of year 0. */
  readonly priceFactor: number;
  readonly priced: boolean;
  readonly field: string;
}

/** What each action costs road users and the climate, for one bridge. A figure that is not known is never taken as 0. */
export function societyCosts(
  { closureDays, detourCostPerVehicleKm, carbonKgPerM2, carbonPricePerTonne }: NonNullable<CostTable['society']> = {},
  { bridge, deckArea, priceFactor, priced, field }: SocietyRequest,
): { society?: Problem['society']; warnings: string[] } {
  const { key, dailyTraffic, detourKm } = bridge;
  const isKnown = dailyTraffic !== null && detourKm !== null && detourCostPerVehicleKm !== undefined;
  const userCosts =
    closureDays && isKnown
      ? byAction(closureDays, dailyTraffic * detourKm * detourCostPerVehicleKm * priceFactor)
      : undefined;
  const lack = `the bridge ${quote(key)} has no ${dailyTraffic === null ? 'dailyTraffic' : 'detourKm'}`;
  const lacksTraffic = closureDays && !userCosts;
  if (priced && (lacksTraffic || (!userCosts && carbonPricePerTonne === undefined))) {
    const cause = lacksTraffic
      ? `${lack}; give it one with saveBridge`
      : 'the cost table has neither closureDays nor carbonPricePerTonne';
    throw new DeckwiseError(
      'BAD_INPUT',
      `With priceSociety, society's costs must be known, but ${cause}.`,
      `${field}.priceSociety`,
    );
  }
  const co2eKg = carbonKgPerM2 && byAction(carbonKgPerM2, deckArea);
  const price = carbonPricePerTonne && carbonPricePerTonne * priceFactor;
  return {
    society: (userCosts ?? co2eKg) && { userCosts, co2eKg, carbonPricePerTonne: price, priced },
    warnings: [
      ...(lacksTraffic ? [`Road users' costs are not known, since ${lack}.`] : []),
      ...(priced && co2eKg && price === undefined
        ? ['Carbon is reported but not priced: the cost table has no carbonPricePerTonne.']
        : []),
    ],
  };
}
