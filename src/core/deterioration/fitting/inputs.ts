import { z } from 'zod';
import type { State } from '../../model/states';
import type { TransitionModel } from '../../model/transition-model';
import { withDefault } from '../../plumbing/validation';

export const MAX_FITTED_BRIDGES = 100_000;
export const MAX_FITTED_INSPECTIONS = 5_000_000;
export const MAX_RIVALS = 50;

export const fitOptionsShape = {
  holdOutShare: withDefault(z.number().min(0).max(0.9), 0).describe(
    'The share of the bridges kept out of the fit to test its predictions, from 0 to 0.9; 0 by default.',
  ),
  seed: withDefault(
    z
      .int()
      .min(0)
      .max(2 ** 31 - 1),
    1,
  ).describe("With each bridge's key, decides which bridges are held out; 1 by default."),
};

export interface Rival {
  readonly name: string;
  readonly model: TransitionModel;
}

export interface FitOptions extends z.input<z.ZodObject<typeof fitOptionsShape>> {
  /** Scored on the held-out bridges beside the fit. */
  readonly rivals?: readonly Rival[];
}

export interface HistoryInspection {
  readonly year: number;
  readonly scale: string;
  readonly rating: string | null;
  readonly stateProbabilities: Readonly<State>;
}

/** One bridge as stored, hence already validated. */
export interface InspectionHistory {
  readonly key: string;
  /** The last reconstruction, else the year built. */
  readonly deckYear: number | null;
  readonly inspections: readonly HistoryInspection[];
}
