import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { startService, type Service } from '../../src/api/service';
import { readSettings, type GivenSettings } from '../../src/app/settings';

export type Client = <T>(query: string, variables?: object) => Promise<T>;

export function clientOf(url: string): Client {
  return async <T>(query: string, variables = {}) => {
    const headers = { 'content-type': 'application/json' };
    const response = await fetch(`${url}/graphql`, {
      method: 'POST',
      headers,
      body: JSON.stringify({ query, variables }),
    });
    const { data, errors } = (await response.json()) as { data: T; errors?: unknown };
    if (errors) throw new Error(JSON.stringify(errors));
    return data;
  };
}

export async function withTempDir<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'deckwise-bench-'));
  try {
    return await work(folder);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** Runs `work` against a server in this process, on a throwaway embedded database. */
export function withService(
  settings: GivenSettings,
  work: (service: Service & { gql: Client }) => Promise<void>,
): Promise<void> {
  return withTempDir(async (dataDir) => {
    const service = await startService(
      readSettings({ dataDir, port: 0, seed: false, logLevel: 'warn', ...settings }, {}),
    );
    try {
      await work({ ...service, gql: clientOf(service.url) });
    } finally {
      await service.stop();
    }
  });
}
