import { pipeline } from 'node:stream/promises';
import express, { type Response, type Router } from 'express';
import type { App } from '../app/app';
import { datasetDownload, type Download } from '../exports/exports';

async function send(response: Response, { filename, body }: Download): Promise<void> {
  await pipeline(body, response.attachment(filename)).catch((error: NodeJS.ErrnoException) => {
    // The client may leave before the end.
    if (error.code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
  });
}

export function exportRoutes({ db }: App): Router {
  return express.Router().get('/datasets/:kind/:name.:format', async (request, response) => {
    await send(response, await datasetDownload(db, { ...request.query, ...request.params }));
  });
}
