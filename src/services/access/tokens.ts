import { createHash, randomBytes } from 'node:crypto';
import { z } from 'zod';
import { fieldError } from '../../core/plumbing/errors';
import { nameSchema, parseInput, quote, withDefault } from '../../core/plumbing/validation';
import type { Db } from '../../database/client';
import type { Token as TokenRow } from '../../database/generated/prisma/client';

export type Token = Omit<TokenRow, 'hash'>;

/** A secret is 256 random bits, so a fast hash is as safe as a slow one. */
export const hashSecret = (secret: string): string => createHash('sha256').update(secret).digest('hex');
export const newSecret = (): string => `dw_${randomBytes(32).toString('hex')}`;

const newTokenSchema = z.strictObject({
  // What is recorded for a maker with no token starts with a bracket, and no token may pass for one.
  name: nameSchema.refine((name) => !name.startsWith('('), 'must not start with a bracket'),
  readOnly: withDefault(z.boolean(), false),
});

/** What can be done to tokens, by the command line or through a server that has the folder open. */
export const TOKEN_ACTIONS = {
  async create(db: Db, input: unknown): Promise<{ secret: string }> {
    const { name, readOnly } = parseInput(newTokenSchema, input);
    const secret = newSecret();
    const { count } = await db.token.createMany({
      data: { name, readOnly, hash: hashSecret(secret) },
      skipDuplicates: true,
    });
    if (!count)
      throw fieldError('name', `${quote(name)} names a token already, live or revoked; choose another`, 'CONFLICT');
    return { secret };
  },

  list: (db: Db): Promise<Token[]> => db.token.findMany({ omit: { hash: true }, orderBy: { name: 'asc' } }),

  async revoke(db: Db, input: unknown): Promise<{ name: string }> {
    const { name } = parseInput(z.object({ name: nameSchema }), input);
    if (!(await db.token.count({ where: { name } })))
      throw fieldError('name', `there is no token named ${quote(name)}`, 'NOT_FOUND');
    await db.token.updateMany({ where: { name, revokedAt: null }, data: { revokedAt: new Date() } });
    return { name };
  },

  reset: (db: Db): Promise<{ count: number }> => db.token.deleteMany(),
};

export type TokenAction = keyof typeof TOKEN_ACTIONS;

export async function hasLiveToken(db: Db): Promise<boolean> {
  return (await db.token.count({ where: { revokedAt: null } })) > 0;
}

/** In one statement, since every request asks. A revoked token still counts as one made: revoking opens no door. */
export async function lookUpToken(
  db: Db,
  secret = '',
): Promise<{ anyMade: boolean; name: string | null; readOnly: boolean | null }> {
  const [found] = await db.$queryRaw<{ anyMade: boolean; name: string | null; readOnly: boolean | null }[]>`
    SELECT EXISTS (SELECT 1 FROM "Token") AS "anyMade", t.name, t."readOnly"
    FROM (SELECT 1) one LEFT JOIN "Token" t ON t.hash = ${hashSecret(secret)} AND t."revokedAt" IS NULL`;
  return found;
}
