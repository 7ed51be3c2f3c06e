import express, { type Response, type Router } from 'express';
import { pipeline } from 'node:stream/promises';
import type { App } from '../app/app';
import { datasetDownload, runWorkbook, tableDownload, TABLES } from '../services/exports';
import type { Download } from '../services/exports/download';
import { columnsOf } from '../services/exports/tables/table';
import { reportDownload } from '../services/reports';

async function send(response: Response, { filename, body }: Download): Promise<void> {
  response.attachment(filename);
  // A report opens in the browser, to be read and printed.
  if (filename.endsWith('.html')) response.setHeader('content-disposition', `inline; filename="${filename}"`);
  await pipeline(body, response).catch((error: NodeJS.ErrnoException) => {
    // The client may leave before the end.
    if (error.code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
  });
}

export function exportRoutes({ db }: App): Router {
  const router = express.Router();
  router.get('/datasets/:kind/:name.:format', async ({ query, params }, response) => {
    await send(response, await datasetDownload(db, { ...query, ...params }));
  });
  router.get('/tables', async (_request, response) => {
    const described = Object.entries(TABLES).map(async ([name, { filters }]) => ({
      name,
      filters: Object.keys(filters),
      columns: await columnsOf(db, name),
    }));
    response.json(await Promise.all(described));
  });
  router.get('/tables/:name.:format', async ({ query, params }, response) => {
    await send(response, await tableDownload(db, params.name, params.format, query));
  });
  router.get('/runs/:id.xlsx', async ({ query, params }, response) => {
    await send(response, await runWorkbook(db, params.id, query));
  });
  router.get('/reports/:id.:format', async ({ query, params }, response) => {
    await send(response, await reportDownload(db, params.id, params.format, query));
  });
  return router;
}
