import { Command } from 'commander';
import { readSettings } from '../app/settings';
import { DeckwiseError } from '../core/plumbing/errors';
import { lazy } from './lazy';
import { stopOnSignal } from './signals';

async function work(options: { threads?: string }): Promise<void> {
  const settings = readSettings(options);
  if (!settings.databaseUrl) {
    throw new DeckwiseError(
      'BAD_INPUT',
      'A worker needs DATABASE_URL. An embedded database has one process, and deckwise serve works its jobs.',
    );
  }
  if (!settings.threads) throw new DeckwiseError('BAD_INPUT', 'threads: a worker needs at least 1');
  const app = await lazy.app().openApp(settings);
  const worker = await lazy.worker().startWorker(app);
  stopOnSignal(() => worker.stop().then(() => app.close()));
  console.log(`deckwise is working the queue, with threads: ${settings.threads}`);
}

export const workerCommand = new Command('worker')
  .description('work the jobs of a PostgreSQL database, serving nothing')
  .option('--threads <count>', 'jobs worked on at once')
  .action(work);
