import type { SocietyFigures } from './problem';

const KG_PER_TONNE = 1000;

/** What a schedule costs others than the agency. A figure is null when the problem lacks what it needs. */
export interface SocietyTotals {
  /** Present value of road users' delay. */
  readonly userCost: number | null;
  /** Embodied carbon, undiscounted. */
  readonly co2eKg: number | null;
  /** Present value of that carbon at the problem's price. */
  readonly carbonCost: number | null;
}

function carbonCosts(society?: SocietyFigures): number[] | undefined {
  const price = society?.carbonPricePerTonne;
  return price === undefined ? undefined : society?.co2eKg?.map((kg) => (kg / KG_PER_TONNE) * price);
}

/** What each action adds to the NPVC beyond the agency's cost, in year-0 money. */
export function pricedCosts(society: SocietyFigures | undefined, actionCount: number): Float64Array {
  const carbon = carbonCosts(society);
  return Float64Array.from({ length: actionCount }, (_, action) =>
    society?.priced ? (society.userCosts?.[action] ?? 0) + (carbon?.[action] ?? 0) : 0,
  );
}

export function societyTotals(
  society: SocietyFigures | undefined,
  discountFactors: Float64Array,
  actions: Uint8Array,
): SocietyTotals {
  const total = (amounts: readonly number[] | undefined, factors?: Float64Array): number | null =>
    amounts ? actions.reduce((sum, action, year) => sum + amounts[action] * (factors?.[year] ?? 1), 0) : null;
  return {
    userCost: total(society?.userCosts, discountFactors),
    co2eKg: total(society?.co2eKg),
    carbonCost: total(carbonCosts(society), discountFactors),
  };
}
