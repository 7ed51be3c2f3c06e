import { z } from 'zod';
import { ACTION_NAMES } from '../../core/model/actions';
import { horizonYearsSchema } from '../../core/model/problem';
import { calendarYearSchema, nameSchema, optional, withDefault } from '../../core/plumbing/validation';
import type { InventoryDeck } from '../../core/solvers/network/inventory';
import { MAX_NETWORK_DECKS, networkBudgetsSchema, tailYearsSchema } from '../../core/solvers/network/network';
import { networkSettingsSchema } from '../../core/solvers/network/solve';
import { datasetRefSchema } from '../datasets/versions';

export const MAX_GROUPS = 5000;

export const networkSettingsShape = {
  annualBudgets: networkBudgetsSchema.describe(
    'For the whole network in plan year 0, 1, …, in year-0 money; the last repeats.',
  ),
  startYear: optional(calendarYearSchema).describe('The calendar year of plan year 0; this year if omitted.'),
  horizonYears: withDefault(horizonYearsSchema, 20).describe('Years with a budget: 20 if omitted, at most 150.'),
  tailYears: withDefault(tailYearsSchema, 10).describe(
    'Years after those, with no action, whose spalling also counts; 10 if omitted.',
  ),
  weightByTraffic: withDefault(z.boolean(), false).describe(
    'Whether a spalled m² counts once for each vehicle a day; false if omitted.',
  ),
  minYearsBetweenActions: optional(horizonYearsSchema).describe(
    'On one deck, the least number of years from one year with work to the next.',
  ),
  fundingCurve: withDefault(z.boolean(), true).describe(
    'Whether to work out the funding curve and the steady budget too; true if omitted.',
  ),
  timeLimitSeconds: networkSettingsSchema.shape.timeLimitSeconds.describe(
    'After about this long it returns its best programme, with the gap so far; 1,800 if omitted.',
  ),
};

export const networkInputSchema = z.strictObject({
  ...networkSettingsShape,
  bridges: z.unknown().optional(),
  costTable: datasetRefSchema,
  transitionModel: optional(datasetRefSchema),
  groups: withDefault(
    z.array(z.strictObject({ bridges: z.unknown(), transitionModel: datasetRefSchema })).max(MAX_GROUPS),
    [],
  ),
  committedProjects: withDefault(
    z
      .array(z.strictObject({ bridge: nameSchema, year: z.int().min(0), action: z.enum(ACTION_NAMES) }))
      .max(MAX_NETWORK_DECKS),
    [],
  ),
  label: optional(nameSchema),
});

export type NetworkInput = z.output<typeof networkInputSchema>;
export type NetworkSettings = z.output<z.ZodObject<typeof networkSettingsShape>> & { readonly startYear: number };

export interface NetworkRequest {
  readonly settings: NetworkSettings;
  readonly costTableId: number;
  readonly currency?: string;
  readonly transitionModelIds: readonly number[];
  readonly deckCount: number;
  readonly deckArea: number;
  readonly leftOut: readonly { readonly bridge: string; readonly reason: string }[];
}

/** The bridges as they stood. Later edits reach none of it. */
export interface NetworkEvidence {
  readonly decks: readonly (InventoryDeck & { readonly bridgeId: number })[];
}
