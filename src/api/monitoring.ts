import type { Request, RequestHandler } from 'express';
import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import type { App } from '../app/app';
import { JOB_STATUSES } from '../services/jobs/jobs';
import { knownCaller } from './guards/authentication';

const ROUTES = /^\/(graphql\/stream|graphql|graphiql|tables|runs|datasets|import|owner|health|metrics)\b/;

/** Never the caller's own text: it would make labels without end, and a URL may hold a secret by mistake. */
const routeOf = ({ originalUrl }: Request): string => ROUTES.exec(originalUrl)?.[0] ?? '/';

function jobGauges({ db }: App, registers: Registry[]): void {
  new Gauge({
    name: 'deckwise_jobs',
    help: 'Stored jobs by status, of every process on this database.',
    labelNames: ['status'],
    registers,
    async collect() {
      const groups = await db.job.groupBy({ by: ['status'], _count: true });
      for (const status of JOB_STATUSES)
        this.set({ status }, groups.find((group) => group.status === status)?._count ?? 0);
    },
  });
  new Gauge({
    name: 'deckwise_oldest_queued_job_seconds',
    help: 'How long ago the oldest waiting job was queued.',
    registers,
    async collect() {
      const { _min } = await db.job.aggregate({ where: { status: 'QUEUED' }, _min: { createdAt: true } });
      this.set(_min.createdAt ? (Date.now() - _min.createdAt.getTime()) / 1000 : 0);
    },
  });
}

let processMetrics: Registry | undefined;

/** `observe` logs and times each request; `metrics` answers Prometheus. */
export function monitoring(app: App): { observe: RequestHandler; metrics: RequestHandler } {
  // Its observers can never be stopped, so one set serves the process.
  if (!processMetrics) collectDefaultMetrics({ register: (processMetrics = new Registry()) });
  const own = new Registry();
  const durations = new Histogram({
    name: 'deckwise_http_request_duration_seconds',
    help: 'Time from a request to the end of its answer.',
    labelNames: ['route', 'status'],
    buckets: [0.005, 0.02, 0.1, 0.5, 2, 10, 60],
    registers: [own],
  });
  jobGauges(app, [own]);
  const registry = Registry.merge([processMetrics, own]);
  return {
    observe(request, response, next) {
      const stopTimer = durations.startTimer();
      response.once('close', () => {
        const labels = { route: routeOf(request), status: response.statusCode };
        const milliseconds = Math.round(stopTimer(labels) * 1000);
        const entry = { method: request.method, ...labels, milliseconds, caller: knownCaller(request)?.name };
        app.log[labels.status >= 400 ? 'info' : 'debug'](entry, 'request');
      });
      next();
    },
    metrics: async (_request, response) => void response.type(registry.contentType).send(await registry.metrics()),
  };
}
