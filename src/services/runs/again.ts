import { z } from 'zod';
import { optional, parseInput } from '../../core/plumbing/validation';
import { fromJson, type Db } from '../../database/client';
import { datasetRefSchema, versionsById, type DatasetVersion } from '../datasets/versions';
import type { Job } from '../jobs/jobs';
import type { JobStarter } from '../jobs/queue';
import type { StoredDeck } from './pin';
import { refOf, resolveProblem, type ResolvedProblem, type RunRequest } from './resolve';
import { climatesOf } from './run-climates';
import { requireRunJob, runsById } from './runs';
import { submitOrder, type RunOrder } from './submit';

/** What a run was asked, with each of its dataset versions named by `name`, and the bridge as the run knew it. */
export async function orderOf(db: Db, job: Job, name = refOf): Promise<{ order: RunOrder; deck: StoredDeck }> {
  const [{ request, costTableId, algorithm, settings, seed }] = await runsById(db, [job.id]);
  const [climates] = await climatesOf(db, [job.id]);
  const ids = [costTableId, ...climates.map((climate) => climate.transitionModelId)];
  const versions = await versionsById(db, ids);
  const [costTable, transitionModel, ...otherTransitionModels] = ids.map((id) =>
    name(versions.find((one) => one.id === id) as DatasetVersion),
  );
  const { deck } = await db.run.findUniqueOrThrow({ where: { id: job.id }, select: { deck: true } });
  const weights = climates.map((climate) => climate.weight);
  const problem = { ...request, costTable, transitionModel };
  return {
    order: { problem, otherTransitionModels, weights, algorithm, settings, seed, label: job.label ?? undefined },
    deck: fromJson<StoredDeck>(deck),
  };
}

export const otherDataSchema = z.object({
  costTable: optional(datasetRefSchema),
  transitionModel: optional(datasetRefSchema),
});

type OtherData = z.output<typeof otherDataSchema>;

const withData = (request: RunRequest, other: OtherData): RunRequest => ({
  ...request,
  costTable: other.costTable ?? request.costTable,
  transitionModel: other.transitionModel ?? request.transitionModel,
});

/** The same request again, on the bridge as it is today, and on the latest version of each input that is not named. */
export async function resubmitRun(db: Db, queue: JobStarter, input: string | { id: string }): Promise<Job> {
  const given = typeof input === 'string' ? { id: input } : input;
  const { order } = await orderOf(db, await requireRunJob(db, given.id), ({ name }) => ({ name }));
  return submitOrder(db, queue, { ...order, problem: withData(order.problem, parseInput(otherDataSchema, given)) });
}

/** A run's own bridge figures and constraints, with other dataset versions in place of its own. */
export async function problemUnder(db: Db, job: Job, other: OtherData): Promise<ResolvedProblem> {
  const { order, deck } = await orderOf(db, job);
  return resolveProblem(db, deck, withData(order.problem, other), 'versions');
}
