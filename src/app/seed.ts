import fs from 'node:fs';
import path from 'node:path';
import { transact, type Db } from '../database/client';
import { SEEDER } from '../services/access/caller';
import { saveBridge } from '../services/bridges/bridges';
import { publishFutureClimate } from '../services/datasets/climate-scenarios';
import { publishGeneratedClimate } from '../services/datasets/generated-climate';
import type { DatasetKind } from '../services/datasets/kinds';
import { publishDataset } from '../services/datasets/publish';
import { submitDerivation } from '../services/derivations/submit';
import type { JobStarter } from '../services/jobs/queue';
import { submitRun } from '../services/runs/submit';
import type { App } from './app';

const SEEDS_DIR = path.join(__dirname, '../../seeds');

const readSeed = (file: string): unknown => JSON.parse(fs.readFileSync(path.join(SEEDS_DIR, file), 'utf8'));

/** A user's own dataset of a seed's name must not get the seed as its latest version. */
const areFree = async (tx: Db, kind: DatasetKind, ...names: string[]): Promise<boolean> =>
  !(await tx.dataset.count({ where: { kind, name: { in: names } } }));

/** False if it left any file out. */
async function publishFolder(
  tx: Db,
  kind: DatasetKind,
  folder: string,
  publish = (db: Db, input: unknown, createdBy: string) => publishDataset(db, kind, input, createdBy),
): Promise<boolean> {
  let whole = true;
  for (const file of fs.readdirSync(path.join(SEEDS_DIR, folder)).sort()) {
    const input = readSeed(path.join(folder, file)) as { name: string };
    if (await areFree(tx, kind, input.name)) await publish(tx, input, SEEDER.name);
    else whole = false;
  }
  return whole;
}

/** Each step builds on the one before, so none builds on a user's dataset that has a seed's name. */
async function seedDerivedModels(tx: Db, queue: JobStarter): Promise<void> {
  if (!(await publishFolder(tx, 'CLIMATE_SCENARIO', 'normals', publishGeneratedClimate))) return;
  if (!(await publishFolder(tx, 'CLIMATE_SCENARIO', 'future-climates', publishFutureClimate))) return;
  for (const input of readSeed('derivations.json') as { name: string; alternatives: { name: string }[] }[]) {
    const names = [input, ...input.alternatives].map(({ name }) => name);
    if (await areFree(tx, 'TRANSITION_MODEL', ...names)) await submitDerivation(tx, queue, input);
  }
}

/** Loads the Montreal case and queues its jobs, once for a database, whole or not at all. True if it did so now. */
export function seedDatabase(app: App): Promise<boolean> {
  const queue = app.queue.startedBy({ createdBy: SEEDER.name, background: true });
  return transact(app.db, async (tx) => {
    const { count } = await tx.seed.createMany({ data: { name: 'montreal' }, skipDuplicates: true });
    if (!count) return false;
    for (const bridge of readSeed('bridges.json') as { key: string }[]) {
      if (!(await tx.bridge.count({ where: { key: bridge.key } }))) await saveBridge(tx, bridge);
    }
    await publishFolder(tx, 'CLIMATE_SCENARIO', 'climate-scenarios');
    await publishFolder(tx, 'COST_TABLE', 'cost-tables');
    await publishFolder(tx, 'TRANSITION_MODEL', 'transition-models');
    for (const run of readSeed('runs.json') as unknown[]) await submitRun(tx, queue, run);
    await seedDerivedModels(tx, queue);
    return true;
  });
}
