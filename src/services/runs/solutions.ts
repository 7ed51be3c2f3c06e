import { z } from 'zod';
import { BUDGET_MARGIN } from '../../core/model/constraints';
import { optional } from '../../core/plumbing/validation';
import { parseId, Prisma, type Db } from '../../database/client';
import type { Solution } from '../../database/generated/prisma/client';
import { allOf, bound, given, groupBy, type PagedList } from '../../database/lists';
import { FRONT_PAGE, numberKey, Pager, type PageArgs } from '../../database/paging';

export type { Solution };

/** With letters, since a spreadsheet would read 7-12 as a date. */
export const solutionId = ({ runId, position }: Pick<Solution, 'runId' | 'position'>): string =>
  `r${runId}p${position}`;

export async function findSolution(db: Db, id: string): Promise<Solution | null> {
  const [, run = '', position] = /^r(\d+)p(0|[1-9]\d{0,8})$/.exec(id) ?? [];
  const runId = parseId(run);
  if (runId === null) return null;
  return db.solution.findUnique({ where: { runId_position: { runId, position: Number(position) } } });
}

const AS_SHARE = 'spalling is a share from 0 to 1, so write 30 % as 0.3';
export const spallingCapSchema = z.number().min(0, AS_SHARE).max(1, AS_SHARE);

export const frontFilterSchema = z.object({
  maxNpvc: optional(z.number()).describe('The most NPVC, in year-0 money.'),
  maxSpalling: optional(spallingCapSchema).describe('The most spalling, as a share from 0 to 1.'),
  maxAnnualCost: optional(z.number().min(0)).describe(
    'The most in any year, in year-0 money. Optimizing with annualBudget finds plans that this filter cannot.',
  ),
  region: optional(z.enum(['STEEP', 'KNEE', 'FLAT'])).describe('Only this part of the front.'),
  isKnee: optional(z.boolean()).describe('Only the knee, or all but the knee.'),
});

export type FrontFilter = z.output<typeof frontFilterSchema>;

/** The condition on the solution `s`. Every cap is inclusive. */
export function frontCondition(filter: FrontFilter): Prisma.Sql {
  return allOf(
    bound('s.npvc', '<=', filter.maxNpvc),
    bound('s.spalling', '<=', filter.maxSpalling),
    // With the margin of a yearly budget, so that a cap of exactly one replacement keeps it.
    bound('s."peakAnnualCost"', '<=', filter.maxAnnualCost && filter.maxAnnualCost * BUDGET_MARGIN),
    given(filter.region, (region) => Prisma.sql`s.region::text = ${region}`),
    given(filter.isKnee, (isKnee) => Prisma.sql`s."isKnee" = ${isKnee}`),
  );
}

/** Each order is ascending in a figure, then by position. */
const ORDERS = {
  CHEAPEST_FIRST: { sql: 's.position', of: (solution: Solution) => solution.position },
  SAFEST_FIRST: { sql: '-s.position', of: (solution: Solution) => -solution.position },
  LOWEST_PEAK_FIRST: { sql: 's."peakAnnualCost"', of: (solution: Solution) => solution.peakAnnualCost },
  LOWEST_MARGINAL_COST_FIRST: {
    sql: 'coalesce(s."marginalCost", 0)',
    of: (solution: Solution) => solution.marginalCost ?? 0,
  },
};

export type FrontOrder = keyof typeof ORDERS;

/** The front of a parent run. */
export function frontList(filter: FrontFilter, order: FrontOrder, args: PageArgs): PagedList<Solution> {
  const pager = new Pager(order, z.tuple([z.number(), numberKey]), args, FRONT_PAGE);
  const figure = Prisma.raw(ORDERS[order].sql);
  return {
    query: {
      select: Prisma.sql`s.*`,
      from: Prisma.sql`"Solution" s`,
      where: allOf(Prisma.sql`s."runId" = parent.id`, frontCondition(filter)),
      after: allOf(
        given(pager.after, ([value, at]) => Prisma.sql`(${figure}, s.position) > (${String(value)}::float8, ${at})`),
      ),
      orderBy: Prisma.sql`${figure}, s.position`,
      take: pager.take,
    },
    toPage: (rows) => pager.toPage(rows, (solution) => [ORDERS[order].of(solution), solution.position]),
  };
}

/** Whole fronts, cheapest first, in the order of the ids. */
export async function frontsOf(db: Db, runIds: readonly number[]): Promise<Solution[][]> {
  const rows = await db.$queryRaw<Solution[]>`
    SELECT * FROM "Solution" WHERE "runId" = ANY(${runIds}::int[]) ORDER BY "runId", position`;
  return groupBy(runIds, rows, (row) => row.runId);
}
