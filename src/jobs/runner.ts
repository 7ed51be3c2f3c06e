import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Db } from '../database/client';
import { DeckwiseError } from '../model/errors';
import type { JobEvents } from './events';
import type { Job, JobKind } from './jobs';
import type { TaskPool } from './pool';
import type { JobQueue, JobStarter, Outcome } from './queue';
import type { TaskInput, TaskName, TaskOutput } from './tasks';

const PROGRESS_INTERVAL_MS = 200;
const HEARTBEAT_INTERVAL_MS = 2000;
/** A running job with no heartbeat for this long has lost its process. */
export const LEASE_SECONDS = 15;

export interface JobContext {
  readonly db: Db;
  /** For the jobs that this one starts. */
  readonly queue: JobStarter;
  /** Runs a task on a worker thread. Its progress fills `span` of the job's, all of it by default. */
  readonly compute: <Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    span?: readonly [from: number, to: number],
  ) => Promise<TaskOutput<Name>>;
}

/** Does a job's work without writing anything: it may be run again after a crash. */
export type JobHandler = (job: Job, context: JobContext) => Promise<Outcome>;

export interface RunnerOptions {
  readonly db: Db;
  readonly queue: JobQueue;
  readonly events: JobEvents;
  readonly pool: TaskPool;
  readonly handlers: Record<JobKind, JobHandler>;
  readonly concurrency: number;
  /** True on the embedded database, whose lock proves that no other process is at work. */
  readonly alone: boolean;
  readonly log: Logger;
}

/** Claims jobs from the queue and sees each through to its end. */
export class JobRunner {
  private readonly active = new Set<{ jobId: number; abort: AbortController; done: Promise<void> }>();
  private filling = Promise.resolve();
  private timer?: NodeJS.Timeout;
  private stopping = false;

  constructor(private readonly options: RunnerOptions) {}

  async start(): Promise<void> {
    const { queue, events, alone } = this.options;
    await queue.recover(alone ? 0 : LEASE_SECONDS);
    events.on('queued', () => this.fill());
    events.on('stopped', (jobId) => this.active.forEach((work) => work.jobId === jobId && work.abort.abort()));
    this.timer = setInterval(() => this.fill(true), HEARTBEAT_INTERVAL_MS);
    this.fill();
  }

  /** Takes no more work, lets running jobs finish for a while, and puts the rest back in the queue. */
  async stop(graceSeconds: number): Promise<void> {
    this.stopping = true;
    clearInterval(this.timer);
    await this.filling;
    const finished = Promise.all([...this.active].map((work) => work.done));
    await Promise.race([finished, sleep(graceSeconds * 1000, undefined, { ref: false })]);
    this.active.forEach((work) => work.abort.abort());
    await finished;
  }

  /** Claims take turns, so that no more jobs are claimed than there are threads. */
  private fill(recover = false): void {
    const { queue, concurrency, alone, log } = this.options;
    this.filling = this.filling
      .then(async () => {
        // A long transaction on the embedded database holds up heartbeats; with nothing active here, none is late.
        if (recover && !this.stopping && !(alone && this.active.size)) await queue.recover(LEASE_SECONDS);
        while (!this.stopping && this.active.size < concurrency) {
          const job = await queue.claim();
          if (!job) return;
          this.begin(job);
        }
      })
      .catch((error: unknown) => log.warn({ err: error }, 'cannot read the queue'));
  }

  private begin(job: Job): void {
    const abort = new AbortController();
    const done = this.execute(job, abort)
      // The job stays RUNNING with no heartbeat, so recovery will find it.
      .catch((error: unknown) => this.options.log.warn({ err: error, jobId: job.id }, 'cannot record the end of a job'))
      .finally(() => {
        this.active.delete(work);
        this.fill();
      });
    const work = { jobId: job.id, abort, done };
    this.active.add(work);
  }

  private async execute(job: Job, abort: AbortController): Promise<void> {
    const { db, queue, pool, handlers, log } = this.options;
    const { signal } = abort;
    let progress = 0;
    const stopHeartbeat = this.keepClaim(job, () => progress, abort);
    const compute: JobContext['compute'] = (name, input, [from, to] = [0, 1]) =>
      pool.run(name, input, { signal, onProgress: (share) => (progress = from + share * (to - from)) });
    const starter = queue.startedBy({ createdBy: job.createdBy, parentId: job.id });
    try {
      await queue.succeed(job, await handlers[job.kind](job, { db, queue: starter, compute }));
      log.info({ jobId: job.id, kind: job.kind, createdBy: job.createdBy }, 'job worked');
    } catch (error) {
      // After a cancellation the release matches nothing; after a shutdown it requeues the job.
      if (signal.aborted) return await queue.release(job);
      if (error instanceof DeckwiseError) {
        return await (error.code === 'WORKER_LOST' ? queue.release(job, error.message) : queue.fail(job, error));
      }
      log.error({ err: error, jobId: job.id }, 'job failed');
      await queue.fail(job, new DeckwiseError('INTERNAL', 'The job met a fault in deckwise; the log has the details.'));
    } finally {
      stopHeartbeat();
    }
  }

  /** Reports progress as it changes, and at least every heartbeat interval. Returns the way to stop. */
  private keepClaim(job: Job, progress: () => number, abort: AbortController): () => void {
    let sent = { progress: 0, atMs: Date.now() };
    let sending = false;
    const timer = setInterval(() => {
      if (sending || (progress() === sent.progress && Date.now() - sent.atMs < HEARTBEAT_INTERVAL_MS)) return;
      sending = true;
      sent = { progress: progress(), atMs: Date.now() };
      this.options.queue
        .heartbeat(job, sent.progress)
        .then((held) => held || abort.abort())
        .catch((error: unknown) => this.options.log.warn({ err: error, jobId: job.id }, 'heartbeat failed'))
        .finally(() => (sending = false));
    }, PROGRESS_INTERVAL_MS);
    return () => clearInterval(timer);
  }
}
