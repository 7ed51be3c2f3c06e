import { z } from 'zod';
import { DECK_MATERIALS } from '../../core/model/inspection';
import { probabilitySchema } from '../../core/model/states';
import { nameSchema, optional, parseInput, textSchema } from '../../core/plumbing/validation';
import { Prisma } from '../../database/client';
import { allOf, bound, given, type PagedList } from '../../database/lists';
import { Pager, textKey, type PageArgs } from '../../database/paging';
import type { Bridge } from './bridges';

const age = optional(z.int32()).describe("Years from the deck's building or last reconstruction to this year.");
const area = optional(z.number()).describe('In m².');
const share = optional(probabilitySchema).describe('The share in state 4 at the latest inspection, from 0 to 1.');
const rating = optional(z.int32()).describe('The latest NBI deck rating, from 0 to 9.');

export const bridgeFilterSchema = z.object({
  keys: optional(z.array(nameSchema).max(100_000)).describe('Any of these keys.'),
  search: optional(textSchema(200)).describe('Text in the key or name, in either case.'),
  agency: optional(nameSchema).describe('As US-MD.'),
  deckMaterial: optional(z.enum(DECK_MATERIALS)).describe('Known to be of this material.'),
  minDeckAge: age,
  maxDeckAge: age,
  minDeckArea: area,
  maxDeckArea: area,
  inspected: optional(z.boolean()).describe('Whether it has any inspection.'),
  minSpalledShare: share,
  maxSpalledShare: share,
  minDeckRating: rating,
  maxDeckRating: rating,
});

export type BridgeFilter = z.output<typeof bridgeFilterSchema>;

const DECK_AGE = 'extract(year FROM now()) - coalesce(b."deckYear", b."yearBuilt")';
const SPALLED_SHARE = `(SELECT (i."stateProbabilities"->>3)::float8 FROM "Inspection" i
  WHERE i."bridgeId" = b.id ORDER BY i.year DESC, i.scale LIMIT 1)`;
const DECK_RATING = `(SELECT i.rating::float8 FROM "Inspection" i
  WHERE i."bridgeId" = b.id AND i.scale = 'NBI' ORDER BY i.year DESC LIMIT 1)`;

/** The condition on the bridge `b`. A bridge that lacks a figure meets no bound on it. */
export function bridgeCondition(filter: BridgeFilter): Prisma.Sql {
  return allOf(
    given(filter.keys, (keys) => Prisma.sql`b.key = ANY(${keys}::text[])`),
    given(
      filter.search,
      (text) => Prisma.sql`strpos(lower(concat(b.key, ' ', b.name) COLLATE "default"), lower(${text.trim()})) > 0`,
    ),
    given(filter.agency, (agency) => Prisma.sql`lower(b.agency) = lower(${agency})`),
    given(filter.deckMaterial, (material) => Prisma.sql`b."deckMaterial" = ${material}::"DeckMaterial"`),
    given(
      filter.inspected,
      (wanted) => Prisma.sql`EXISTS (SELECT 1 FROM "Inspection" i WHERE i."bridgeId" = b.id) = ${wanted}`,
    ),
    bound(DECK_AGE, '>=', filter.minDeckAge),
    bound(DECK_AGE, '<=', filter.maxDeckAge),
    bound('b."deckArea"', '>=', filter.minDeckArea),
    bound('b."deckArea"', '<=', filter.maxDeckArea),
    bound(SPALLED_SHARE, '>=', filter.minSpalledShare),
    bound(SPALLED_SHARE, '<=', filter.maxSpalledShare),
    bound(DECK_RATING, '>=', filter.minDeckRating),
    bound(DECK_RATING, '<=', filter.maxDeckRating),
  );
}

export function bridgeList(filter: unknown, args: PageArgs): PagedList<Bridge> {
  const pager = new Pager('bridges', textKey, args);
  return {
    query: {
      select: Prisma.sql`b.*`,
      from: Prisma.sql`"Bridge" b`,
      where: bridgeCondition(parseInput(bridgeFilterSchema, filter ?? {}, 'filter')),
      after: allOf(given(pager.after, (key) => Prisma.sql`b.key > ${key}`)),
      orderBy: Prisma.sql`b.key`,
      take: pager.take,
    },
    toPage: (rows) => pager.toPage(rows, (bridge) => bridge.key),
  };
}
