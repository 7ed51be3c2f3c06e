import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { syncPath, syncTree } from './disk';

/** Where the embedded database keeps its files. */
export const clusterFolder = (dataDir: string): string => path.join(dataDir, 'pgdata');

const CREATE_CLUSTER = `
  const { workerData } = require('node:worker_threads');
  require(workerData.pglite).PGlite.create({ dataDir: workerData.folder }).then((database) => database.close());`;

/**
 * Makes those files unless they are there. The caller must hold the lock on `dataDir`.
 * The folder gets its name only once it is whole, so a first start that is cut off leaves nothing half made.
 * A thread does the work because it takes 500 MB that WebAssembly would never give back.
 */
export async function createCluster(dataDir: string): Promise<void> {
  const folder = clusterFolder(dataDir);
  if (fs.existsSync(folder)) return;
  const unfinished = `${folder}.new`;
  fs.rmSync(unfinished, { recursive: true, force: true });
  const workerData = { pglite: require.resolve('@electric-sql/pglite'), folder: unfinished };
  await once(new Worker(CREATE_CLUSTER, { eval: true, workerData }), 'exit');
  syncTree(unfinished);
  fs.renameSync(unfinished, folder);
  syncPath(dataDir);
}
