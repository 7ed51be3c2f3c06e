import { openApp, type App } from '../app/app';
import { seedDatabase } from '../app/seed';
import type { Settings } from '../app/settings';
import { startWorker } from '../app/worker';
import { requireTokensOffLoopback } from './guards/authentication';
import { startServer, type Server } from './server';

export interface Service extends Server {
  readonly app: App;
  /** Whether this start loaded the Montreal case. */
  readonly seeded: boolean;
}

/** All of `deckwise serve`: the database, the seeds, the routes and a worker. */
export async function startService(settings: Settings, onStatement?: (sql: string) => void): Promise<Service> {
  const app = await openApp(settings, onStatement);
  let server: Server | undefined;
  try {
    await requireTokensOffLoopback(app);
    const seeded = settings.seed && (await seedDatabase(app));
    server = await startServer(app);
    const worker = await startWorker(app);
    const stop = async (): Promise<void> => {
      // Requests that wait for a job answer once the worker has finished it or put it back.
      await Promise.all([server?.stop(), worker.stop().then(() => app.events.close())]);
      await app.close();
    };
    return { app, seeded, url: server.url, stop };
  } catch (error) {
    await server?.stop();
    await app.close();
    throw error;
  }
}
