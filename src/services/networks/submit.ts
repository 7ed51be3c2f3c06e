import { ACTION_NAMES, PAPER_LETTERS } from '../../core/model/actions';
import { fieldError } from '../../core/plumbing/errors';
import { parseInput, quote } from '../../core/plumbing/validation';
import { MAX_NETWORK_DECKS, NO_TREATMENTS_IN_NETWORKS } from '../../core/solvers/network/network';
import type { Db } from '../../database/client';
import { deckYearOf, inspectionsOf, type Bridge } from '../bridges/bridges';
import { deckAssumptions, reasonToLeaveOut, whyNoDeck } from '../bridges/cautions';
import { nameSome, selectBridges } from '../bridges/selection';
import { loadDataset } from '../datasets/versions';
import { addJobWithDetails } from '../jobs/details';
import type { Job } from '../jobs/jobs';
import type { JobStarter } from '../jobs/queue';
import { toPlanYear } from '../runs/problem-request';
import { assignModels } from './models';
import {
  networkInputSchema,
  type NetworkEvidence,
  type NetworkInput,
  type NetworkRequest,
  type NetworkSettings,
} from './request';

function commitmentsOf(
  projects: NetworkInput['committedProjects'],
  bridges: readonly Bridge[],
  { startYear, horizonYears }: NetworkSettings,
) {
  const byKey = new Map(bridges.map(({ key }): [string, { year: number; action: string }[]] => [key, []]));
  projects.forEach((project, index) => {
    const field = `input.committedProjects[${index}]`;
    const own = byKey.get(project.bridge);
    if (!own)
      throw fieldError(`${field}.bridge`, `${quote(project.bridge)} is not among the decks planned`, 'NOT_FOUND');
    const year = toPlanYear(project.year, startYear, horizonYears, `${field}.year`);
    if (own.some((other) => other.year === year))
      throw fieldError(field, `${quote(project.bridge)} already has a project in ${startYear + year}`);
    own.push({ year, action: PAPER_LETTERS[ACTION_NAMES.indexOf(project.action)] });
  });
  return byKey;
}

/** A deck with no count takes the median: weight 0 would leave it to crumble. */
function trafficWeights(bridges: readonly Bridge[]): { weights: number[]; warnings: string[] } {
  const counts = bridges.flatMap(({ dailyTraffic }) => dailyTraffic ?? []).sort((a, b) => a - b);
  if (!counts.length) throw fieldError('input.weightByTraffic', 'none of the bridges has a dailyTraffic');
  const median = counts[counts.length >> 1];
  const uncounted = bridges.filter(({ dailyTraffic }) => dailyTraffic === null);
  return {
    weights: bridges.map(({ dailyTraffic }) => dailyTraffic ?? median),
    warnings: uncounted.length
      ? [`Bridges with no dailyTraffic are given the median, ${median}: ${nameSome(uncounted)}.`]
      : [],
  };
}

/** Pins the bridges and dataset versions, and queues the plan. Bad input stores nothing. */
export async function submitNetwork(db: Db, queue: JobStarter, input: unknown): Promise<Job> {
  const {
    bridges: filter,
    costTable,
    transitionModel,
    groups,
    committedProjects,
    label,
    ...given
  } = parseInput(networkInputSchema, input, 'input');
  const settings = { ...given, startYear: given.startYear ?? new Date().getFullYear() };
  const costs = await loadDataset(db, 'COST_TABLE', costTable, 'input.costTable');
  if (costs.content.treatments) throw fieldError('input.costTable', NO_TREATMENTS_IN_NETWORKS);
  const selected = await selectBridges(db, filter, 'input.bridges', MAX_NETWORK_DECKS);
  const bridges = selected.filter((bridge) => !reasonToLeaveOut(bridge));
  const others = selected.filter(reasonToLeaveOut);
  if (!bridges.length)
    throw fieldError(
      'input.bridges',
      `selects no concrete deck with a deckArea, only ${nameSome(others)}; of the first, ${reasonToLeaveOut(others[0])}`,
    );
  const models = await assignModels(db, bridges, groups, transitionModel);
  const commitments = commitmentsOf(committedProjects, bridges, settings);
  const traffic = settings.weightByTraffic ? trafficWeights(bridges) : undefined;
  const inspections = await inspectionsOf(
    db,
    bridges.map(({ id }) => id),
  );
  const conditions = inspections.map((own) => own.find(({ year }) => year <= settings.startYear));

  const decks: NetworkEvidence['decks'] = bridges.map((bridge, index) => ({
    bridgeId: bridge.id,
    key: bridge.key,
    deckArea: bridge.deckArea as number,
    deckYear: deckYearOf(bridge),
    condition: conditions[index] && {
      year: conditions[index].year,
      stateProbabilities: conditions[index].stateProbabilities,
    },
    model: models.indexes[index],
    weight: traffic?.weights[index] ?? 1,
    committedActions: commitments.get(bridge.key)?.length ? commitments.get(bridge.key) : undefined,
  }));
  const request: NetworkRequest = {
    settings,
    costTableId: costs.version.id,
    currency: costs.content.currency,
    transitionModelIds: models.versions.map(({ id }) => id),
    deckCount: decks.length,
    deckArea: decks.reduce((sum, { deckArea }) => sum + deckArea, 0),
    leftOut: others.map((bridge) => ({ bridge: bridge.key, reason: reasonToLeaveOut(bridge) ?? '' })),
  };
  const versions = [costs.version, ...models.versions];
  const leftOut = Object.entries({
    'not concrete or of unknown area': others.filter((bridge) => !whyNoDeck(bridge)),
    'having no deck or missing from the newest inventory': others.filter(whyNoDeck),
  }).flatMap(([why, some]) => (some.length ? `Left out, as ${why} (see leftOut): ${nameSome(some)}.` : []));
  const job = {
    label,
    versionIds: versions.map(({ id }) => id),
    warnings: [...leftOut, ...costs.warnings, ...models.warnings, ...(traffic?.warnings ?? [])],
    assumptions: [
      ...versions.flatMap((version) => version.assumptions),
      ...bridges.flatMap(deckAssumptions),
      ...conditions.flatMap((one) => one?.assumption ?? []),
    ],
  };
  return addJobWithDetails(db, queue, { ...job, kind: 'NETWORK_PLAN' }, request, { decks });
}
