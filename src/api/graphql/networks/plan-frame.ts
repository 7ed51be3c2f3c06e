import { contentOf } from '../../../services/datasets/versions';
import type { NetworkRequest } from '../../../services/networks/request';
import type { Context } from '../common/context';
import { jobRequest } from '../jobs/details';

/** What a plan was asked, for the fields of its decks, projects and years. */
export async function frameOf(jobId: number, context: Context) {
  const { db, loaders } = context;
  const request = await jobRequest<NetworkRequest>({ id: jobId }, context);
  const { costTableId, settings } = request;
  // A plan of the first format has no rate of its own.
  const inflationRate =
    settings.inflationRate ??
    (await loaders.once(`cost table ${costTableId}`, () => contentOf(db, 'COST_TABLE', costTableId))).inflationRate;
  return { request, priceFactor: (year: number): number => Math.exp(inflationRate * year) };
}
