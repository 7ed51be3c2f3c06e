import { z } from 'zod';
import { requireSoundCommitments } from '../../core/model/commitments';
import { MAX_CLIMATES, normalisedWeights, weightsSchema } from '../../core/model/problem-set';
import { nameSchema, optional, parseInput, withDefault } from '../../core/plumbing/validation';
import {
  ALGORITHMS,
  drawSeed,
  parseSettings,
  seedSchema,
  solverVersion,
  type Algorithm,
} from '../../core/solvers/solve';
import { toJson, transact, type Db } from '../../database/client';
import { datasetRefSchema, type DatasetRef } from '../datasets/versions';
import type { Job } from '../jobs/jobs';
import type { JobStarter } from '../jobs/queue';
import type { StoredDeck } from './pin';
import { problemRequestSchema } from './problem-request';
import { loadDeck, resolveProblem, type ResolvedProblem, type RunRequest } from './resolve';

export const solvingShape = {
  algorithm: withDefault(z.enum(ALGORITHMS), 'EXACT').describe('EXACT if omitted.'),
  settings: z.unknown().optional().describe('Each has a default.'),
  seed: optional(seedSchema).describe('0 or more. If omitted, one is drawn and stored with the run.'),
  label: optional(nameSchema),
};

const optimizeSchema = z.strictObject({
  problem: problemRequestSchema,
  otherTransitionModels: optional(z.array(datasetRefSchema).max(MAX_CLIMATES - 1)),
  weights: optional(weightsSchema),
  ...solvingShape,
});

export interface RunOrder {
  readonly problem: RunRequest;
  readonly otherTransitionModels?: readonly DatasetRef[];
  readonly weights?: readonly number[];
  readonly algorithm: Algorithm;
  readonly settings?: unknown;
  readonly seed?: number;
  readonly label?: string;
  readonly warnings?: readonly string[];
}

export interface PreparedRun {
  /** One for each climate. */
  readonly problems: readonly ResolvedProblem[];
  readonly queueIn: (tx: Db, queue: JobStarter) => Promise<Job>;
}

/** Does all the reading and refusing, so that the transaction that queues the run can be short. */
export async function prepareRun(
  db: Db,
  deck: StoredDeck,
  order: RunOrder,
  field = 'input.problem',
): Promise<PreparedRun> {
  const { algorithm, label, otherTransitionModels = [] } = order;
  const settings = parseSettings(algorithm, order.settings, 'input.settings');
  const request = { ...order.problem, startYear: order.problem.startYear ?? new Date().getFullYear() };
  const problems = [await resolveProblem(db, deck, request, field)];
  for (const [index, transitionModel] of otherTransitionModels.entries()) {
    problems.push(
      await resolveProblem(db, deck, { ...request, transitionModel }, field, `input.otherTransitionModels[${index}]`),
    );
  }
  for (const { pinned } of problems) if (pinned.problem.treatments) requireSoundCommitments(pinned.problem);
  const weights = normalisedWeights(problems.length, order.weights, 'input.weights');
  const climates = problems.map(({ transitionModel, pinned }, position) => ({
    position,
    transitionModelId: transitionModel.id,
    weight: weights[position],
    pinned: toJson(pinned),
  }));
  const [{ costTable, transitionModel, pinned }] = problems;
  async function queueIn(tx: Db, queue: JobStarter): Promise<Job> {
    const job = await queue.add(tx, {
      kind: 'RUN',
      label,
      versionIds: [costTable.id, ...climates.map((climate) => climate.transitionModelId)],
      warnings: [...(order.warnings ?? []), ...problems.flatMap((problem) => problem.warnings)],
      assumptions: problems.flatMap((problem) => problem.assumptions),
    });
    await tx.run.create({
      data: {
        id: job.id,
        bridgeId: deck.bridge.id,
        costTableId: costTable.id,
        transitionModelId: transitionModel.id,
        request: toJson(request),
        deck: toJson(deck),
        pinned: toJson(pinned),
        algorithm,
        settings: toJson(settings),
        seed: order.seed ?? drawSeed(),
        solverVersion: solverVersion(algorithm),
        climates: climates.length > 1 ? { createMany: { data: climates } } : undefined,
      },
      select: { id: true },
    });
    return job;
  }
  return { problems, queueIn };
}

/** On the bridge as it is today. Bad input stores nothing. */
export async function submitOrder(db: Db, queue: JobStarter, order: RunOrder): Promise<Job> {
  const { queueIn } = await prepareRun(db, await loadDeck(db, order.problem.bridge, 'input.problem.bridge'), order);
  return transact(db, (tx) => queueIn(tx, queue));
}

export function submitRun(db: Db, queue: JobStarter, input: unknown): Promise<Job> {
  return submitOrder(db, queue, parseInput(optimizeSchema, input, 'input'));
}
