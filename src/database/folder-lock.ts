import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DeckwiseError } from '../core/plumbing/errors';

// PGlite has no lock of its own, and two processes on one folder lose committed rows without an error.
// Each contender writes its own claim and only then reads the others, so two can never both find themselves alone.

const TOUCH_INTERVAL_MS = 5000;
const FOREIGN_CLAIM_LIFE_MS = 60_000;
const MAX_TRIES = 20;

export interface Claim {
  readonly pid: number;
  /** Tells this process from a later one that is given the same id. */
  readonly startedAt: string | null;
  readonly host: string;
  readonly held: boolean;
  /** Where the holder serves, if it does. */
  readonly url?: string;
  /** Makes its bearer an owner on that server. */
  readonly secret?: string;
}

export interface FolderLock {
  advertise(url: string, secret: string): void;
  release(): void;
}

/** Linux only: when a live process started, or null. */
function processStart(pid: number): string | null {
  try {
    const fields = fs.readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1)?.split(' ') ?? [];
    return fields[0] === 'Z' ? 'ended' : fields[19];
  } catch {
    return null;
  }
}

function isLive(claim: Claim, touchedAtMs: number): boolean {
  // Another machine's or container's process ids mean nothing here, so its claim lives while it is touched.
  if (claim.host !== os.hostname()) return Date.now() - touchedAtMs < FOREIGN_CLAIM_LIFE_MS;
  try {
    process.kill(claim.pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPERM') return false;
  }
  const startedAt = processStart(claim.pid);
  return startedAt === null || startedAt === claim.startedAt;
}

const claimsFolder = (dataDir: string): string => path.join(dataDir, 'lock');

function liveClaims(dataDir: string, ownFile?: string): Claim[] {
  const folder = claimsFolder(dataDir);
  const files = fs.existsSync(folder) ? fs.readdirSync(folder).map((name) => path.join(folder, name)) : [];
  return files.flatMap((file) => {
    if (file === ownFile || !file.endsWith('.json')) return [];
    try {
      const claim = JSON.parse(fs.readFileSync(file, 'utf8')) as Claim;
      if (isLive(claim, fs.statSync(file).mtimeMs)) return [claim];
      fs.rmSync(file, { force: true });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EACCES') {
        throw new DeckwiseError(
          'DATABASE_LOCKED',
          `The data folder ${dataDir} is locked by another user; run as that user.`,
        );
      }
      // Withdrawn meanwhile, or emptied by a power cut.
      if (!(error instanceof SyntaxError) && (error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    }
    return [];
  });
}

/** The process that has the folder open, if any. */
export function lockHolder(dataDir: string): Claim | undefined {
  return liveClaims(dataDir).find((claim) => claim.held);
}

export async function lockFolder(dataDir: string): Promise<FolderLock> {
  fs.mkdirSync(claimsFolder(dataDir), { recursive: true, mode: 0o700 });
  const file = path.join(claimsFolder(dataDir), `${randomUUID()}.json`);
  const write = (details: Pick<Claim, 'held' | 'url' | 'secret'>): void => {
    const claim: Claim = { pid: process.pid, startedAt: processStart(process.pid), host: os.hostname(), ...details };
    fs.writeFileSync(`${file}.new`, JSON.stringify(claim), { mode: 0o600 });
    fs.renameSync(`${file}.new`, file);
  };
  for (let tries = 1; ; tries++) {
    write({ held: false });
    const rivals = liveClaims(dataDir, file);
    if (!rivals.length) break;
    fs.rmSync(file);
    const holder = rivals.find((claim) => claim.held) ?? (tries === MAX_TRIES ? rivals[0] : undefined);
    if (holder) {
      throw new DeckwiseError(
        'DATABASE_LOCKED',
        `The data folder ${dataDir} is locked: it is in use by process ${holder.pid} on ${holder.host}` +
          `${holder.url ? `, which serves ${holder.url}` : ''}. Stop that process, or choose another folder with --data.`,
      );
    }
    await sleep(Math.random() * 100);
  }
  write({ held: true });
  const toucher = setInterval(
    () => fs.utimes(file, new Date(), new Date(), () => undefined),
    TOUCH_INTERVAL_MS,
  ).unref();
  return {
    advertise: (url, secret) => write({ held: true, url, secret }),
    release: () => {
      clearInterval(toucher);
      fs.rmSync(file, { force: true });
    },
  };
}
