import { z } from 'zod';
import { probabilitySchema } from '../../model/states';
import { optional, withDefault } from '../../plumbing/validation';

export const PRESETS = ['TUNED', 'PAPER'] as const;
export type Preset = (typeof PRESETS)[number];

export const MAX_POPULATION_SIZE = 10_000;
/** Of populationSize × generations. */
export const MAX_EVALUATIONS = 25_000_000;

const sharedShape = {
  preset: withDefault(z.enum(PRESETS), 'TUNED'),
  populationSize: withDefault(z.int().min(4).max(MAX_POPULATION_SIZE), 300),
  generations: withDefault(z.int().min(1), 300),
  // The presets mutate differently, so each has its own default.
  mutationProbability: optional(probabilitySchema),
};

export interface SearchSettings {
  readonly preset: Preset;
  readonly populationSize: number;
  readonly generations: number;
  readonly mutationProbability: number;
}

export interface Nsga2Settings extends SearchSettings {
  readonly crossoverProbability: number;
}

export interface MopsoSettings extends SearchSettings {
  readonly inertia: number;
  readonly cognitiveWeight: number;
  readonly socialWeight: number;
  readonly speedLimit: number;
}

type GivenSettings = Omit<SearchSettings, 'mutationProbability'> & { readonly mutationProbability?: number };

function settingsSchema<Given extends GivenSettings>(fields: z.ZodType<Given>, mutation: Record<Preset, number>) {
  const checked = fields.superRefine(({ populationSize, generations }, context) => {
    if (populationSize * generations <= MAX_EVALUATIONS) return;
    const message =
      `populationSize × generations must be at most ${MAX_EVALUATIONS.toLocaleString('en-US')}, ` +
      `not ${populationSize} × ${generations}; lower either`;
    context.addIssue({ code: 'custom', path: ['generations'], message });
  });
  return z
    .preprocess((value) => value ?? {}, checked)
    .transform((given) => ({ ...given, mutationProbability: given.mutationProbability ?? mutation[given.preset] }));
}

export const nsga2SettingsSchema: z.ZodType<Nsga2Settings> = settingsSchema(
  z.strictObject({ ...sharedShape, crossoverProbability: withDefault(probabilitySchema, 0.8) }),
  { TUNED: 0.1, PAPER: 0.1 },
);

const weightSchema = z.number().min(0).max(10);

export const mopsoSettingsSchema: z.ZodType<MopsoSettings> = settingsSchema(
  z.strictObject({
    ...sharedShape,
    inertia: withDefault(z.number().min(0).max(2), 0.5),
    cognitiveWeight: withDefault(weightSchema, 2),
    socialWeight: withDefault(weightSchema, 2),
    speedLimit: withDefault(z.number().positive().max(100), 4),
  }),
  // The paper's swarm has no mutation.
  { TUNED: 0.1, PAPER: 0 },
);
