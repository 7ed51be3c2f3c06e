import { z } from 'zod';
import { describeScale, isRated, type Scale } from '../../model/scale';
import type { State } from '../../model/states';
import type { TransitionModel } from '../../model/transition-model';
import { fieldError } from '../../plumbing/errors';
import { withDefault } from '../../plumbing/validation';

export const MAX_FITTED_BRIDGES = 100_000;
export const MAX_FITTED_INSPECTIONS = 5_000_000;
/** Each starts several spans, and all must fit in a thread's memory. */
export const MAX_FITTED_RATINGS = 1_500_000;
export const MAX_RIVALS = 50;

export const SPLITS = ['PROTECTION', 'OWNER', 'AGE'] as const;
export type Split = (typeof SPLITS)[number];

export const fitOptionsShape = {
  holdOutShare: withDefault(z.number().min(0).max(0.9), 0).describe(
    'On the corrosion scale, the share of the bridges kept out of the fit to test its predictions, from 0 to 0.9; 0 by default. On ratings every bridge is held out in turn.',
  ),
  seed: withDefault(
    z
      .int()
      .min(0)
      .max(2 ** 31 - 1),
    1,
  ).describe(
    "With each bridge's key, decides which bridges are held out, and seeds the resampling for intervals; 1 by default.",
  ),
  families: withDefault(z.array(z.enum(SPLITS)).max(SPLITS.length), []).describe(
    'On ratings, ways to split the decks into families. A split is kept only if it forecasts held-out decks better.',
  ),
};

export interface Rival {
  readonly name: string;
  readonly model: TransitionModel;
}

export interface FitOptions extends z.input<z.ZodObject<typeof fitOptionsShape>> {
  /** Corrosion, which is no scale, or NBI. */
  readonly scale?: Scale;
  /** Scored on the held-out bridges beside the fit. */
  readonly rivals?: readonly Rival[];
}

export interface HistoryInspection {
  readonly year: number;
  readonly scale: string;
  readonly rating: string | null;
  readonly stateProbabilities: Readonly<State>;
  /** Null for a row that has only a year, whose rating may have been carried forward. */
  readonly date?: string | null;
  /** As they were known then. */
  readonly deckYear?: number | null;
  readonly deckProtection?: string | null;
}

/** One bridge as stored, hence already validated. */
export interface InspectionHistory {
  readonly key: string;
  readonly structureNumber?: string | null;
  readonly owner?: string | null;
  readonly deckProtection?: string | null;
  /** The last reconstruction, else the year built. */
  readonly deckYear: number | null;
  readonly inspections: readonly HistoryInspection[];
}

type Recorded = Omit<InspectionHistory, 'inspections'> & { readonly yearBuilt: number | null };

/** What a fit needs of a stored or imported bridge, and no more: a job keeps it. */
export const historyOf = (
  { key, structureNumber, owner, deckProtection, deckYear, yearBuilt }: Recorded,
  inspections: readonly HistoryInspection[],
): InspectionHistory => ({
  ...{ key, structureNumber, owner, deckProtection, deckYear: deckYear ?? yearBuilt },
  inspections: inspections.map((one) => ({
    year: one.year,
    scale: one.scale,
    rating: one.rating,
    stateProbabilities: one.stateProbabilities,
    date: one.date ?? undefined,
    deckYear: one.deckYear ?? undefined,
    deckProtection: one.deckProtection ?? undefined,
  })),
});

/** Inspections are stored on two scales, and only ratings are fitted by family. */
export function requireFittable(scale: Scale | undefined, families: readonly Split[], root = ''): void {
  if (scale && !isRated(scale))
    throw fieldError(`${root}scale`, `must be corrosion or NBI: no inspection is on ${describeScale(scale)}`);
  if (!scale && families.length) throw fieldError(`${root}families`, 'goes with the NBI scale');
}
