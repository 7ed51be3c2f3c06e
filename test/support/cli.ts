import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { graphqlClient } from './client';
import { atEnd, type Storage } from './storage';

export const ROOT = path.join(__dirname, '../..');
// `npm test` builds first and says so; a bare jest runs the source, so that it never tests a stale build.
export const CODE_DIR = process.env.DECKWISE_TEST_BUILT ? 'dist' : 'src';
export const ENTRY =
  CODE_DIR === 'dist' ? ['dist/cli/main.js'] : ['--require', require.resolve('tsx/cjs'), 'src/cli/main.ts'];

export const environmentOf = ({ dataDir, databaseUrl }: Storage) => ({
  DECKWISE_DATA: dataDir,
  DATABASE_URL: databaseUrl ?? '',
});

/** Starts `deckwise` as a real process, which ends with the test file at the latest. */
export const spawnCli = (args: string[], env = {}, root = ROOT) =>
  spawnProcess(process.execPath, [...ENTRY, ...args], env, root);

export function spawnProcess(command: string, args: string[], env = {}, cwd = ROOT) {
  const child = spawn(command, args, { cwd, env: { ...process.env, DATABASE_URL: '', ...env } });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const ended = once(child, 'close').then(([code]) => ({ code, ...output }));
  const kill = (signal: NodeJS.Signals = 'SIGKILL') => (child.kill(signal), ended);
  atEnd(kill);
  /** The first match in standard output; rejects if the process ends without one. */
  const printed = (pattern: RegExp) =>
    new Promise<RegExpExecArray>((resolve, reject) => {
      const look = () => pattern.test(output.stdout) && resolve(pattern.exec(output.stdout)!);
      child.stdout.on('data', look);
      look();
      void ended.then(({ stderr }) => reject(new Error(stderr)));
    });
  return { child, output, ended, kill, printed };
}

export const runCli = (args: string[], env = {}, root = ROOT) => spawnCli(args, env, root).ended;

export async function spawnServer(storage: Storage, args = ['--no-seed'], env = {}) {
  const server = spawnCli(['serve', '--port', '0', ...args], { ...environmentOf(storage), ...env });
  const [, url] = await server.printed(/ready at (\S+)\n/);
  return { ...server, url, ...graphqlClient(url) };
}

export async function spawnWorker(storage: Storage, threads = 1) {
  const worker = spawnCli(['worker', '--threads', String(threads)], environmentOf(storage));
  await worker.printed(/working the queue/);
  return worker;
}
