import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { DeckwiseError, messageOf } from '../../core/plumbing/errors';
import type { Db } from '../../database/client';
import { isPassingFault } from '../../database/faults';
import type { JobEvents } from './events';
import { settleGrids } from './grids';
import type { Job, JobKind } from './jobs';
import type { TaskPool } from './pool';
import { MAX_LOST_ATTEMPTS, type JobQueue, type JobStarter, type Outcome } from './queue';
import type { TaskInput, TaskName, TaskOutput } from './tasks';

const PROGRESS_INTERVAL_MS = 200;
const HEARTBEAT_INTERVAL_MS = 2000;
/** A running job with no heartbeat for this long has lost its process. */
export const LEASE_SECONDS = 15;
/** Bounds the tries of a step that itself brings its connection down. An outage of any length uses one. */
const MAX_STEP_TRIES = 5;
const RETRY_DELAY_MS = 500;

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

/** A grid is never queued, so never claimed. */
type WorkedKind = Exclude<JobKind, 'GRID'>;
export type JobHandlers = Record<WorkedKind, JobHandler>;

export interface RunnerOptions {
  readonly db: Db;
  readonly queue: JobQueue;
  readonly events: JobEvents;
  readonly pool: TaskPool;
  readonly handlers: JobHandlers;
  readonly concurrency: number;
  /** True on the embedded database, whose lock proves that no other process is at work. */
  readonly alone: boolean;
  readonly log: Logger;
}

/** Claims jobs from the queue and sees each through to its end. */
export class JobRunner {
  private readonly active = new Set<{ job: Job; abort: AbortController; done: Promise<void> }>();
  private filling = Promise.resolve();
  private timer?: NodeJS.Timeout;
  private stopping = false;

  constructor(private readonly options: RunnerOptions) {}

  async start(): Promise<void> {
    const { queue, events, alone } = this.options;
    await queue.recover(alone ? 0 : LEASE_SECONDS);
    events.on('queued', () => this.fill());
    events.on('stopped', (jobId) => this.active.forEach((work) => work.job.id === jobId && work.abort.abort()));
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

  /** Nothing joins a job on its last try, so one that kills the process does not take its neighbours down with it. */
  private hasRoom(): boolean {
    const lastTry = [...this.active].some(({ job }) => job.lostAttempts >= MAX_LOST_ATTEMPTS - 1);
    return !lastTry && this.active.size < this.options.concurrency;
  }

  /** Claims take turns, so that no more jobs are claimed than there are threads. */
  private fill(recover = false): void {
    const { db, queue, alone, log } = this.options;
    this.filling = this.filling
      .then(async () => {
        // A long transaction on the embedded database holds up heartbeats; with nothing active here, none is late.
        if (recover && !this.stopping && !(alone && this.active.size)) await queue.recover(LEASE_SECONDS);
        if (!this.stopping) await settleGrids(db);
        while (!this.stopping && this.hasRoom()) {
          const job = await queue.claim();
          if (!job) return;
          this.begin(job);
        }
      })
      .catch((error: unknown) => log.warn({ cause: messageOf(error) }, 'cannot read the queue'));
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
    const work = { job, abort, done };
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
    const persist = <T>(step: () => Promise<T>): Promise<T> => this.outlastOutages(job, step, signal);
    try {
      const outcome = await persist(() => handlers[job.kind as WorkedKind](job, { db, queue: starter, compute }));
      await persist(() => queue.succeed(job, outcome));
      log.info({ jobId: job.id, kind: job.kind, createdBy: job.createdBy }, 'job worked');
    } catch (error) {
      // After a cancellation the release matches nothing; after a shutdown it requeues the job.
      if (signal.aborted) return await queue.release(job);
      if (isPassingFault(error)) return await persist(() => queue.release(job, 'it kept losing the database'));
      if (!(error instanceof DeckwiseError)) log.error({ err: error, jobId: job.id }, 'job failed');
      const reason =
        error instanceof DeckwiseError
          ? error
          : new DeckwiseError('INTERNAL', 'The job met a fault in deckwise; the log has the details.');
      await persist(() =>
        reason.code === 'WORKER_LOST' ? queue.release(job, reason.message) : queue.fail(job, reason),
      );
    } finally {
      stopHeartbeat();
    }
  }

  /** Repeats a step once the database is back. Each write is conditional on the claim, so none can count twice. */
  private async outlastOutages<T>(job: Job, step: () => Promise<T>, signal: AbortSignal): Promise<T> {
    const { db, log } = this.options;
    for (let tries = 1; ; tries++) {
      try {
        return await step();
      } catch (error) {
        if (!isPassingFault(error) || tries === MAX_STEP_TRIES) throw error;
        log.warn({ jobId: job.id, cause: messageOf(error) }, 'job waits for the database');
      }
      do await sleep(RETRY_DELAY_MS, undefined, { signal });
      while (!(await db.$queryRaw`SELECT 1`.catch(() => false)));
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
        .catch((error: unknown) =>
          this.options.log.warn({ cause: messageOf(error), jobId: job.id }, 'heartbeat failed'),
        )
        .finally(() => (sending = false));
    }, PROGRESS_INTERVAL_MS);
    return () => clearInterval(timer);
  }
}
