import { toJson, type Db } from '../database/client';
import type { JobHandler } from '../jobs/runner';
import type { PointAcross } from '../solvers/climates';
import { climatesOf } from './climates';
import { solverVersion } from '../solvers/solve';
import { runsById } from './runs';

/** One statement for the whole front: JSON carries doubles exactly, and is far quicker than a parameter for each. */
async function storeFront(tx: Db, runId: number, front: readonly PointAcross[]): Promise<void> {
  const rows = front.map(({ outcomes: _outcomes, ...point }, position) => ({ ...point, runId, position }));
  await tx.$executeRaw`
    INSERT INTO "Solution" SELECT * FROM json_populate_recordset(NULL::"Solution", ${JSON.stringify(rows)}::text::json)`;
  const outcomes = front.flatMap((point, position) =>
    point.outcomes.map((outcome, climate) => ({ ...outcome, runId, position, climate })),
  );
  if (!outcomes.length) return;
  await tx.$executeRaw`
    INSERT INTO "SolutionOutcome"
    SELECT * FROM json_populate_recordset(NULL::"SolutionOutcome", ${JSON.stringify(outcomes)}::text::json)`;
}

export const executeRun: JobHandler = async (job, { db, compute }) => {
  const [{ algorithm, settings, seed }] = await runsById(db, [job.id]);
  const [climates] = await climatesOf(db, [job.id]);
  const problems = climates.map(({ pinned }) => pinned.problem);
  const result = await compute('solve', {
    problems,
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
