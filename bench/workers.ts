import { figure, median, printTable } from './report';
import { conditions, sized } from './support/conditions';
import { queueMontreal, storeMontreal } from './support/montreal';
import { withPostgres, withSql } from './support/postgres';
import { withCommand, withServerProcess, type ServerProcess } from './support/server-process';

const RUNS = sized(40);
const ROUNDS = 3;

function withWorkers<T>(count: number, url: string, work: () => Promise<T>): Promise<T> {
  if (!count) return work();
  return withCommand(['worker', '--threads', '1'], { DATABASE_URL: url }, () => withWorkers(count - 1, url, work));
}

/** From the first start to the last finish, as the jobs record them. */
async function runsPerMinute({ gql, idle }: ServerProcess, url: string, runs: number): Promise<number> {
  const ids = await queueMontreal(gql, runs);
  await idle();
  const { rows } = await withSql(url, (sql) =>
    sql.query<{ once: number; seconds: number }>(
      `SELECT count(*)::int AS once, extract(epoch FROM max("finishedAt") - min("startedAt"))::float8 AS seconds
       FROM "Job" WHERE id = ANY($1) AND status = 'SUCCEEDED' AND attempt = 1`,
      [ids],
    ),
  );
  if (rows[0].once !== runs) throw new Error(`Only ${rows[0].once} of ${runs} runs succeeded at the first attempt`);
  return (60 * runs) / rows[0].seconds;
}

export function run(): Promise<void> {
  return withPostgres(async (newDatabase) => {
    const url = await newDatabase();
    await withServerProcess({ environment: { DATABASE_URL: url, DECKWISE_THREADS: 0 } }, async (server) => {
      await storeMontreal(server.gql);
      const rates = [1, 2].map((workers) => ({ workers, perMinute: [] as number[] }));
      // In turns, so that a change in the machine's load falls on both.
      for (let round = 0; round < sized(ROUNDS); round++) {
        for (const { workers, perMinute } of rates) {
          await withWorkers(workers, url, async () => {
            // A thread's first runs are slower, until the solver is compiled.
            await runsPerMinute(server, url, 2 * workers);
            perMinute.push(await runsPerMinute(server, url, RUNS));
          });
        }
      }
      printTable(
        `Montreal runs on PostgreSQL, one thread a worker ${conditions()}`,
        ['Workers', 'Runs a minute', 'Over one worker'],
        rates.map(({ workers, perMinute }) => [
          workers,
          figure(median(perMinute), 0),
          figure(median(perMinute) / median(rates[0].perMinute), 2, '×'),
        ]),
      );
    });
  });
}
