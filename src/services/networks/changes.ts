import { cached } from '../../core/plumbing/cached';
import type { Db } from '../../database/client';
import type { Project } from './programme';

export type ChangeKind = 'MOVED' | 'CHANGED' | 'ADDED' | 'DROPPED';

export interface ProjectChange {
  readonly kind: ChangeKind;
  readonly bridgeId: number;
  readonly before?: Project;
  readonly after?: Project;
  readonly costChange: number;
}

/** A plan, and the calendar years that it budgets for. `endYear` is the first that it does not. */
export interface Span {
  readonly id: number;
  readonly startYear: number;
  readonly endYear: number;
}

/** The projects that only one of two plans has, as that treatment in that year. */
function unshared(db: Db, a: Span, b: Span) {
  return db.$queryRaw<(Project & { key: string })[]>`
    WITH listed AS MATERIALIZED (
      SELECT p.*, d."bridgeId", d.rating, d."ratingYear",
        p.year + CASE WHEN p."jobId" = ${a.id} THEN ${a.startYear}::int ELSE ${b.startYear}::int END AS "calendarYear"
      FROM "NetworkProject" p JOIN "NetworkDeck" d USING ("jobId", position) WHERE p."jobId" IN (${a.id}, ${b.id})
    ), tallied AS (
      SELECT *, bool_or("jobId" = ${a.id}) OVER same AND bool_or("jobId" = ${b.id}) OVER same AS shared
      FROM listed WINDOW same AS (PARTITION BY "bridgeId", "calendarYear", lower(treatment))
    )
    SELECT t.*, b.key FROM tallied t JOIN "Bridge" b ON b.id = t."bridgeId" WHERE NOT shared ORDER BY year`;
}

/** On one deck: like treatments are paired first, as moved, then the nearest in time, as changed. */
function pair(before: Project[], after: Project[]): Omit<ProjectChange, 'bridgeId' | 'costChange'>[] {
  const pairs: ReturnType<typeof pair> = [];
  const take = (kind: ChangeKind, suits: (one: Project, other: Project) => boolean): void => {
    const near = before
      .flatMap((one) => after.filter((other) => suits(one, other)).map((other) => ({ one, other })))
      .sort(
        (x, y) =>
          Math.abs(x.one.calendarYear - x.other.calendarYear) - Math.abs(y.one.calendarYear - y.other.calendarYear),
      );
    for (const { one, other } of near) {
      if (!before.includes(one) || !after.includes(other)) continue;
      pairs.push({
        kind,
        before: before.splice(before.indexOf(one), 1)[0],
        after: after.splice(after.indexOf(other), 1)[0],
      });
    }
  };
  take('MOVED', (one, other) => one.treatment.toLowerCase() === other.treatment.toLowerCase());
  take('CHANGED', () => true);
  return [
    ...pairs,
    ...before.map((one) => ({ kind: 'DROPPED' as const, before: one })),
    ...after.map((one) => ({ kind: 'ADDED' as const, after: one })),
  ];
}

/** By the bridge's key, and then by year. */
export async function changesBetween(db: Db, a: Span, b: Span): Promise<ProjectChange[]> {
  const byKey = new Map<string, [Project[], Project[]]>();
  for (const project of await unshared(db, a, b))
    cached(byKey, project.key, (): [Project[], Project[]] => [[], []])[project.jobId === a.id ? 0 : 1].push(project);
  const covers = ({ startYear, endYear }: Span, project?: Project): boolean =>
    !!project && project.calendarYear >= startYear && project.calendarYear < endYear;
  const yearOf = ({ before, after }: Partial<ProjectChange>): number => (before ?? after)?.calendarYear ?? 0;
  return [...byKey]
    .sort(([x], [y]) => (x < y ? -1 : 1))
    .flatMap(([, [before, after]]) => {
      const { bridgeId } = before[0] ?? after[0];
      return pair(before, after)
        .filter((change) => covers(b, change.before) || covers(a, change.after))
        .map((change) => ({ ...change, bridgeId, costChange: (change.after?.cost ?? 0) - (change.before?.cost ?? 0) }))
        .sort((x, y) => yearOf(x) - yearOf(y));
    });
}
