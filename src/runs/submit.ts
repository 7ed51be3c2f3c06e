import { z } from 'zod';
import { toJson, transact, type Db } from '../database/client';
import type { Job } from '../jobs/jobs';
import type { JobStarter } from '../jobs/queue';
import { nameSchema, optional, parseInput, withDefault } from '../model/validation';
import { ALGORITHMS, drawSeed, parseSettings, seedSchema, solverVersion } from '../solvers/solve';
import { problemRequestSchema } from './problem-request';
import { resolveProblem } from './resolve';
import { requireRunJob, runsById } from './runs';

export const solvingShape = {
  algorithm: withDefault(z.enum(ALGORITHMS), 'EXACT'),
  settings: z.unknown().optional(),
  seed: optional(seedSchema),
  label: optional(nameSchema),
};

const optimizeSchema = z.strictObject({ problem: problemRequestSchema, ...solvingShape });

/** Pins the problem and queues its run. Bad input stores nothing. */
export async function submitRun(db: Db, queue: JobStarter, input: unknown): Promise<Job> {
  const { problem: request, algorithm, label, ...given } = parseInput(optimizeSchema, input, 'input');
  const settings = parseSettings(algorithm, given.settings, 'input.settings');
  const { bridge, costTable, transitionModel, pinned, ...notes } = await resolveProblem(db, request, 'input.problem');
  return transact(db, async (tx) => {
    const versionIds = [costTable.id, transitionModel.id];
    const job = await queue.add(tx, { kind: 'RUN', label, versionIds, ...notes });
    await tx.run.create({
      data: {
        id: job.id,
        bridgeId: bridge.id,
        costTableId: costTable.id,
        transitionModelId: transitionModel.id,
        request: toJson(request),
        pinned: toJson(pinned),
        algorithm,
        settings: toJson(settings),
        seed: given.seed ?? drawSeed(),
        solverVersion: solverVersion(algorithm),
      },
      select: { id: true },
    });
    return job;
  });
}

/** The same request again, on the latest version of each input and the bridge as it is today. */
export async function resubmitRun(db: Db, queue: JobStarter, id: string): Promise<Job> {
  const job = await requireRunJob(db, id);
  const [{ request, pinned, algorithm, settings, seed }] = await runsById(db, [job.id]);
  const problem = {
    ...request,
    startYear: pinned.startYear,
    costTable: { name: request.costTable.name },
    transitionModel: { name: request.transitionModel.name },
  };
  return submitRun(db, queue, { problem, algorithm, settings, seed, label: job.label });
}
