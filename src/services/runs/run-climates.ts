import type { Db } from '../../database/client';
import type { SolutionOutcome } from '../../database/generated/prisma/client';
import { groupBy } from '../../database/lists';
import type { PinnedProblem } from './pin';

/** One of the futures that a run plans for. */
export interface RunClimate {
  readonly runId: number;
  readonly position: number;
  readonly transitionModelId: number;
  readonly weight: number;
  readonly pinned: PinnedProblem;
}

/** In order. A run of one climate stores none, and has its own. */
export async function climatesOf(db: Db, runIds: readonly number[]): Promise<RunClimate[][]> {
  const rows = await db.$queryRaw<RunClimate[]>`
    SELECT r.id AS "runId", coalesce(c.position, 0) AS position, coalesce(c.weight, 1) AS weight,
      coalesce(c."transitionModelId", r."transitionModelId") AS "transitionModelId", coalesce(c.pinned, r.pinned) AS pinned
    FROM "Run" r LEFT JOIN "RunClimate" c ON c."runId" = r.id WHERE r.id = ANY(${runIds}::int[]) ORDER BY 1, 2`;
  return groupBy(runIds, rows, (row) => row.runId);
}

/** For each run, the outcomes of each solution's position, by climate. */
export async function outcomesOfRuns(db: Db, runIds: readonly number[]): Promise<SolutionOutcome[][][]> {
  const rows = await db.$queryRaw<SolutionOutcome[]>`
    SELECT * FROM "SolutionOutcome" WHERE "runId" = ANY(${runIds}::int[]) ORDER BY "runId", position, climate`;
  return groupBy(runIds, rows, (row) => row.runId).map((outcomes) => {
    const byPosition: SolutionOutcome[][] = [];
    for (const outcome of outcomes) (byPosition[outcome.position] ??= []).push(outcome);
    return byPosition;
  });
}
