import type { z } from 'zod';
import { Evaluator } from '../../../core/model/evaluator';
import { evaluatePlan } from '../../../core/model/plan';
import { Prisma, type Db } from '../../../database/client';
import { runCondition, runFilterSchema, runsById, type Run } from '../../runs/runs';
import { frontCondition, frontFilterSchema } from '../../runs/solutions';
import { idsSchema, jobOwners } from './job-tables';
import { viewRows, viewTable, type Owners, type Table, type TableRow, type ViewQuery } from './table';

const runFilters = { run: idsSchema.describe("A run's id; repeat it for several."), ...runFilterSchema.shape };
export const solutionFilters = { ...runFilters, ...frontFilterSchema.shape };

type SolutionFilter = z.output<z.ZodObject<typeof solutionFilters>>;

const runOwners = (filter: z.output<z.ZodObject<typeof runFilters>>): Owners =>
  jobOwners(filter.run, runCondition(filter));

export const solutionQuery = (filter: SolutionFilter): ViewQuery => ({
  owners: runOwners(filter),
  ownersPerChunk: 10,
  key: ['runId', 'position'],
  where: frontCondition(filter),
});

export const runs = viewTable(runFilters, (filter) => ({
  owners: runOwners(filter),
  ownersPerChunk: 200,
  key: ['runId'],
}));
export const solutions = viewTable(solutionFilters, solutionQuery);

/** The filters are on the solution, not on its figures in one climate. */
export const solutionOutcomes = viewTable(solutionFilters, (filter) => ({
  owners: runOwners(filter),
  ownersPerChunk: 10,
  key: ['runId', 'position', 'climate'],
  where: Prisma.sql`EXISTS (
    SELECT 1 FROM (SELECT s."runId", s.position) outcome JOIN "Solution" s USING ("runId", position)
    WHERE ${frontCondition(filter)})`,
}));

function yearsOfSolution(solution: TableRow, { pinned }: Run, evaluator: Evaluator): TableRow[] {
  const { solutionId, runId, bridgeKey, position, currency } = solution;
  return evaluatePlan(evaluator, String(solution.schedule)).years.map((planYear) => {
    const { year, action, stateProbabilities, expectedState, cost, discountedCost, userCost, co2eKg } = planYear;
    const [sound, corroding, cracked, spalled] = stateProbabilities;
    const calendarYear = pinned.startYear + year;
    const date = `${calendarYear}-01-01`;
    return {
      solutionId,
      runId,
      bridgeKey,
      position,
      year,
      calendarYear,
      date,
      action,
      sound,
      corroding,
      cracked,
      spalled,
      expectedState,
      cost,
      discountedCost,
      userCost,
      co2eKg,
      currency,
    };
  });
}

const PLAN_YEAR_CHUNK = 1000;

/** From the evaluator, which is far quicker than the view's SQL. */
async function* planYearRows(db: Db, filter: SolutionFilter): AsyncGenerator<TableRow[]> {
  for await (const points of viewRows(db, 'solutions', solutionQuery(filter))) {
    const found = await runsById(db, [...new Set(points.map(({ runId }) => Number(runId)))]);
    for (const run of found.sort((a, b) => a.id - b.id)) {
      const evaluator = new Evaluator(run.pinned.problem);
      const rows: TableRow[] = [];
      for (const solution of points) {
        if (solution.runId === run.id) rows.push(...yearsOfSolution(solution, run, evaluator));
        if (rows.length >= PLAN_YEAR_CHUNK) yield rows.splice(0);
      }
      yield rows;
    }
  }
}

export const planYears: Table<typeof solutionFilters> = { filters: solutionFilters, rows: planYearRows };
