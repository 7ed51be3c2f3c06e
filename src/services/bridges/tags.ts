import { z } from 'zod';
import { MAX_TAGS, tagsSchema } from '../../core/model/bridge-facts';
import { fieldError } from '../../core/plumbing/errors';
import { parseInput, quote, withDefault } from '../../core/plumbing/validation';
import { transact, type Db } from '../../database/client';
import { parseBridgeFilter } from './search';
import { matchBridges } from './selection';

export const taggingShape = {
  add: withDefault(tagsSchema, []).describe('Tags to give each; they are kept in lower case.'),
  remove: withDefault(tagsSchema, []).describe('Tags to take from each.'),
};

/** Inside the transaction that added tags. */
export async function requireTagLimit(tx: Db, field: string): Promise<void> {
  const [over] = await tx.$queryRaw<
    { key: string }[]
  >`SELECT key FROM "Bridge" WHERE cardinality(tags) > ${MAX_TAGS} LIMIT 1`;
  if (over) throw fieldError(field, `${quote(over.key)} would have more than ${MAX_TAGS} tags`, 'LIMIT_EXCEEDED');
}

/** Returns how many bridges were selected. */
export async function tagBridges(db: Db, input: unknown): Promise<number> {
  const { bridges, add, remove } = parseInput(
    z.strictObject({ ...taggingShape, bridges: z.unknown() }),
    input,
    'input',
  );
  if (!add.length && !remove.length) throw fieldError('input', 'give tags to add or to remove');
  const filter = parseBridgeFilter(bridges, 'input.bridges');
  const ids = (await matchBridges(db, filter, 'input.bridges')).map(({ id }) => id);
  await transact(db, async (tx) => {
    // Imports lock their rows in this order too.
    await tx.$executeRaw`SELECT 1 FROM "Bridge" WHERE id = ANY(${ids}::int[]) ORDER BY key FOR NO KEY UPDATE`;
    await tx.$executeRaw`
      UPDATE "Bridge" SET tags = ARRAY(
        SELECT DISTINCT tag COLLATE "C" FROM unnest(tags || ${add}::text[]) tag WHERE tag <> ALL(${remove}::text[]) ORDER BY 1)
      WHERE id = ANY(${ids}::int[])`;
    await requireTagLimit(tx, 'input.add');
  });
  return ids.length;
}
