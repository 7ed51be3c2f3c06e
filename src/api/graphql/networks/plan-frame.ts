import { fromJson } from '../../../database/client';
import { contentOf } from '../../../services/datasets/versions';
import { requestsById } from '../../../services/jobs/details';
import type { NetworkRequest } from '../../../services/networks/request';
import type { Context } from '../common/context';

/** What a plan was asked, for the fields of its decks, projects and years. */
export async function frameOf(jobId: number, { db, loaders }: Context) {
  const request = fromJson<NetworkRequest>((await loaders.row(requestsById, jobId)).request);
  const { costTableId, settings } = request;
  // A plan of the first format has no rate of its own.
  const inflationRate =
    settings.inflationRate ??
    (await loaders.once(`cost table ${costTableId}`, () => contentOf(db, 'COST_TABLE', costTableId))).inflationRate;
  return { request, priceFactor: (year: number): number => Math.exp(inflationRate * year) };
}
