import { Command } from 'commander';
import { readSettings } from '../app/settings';
import { checkRestorable } from '../services/backup/load';
import { describeBackup } from './backup';
import { lazy } from './lazy';
import { dataOption } from './options';
import { warn } from './output';

async function restore(file: string, { data, check }: { data?: string; check?: boolean }): Promise<void> {
  if (check) return console.error(`${file} is whole: ${describeBackup(await checkRestorable(file))}.`);
  const { foreignTables, ...contents } = await lazy.backup().restore(readSettings({ dataDir: data }), file);
  warn(foreignTables.map((name) => `${name} is not a table of deckwise, and was left out.`));
  const rowCounts = Object.entries(contents.rowCounts).filter(([name]) => !foreignTables.includes(name));
  console.error(`Restored ${describeBackup({ ...contents, rowCounts: Object.fromEntries(rowCounts) })}.`);
}

export const restoreCommand = new Command('restore')
  .description('fill an empty database, embedded or PostgreSQL, from a backup of either')
  .argument('<file>', 'what deckwise backup wrote')
  .addOption(dataOption())
  .option('--check', 'only say whether the file is whole and this release can restore it')
  .action(restore);
