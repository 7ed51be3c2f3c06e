import Table from 'cli-table3';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

export const ROOT = path.join(__dirname, '..');

/** A folder for what a suite builds, kept between runs and out of git. */
export function cacheFolder(name: string): string {
  const folder = path.join(ROOT, 'node_modules/.cache/deckwise-bench', name);
  fs.mkdirSync(folder, { recursive: true });
  return folder;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** NaN stands for a figure that could not be measured. */
export function figure(value: number, decimals: number, unit = ''): string {
  return Number.isNaN(value) ? '-' : value.toFixed(decimals) + unit;
}

export function printTable(title: string, head: string[], rows: (string | number)[][]): void {
  const table = new Table({ head, style: { head: [], border: [], compact: true } });
  table.push(...rows);
  console.log(`\n${title}\n${table.toString()}`);
}

export type Target = {
  readonly name: string;
  /** NaN when it could not be measured, which is neither met nor missed. */
  readonly measured: number;
  readonly decimals?: number;
  readonly unit?: string;
} & ({ readonly atMost: number } | { readonly atLeast: number });

/** A missed target makes the benchmark end with exit code 1. */
export function printTargets(targets: readonly Target[]): void {
  const rows = targets.map((target) => {
    const { name, measured, decimals = 2, unit = '' } = target;
    const [goal, met] =
      'atMost' in target
        ? [`at most ${target.atMost}`, measured <= target.atMost]
        : [`at least ${target.atLeast}`, measured >= target.atLeast];
    const verdict = Number.isNaN(measured) ? 'not measured' : met ? 'met' : 'MISSED';
    if (verdict === 'MISSED') process.exitCode = 1;
    return [name, goal + unit, figure(measured, decimals, unit), verdict];
  });
  printTable('Targets', ['Figure', 'Target', 'Measured', 'Verdict'], rows);
}

/** CPU time, of all this process's threads, while `work` runs. Steadier than wall time on a busy machine. */
export async function measureCpu<T>(work: () => T | Promise<T>): Promise<{ result: T; cpuSeconds: number }> {
  const before = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(before);
  return { result, cpuSeconds: (user + system) / 1e6 };
}

export interface ChildMeasurement {
  readonly stdout: string;
  /** Start-up included. */
  readonly cpuSeconds: number;
  readonly wallSeconds: number;
  /** Peak resident memory, in units of 10⁶ bytes. */
  readonly peakMegabytes: number;
}

// On Linux maxRSS starts from the parent's memory at the fork; VmHWM is the child's own.
const REPORT_USAGE_AT_EXIT = `
  import fs from 'node:fs';
  import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => {
    const usage = process.resourceUsage();
    const status = process.platform === 'linux' ? fs.readFileSync('/proc/self/status', 'utf8') : '';
    const maxRSS = Number(/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? usage.maxRSS);
    fs.writeSync(3, JSON.stringify({ ...usage, maxRSS }));
  });`;

/** Runs `node ...args` to its end in a fresh process. Begin `args` with `--import tsx` to run TypeScript. */
export function measureNode(args: readonly string[], input = ''): ChildMeasurement {
  const preload = `data:text/javascript,${encodeURIComponent(REPORT_USAGE_AT_EXIT)}`;
  const started = performance.now();
  const child = spawnSync(process.execPath, ['--import', preload, ...args], {
    cwd: ROOT,
    input,
    encoding: 'utf8',
    stdio: ['pipe', 'pipe', 'inherit', 'pipe'],
    maxBuffer: 2 ** 28,
  });
  const wallSeconds = (performance.now() - started) / 1000;
  if (child.error) throw child.error;
  if (child.status !== 0) throw new Error(`A measured process ended with ${child.signal ?? `code ${child.status}`}`);
  const usage = JSON.parse(String(child.output[3])) as NodeJS.ResourceUsage;
  return {
    stdout: child.stdout,
    cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    wallSeconds,
    peakMegabytes: (usage.maxRSS * 1024) / 1e6,
  };
}
