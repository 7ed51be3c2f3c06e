import { createHash, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { DeckwiseError } from '../model/errors';
import type { RunSql } from './connection';

const MIGRATIONS_DIR = path.join(__dirname, '../../prisma/migrations');
/** The lock and the table are those of `prisma migrate`, whose native engine would need a download. */
const MIGRATION_LOCK = 72707369;
const CREATE_HISTORY = `CREATE TABLE IF NOT EXISTS _prisma_migrations (
  id varchar(36) PRIMARY KEY, checksum varchar(64) NOT NULL, finished_at timestamptz,
  migration_name varchar(255) NOT NULL, logs text, rolled_back_at timestamptz,
  started_at timestamptz NOT NULL DEFAULT now(), applied_steps_count int NOT NULL DEFAULT 0)`;

export interface Migration {
  readonly name: string;
  readonly script: string;
  readonly checksum: string;
}

export function readMigrations(): Migration[] {
  const names = fs.readdirSync(MIGRATIONS_DIR).filter((name) => /^\d/.test(name));
  return names.sort().map((name) => {
    // Git on Windows may change the line ends, which must not change the checksum.
    const script = fs.readFileSync(path.join(MIGRATIONS_DIR, name, 'migration.sql'), 'utf8').replaceAll('\r\n', '\n');
    return { name, script, checksum: createHash('sha256').update(script).digest('hex') };
  });
}

/** Runs `work` while no other process changes the schema. `sql` must be one session. */
export async function withSchemaLock(sql: RunSql, work: () => Promise<void>): Promise<void> {
  await sql(`SELECT pg_advisory_lock(${MIGRATION_LOCK})`);
  try {
    await work();
  } finally {
    await sql(`SELECT pg_advisory_unlock(${MIGRATION_LOCK})`);
  }
}

/** Applies what is missing, each migration whole or not at all. A history that is not ours is refused, untouched. */
export async function migrate(sql: RunSql, migrations = readMigrations()): Promise<void> {
  await sql(CREATE_HISTORY);
  const history = await sql('SELECT migration_name AS name, checksum FROM _prisma_migrations');
  for (const { name, checksum } of history) {
    const known = migrations.find((migration) => migration.name === name);
    if (known?.checksum === checksum) continue;
    const cause = known
      ? `Its migration ${known.name} differs from this release's; open it with the release that made it.`
      : `It comes from a newer release (it has the migration ${String(name)}); upgrade deckwise.`;
    throw new DeckwiseError('DATABASE_INCOMPATIBLE', `The database was left untouched. ${cause}`);
  }
  for (const { name, script, checksum } of migrations) {
    if (history.some((row) => row.name === name)) continue;
    await sql('BEGIN');
    try {
      await sql(script);
      await sql(
        `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
         VALUES ($1, $2, $3, now(), 1)`,
        [randomUUID(), checksum, name],
      );
      await sql('COMMIT');
    } catch (error) {
      await sql('ROLLBACK');
      throw error;
    }
  }
}
