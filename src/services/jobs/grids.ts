import { Prisma, type Db } from '../../database/client';
import type { PagedList } from '../../database/lists';
import type { PageArgs } from '../../database/paging';
import { announce } from './events';
import { jobList, type Job } from './jobs';

// A grid does no work of its own. It is RUNNING, with no heartbeat, for as long as any job under it is unfinished.

/** The condition that the job `j` was started by `parent`, or by a job that `parent` started. */
export const isUnder = (parent: Prisma.Sql): Prisma.Sql =>
  Prisma.sql`j."parentId" = ANY(ARRAY(SELECT id FROM "Job" WHERE "parentId" = ${parent} AND kind <> 'RUN') || ${parent})`;

/** Under a parent grid. */
export const jobsUnder = (args: PageArgs): PagedList<Job> => jobList(args, args, isUnder(Prisma.sql`parent.id`));

/** Brings every grid up to date with its jobs. Any process may do this at any time, so a crash only delays it. */
export async function settleGrids(db: Db): Promise<void> {
  const changed = await db.$queryRaw<{ id: number }[]>`
    UPDATE "Job" grid SET
      progress = tally.progress,
      status = CASE WHEN tally.open > 0 THEN grid.status ELSE 'SUCCEEDED' END,
      "finishedAt" = CASE WHEN tally.open = 0 THEN now() END,
      warnings = CASE WHEN tally.open = 0 AND tally.lost > 0
        THEN grid.warnings || ('Jobs of the grid that failed or were cancelled: ' || tally.lost || '.') ELSE grid.warnings END
    FROM (
      SELECT g.id, open, lost, CASE open WHEN 0 THEN 1 ELSE (total - open) / (s.request->>'jobCount')::float8 END AS progress
      FROM "Job" g JOIN "Study" s USING (id), LATERAL (
        SELECT count(*) AS total, count(*) FILTER (WHERE j.status IN ('QUEUED', 'RUNNING')) AS open,
          count(*) FILTER (WHERE j.status IN ('FAILED', 'CANCELLED')) AS lost
        FROM "Job" j WHERE ${isUnder(Prisma.sql`g.id`)}
      ) counts
      WHERE g.kind = 'GRID' AND g.status = 'RUNNING'
    ) tally
    WHERE grid.id = tally.id AND grid.status = 'RUNNING' AND (tally.progress > grid.progress OR tally.open = 0)
    RETURNING grid.id`;
  for (const { id } of changed) await announce(db, 'changed', id);
}
