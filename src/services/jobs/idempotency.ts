import { fieldError } from '../../core/plumbing/errors';
import { quote } from '../../core/plumbing/validation';
import { Prisma, type Db } from '../../database/client';
import { hashContent } from '../datasets/publish';
import type { Job } from './jobs';
import type { JobQueue, JobStarter } from './queue';

export type Submit<Input> = (db: Db, queue: JobStarter, input: Input) => Promise<Job>;

/** Starts a job for a caller, unless that caller has started one under the same key: then it returns that one. */
export async function submitOnce<Input>(
  db: Db,
  queue: JobQueue,
  { createdBy, idempotencyKey }: { createdBy: string; idempotencyKey?: string },
  submit: Submit<Input>,
  input: Input,
): Promise<Job> {
  if (idempotencyKey === undefined) return submit(db, queue.startedBy({ createdBy }), input);
  const requestHash = hashContent({ input });
  const earlier = async (): Promise<Job | null> => {
    const job = await db.job.findUnique({ where: { createdBy_idempotencyKey: { createdBy, idempotencyKey } } });
    if (!job || job.requestHash === requestHash) return job;
    throw fieldError(
      'idempotencyKey',
      `${quote(idempotencyKey)} started job ${job.id}, with another input`,
      'CONFLICT',
    );
  };
  try {
    return (await earlier()) ?? (await submit(db, queue.startedBy({ createdBy, idempotencyKey, requestHash }), input));
  } catch (error) {
    // Of racing retries, the unique index lets one through.
    const lostRace = error instanceof Prisma.PrismaClientKnownRequestError && error.code === 'P2002';
    const winner = lostRace && (await earlier());
    if (winner) return winner;
    throw error;
  }
}
