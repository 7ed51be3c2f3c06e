import { Command } from 'commander';
import fs from 'node:fs';
import path from 'node:path';
import { readSettings } from '../app/settings';
import { DeckwiseError, messageOf } from '../core/plumbing/errors';
import { syncPath } from '../database/disk';
import { checkBackup, type Contents } from '../services/backup/format';
import { save } from './export';
import { lazy } from './lazy';
import { dataOption } from './options';
import { callServer, serverOf } from './target';

export function describeBackup({ header, rowCounts }: Contents): string {
  const counts = Object.values(rowCounts);
  const rows = counts.reduce((sum, count) => sum + count, 0);
  return `${rows.toLocaleString('en-US')} rows of ${counts.length} tables, as of ${header.createdAt}`;
}

async function backUp(file: string, { data }: { data?: string }): Promise<void> {
  if (fs.existsSync(file)) throw new DeckwiseError('CONFLICT', `${file} exists, and a backup never replaces a file.`);
  try {
    fs.accessSync(path.dirname(file), fs.constants.W_OK);
  } catch (error) {
    throw new DeckwiseError('BAD_INPUT', `Cannot write ${file}: ${messageOf(error)}.`);
  }
  // A backup holds all that tokens guard.
  process.umask(0o077);
  const server = serverOf({ data });
  if (server) await save(await callServer(server, '/owner/backup', { method: 'POST' }), file);
  else await lazy.backup().backUp(readSettings({ dataDir: data }), (backup) => save(backup, file));
  syncPath(path.dirname(file));
  console.error(`Wrote and checked ${file}: ${describeBackup(await checkBackup(file))}.`);
}

export const backupCommand = new Command('backup')
  .description('write the whole database to one file, even while it is served')
  .argument('<file>', 'a new file, as deckwise-2030-01-31.jsonl.gz')
  .addOption(dataOption())
  .action(backUp);
