import stringify from 'safe-stable-stringify';
import type { Db } from '../database/client';
import { compareFronts, type FrontComparison } from '../model/comparison';
import { fieldError } from '../model/errors';
import { DEFAULT_SPALLING_CAP } from '../model/plan';
import type { Problem } from '../model/problem';
import { parseInput, withDefault } from '../model/validation';
import { unfinishedReason } from './empty-reason';
import type { PinnedProblem } from './resolve';
import { requireRunJob, runsById, type Run } from './runs';
import { frontsOf, spallingCapSchema, type Solution } from './solutions';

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
    ...(['startYear', 'currency'] as const).filter((key) => a[key] !== b[key]),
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
