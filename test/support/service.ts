import { setTimeout as sleep } from 'node:timers/promises';
import { startService } from '../../src/api/service';
import { readSettings } from '../../src/app/settings';
import { graphqlClient } from './client';
import { atEnd, freshStorage } from './storage';

/** The real server in this process, on a real database, stopped when the test file ends. */
export async function startTestService(settings = {}, storage?) {
  storage ??= await freshStorage();
  const statements: string[] = [];
  const given = { ...storage, port: 0, seed: false, threads: 1, drainSeconds: 0, logLevel: 'error', ...settings };
  const service = await startService(readSettings(given, {}), (sql) => statements.push(sql));
  let stopped;
  const stop = () => (stopped ??= service.stop());
  atEnd(stop);
  return { ...service, ...graphqlClient(service.url), stop, storage, statements, db: service.app.db };
}

export async function until(check, seconds = 60) {
  for (const deadline = Date.now() + seconds * 1000; Date.now() < deadline; await sleep(50)) {
    const result = await check();
    if (result) return result;
  }
  throw new Error(`Still false after ${seconds} s: ${check}`);
}
