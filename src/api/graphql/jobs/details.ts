import { fromJson } from '../../../database/client';
import { versionsById, type DatasetVersion } from '../../../services/datasets/versions';
import { outputsOf, requestsById, resultsById } from '../../../services/jobs/details';
import type { Job } from '../../../services/jobs/jobs';
import type { Context } from '../common/context';

// What the types of every job but a run read.

export async function jobRequest<Request>(job: Pick<Job, 'id'>, { loaders }: Context): Promise<Request> {
  return fromJson<Request>((await loaders.row(requestsById, job.id)).request);
}

/** Null until the job has succeeded. */
export async function jobResult<Result>(job: Job, { loaders }: Context): Promise<Result | null> {
  return fromJson<Result | null>((await loaders.row(resultsById, job.id)).result);
}

export async function jobOutputs(job: Job, { loaders }: Context): Promise<DatasetVersion[]> {
  return Promise.all((await loaders.each(outputsOf, job.id)).map((id) => loaders.row(versionsById, id)));
}
