import { toJson, type Db } from '../database/client';
import type { JobHandler } from '../jobs/runner';
import type { DescribedPoint } from '../model/front-description';
import { solverVersion } from '../solvers/solve';
import { runsById } from './runs';

/** One statement for the whole front: JSON carries doubles exactly, and is far quicker than a parameter for each. */
async function storeFront(tx: Db, runId: number, front: readonly DescribedPoint[]): Promise<void> {
  const rows = front.map((point, position) => ({ ...point, runId, position }));
  await tx.$executeRaw`
    INSERT INTO "Solution" SELECT * FROM json_populate_recordset(NULL::"Solution", ${JSON.stringify(rows)}::text::json)`;
}

export const executeRun: JobHandler = async (job, { db, compute }) => {
  const [{ pinned, algorithm, settings, seed }] = await runsById(db, [job.id]);
  const result = await compute('solve', { problem: pinned.problem, options: { algorithm, settings, seed } });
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
