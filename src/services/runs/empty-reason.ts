import { formatMoney } from '../../core/model/constraints';
import type { Job } from '../jobs/jobs';
import type { FrontFilter, FrontOrder, Solution } from './solutions';

export type FirstSolution = (filter: FrontFilter, order: FrontOrder) => Promise<Solution | null>;

const share = (spalling: number): number => Number(spalling.toPrecision(6));
const figures = ({ npvc, spalling }: Solution): string => `NPVC ${formatMoney(npvc)} and spalling ${share(spalling)}`;

/** Why a job has no result, or null if it has one. */
export function unfinishedReason(job: Job): string | null {
  switch (job.status) {
    case 'SUCCEEDED':
      return null;
    case 'FAILED':
      return `The run failed. ${job.errorMessage}`;
    case 'CANCELLED':
      return 'The run was cancelled.';
    default:
      return `The run is not finished: it is ${job.status}. Ask again, or subscribe to jobUpdated.`;
  }
}

/** Adds the filter's parts one at a time, and names the nearest plan at the first part that leaves none. */
export async function emptyReason(job: Job, filter: FrontFilter, first: FirstSolution): Promise<string | null> {
  if (job.status !== 'SUCCEEDED') return unfinishedReason(job);
  if (await first(filter, 'CHEAPEST_FIRST')) return null;
  const { maxSpalling, maxNpvc, maxAnnualCost } = filter;

  const cheapest = await first({ maxSpalling }, 'CHEAPEST_FIRST');
  if (!cheapest) {
    const safest = await first({}, 'SAFEST_FIRST');
    return (
      `No plan keeps spalling at or under ${maxSpalling}: the safest has ${safest && figures(safest)}. ` +
      'A larger yearly budget or fewer constraints may allow a safer one.'
    );
  }
  if (maxNpvc !== undefined && cheapest.npvc > maxNpvc) {
    const scope = maxSpalling === undefined ? 'No plan' : `No plan with spalling at or under ${maxSpalling}`;
    return `${scope} has an NPVC at or under ${formatMoney(maxNpvc)}: the cheapest has ${figures(cheapest)}.`;
  }
  if (maxAnnualCost !== undefined && !(await first({ maxSpalling, maxNpvc, maxAnnualCost }, 'CHEAPEST_FIRST'))) {
    const lowest = await first({ maxSpalling, maxNpvc }, 'LOWEST_PEAK_FIRST');
    return (
      `No plan that meets the other caps spends at most ${formatMoney(maxAnnualCost)} in every year: the lowest peak ` +
      `is ${lowest && formatMoney(lowest.peakAnnualCost)}. Optimizing with annualBudget finds plans that this front lacks.`
    );
  }
  return 'No plan that meets the caps lies in that part of the front.';
}
