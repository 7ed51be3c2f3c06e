import { z } from 'zod';
import { textSchema } from '../../core/plumbing/validation';
import { Prisma } from '../../database/client';
import { allOf, given, type ListQuery, type PagedList } from '../../database/lists';
import { Pager, textKey, type PageArgs } from '../../database/paging';
import type { Bridge } from './bridges';
import { bridgeCondition, DECK_AGE, DECK_RATING, parseBridgeFilter } from './search';

/** The first number in the text is padded, so that district 2 comes before 10, and I-68 before I-270. */
const text = (column: string) => ({
  type: 'text',
  sql: `regexp_replace(lower(${column}), '[0-9]+', lpad(coalesce(substring(${column} FROM '[0-9]+'), ''), 20, '0')) COLLATE "C"`,
});
const figure = (sql: string) => ({ type: 'float8', sql: `(${sql})::float8` });

const SORTS = {
  KEY: { type: 'text', sql: 'b.key' },
  NAME: text('coalesce(b.name, b.key COLLATE "default")'),
  COUNTY: text('coalesce(b.county, b."countyCode")'),
  OWNER: text('b.owner'),
  DISTRICT: text('b.district'),
  ROUTE: text('b.route'),
  DECK_RATING: figure(DECK_RATING),
  SUPERSTRUCTURE_RATING: figure('b."superstructureRating"'),
  SUBSTRUCTURE_RATING: figure('b."substructureRating"'),
  DECK_AREA: figure('b."deckArea"'),
  DECK_AGE: figure(DECK_AGE),
  YEAR_BUILT: figure('b."yearBuilt"'),
  DAILY_TRAFFIC: figure('b."dailyTraffic"'),
};
export type BridgeOrder = keyof typeof SORTS;

export interface BridgeListArgs extends PageArgs {
  readonly orderBy?: BridgeOrder | null;
  readonly descending?: boolean | null;
}

type Listed = Bridge & { readonly sortValue?: string | null };
type Among = Pick<ListQuery, 'from' | 'where'>;

function byKey(among: Among, args: PageArgs): PagedList<Listed> {
  const pager = new Pager('bridges', textKey, args);
  const after = allOf(given(pager.after, (key) => Prisma.sql`b.key > ${key}`));
  return {
    query: { ...among, select: Prisma.sql`b.*`, after, orderBy: Prisma.sql`b.key`, take: pager.take },
    toPage: (rows) => pager.toPage(rows, (bridge) => bridge.key),
  };
}

/** Bridges that lack the value come last either way, and ties go by key. The value travels as text, to keep every digit. */
function byValue(among: Among, order: BridgeOrder, args: BridgeListArgs): PagedList<Listed> {
  const { type, sql } = SORTS[order];
  const [direction, beyond] = args.descending ? ['DESC', '<'] : ['ASC', '>'];
  const valueSchema =
    type === 'text' ? textSchema(1000) : z.string().regex(/^-?\d{1,20}(?:\.\d{1,30})?(?:e[+-]\d\d)?$/);
  const pager = new Pager(`bridges ${order} ${direction}`, z.tuple([valueSchema.nullable(), textKey]), args);
  const value = Prisma.raw(`(${sql})`);
  const after = given(pager.after, ([last, key]) => {
    if (last === null) return Prisma.sql`${value} IS NULL AND b.key > ${key}`;
    const reached = Prisma.sql`${last}::text::${Prisma.raw(type)}`;
    return Prisma.sql`${value} IS NULL OR ${value} ${Prisma.raw(beyond)} ${reached} OR ${value} = ${reached} AND b.key > ${key}`;
  });
  return {
    query: {
      ...among,
      select: Prisma.sql`b.*, ${value}::text AS "sortValue"`,
      after: allOf(after),
      orderBy: Prisma.sql`${value} ${Prisma.raw(direction)} NULLS LAST, b.key`,
      take: pager.take,
    },
    toPage: (rows) => pager.toPage(rows, ({ sortValue, key }) => [sortValue ?? null, key]),
  };
}

export function bridgeList(filter: unknown, args: BridgeListArgs): PagedList<Bridge> {
  const where = bridgeCondition(parseBridgeFilter(filter, 'filter'));
  const among = { from: Prisma.sql`"Bridge" b`, where };
  const order = args.orderBy ?? 'KEY';
  return order === 'KEY' && !args.descending ? byKey(among, args) : byValue(among, order, args);
}
