import { z } from 'zod';
import { fromJson, Prisma, toJson, transact, type Db } from '../database/client';
import { allOf, given, type PagedList } from '../database/lists';
import { Pager, textKey, type PageArgs } from '../database/paging';
import type { Bridge } from '../generated/prisma/client';
import { fieldError } from '../model/errors';
import { deckAreaSchema, stateSchema, type State } from '../model/problem';
import type { Condition } from '../model/starting-point';
import { calendarYearSchema, nameSchema, parseInput, quote } from '../model/validation';

export type { Bridge };

// Here undefined keeps a field and null clears it.
const bridgeInputSchema = z.strictObject({
  key: nameSchema,
  name: nameSchema.nullish(),
  deckArea: deckAreaSchema.nullish(),
  yearBuilt: calendarYearSchema.nullish(),
  deckYear: calendarYearSchema.nullish(),
  coverMm: z.number().min(1).max(300).nullish(),
  condition: z.strictObject({ year: calendarYearSchema, stateProbabilities: stateSchema }).nullish(),
});

export async function saveBridge(db: Db, input: unknown): Promise<Bridge> {
  const { condition, ...fields } = parseInput(bridgeInputSchema, input, 'input');
  return transact(db, async (tx) => {
    const bridge = await tx.bridge.upsert({ where: { key: fields.key }, create: fields, update: fields });
    const { id: bridgeId, yearBuilt, deckYear } = bridge;
    if (yearBuilt !== null && deckYear !== null && deckYear < yearBuilt) {
      throw fieldError('input.deckYear', `the deck (${deckYear}) cannot be older than the bridge (${yearBuilt})`);
    }
    if (condition === null) await tx.inspection.deleteMany({ where: { bridgeId } });
    if (condition) {
      const { year } = condition;
      const stateProbabilities = toJson(condition.stateProbabilities);
      await tx.inspection.upsert({
        where: { bridgeId_year: { bridgeId, year } },
        create: { bridgeId, year, stateProbabilities },
        update: { stateProbabilities },
      });
    }
    return bridge;
  });
}

export function findBridge(db: Db, key: string, field = 'key'): Promise<Bridge | null> {
  return db.bridge.findUnique({ where: { key: parseInput(nameSchema, key, field) } });
}

export async function requireBridge(db: Db, key: string, field: string): Promise<Bridge> {
  const bridge = await findBridge(db, key, field);
  if (!bridge) throw fieldError(field, `there is no bridge with the key ${quote(key)}`, 'NOT_FOUND');
  return bridge;
}

export function bridgesById(db: Db, ids: readonly number[]): Promise<Bridge[]> {
  return db.bridge.findMany({ where: { id: { in: [...ids] } } });
}

export function bridgeList(args: PageArgs): PagedList<Bridge> {
  const pager = new Pager('bridges', textKey, args);
  return {
    query: {
      select: Prisma.sql`b.*`,
      from: Prisma.sql`"Bridge" b`,
      where: allOf(),
      after: allOf(given(pager.after, (key) => Prisma.sql`b.key > ${key}`)),
      orderBy: Prisma.sql`b.key`,
      take: pager.take,
    },
    toPage: (rows) => pager.toPage(rows, (bridge) => bridge.key),
  };
}

/** Each bridge's dated conditions, latest first. */
export async function conditionsOf(db: Db, bridgeIds: readonly number[]): Promise<Condition[][]> {
  const rows = await db.inspection.findMany({ where: { bridgeId: { in: [...bridgeIds] } }, orderBy: { year: 'desc' } });
  const lists = new Map<number, Condition[]>(bridgeIds.map((id) => [id, []]));
  for (const row of rows) {
    lists.get(row.bridgeId)?.push({ year: row.year, stateProbabilities: fromJson<State>(row.stateProbabilities) });
  }
  return bridgeIds.map((id) => lists.get(id) ?? []);
}
