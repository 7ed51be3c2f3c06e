import { z } from 'zod';
import { nameSchema, optional } from './validation';

export const climateScenarioSchema = z.strictObject({
  /** The emissions pathway or period that the scenario stands for, as RCP4.5. */
  pathway: optional(nameSchema),
});

export type ClimateScenario = z.output<typeof climateScenarioSchema>;
