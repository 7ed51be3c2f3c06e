// Everything is stored and computed in metric units. These are for showing it to people, and reading what they type.

export const UNIT_SYSTEMS = ['us', 'metric'] as const;
export type UnitSystem = (typeof UNIT_SYSTEMS)[number];

/** What prices may be given for. The foot and the yard are the international ones, so the sizes are exact. */
export const AREA_UNITS = {
  M2: { symbol: 'm²', squareMetres: 1 },
  FT2: { symbol: 'ft²', squareMetres: 0.09290304 },
  YD2: { symbol: 'yd²', squareMetres: 0.83612736 },
} as const;
export type AreaUnit = keyof typeof AREA_UNITS;

export const KM_PER_MILE = 1.609344;

/** `size` is that of the US unit, in the metric one. */
const QUANTITIES = {
  area: { metric: 'm²', us: 'ft²', size: AREA_UNITS.FT2.squareMetres },
  perArea: { metric: 'per m²', us: 'per ft²', size: 1 / AREA_UNITS.FT2.squareMetres },
  areaYears: { metric: 'm²·years', us: 'ft²·years', size: AREA_UNITS.FT2.squareMetres },
  depth: { metric: 'mm', us: 'in', size: 25.4 },
  distance: { metric: 'km', us: 'mi', size: KM_PER_MILE },
  perDistance: { metric: 'per km', us: 'per mi', size: 1 / KM_PER_MILE },
  temperature: { metric: '°C', us: '°F', size: 5 / 9, zero: 32 },
  warming: { metric: '°C', us: '°F', size: 5 / 9 },
};
export type Quantity = keyof typeof QUANTITIES;

export interface Unit {
  readonly symbol: string;
  readonly fromMetric: (value: number) => number;
  readonly toMetric: (value: number) => number;
}

export function unitOf(quantity: Quantity, system: UnitSystem): Unit {
  const { size, zero = 0 }: { size: number; zero?: number } = system === 'us' ? QUANTITIES[quantity] : { size: 1 };
  return {
    symbol: QUANTITIES[quantity][system],
    fromMetric: (value) => value / size + zero,
    toMetric: (value) => (value - zero) * size,
  };
}

/** A price list in square yards stays in them for a reader of US units. */
export const priceUnitOf = (own: AreaUnit, system: UnitSystem): AreaUnit =>
  system === 'metric' ? 'M2' : own === 'M2' ? 'FT2' : own;

/** Inflation is stored as a continuous rate, and people state it as a rise a year: 5 % a year is a rate of 0.0488. */
export const yearlyRise = (rate: number): number => Math.expm1(rate);
export const continuousRate = (rise: number): number => Math.log1p(rise);
