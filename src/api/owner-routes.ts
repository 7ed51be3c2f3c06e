import express, { type Router } from 'express';
import { pipeline } from 'node:stream/promises';
import { z } from 'zod';
import type { App } from '../app/app';
import { DeckwiseError } from '../core/plumbing/errors';
import { parseInput } from '../core/plumbing/validation';
import { TOKEN_ACTIONS, type TokenAction } from '../services/access/tokens';
import { spoolBackup } from '../services/backup/dump';
import { callerOf } from './guards/authentication';

const actionSchema = z.enum(Object.keys(TOKEN_ACTIONS) as TokenAction[]);

/** What the command line would do to an embedded database, if this server did not have it open. Not a public interface. */
export function ownerRoutes(app: App): Router {
  const router = express.Router();
  router.use('/owner', (request, _response, next) => {
    if (callerOf(request).role === 'OWNER') return next();
    throw new DeckwiseError(
      'FORBIDDEN',
      'This needs the database itself: run the command with its --data folder or its DATABASE_URL.',
    );
  });
  router.post('/owner/tokens/:action', express.json(), async ({ params, body }, response) => {
    response.json(await TOKEN_ACTIONS[parseInput(actionSchema, params.action, 'action')](app.db, body));
  });
  router.post('/owner/backup', async (_request, response) => {
    const backup = await spoolBackup(app.database.connection, app.settings.dataDir);
    await pipeline(backup, response.type('application/gzip'));
  });
  return router;
}
