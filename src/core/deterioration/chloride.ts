import { z } from 'zod';
import { fieldError } from '../plumbing/errors';
import { parseInput } from '../plumbing/validation';
import { CONCRETE_DENSITY_KG_M3 } from './concrete';
import { deckRun, siteOf, type Climate } from './deck-run';
import { deteriorationInputsSchema, type DeteriorationRequest, type TransportMode } from './inputs';
import type { ChlorideBasis, ChlorideProfiles } from './result';
import type { WeightedHistory } from './states';
import { MAX_RUN_YEARS } from './timeline';
import { atDepth, CELLS } from './transport/grid';
import { solveTransport } from './transport/solves';

export const MAX_DEPTH_MM = 300;
const PROFILE_DEPTHS_MM = [
  ...[1, 2.5, 5, 7.5, 10, 12.5],
  ...Array.from({ length: 18 }, (_, step) => 15 + 5 * step),
  ...[110, 120, 135, 150, 175, 200],
];

export function profilesOf(solves: readonly WeightedHistory[], basis: ChlorideBasis): ChlorideProfiles {
  const readers = PROFILE_DEPTHS_MM.map(atDepth);
  const years = (solves[0].history.active.length / CELLS - 1) / 12;
  const byAge = Array.from({ length: years + 1 }, (_, age) =>
    readers.map((read) => {
      const level = solves.reduce((total, { history, weight }) => total + weight * read(history.active, 12 * age), 0);
      return Math.round(level * 1e5) / 1e5;
    }),
  );
  return { basis, depthsMm: [...PROFILE_DEPTHS_MM], byAge };
}

const samplesSchema = z
  .array(z.object({ ageYears: z.number().min(0).max(MAX_RUN_YEARS), depthMm: z.number().min(0).max(MAX_DEPTH_MM) }))
  .min(1)
  .max(10_000);

export type ChlorideSample = z.output<typeof samplesSchema>[number];

/** Fick mode knows no free chloride. */
export interface ChlorideLevels extends Record<ChlorideBasis, number | null> {
  readonly TOTAL_PERCENT_OF_CONCRETE: number;
  readonly TOTAL_PERCENT_OF_CEMENT: number;
}

/**
 * Chloride at some depths and ages of the main deck, as a core would find it: one solve, at the mean diffusivity, and
 * only as far as the greatest age. A fraction of a year counts from 1 January.
 */
export function chlorideAt(
  climate: Climate,
  request: DeteriorationRequest,
  samples: readonly ChlorideSample[],
): { mode: TransportMode; levels: ChlorideLevels[]; solves: number } {
  const site = siteOf(climate, parseInput(deteriorationInputsSchema, request));
  const asked = parseInput(samplesSchema, samples, 'samples');
  const years = Math.max(1, Math.ceil(Math.max(...asked.map(({ ageYears }) => ageYears))));
  const { inputs, timeline } = site;
  if (years > timeline.deck.length) {
    throw fieldError('years', `the run ends at age ${timeline.deck.length}, and chloride is wanted up to age ${years}`);
  }
  const { problem, concrete } = deckRun(site, timeline.deck.slice(0, years), inputs);
  const { histories, solves } = solveTransport(problem, [1]);
  const levels = asked.map(({ ageYears, depthMm }): ChlorideLevels => {
    const read = atDepth(depthMm);
    const [month, share] = [Math.floor(12 * ageYears), (12 * ageYears) % 1];
    const levelOf = (rows: Float64Array) => (1 - share) * read(rows, month) + (share && share * read(rows, month + 1));
    const total = levelOf(histories[0].total);
    return {
      FREE_PERCENT_OF_CEMENT: inputs.mode === 'FICK' ? null : levelOf(histories[0].active),
      TOTAL_PERCENT_OF_CONCRETE: total,
      TOTAL_PERCENT_OF_CEMENT: (total * CONCRETE_DENSITY_KG_M3) / concrete.properties.cementKgM3,
    };
  });
  return { mode: inputs.mode, levels, solves };
}
