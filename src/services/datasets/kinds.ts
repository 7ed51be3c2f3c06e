import type { z } from 'zod';
import { costTableSchema } from '../../core/model/cost-table';
import { transitionModelSchema } from '../../core/model/transition-model';
import { climateScenarioSchema } from '../../core/weather/climate';
import type { DatasetKind } from '../../database/generated/prisma/client';

export type { DatasetKind };

export const DATASET_KINDS = {
  COST_TABLE: { noun: 'cost table', schema: costTableSchema },
  TRANSITION_MODEL: { noun: 'transition model', schema: transitionModelSchema },
  CLIMATE_SCENARIO: { noun: 'climate scenario', schema: climateScenarioSchema },
} as const satisfies Record<DatasetKind, { noun: string; schema: z.ZodType }>;

/** The values of a version: all that its hash covers. */
export type ContentOf<Kind extends DatasetKind> = z.output<(typeof DATASET_KINDS)[Kind]['schema']>;
