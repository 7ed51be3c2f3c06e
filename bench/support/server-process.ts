import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { builtCli } from './product';
import { clientOf, withTempDir, type Client } from './service';

export interface ServerProcess {
  readonly url: string;
  readonly gql: Client;
  /** Resident memory now; NaN where there is no /proc. */
  megabytes(): number;
  /** Resolves when no job is queued or running. */
  idle(): Promise<void>;
}

/** Runs the built command until `work` ends, and gives `work` the first line that it prints. */
export async function withCommand<T>(
  args: string[],
  environment: object,
  work: (line: string, pid: number) => Promise<T>,
): Promise<T> {
  const env = { ...process.env, DATABASE_URL: '', DECKWISE_LOG_LEVEL: 'warn', ...environment };
  const child = spawn(process.execPath, [builtCli(), ...args], { env, stdio: ['ignore', 'pipe', 'inherit'] });
  const ended = once(child, 'exit');
  try {
    const { value } = await createInterface(child.stdout)[Symbol.asyncIterator]().next();
    if (value === undefined) throw new Error(`deckwise ${args[0]} ended before it was ready`);
    return await work(String(value), child.pid ?? 0);
  } finally {
    child.kill('SIGTERM');
    await ended;
  }
}

/** A server in a process of its own, so that its memory and its event loop are not the benchmark's. */
export function withServerProcess<T>(
  { seed = false, environment = {} }: { seed?: boolean; environment?: object },
  work: (server: ServerProcess) => Promise<T>,
): Promise<T> {
  return withTempDir((folder) =>
    withCommand(
      ['serve', '--port', '0', '--data', folder, ...(seed ? [] : ['--no-seed'])],
      environment,
      (line, pid) => {
        const url = line.slice(line.indexOf('http'));
        const gql = clientOf(url);
        const status = `/proc/${pid}/status`;
        const megabytes = (): number =>
          fs.existsSync(status)
            ? (Number(/VmRSS:\s*(\d+)/.exec(fs.readFileSync(status, 'utf8'))?.[1]) * 1024) / 1e6
            : NaN;
        const unfinished =
          '{ queued: jobs(status: QUEUED) { totalCount } running: jobs(status: RUNNING) { totalCount } }';
        const idle = async (): Promise<void> => {
          while (
            Object.values(await gql<Record<string, { totalCount: number }>>(unfinished)).some((jobs) => jobs.totalCount)
          )
            await sleep(200);
        };
        return work({ url, gql, megabytes, idle });
      },
    ),
  );
}
