import stringify from 'safe-stable-stringify';
import { z } from 'zod';
import { compareFronts, type FrontComparison } from '../../core/model/comparison';
import { DEFAULT_SPALLING_CAP } from '../../core/model/plan';
import type { Problem } from '../../core/model/problem';
import { fieldError } from '../../core/plumbing/errors';
import { parseInput, quote, withDefault } from '../../core/plumbing/validation';
import { parseId, type Db } from '../../database/client';
import { fetchLists } from '../../database/lists';
import { jobsById, type Job } from '../jobs/jobs';
import { unfinishedReason } from './empty-reason';
import type { PinnedProblem } from './pin';
import { requireRunJob, runsById, type Run } from './runs';
import { frontList, frontsOf, spallingCapSchema, type Solution } from './solutions';

export const usualCapSchema = withDefault(spallingCapSchema, DEFAULT_SPALLING_CAP);

export async function requireSolvedRun(db: Db, id: string, field: string): Promise<Run> {
  const job = await requireRunJob(db, id, field);
  const reason = unfinishedReason(job);
  if (reason) throw fieldError(field, `run ${job.id} has no front. ${reason}`, 'CONFLICT');
  return (await runsById(db, [job.id]))[0];
}

function differences(a: PinnedProblem, b: PinnedProblem): string[] {
  const keys = Object.keys({ ...a.problem, ...b.problem }) as (keyof Problem)[];
  return [
    ...keys.filter((key) => stringify(a.problem[key]) !== stringify(b.problem[key])),
    ...(['startYear', 'currency', 'scale'] as const).filter((key) => stringify(a[key]) !== stringify(b[key])),
  ].sort();
}

export interface RunComparison extends FrontComparison<Solution> {
  readonly maxSpalling: number;
  readonly problemDifferences: readonly string[];
}

export async function compareRuns(db: Db, a: string, b: string, cap: unknown): Promise<RunComparison> {
  const maxSpalling = parseInput(usualCapSchema, cap, 'maxSpalling');
  const runs = [await requireSolvedRun(db, a, 'a'), await requireSolvedRun(db, b, 'b')];
  const [frontA, frontB] = await frontsOf(
    db,
    runs.map((run) => run.id),
  );
  return {
    ...compareFronts(frontA, frontB, maxSpalling),
    maxSpalling,
    problemDifferences: differences(runs[0].pinned, runs[1].pinned),
  };
}

export const MAX_COMPARED_RUNS = 200;

export interface CheapestPlan {
  readonly run: Job;
  readonly cheapest: Solution | null;
  readonly extraCost: number | null;
  readonly problemDifferences: readonly string[];
}

/** Each run's cheapest plan under one cap, set against the first run's. */
export async function compareCheapest(db: Db, ids: readonly string[], cap: unknown): Promise<CheapestPlan[]> {
  const maxSpalling = parseInput(usualCapSchema, cap, 'maxSpalling');
  const wanted = parseInput(z.array(z.string()).min(1).max(MAX_COMPARED_RUNS), ids, 'runs').map(
    (id) => parseId(id) ?? 0,
  );
  const [jobs, runs] = [await jobsById(db, wanted), await runsById(db, wanted)];
  const found = await fetchLists<Solution>(
    db,
    frontList({ maxSpalling }, 'CHEAPEST_FIRST', { first: 0 }).query,
    runs.map((run) => run.id),
  );
  const plans = wanted.map((id, index) => {
    const at = runs.findIndex((run) => run.id === id);
    const run = jobs.find((job) => job.id === id);
    if (!run || at < 0)
      throw fieldError(`runs[${index}]`, `there is no run with the id ${quote(ids[index])}`, 'NOT_FOUND');
    return { run, pinned: runs[at].pinned, cheapest: found[at].at(0) ?? null };
  });
  const [first] = plans;
  return plans.map(({ run, pinned, cheapest }) => ({
    run,
    cheapest,
    extraCost:
      cheapest && first.cheapest && pinned.currency === first.pinned.currency
        ? cheapest.npvc - first.cheapest.npvc
        : null,
    problemDifferences: differences(first.pinned, pinned),
  }));
}
