import { z } from 'zod';
import {
  costsByStateSchema,
  DEFAULT_RESIDUAL_FRACTIONS,
  discountRatesSchema,
  rateSchema,
  residualFractionsSchema,
} from './problem';
import { calendarYearSchema, nameSchema, optional, withDefault } from './validation';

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
});

/** Prices per m² and the rates that discount them. */
export type CostTable = z.output<typeof costTableSchema>;

/** Turns the table's prices into money of `year`. A table with no price year is taken as already in it. */
export function priceFactor(table: CostTable, year: number): number {
  return table.priceYear === undefined ? 1 : Math.exp(table.inflationRate * (year - table.priceYear));
}
