import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Client } from 'pg';
import { TEMPLATE_DIR } from './template';

/** With it, the storage and API tests run on that PostgreSQL server, in throwaway databases. */
export const POSTGRES_URL = process.env.TEST_DATABASE_URL;

const leftovers: (() => unknown)[] = [];
afterAll(async () => {
  for (const remove of leftovers.splice(0).reverse()) await remove();
});

/** Runs when the test file ends, last added first. */
export const atEnd = (work: () => unknown) => void leftovers.push(work);

export function tempDir() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'deckwise-test-'));
  atEnd(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export async function sqlOn(url: string, text: string, values?: unknown[]) {
  const client = new Client({ connectionString: url });
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

export interface Storage {
  dataDir: string;
  databaseUrl?: string;
}

export function embeddedStorage(): Storage {
  const dataDir = tempDir();
  fs.cpSync(TEMPLATE_DIR, dataDir, { recursive: true });
  return { dataDir };
}

/** An empty database of the kind under test. */
export async function freshStorage(): Promise<Storage> {
  if (!POSTGRES_URL) return embeddedStorage();
  const name = `deckwise_test_${randomUUID().replaceAll('-', '')}`;
  await sqlOn(POSTGRES_URL, `CREATE DATABASE ${name}`);
  atEnd(() => sqlOn(POSTGRES_URL, `DROP DATABASE ${name} WITH (FORCE)`));
  const url = new URL(POSTGRES_URL);
  url.pathname = `/${name}`;
  return { dataDir: tempDir(), databaseUrl: url.href };
}

/** For what needs PostgreSQL or would take `npm test` past five minutes. */
export function describeInFullPass(title: string, body: () => void) {
  if (POSTGRES_URL) return describe(title, body);
  const reason = 'it runs in `npm run test:postgres`';
  process.stderr.write(`Skipped "${title}": ${reason}.\n`);
  describe(title, () => test.skip(`skipped: ${reason}`, () => undefined));
}

/** Runs `body` for the embedded database and for PostgreSQL, both in the full pass. */
export function describeAtLengthOnBoth(title: string, body: (storage: () => Promise<Storage>) => void) {
  describeInFullPass(title, () => {
    describe('embedded', () => body(async () => embeddedStorage()));
    describe('PostgreSQL', () => body(freshStorage));
  });
}
