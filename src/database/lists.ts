import { Prisma, type Db } from './client';
import type { Page } from './paging';

/**
 * A filtered, ordered list in SQL. When it belongs to a parent row, as a bridge's runs do, `where` names the parent as
 * `parent.id`, and the lists of many parents load in one statement.
 */
export interface ListQuery {
  readonly select: Prisma.Sql;
  readonly from: Prisma.Sql;
  readonly where: Prisma.Sql;
  /** The condition that starts the page after its cursor. */
  readonly after: Prisma.Sql;
  readonly orderBy: Prisma.Sql;
  readonly take: number;
}

/** The parent of a list that has none. */
export const NO_PARENT = 0;

/** Joins the conditions that are present. */
export function allOf(...conditions: (Prisma.Sql | false | undefined)[]): Prisma.Sql {
  const present = conditions.filter((condition) => typeof condition === 'object');
  return present.length ? Prisma.join(present, ') AND (', '(', ')') : Prisma.sql`TRUE`;
}

/** A condition on a filter value that may be absent. */
export function given<T>(value: T | null | undefined, condition: (value: T) => Prisma.Sql): Prisma.Sql | undefined {
  return value === null || value === undefined ? undefined : condition(value);
}

/** A comparison with a number that may be absent. It travels as text, which keeps every digit. */
export function bound(figure: string, relation: '<=' | '>=', limit: number | undefined): Prisma.Sql | undefined {
  return given(limit, (value) => Prisma.sql`${Prisma.raw(`${figure} ${relation}`)} ${String(value)}::float8`);
}

/** The rows of each id, in the order of the ids. */
export function groupBy<T>(ids: readonly number[], rows: readonly T[], idOf: (row: T) => number): T[][] {
  const groups = new Map<number, T[]>(ids.map((id) => [id, []]));
  for (const row of rows) groups.get(idOf(row))?.push(row);
  return ids.map((id) => groups.get(id) ?? []);
}

/** `mostRows` is of all the lists together, and cuts the later ones short. */
export async function fetchLists<T>(
  db: Db,
  query: ListQuery,
  parentIds: readonly number[],
  mostRows?: number,
): Promise<T[][]> {
  const rows = await db.$queryRaw<(T & { listOwner: number })[]>`
    SELECT parent.id AS "listOwner", item.* FROM unnest(${parentIds}::int[]) AS parent(id), LATERAL (
      SELECT ${query.select} FROM ${query.from} WHERE ${query.where} AND ${query.after}
      ORDER BY ${query.orderBy} LIMIT ${query.take}
    ) AS item LIMIT ${mostRows ?? null}`;
  return groupBy(parentIds, rows, (row) => row.listOwner);
}

export async function countLists(db: Db, query: ListQuery, parentIds: readonly number[]): Promise<number[]> {
  const rows = await db.$queryRaw<{ count: number }[]>`
    SELECT (SELECT count(*)::int FROM ${query.from} WHERE ${query.where}) AS count
    FROM unnest(${parentIds}::int[]) WITH ORDINALITY AS parent(id, place) ORDER BY parent.place`;
  return rows.map((row) => row.count);
}

/** A page of a list: its query, and how its rows become cursors. */
export interface PagedList<T> {
  readonly query: ListQuery;
  toPage(rows: readonly T[]): Page<T>;
}
