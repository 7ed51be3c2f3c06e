import { Client } from 'pg';
import { startCluster } from '../../test/support/cluster';

export async function withSql<T>(url: string, work: (sql: Client) => Promise<T>): Promise<T> {
  const sql = new Client(url);
  await sql.connect();
  try {
    return await work(sql);
  } finally {
    await sql.end();
  }
}

/** Runs `work` with a throwaway PostgreSQL server. Each call of `newDatabase` gives the URL of an empty database. */
export async function withPostgres<T>(work: (newDatabase: () => Promise<string>) => Promise<T>): Promise<T> {
  const cluster = await startCluster();
  let count = 0;
  try {
    return await work(async () => {
      const name = `bench_${++count}`;
      await withSql(cluster.url, (sql) => sql.query(`CREATE DATABASE ${name}`));
      return new URL(name, cluster.url).href;
    });
  } finally {
    await cluster.remove();
  }
}

/** The tables whose rows go with a deleted job, each with its column that holds the job's id. */
const PARTS_OF_A_JOB = `
  WITH RECURSIVE part(relation, key) AS (
    SELECT attrelid, attnum FROM pg_attribute WHERE attrelid = '"Job"'::regclass AND attname = 'id'
    UNION SELECT conrelid, conkey[array_position(confkey, key)] FROM pg_constraint, part
    WHERE confrelid = relation AND confdeltype = 'c' AND key = ANY(confkey)
  ) SELECT relation::regclass::text AS name, max(quote_ident(attname)) FILTER (WHERE attnum = key) AS key,
           array_agg(quote_ident(attname)) AS columns
    FROM part JOIN pg_attribute ON attrelid = relation AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
    GROUP BY relation, key`;

export const labelOf = (id: number): string => `copy ${id}`;

/** Stores copies of a finished run, front and all, under the ids from `firstId` to `lastId`. */
export function copyRun(url: string, runId: string, firstId: number, lastId: number): Promise<void> {
  return withSql(url, async (sql) => {
    // Checking the foreign key of each copied row would take most of the time.
    await sql.query('SET session_replication_role = replica');
    const { rows: tables } = await sql.query<{ name: string; key: string; columns: string[] }>(PARTS_OF_A_JOB);
    for (const { name, key, columns } of tables) {
      const values = columns.map((column) =>
        column === key ? 'copy_id' : name === '"Job"' && column === 'label' ? `'copy ' || copy_id` : column,
      );
      // OFFSET keeps the rows of one run together on disk, as the product stores them.
      await sql.query(
        `INSERT INTO ${name} (${columns.join()}) SELECT copied.* FROM generate_series($2::int, $3::int) AS copy_id,
         LATERAL (SELECT ${values.join()} FROM ${name} WHERE ${key} = $1 OFFSET 0) AS copied`,
        [runId, firstId, lastId],
      );
    }
    await sql.query(`SELECT setval(pg_get_serial_sequence('"Job"', 'id'), $1)`, [lastId]);
    // Or both would run by themselves, in the middle of a measurement.
    await sql.query('VACUUM ANALYZE');
    await sql.query('CHECKPOINT');
  });
}
