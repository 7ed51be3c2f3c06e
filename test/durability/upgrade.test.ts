import fs from 'node:fs';
import path from 'node:path';
import { readMigrations } from '../../src/database/migrate';
import { CODE_DIR, environmentOf, ROOT, runCli } from '../support/cli';
import { FIXTURES_DIR } from '../support/sample-database';
import { describeAtLengthOnBoth, embeddedStorage, freshStorage, sqlOn, tempDir } from '../support/storage';
import { expectSample, fingerprint } from './support';

const formats = fs.readdirSync(FIXTURES_DIR);

test("today's format has a fixture; `npm run fixture` makes it", () => {
  expect(formats).toContain(readMigrations().at(-1)!.name);
});

async function expectWhole(format: string, storage) {
  // A database that this release has opened is past the fixture's format.
  if (format !== formats.at(-1)) storage.dataDir = tempDir();
  const restored = await runCli(
    ['restore', path.join(FIXTURES_DIR, format, 'backup.jsonl.gz')],
    environmentOf(storage),
  );
  expect(restored).toMatchObject({ code: 0, stderr: expect.stringContaining('Restored') });
  await expectSample(storage, JSON.parse(fs.readFileSync(path.join(FIXTURES_DIR, format, 'answers.json'), 'utf8')));
}

test.each(formats.slice(0, -1))(
  'a database of the format %s gives its recorded answers, and works on',
  async (format) => expectWhole(format, await freshStorage()),
);

describeAtLengthOnBoth("a database of today's format", (newStorage) => {
  test('gives its recorded answers, and works on', async () => expectWhole(formats.at(-1), await newStorage()));
});

test('embedded files of another PostgreSQL are refused, untouched', async () => {
  const storage = embeddedStorage();
  fs.writeFileSync(path.join(storage.dataDir, 'pgdata/PG_VERSION'), '99\n');
  const before = fingerprint(storage.dataDir);
  expect((await runCli(['token', 'list'], environmentOf(storage))).stderr).toMatch(
    /PostgreSQL 99.*DATABASE_INCOMPATIBLE/,
  );
  expect(fingerprint(storage.dataDir)).toEqual(before);
});

/** This release with one more migration. */
function newerRelease() {
  const root = tempDir();
  for (const name of [CODE_DIR, 'prisma', 'package.json', 'tsconfig.json'])
    fs.cpSync(path.join(ROOT, name), path.join(root, name), { recursive: true });
  fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(root, 'node_modules'));
  fs.mkdirSync(path.join(root, 'prisma/migrations/9999_later'));
  fs.writeFileSync(
    path.join(root, 'prisma/migrations/9999_later/migration.sql'),
    `ALTER TABLE "Token" ADD COLUMN later text; UPDATE "Token" SET name = name || ' migrated';`,
  );
  return root;
}

/** Changes with any write: on PostgreSQL, to a row of any table, the catalog's included. */
async function stateOf({ dataDir, databaseUrl }) {
  if (!databaseUrl) return fingerprint(dataDir);
  return sqlOn(
    databaseUrl,
    `SELECT oid::regclass::text, md5(query_to_xml(format('SELECT xmin, ctid FROM %s', oid::regclass), FALSE, FALSE, '')::text)
     FROM pg_class WHERE relkind = 'r' AND NOT relisshared AND relname !~ '^pg_statistic' ORDER BY oid`,
  );
}

describeAtLengthOnBoth('two releases', (newStorage) => {
  test('the newer takes over a backup of the older, which then refuses both database and backup', async () => {
    const newer = newerRelease();
    const [old, next] = [await newStorage(), await newStorage()];
    const [oldFile, nextFile] = ['old', 'next'].map((name) => path.join(tempDir(), name));
    await runCli(['token', 'create', 'kept'], environmentOf(old));
    // A backup migrates nothing, even when the newer release makes it.
    expect((await runCli(['backup', oldFile], environmentOf(old), newer)).code).toBe(0);
    expect((await runCli(['restore', '--check', oldFile])).code).toBe(0);
    expect((await runCli(['restore', oldFile], environmentOf(next), newer)).code).toBe(0);
    expect((await runCli(['token', 'list'], environmentOf(next), newer)).stdout).toContain('kept migrated');
    expect((await runCli(['backup', nextFile], environmentOf(next), newer)).code).toBe(0);

    const before = await stateOf(next);
    const commands = [
      ['serve', '--port', '0'],
      ['backup', `${nextFile}2`],
      ['restore', oldFile],
      ['restore', nextFile],
    ];
    for (const command of next.databaseUrl ? [...commands, ['worker']] : commands) {
      expect(await runCli(command, environmentOf(next))).toMatchObject({
        code: 1,
        stderr: expect.stringMatching(/newer release.*9999_later.*DATABASE_INCOMPATIBLE/),
      });
    }
    expect(await stateOf(next)).toEqual(before);
  }, 300_000);
});
