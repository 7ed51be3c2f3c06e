import type { PointAcross } from '../../core/solvers/across';
import { solverVersion } from '../../core/solvers/solve';
import { insertRows, toJson, type Db } from '../../database/client';
import { versionsById } from '../datasets/versions';
import type { JobHandler } from '../jobs/runner';
import { climatesOf } from './run-climates';
import { runsById } from './runs';

async function storeFront(tx: Db, runId: number, front: readonly PointAcross[]): Promise<void> {
  const solutions = front.map((point, position) => ({ ...point, runId, position }));
  const outcomes = solutions.flatMap(({ position, outcomes }) =>
    outcomes.map((outcome, climate) => ({ ...outcome, runId, position, climate })),
  );
  await insertRows(tx, 'Solution', solutions);
  await insertRows(tx, 'SolutionOutcome', outcomes);
}

export const executeRun: JobHandler = async (job, { db, compute }) => {
  const [{ algorithm, settings, seed }] = await runsById(db, [job.id]);
  const [climates] = await climatesOf(db, [job.id]);
  const problems = climates.map(({ pinned }) => pinned.problem);
  const ids = climates.map((climate) => climate.transitionModelId);
  const models = new Map((await versionsById(db, ids)).map(({ id, name, version }) => [id, `${name} v${version}`]));
  const result = await compute('solve', {
    problems,
    names: ids.map((id) => `the model ${models.get(id)}`),
    weights: climates.map(({ weight }) => weight),
    algorithm,
    settings,
    seed,
  });
  return {
    warnings: result.warnings,
    async store(tx) {
      await tx.run.update({
        where: { id: job.id },
        data: {
          // A run that waited through an upgrade was solved by this version, not by the one that queued it.
          solverVersion: solverVersion(algorithm),
          provenOptimal: result.provenOptimal,
          gap: result.gap && toJson(result.gap),
          solveSeconds: result.solveSeconds,
          convergence: toJson(result.convergence),
        },
        select: { id: true },
      });
      await storeFront(tx, job.id, result.front);
    },
  };
};
