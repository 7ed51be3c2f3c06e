import { z } from 'zod';
import { ACTION_NAMES } from '../../core/model/actions';
import { calendarYearSchema, nameSchema, optional, parseInput } from '../../core/plumbing/validation';
import { Prisma } from '../../database/client';
import type { NetworkDeck, NetworkProject } from '../../database/generated/prisma/client';
import { allOf, given, type PagedList } from '../../database/lists';
import { numberKey, Pager, type PageArgs } from '../../database/paging';

export type { NetworkDeck };
export type Project = NetworkProject & { readonly bridgeId: number; readonly calendarYear: number };

const bridge = optional(nameSchema).describe('Only of the bridge with this key.');

export const deckFilterSchema = z.object({
  bridge,
  oversized: optional(z.boolean()).describe(
    "Only decks for which some action costs more than any year's budget, or only the others.",
  ),
});

export const projectFilterSchema = z.object({
  bridge,
  calendarYear: optional(calendarYearSchema).describe('Only in this year.'),
  action: optional(z.enum(ACTION_NAMES)).describe('Only this kind of work.'),
});

const ofBridge = (key: string): Prisma.Sql => Prisma.sql`d."bridgeId" = (SELECT id FROM "Bridge" WHERE key = ${key})`;

/** Of a parent network plan, by bridge key. */
export function networkDeckList(args: PageArgs): PagedList<NetworkDeck> {
  const filter = parseInput(deckFilterSchema, args);
  const pager = new Pager('decks', numberKey, args);
  return {
    query: {
      select: Prisma.sql`d.*`,
      from: Prisma.sql`"NetworkDeck" d`,
      where: allOf(
        Prisma.sql`d."jobId" = parent.id`,
        given(filter.bridge, ofBridge),
        given(filter.oversized, (wanted) => Prisma.sql`(d.unaffordable IS NOT NULL) = ${wanted}`),
      ),
      after: allOf(given(pager.after, (position) => Prisma.sql`d.position > ${position}`)),
      orderBy: Prisma.sql`d.position`,
      take: pager.take,
    },
    toPage: (rows) => pager.toPage(rows, (deck) => deck.position),
  };
}

const CALENDAR_YEAR = Prisma.sql`p.year + (SELECT (request->'settings'->>'startYear')::int FROM "Study" WHERE id = parent.id)`;

/** Of a parent network plan, by year and then by bridge key. */
export function projectList(args: PageArgs): PagedList<Project> {
  const filter = parseInput(projectFilterSchema, args);
  const pager = new Pager('projects', z.tuple([numberKey, numberKey]), args);
  return {
    query: {
      select: Prisma.sql`p.*, d."bridgeId", ${CALENDAR_YEAR} AS "calendarYear"`,
      from: Prisma.sql`"NetworkProject" p JOIN "NetworkDeck" d USING ("jobId", position)`,
      where: allOf(
        Prisma.sql`p."jobId" = parent.id`,
        given(filter.bridge, ofBridge),
        given(filter.calendarYear, (year) => Prisma.sql`${CALENDAR_YEAR} = ${year}`),
        given(filter.action, (action) => Prisma.sql`p.action = ${action}`),
      ),
      after: allOf(given(pager.after, ([year, position]) => Prisma.sql`(p.year, p.position) > (${year}, ${position})`)),
      orderBy: Prisma.sql`p.year, p.position`,
      take: pager.take,
    },
    toPage: (rows) => pager.toPage(rows, ({ year, position }): [number, number] => [year, position]),
  };
}
