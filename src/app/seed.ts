import fs from 'node:fs';
import path from 'node:path';
import { saveBridge } from '../bridges/bridges';
import { transact, type Db } from '../database/client';
import type { DatasetKind } from '../datasets/kinds';
import { publishDataset } from '../datasets/publish';
import { submitRun } from '../runs/submit';
import type { App } from './app';

const SEEDS_DIR = path.join(__dirname, '../../seeds');

const readSeed = (file: string): unknown => JSON.parse(fs.readFileSync(path.join(SEEDS_DIR, file), 'utf8'));

async function publishFolder(tx: Db, kind: DatasetKind, folder: string): Promise<void> {
  for (const file of fs.readdirSync(path.join(SEEDS_DIR, folder)).sort()) {
    const input = readSeed(path.join(folder, file)) as { name: string };
    // A user's own dataset of this name must not get a seed as its latest version.
    if (!(await tx.dataset.count({ where: { kind, name: input.name } }))) await publishDataset(tx, kind, input);
  }
}

/** Loads the Montreal case and queues its runs, once for a database, whole or not at all. True if it did so now. */
export function seedDatabase({ db, queue }: App): Promise<boolean> {
  return transact(db, async (tx) => {
    const { count } = await tx.seed.createMany({ data: { name: 'montreal' }, skipDuplicates: true });
    if (!count) return false;
    for (const bridge of readSeed('bridges.json') as { key: string }[]) {
      if (!(await tx.bridge.count({ where: { key: bridge.key } }))) await saveBridge(tx, bridge);
    }
    await publishFolder(tx, 'CLIMATE_SCENARIO', 'climate-scenarios');
    await publishFolder(tx, 'COST_TABLE', 'cost-tables');
    await publishFolder(tx, 'TRANSITION_MODEL', 'transition-models');
    for (const run of readSeed('runs.json') as unknown[]) await submitRun(tx, queue, run, { background: true });
    return true;
  });
}
