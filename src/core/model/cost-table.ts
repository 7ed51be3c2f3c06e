import { z } from 'zod';
import { calendarYearSchema, nameSchema, optional, withDefault } from '../plumbing/validation';
import { ACTION_KEYS } from './actions';
import {
  costsByStateSchema,
  DEFAULT_RESIDUAL_FRACTIONS,
  discountRatesSchema,
  rateSchema,
  residualFractionsSchema,
} from './problem';

const byActionSchema = (action: string) =>
  z
    .number()
    .min(0)
    .max(10_000)
    .describe(`For ${action}: days in closureDays, kg CO₂e per m² of deck in carbonKgPerM2. From 0 to 10,000.`);

/** Doing nothing closes nothing and uses no material, so it has no figure. */
export const byActionShape = {
  minorMaintenance: byActionSchema('minor maintenance'),
  majorMaintenance: byActionSchema('major maintenance'),
  replacement: byActionSchema('replacement'),
};
export type ByAction = Record<keyof typeof byActionShape, number>;

export const societyShape = {
  closureDays: optional(z.strictObject(byActionShape)).describe(
    'Days for which each action closes the bridge. Needs detourCostPerVehicleKm.',
  ),
  carbonKgPerM2: optional(z.strictObject(byActionShape)).describe(
    'Embodied carbon of each action, in kg CO₂e per m² of deck.',
  ),
  detourCostPerVehicleKm: optional(z.number().min(0).max(1e6)).describe(
    "Road users' time and running cost for one vehicle and one km of detour, in the table's money, up to 1,000,000. Needs closureDays.",
  ),
  carbonPricePerTonne: optional(z.number().min(0).max(1e9)).describe(
    "The price of a tonne of CO₂e, in the table's money, up to 1,000,000,000. Needs carbonKgPerM2.",
  ),
};

const SOCIETY_NEEDS = [
  ['closureDays', 'detourCostPerVehicleKm'],
  ['detourCostPerVehicleKm', 'closureDays'],
  ['carbonPricePerTonne', 'carbonKgPerM2'],
] as const;

const societySchema = z.strictObject(societyShape).superRefine((society, context) => {
  for (const [given, needed] of SOCIETY_NEEDS) {
    if (society[given] === undefined || society[needed] !== undefined) continue;
    context.addIssue({ code: 'custom', path: [needed], message: `is required with ${given}` });
  }
});

/** What the actions cost road users and the climate. */
export type SocietyRates = z.output<typeof societySchema>;

export const costTableSchema = z.strictObject({
  currency: optional(nameSchema.pipe(z.string().max(20))),
  priceYear: optional(calendarYearSchema),
  unitCosts: z.strictObject({
    doNothing: withDefault(costsByStateSchema, [0, 0, 0, 0]),
    minorMaintenance: costsByStateSchema,
    majorMaintenance: costsByStateSchema,
    replacement: costsByStateSchema,
  }),
  discountRates: discountRatesSchema,
  inflationRate: rateSchema,
  residualFractions: withDefault(residualFractionsSchema, DEFAULT_RESIDUAL_FRACTIONS),
  // An empty one is dropped, so that it cannot give equal tables different hashes.
  society: optional(
    societySchema.transform((society) =>
      Object.values(society).some((value) => value !== undefined) ? society : undefined,
    ),
  ).describe('What the actions cost road users and the climate.'),
});

/** Prices per m² and the rates that discount them. */
export type CostTable = z.output<typeof costTableSchema>;

/** Turns the table's prices into money of `year`. A table with no price year is taken as already in it. */
export function priceFactor(table: CostTable, year: number): number {
  return table.priceYear === undefined ? 1 : Math.exp(table.inflationRate * (year - table.priceYear));
}

/** The table as a problem that starts in `year` has it. */
export function pricesIn(table: CostTable, year: number) {
  const { discountRates, inflationRate, residualFractions } = table;
  const factor = priceFactor(table, year);
  const unitCosts = ACTION_KEYS.map((action) => table.unitCosts[action].map((cost) => cost * factor));
  return { unitCosts, discountRates, inflationRate, residualFractions };
}
