import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { PGlite } from '@electric-sql/pglite';
import { PrismaPGlite } from 'pglite-prisma-adapter';
import type { Connection, Row, RunSql } from './connection';

const CREATE_CLUSTER = `
  const { workerData } = require('node:worker_threads');
  require(workerData.pglite).PGlite.create({ dataDir: workerData.folder }).then((database) => database.close());`;

/**
 * The folder gets its name only once it is whole, so a first start that is cut off leaves nothing half made.
 * A thread does the work because it takes 500 MB that WebAssembly would never give back.
 */
async function createCluster(folder: string): Promise<void> {
  const unfinished = `${folder}.new`;
  fs.rmSync(unfinished, { recursive: true, force: true });
  const workerData = { pglite: require.resolve('@electric-sql/pglite'), folder: unfinished };
  await once(new Worker(CREATE_CLUSTER, { eval: true, workerData }), 'exit');
  fs.renameSync(unfinished, folder);
}

export const clusterFolder = (dataDir: string): string => path.join(dataDir, 'pgdata');

/** The caller must hold the lock on `dataDir`. */
export async function connectEmbedded(dataDir: string): Promise<Connection> {
  const folder = clusterFolder(dataDir);
  if (!fs.existsSync(folder)) await createCluster(folder);
  const lite = await PGlite.create({ dataDir: folder });
  // Prisma writes times without a zone.
  await lite.exec(`SET TIME ZONE 'UTC'`);
  const sql: RunSql = async (text, values) => {
    if (values?.length) return (await lite.query<Row>(text, values)).rows;
    return (await lite.exec(text)).findLast((result) => result.rows.length)?.rows ?? [];
  };
  return {
    embedded: true,
    adapter: new PrismaPGlite(lite),
    sql,
    session: (work) => work(sql),
    listen: async (channel, onMessage) => void (await lite.listen(channel, onMessage)),
    close: () => lite.close(),
  };
}
