import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { transact } from '../../src/database/client';
import { inTransaction } from '../../src/database/connection';
import { connect, openDatabase } from '../../src/database/database';
import { UPKEEP_INTERVAL_MS } from '../../src/database/upkeep';
import { CODE_DIR, environmentOf, spawnProcess, spawnServer } from '../support/cli';
import { COSTS, graphqlClient } from '../support/client';
import { atEnd, describeInFullPass, embeddedStorage } from '../support/storage';

const onError = (error) => {
  throw error;
};

/** Makes `disk` hold only what has been synced in `live`: the least that a power cut can leave. */
function mirrorSyncs(live: string, disk: string) {
  return jest.spyOn(fs, 'fsyncSync').mockImplementation((descriptor) => {
    const source = fs.readlinkSync(`/proc/self/fd/${descriptor}`);
    const copy = path.join(disk, path.relative(live, source));
    if (fs.statSync(source).isFile()) return fs.copyFileSync(source, copy);
    for (const name of fs.readdirSync(copy)) {
      if (!fs.existsSync(path.join(source, name))) fs.rmSync(path.join(copy, name), { recursive: true });
    }
  });
}

(process.platform === 'linux' ? test : test.skip)(
  'every commit survives the loss of all that was not synced, and upkeep resumes',
  async () => {
    const [live, disk] = [embeddedStorage(), embeddedStorage()];
    const spy = mirrorSyncs(fs.realpathSync(live.dataDir), disk.dataDir);
    const { db, connection, close } = await openDatabase({ ...live, onError });
    await db.bridge.createMany({ data: Array.from({ length: 500 }, (_, key) => ({ key: `checkpointed ${key}` })) });
    await connection.sql('CHECKPOINT');
    await db.bridge.create({ data: { key: 'single statement' } });
    await transact(db, (tx) => tx.bridge.create({ data: { key: 'transaction' } }));
    spy.mockRestore();
    await close();

    const timers = jest.spyOn(global, 'setInterval');
    const after = await connect({ ...disk, onError });
    const [upkeepIsDue] = timers.mock.calls.find(([, intervalMs]) => intervalMs === UPKEEP_INTERVAL_MS);
    timers.mockRestore();
    atEnd(after.close);
    const { sql, session } = after.connection;
    expect(await sql('SELECT count(*)::int FROM "Bridge"')).toEqual([{ count: 502 }]);

    // Upkeep waits for an open transaction, and sees a table's growth even when a crash has cleared the counters.
    await session(async () => {
      await inTransaction(sql, async () => {
        await sql(`INSERT INTO "Bridge" (key, name) SELECT n, repeat('x', 1000) FROM generate_series(1, 20000) n`);
        upkeepIsDue();
        await sleep(100);
      });
      await sql('SELECT pg_stat_force_next_flush()');
      await sql('SELECT pg_stat_reset()');
    });
    await session(async () => undefined);
    expect(
      await sql(`SELECT reltuples, pg_current_wal_insert_lsn() - redo_lsn < 1e6 AS checkpointed
      FROM pg_class, pg_control_checkpoint() WHERE relname = 'Bridge'`),
    ).toEqual([{ reltuples: 20502, checkpointed: true }]);
  },
);

describeInFullPass('a disk that refuses writes', () => {
  test('stops the embedded server, which has acknowledged only what it kept', async () => {
    const storage = embeddedStorage();
    // Writes past 2 MB of any file will fail. The log, started on a new file, gets there first.
    const { connection, close } = await connect({ ...storage, onError });
    await connection.sql('SELECT pg_switch_wal()').finally(close);
    const entry = CODE_DIR === 'dist' ? 'dist/cli/main.js' : '--require tsx/cjs src/cli/main.ts';
    const command = `trap '' XFSZ; ulimit -f 2048; exec "$0" ${entry} serve --port 0 --no-seed --threads 0`;
    const limited = spawnProcess('bash', ['-c', command, process.execPath], environmentOf(storage));
    const api = graphqlClient((await limited.printed(/ready at (\S+)\n/))[1]);
    let acknowledged = 0;
    const publish = () => {
      const assumptions = Array.from({ length: 50 }, () => Array.from({ length: 50 }, Math.random).join());
      return api.publishCostTable({ name: 'big', ...COSTS, inflationRate: acknowledged / 1e4, assumptions });
    };
    while (await publish().catch(() => false)) acknowledged++;
    expect(await limited.ended).toMatchObject({ code: 1, stderr: expect.stringContaining('the disk did not take') });
    expect(acknowledged).toBeGreaterThan(0);

    const server = await spawnServer(storage);
    expect(await server.gql('{ costTable(name: "big") { version } }')).toEqual({
      costTable: { version: acknowledged },
    });
  });
});
