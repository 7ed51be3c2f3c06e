import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { transact } from '../../src/database/client';
import { openDatabase } from '../../src/database/database';
import { migrate, readMigrations } from '../../src/database/migrate';
import { atEnd, freshStorage } from '../support/storage';

let connection, db;
beforeAll(async () => {
  const database = await openDatabase({ ...(await freshStorage()), onError: () => {} });
  atEnd(() => database.close());
  ({ connection, db } = database);
});

test('the migrations make the Prisma schema', () => {
  const { status, stdout } = spawnSync(process.execPath, ['scripts/migration.mjs'], {
    cwd: path.join(__dirname, '../..'),
    encoding: 'utf8',
  });
  expect({ status, missing: status ? stdout : '' }).toEqual({ status: 0, missing: '' });
});

test('a failing migration leaves nothing', async () => {
  const broken = { name: '9999_broken', checksum: 'x', script: 'CREATE TABLE half (id int); SELECT 1/0;' };
  await expect(connection.session((sql) => migrate(sql, [...readMigrations(), broken]))).rejects.toThrow(/division/);
  expect(await connection.sql(`SELECT to_regclass('half') AS half`)).toEqual([{ half: null }]);
});

test('a database from a newer release is refused, untouched', async () => {
  const pending = { name: '0000_pending', checksum: 'x', script: 'CREATE TABLE touched (id int)' };
  await expect(connection.session((sql) => migrate(sql, [pending]))).rejects.toMatchObject({
    code: 'DATABASE_INCOMPATIBLE',
    message: expect.stringContaining('newer release'),
  });
  expect(await connection.sql(`SELECT to_regclass('touched') AS touched`)).toEqual([{ touched: null }]);
});

test('a transaction that fails at its commit is not acknowledged', async () => {
  await connection.sql('CREATE TABLE late (id int UNIQUE DEFERRABLE INITIALLY DEFERRED)');
  await expect(transact(db, (tx) => tx.$executeRaw`INSERT INTO late VALUES (1), (1)`)).rejects.toThrow();
  await transact(db, (tx) => tx.$executeRaw`INSERT INTO late VALUES (2)`);
  expect(await connection.sql('SELECT id FROM late')).toEqual([{ id: 2 }]);
});
