import type { StartingPoint } from '../../core/model/starting-point';
import type { Inventory } from '../../core/solvers/network/inventory';
import type { NetworkResult } from '../../core/solvers/network/result';
import { NETWORK_SOLVER_VERSION } from '../../core/solvers/network/solve';
import { insertRows, type Db } from '../../database/client';
import { nameSome } from '../bridges/selection';
import { contentOf } from '../datasets/versions';
import { evidenceOf, requestOf, storeResult } from '../jobs/details';
import type { JobHandler } from '../jobs/runner';
import { derivedCurves } from '../provenance/provenance';
import type { NetworkEvidence, NetworkRequest } from './request';

/** What concerns single decks is in rows of its own. */
export type NetworkSummary = Omit<NetworkResult, 'schedules' | 'decks' | 'oversized' | 'warnings'> & {
  readonly solverVersion: number;
};

const UNINSPECTED = {
  MODELLED: 'No inspection gives the state of these decks, so each is modelled from its age with no repairs',
  NEW_DECK: 'These decks have no inspection and no age, and are assumed to be new',
};

function startWarnings({ decks }: NetworkEvidence, starts: readonly StartingPoint[]): string[] {
  return Object.entries(UNINSPECTED).flatMap(([source, text]) => {
    const concerned = decks.filter((_, index) => starts[index].source === source);
    return concerned.length ? [`${text}: ${nameSome(concerned)}.`] : [];
  });
}

async function inventoryOf(db: Db, request: NetworkRequest, { decks }: NetworkEvidence): Promise<Inventory> {
  const models = [];
  const curves: Awaited<ReturnType<typeof derivedCurves>>[] = [];
  for (const id of request.transitionModelIds) {
    models.push(await contentOf(db, 'TRANSITION_MODEL', id));
    curves.push(await derivedCurves(db, id));
  }
  return {
    ...request.settings,
    models,
    costs: await contentOf(db, 'COST_TABLE', request.costTableId),
    decks: decks.map((deck) =>
      curves[deck.model]?.deckYear === deck.deckYear ? { ...deck, modelledStates: curves[deck.model]?.states } : deck,
    ),
  };
}

export const executeNetwork: JobHandler = async (job, { db, compute }) => {
  const [request, evidence] = [await requestOf<NetworkRequest>(db, job), await evidenceOf<NetworkEvidence>(db, job)];
  const { fundingCurve, timeLimitSeconds } = request.settings;
  const inventory = await inventoryOf(db, request, evidence);
  const { starts, schedules, decks, oversized, warnings, ...summary } = await compute('network', {
    inventory,
    fundingCurve,
    timeLimitSeconds,
  });
  const unaffordable = new Map(oversized.map((entry) => [entry.deck, entry.unaffordable]));
  const deckRows = evidence.decks.map(({ bridgeId, deckArea, weight, model }, position) => ({
    jobId: job.id,
    position,
    bridgeId,
    transitionModelId: request.transitionModelIds[model],
    deckArea,
    weight,
    initialState: starts[position].initialState,
    initialStateSource: starts[position].source,
    schedule: schedules[position],
    objective: decks[position].objective,
    unaffordable: unaffordable.get(position),
  }));
  const projectRows = decks.flatMap(({ work }, position) =>
    work.map((project) => {
      const committed = evidence.decks[position].committedActions?.some(({ year }) => year === project.year) ?? false;
      return { ...project, jobId: job.id, position, committed };
    }),
  );
  return {
    warnings: [...startWarnings(evidence, starts), ...warnings],
    async store(tx) {
      await storeResult(tx, job, { ...summary, solverVersion: NETWORK_SOLVER_VERSION } satisfies NetworkSummary);
      await insertRows(tx, 'NetworkDeck', deckRows);
      await insertRows(tx, 'NetworkProject', projectRows);
    },
  };
};
