import { societyFigure, type CostTable } from '../../core/model/cost-table';
import type { Problem } from '../../core/model/problem';
import { DeckwiseError } from '../../core/plumbing/errors';
import { quote } from '../../core/plumbing/validation';
import type { Bridge } from '../bridges/bridges';
import { detourCodeOf } from '../bridges/cautions';

const times = (figures: readonly number[], factor: number): number[] => figures.map((figure) => figure * factor);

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
  costs: CostTable,
  { bridge, deckArea, priceFactor, priced, field }: SocietyRequest,
): { society?: Problem['society']; warnings: string[] } {
  const { detourCostPerVehicleKm, carbonPricePerTonne } = costs.society ?? {};
  const [closureDays, carbonKgPerM2] = [societyFigure(costs, 'closureDays'), societyFigure(costs, 'carbonKgPerM2')];
  const { key, dailyTraffic } = bridge;
  const detourCode = detourCodeOf(bridge);
  const detourKm = detourCode === null ? bridge.detourKm : null;
  const isKnown = dailyTraffic !== null && detourKm !== null && detourCostPerVehicleKm !== undefined;
  const userCosts =
    closureDays && isKnown
      ? times(closureDays, dailyTraffic * detourKm * detourCostPerVehicleKm * priceFactor)
      : undefined;
  const coded = detourCode === null ? '' : ` (the ${detourCode} of NBI item 19 is a top code, not a distance)`;
  const lack = `the bridge ${quote(key)} has no ${dailyTraffic === null ? 'dailyTraffic' : `detourKm${coded}`}`;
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
  const co2eKg = carbonKgPerM2 && times(carbonKgPerM2, deckArea);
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
