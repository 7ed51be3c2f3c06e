// What an inventory's figures do and do not say about a deck. Imports and runs give the same cautions.
import { z } from 'zod';
import { KM_PER_MILE } from '../plumbing/units';
import { nameSchema } from '../plumbing/validation';
import type { DeckMaterial } from './inspection';

export const isOtherThanConcrete = ({ deckMaterial }: { deckMaterial: DeckMaterial | null }): boolean =>
  deckMaterial !== null && deckMaterial !== 'CONCRETE';

export { KM_PER_MILE };

/**
 * NBI item 19 is capped, and a dead end gets the cap: 99 miles, then 199 km (124 miles), and 999 in newer records.
 * Returns the code in km, or null for a true distance.
 */
export function detourCodeOf(detourKm: number): number | null {
  // 999 km comes back from whole miles as 620.
  if (detourKm >= 620 * KM_PER_MILE) return 999;
  return [159, 199].find((code) => Math.abs(detourKm - code) < KM_PER_MILE / 2) ?? null;
}

export const RECONSTRUCTION_ASSUMED =
  'The year reconstructed (NBI item 106) is assumed to be that of a new deck, though it may be a widening or other work.';

export const YOUNG_DECK_YEARS = 10;
export const WORN_RATING = 5;

/** A deck that is truly this young is seldom rated so low, so its year is in doubt. */
export const isYoungButWorn = (deckYear: number | null, year: number, rating: number): boolean =>
  deckYear !== null && year >= deckYear && year - deckYear < YOUNG_DECK_YEARS && rating <= WORN_RATING;

export const MAX_TAGS = 50;
export const MAX_TAG_LENGTH = 60;
/** Tables list tags with these between. */
export const TAG_SEPARATOR = /[;,|]/;

export const tagsSchema = z
  .array(
    nameSchema
      .pipe(z.string().max(MAX_TAG_LENGTH))
      .refine((tag) => !TAG_SEPARATOR.test(tag), 'must not contain a comma, a semicolon or a bar'),
  )
  .max(MAX_TAGS)
  .transform((tags) => tidyTags(tags));

/** Tags are kept in lower case, so that two spellings of one cannot part. */
export const tidyTags = (tags: readonly string[]): string[] =>
  [...new Set(tags.map((tag) => tag.toLowerCase()))].sort();

/** The agency of the seeded example county, whose bridges are invented. */
export const EXAMPLE_AGENCY = 'EXAMPLE';
