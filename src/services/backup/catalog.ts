import type { RunSql } from '../../database/connection';

/** Names are quoted for SQL. They come from the catalog, so a backup's own text never enters a statement. */
export interface Table {
  readonly name: string;
  readonly columns: readonly { readonly name: string; readonly type: string }[];
  readonly key: readonly string[];
}

/** What belongs to the owner of the migration history, apart from the queue, which is rebuilt from the jobs. */
const ownRelations = (kind: 'r' | 'S'): string => `
  SELECT c.oid, format('%I.%I', n.nspname, c.relname) COLLATE "C" AS name
  FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
  JOIN pg_class history ON history.oid = to_regclass('_prisma_migrations')
  WHERE c.relkind = '${kind}' AND c.relowner = history.relowner AND c.oid <> history.oid
    AND n.nspname !~ '^(pg_|(pgboss|information_schema)$)'
    AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e')`;

export async function readTables(sql: RunSql): Promise<Table[]> {
  const rows = await sql(`
    SELECT json_build_object(
      'name', t.name,
      'columns', ARRAY(
        SELECT json_build_object('name', format('%I', attname), 'type', format_type(atttypid, atttypmod))
        FROM pg_attribute WHERE attrelid = t.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum),
      'key', ARRAY(
        SELECT format('%I', attname) FROM pg_constraint k JOIN pg_attribute ON attrelid = t.oid AND attnum = ANY(k.conkey)
        WHERE k.conrelid = t.oid AND k.contype = 'p' ORDER BY array_position(k.conkey, attnum))
    ) AS found FROM (${ownRelations('r')}) t ORDER BY t.name`);
  return rows.map(({ found }) => found as Table);
}

/** The last value that each sequence gave out, or null if it has given none. */
export async function readSequences(sql: RunSql): Promise<Record<string, string | null>> {
  const rows = await sql(
    `SELECT name, pg_sequence_last_value(oid)::text AS last FROM (${ownRelations('S')}) s ORDER BY 1`,
  );
  return Object.fromEntries(rows.map(({ name, last }) => [String(name), last as string | null]));
}

/** Statements that take each foreign key away, and that put it back, which checks every row against it. */
export async function readForeignKeys(sql: RunSql): Promise<{ drop: string; add: string }[]> {
  const rows = await sql(`
    SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', t.name, conname) AS drop,
      format('ALTER TABLE %s ADD CONSTRAINT %I %s', t.name, conname, pg_get_constraintdef(k.oid)) AS add
    FROM (${ownRelations('r')}) t JOIN pg_constraint k ON k.conrelid = t.oid AND k.contype = 'f' ORDER BY k.oid`);
  return rows.map(({ drop, add }) => ({ drop: String(drop), add: String(add) }));
}

/** Makes the text of every value exact and the same on every server, and lets a slow disk take its time. */
export const TRANSFER_SETTINGS = `
  SET LOCAL extra_float_digits = 3; SET LOCAL DateStyle = 'ISO, YMD'; SET LOCAL IntervalStyle = postgres;
  SET LOCAL TimeZone = 'UTC'; SET LOCAL bytea_output = hex;
  SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0`;
