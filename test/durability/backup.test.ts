import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import { connect } from '../../src/database/database';
import { dump } from '../../src/services/backup/dump';
import { checkRestorable, load } from '../../src/services/backup/load';
import { environmentOf, runCli } from '../support/cli';
import { answersOf, bearer, fillSample } from '../support/sample-database';
import { startTestService } from '../support/service';
import { atEnd, describeInFullPass, freshStorage, sqlOn, tempDir } from '../support/storage';
import { expectSample } from './support';

const folder = tempDir();
const file = path.join(folder, 'backup.jsonl.gz');
const linesOf = (backup: Buffer) => gunzipSync(backup).toString().trimEnd().split('\n');
/** Without the header, which holds the time, and the checksum. */
const tablesOf = (backup: Buffer) => linesOf(backup).slice(1, -1);

let source, sample, expectedTables;
beforeAll(async () => {
  source = await startTestService({ threads: 0 });
  sample = await fillSample(source);
  sample.answers = await answersOf(source.url, sample.secret);
  const setStatus = (status) =>
    source.db.job.update({ where: { id: +sample.queuedId }, data: { status, heartbeatAt: new Date(0) } });
  await setStatus('QUEUED');
  await dump(source.app.database.connection, async (body) => void (expectedTables = tablesOf(await buffer(body))));
  // The backup catches a job at work.
  await setStatus('RUNNING');
  expect(await runCli(['backup', file], environmentOf(source.storage))).toMatchObject({ code: 0 });
  await setStatus('QUEUED');
});

function written(content: Buffer | string) {
  const edited = path.join(tempDir(), 'edited');
  fs.writeFileSync(edited, content);
  return edited;
}

/** An edited backup with a checksum that fits it. */
function resealed(edit: (text: string) => string) {
  const text = edit(`${linesOf(fs.readFileSync(file)).slice(0, -1).join('\n')}\n`);
  return written(gzipSync(`${text}${JSON.stringify({ sha256: createHash('sha256').update(text).digest('hex') })}\n`));
}

test('a backup is private, replaces no file, and needs a database', async () => {
  expect(fs.statSync(file).mode & 0o077).toBe(0);
  expect((await fetch(`${source.url}/owner/backup`, { method: 'POST', headers: bearer(sample.secret) })).status).toBe(
    403,
  );
  expect((await runCli(['backup', file], environmentOf(source.storage))).stderr).toMatch(/exists.*CONFLICT/);
  expect((await runCli(['backup', `${file}2`, '--data', path.join(folder, 'typo')])).stderr).toMatch(/no database in/);
  expect(fs.readdirSync(folder)).toEqual([path.basename(file)]);
});

test('a file that is cut, changed, newer or something else is refused', async () => {
  const whole = fs.readFileSync(file);
  const text = gunzipSync(whole).toString();
  const flipped = Buffer.from(whole);
  flipped[whole.length >> 1] ^= 1;
  const damaged = [
    ...[0, 10, whole.length >> 1, whole.length - 1].map((length) => whole.subarray(0, length)),
    flipped,
    Buffer.concat([whole, whole]),
    gzipSync(text.replace('"planner"', '"plannes"')),
    gzipSync(text.slice(0, text.lastIndexOf('{'))),
    gzipSync('a,b\n1,2\n'),
    text,
  ];
  for (const content of damaged)
    await expect(checkRestorable(written(content))).rejects.toThrow(/not a whole deckwise backup/);
  await expect(checkRestorable(folder)).rejects.toThrow(/Cannot read/);
  for (const [from, to] of [
    ['"formatVersion":1', '"formatVersion":2'],
    ['"migrations":[', '"migrations":[{"name":"9999","checksum":""},'],
  ]) {
    await expect(checkRestorable(resealed((all) => all.replace(from, to)))).rejects.toThrow(/newer release/);
  }
});

test('a restore gives every row or none, and only to an empty database', async () => {
  const { connection, close } = await connect({ ...(await freshStorage()), onError: () => undefined });
  atEnd(close);
  const restore = async (from) => load(connection, from, await checkRestorable(from));

  // Found only at the very end, when the foreign keys are checked.
  const orphaned = resealed((text) => text.replace(/(\\"Bridge\\"","columns".*\n)(\[.*\n)+/, '$1'));
  await expect(restore(orphaned)).rejects.toThrow(/not a whole.*foreign key/);
  expect(await connection.sql('SELECT id FROM "Job"')).toEqual([]);

  const withExtra = resealed((text) => `${text}{"table":"public.notes","columns":["id"]}\n["1"]\n`);
  expect(await restore(withExtra)).toEqual(['public.notes']);
  await dump(connection, async (body) => expect(tablesOf(await buffer(body))).toEqual(expectedTables));
  await expect(connection.sql('DELETE FROM "DatasetVersion"')).rejects.toThrow(/final/);
  await expect(connection.sql('DELETE FROM "Bridge"')).rejects.toThrow(/foreign key/);
  await expect(restore(file)).rejects.toMatchObject({ code: 'CONFLICT' });
});

describeInFullPass('backups between databases', () => {
  test('PostgreSQL to embedded, to embedded, to PostgreSQL: every row and answer is equal', async () => {
    const chain = [{ dataDir: tempDir() }, { dataDir: tempDir() }, await freshStorage()];
    let latest = file;
    for (const storage of chain) {
      expect(await runCli(['restore', latest], environmentOf(storage))).toMatchObject({ code: 0 });
      latest = path.join(tempDir(), 'next');
      expect(await runCli(['backup', latest], environmentOf(storage))).toMatchObject({ code: 0 });
      // Rows with a text key come in the order of the server's language.
      expect(tablesOf(fs.readFileSync(latest)).sort()).toEqual(expectedTables.toSorted());
      await expectSample(storage, sample);
    }
  }, 300_000);

  test('a backup is of one moment, whatever is written meanwhile', async () => {
    const { connection } = source.app.database;
    let wrote = false;
    const interrupted = {
      ...connection,
      transaction: (work) =>
        connection.transaction((sql) =>
          work(async (text, values) => {
            if (text.startsWith('CLOSE') && !wrote) {
              wrote = true;
              await sqlOn(source.storage.databaseUrl, 'DELETE FROM "Solution"');
            }
            return sql(text, values);
          }),
        ),
    };
    await dump(interrupted, async (body) => expect(tablesOf(await buffer(body))).toEqual(expectedTables));
    expect(await source.db.solution.count()).toBe(0);
  });
});
