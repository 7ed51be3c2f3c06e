import { z } from 'zod';
import { fieldError, messageOf } from '../plumbing/errors';
import { nameSchema, optional, parseInput } from '../plumbing/validation';
import { stateSchema, type State } from './states';

export const GOOD_FAIR_POOR = ['Good', 'Fair', 'Poor'] as const;
export type GoodFairPoor = (typeof GOOD_FAIR_POOR)[number];
const NBI_RATINGS = ['0', '1', '2', '3', '4', '5', '6', '7', '8', '9'] as const;

const bciPointsSchema = z
  .array(z.strictObject({ index: z.number().min(0).max(100), state: stateSchema }))
  .min(2)
  .max(101)
  .refine((points) => new Set(points.map(({ index }) => index)).size === points.length, 'must not repeat an index')
  .transform((points) => [...points].sort((a, b) => a.index - b.index));

/** From inspection scales to the four states. A scale that is left out keeps the default. */
export const ratingMappingSchema = z.strictObject({
  name: nameSchema,
  nbi: optional(z.record(z.enum(NBI_RATINGS), stateSchema)),
  /** What the area in each of the element condition states 1 to 4 becomes. */
  nbe: optional(z.array(stateSchema).length(4)),
  /** Linear between points, level beyond the ends. */
  bci: optional(bciPointsSchema),
  goodFairPoor: optional(z.strictObject({ good: stateSchema, fair: stateSchema, poor: stateSchema })),
});
export type RatingMapping = z.output<typeof ratingMappingSchema>;

const NBI = {
  9: [1, 0, 0, 0],
  8: [0.95, 0.05, 0, 0],
  7: [0.75, 0.2, 0.04, 0.01],
  6: [0.45, 0.35, 0.15, 0.05],
  5: [0.2, 0.35, 0.3, 0.15],
  4: [0.05, 0.25, 0.35, 0.35],
  3: [0, 0.1, 0.35, 0.55],
  2: [0, 0.05, 0.2, 0.75],
  1: [0, 0, 0.1, 0.9],
  0: [0, 0, 0, 1],
};

/** An assumption, fitted to no data: inspectors rate what shows, and corrosion starts unseen. */
export const DEFAULT_RATING_MAPPING = {
  name: 'default',
  nbi: NBI,
  nbe: [
    [0.9, 0.1, 0, 0],
    [0.2, 0.4, 0.35, 0.05],
    [0, 0.1, 0.4, 0.5],
    [0, 0, 0, 1],
  ],
  // An index of 70 falls between NBI 7 and 6 (good to fair), and 60 between 5 and 4 (fair to poor).
  bci: [
    { index: 0, state: NBI[0] },
    { index: 40, state: NBI[3] },
    { index: 57, state: NBI[4] },
    { index: 63, state: NBI[5] },
    { index: 67, state: NBI[6] },
    { index: 73, state: NBI[7] },
    { index: 85, state: NBI[8] },
    { index: 100, state: NBI[9] },
  ],
  goodFairPoor: { good: NBI[7], fair: blend([NBI[6], NBI[5]], [1, 1]), poor: NBI[4] },
} satisfies RatingMapping;

/** The mapping in a JSON text, or the default if there is none. */
export function parseRatingMapping(json: string | undefined, field = 'ratingMapping'): RatingMapping {
  if (json === undefined) return DEFAULT_RATING_MAPPING;
  let value: unknown;
  try {
    value = JSON.parse(json.trim());
  } catch (error) {
    throw fieldError(field, `is not JSON: ${messageOf(error)}`);
  }
  return parseInput(ratingMappingSchema, value, field);
}

/** The weighted mean of states, summing to 1 and free of binary noise. */
export function blend(states: readonly State[], weights: readonly number[]): State {
  const sums = [0, 1, 2, 3].map((to) => states.reduce((sum, state, from) => sum + state[to] * weights[from], 0));
  const total = sums.reduce((sum, share) => sum + share);
  return sums.map((sum) => Math.round((sum / total) * 1e12) / 1e12);
}

/** `rating` is NBI item 58, a whole number from 0 to 9. */
export function stateFromNbi(rating: number, mapping: RatingMapping = DEFAULT_RATING_MAPPING): State {
  const name = NBI_RATINGS[rating];
  if (name === undefined) throw fieldError('rating', `must be a whole number from 0 to 9, not ${rating}`);
  return [...(mapping.nbi ?? NBI)[name]];
}

/** `quantities` are the areas, or shares, in element condition states 1 to 4; one at least is above 0. */
export function stateFromNbe(quantities: readonly number[], mapping: RatingMapping = DEFAULT_RATING_MAPPING): State {
  return blend(mapping.nbe ?? DEFAULT_RATING_MAPPING.nbe, quantities);
}

export function stateFromBci(index: number, mapping: RatingMapping = DEFAULT_RATING_MAPPING): State {
  const points = mapping.bci ?? DEFAULT_RATING_MAPPING.bci;
  const next = points.findIndex((point) => point.index >= index);
  if (next <= 0) return [...points[next < 0 ? points.length - 1 : 0].state];
  const [low, high] = [points[next - 1], points[next]];
  return blend([low.state, high.state], [high.index - index, index - low.index]);
}

export function stateFromGoodFairPoor(rating: GoodFairPoor, mapping: RatingMapping = DEFAULT_RATING_MAPPING): State {
  const { good, fair, poor } = mapping.goodFairPoor ?? DEFAULT_RATING_MAPPING.goodFairPoor;
  return [...{ Good: good, Fair: fair, Poor: poor }[rating]];
}

const SCALES = {
  NBI: { part: 'nbi', words: 'an NBI deck rating' },
  NBE: { part: 'nbe', words: 'element condition states' },
  BCI: { part: 'bci', words: "the whole bridge's condition index" },
  GOOD_FAIR_POOR: { part: 'goodFairPoor', words: 'a rating of Good, Fair or Poor' },
} as const;
export type MappedScale = keyof typeof SCALES;

/** The label that goes wherever a mapped state goes. */
export function describeMapping(scale: MappedScale, mapping: RatingMapping = DEFAULT_RATING_MAPPING): string {
  const { part, words } = SCALES[scale];
  const own = mapping !== DEFAULT_RATING_MAPPING && mapping[part];
  return `The four states are assumed from ${words} by the ${own ? `rating mapping "${mapping.name}"` : 'default rating mapping'}.`;
}
