import { z } from 'zod';
import { nameSchema, optional, parseInput } from '../../core/plumbing/validation';
import { sensitivitySchema, type SensitivitySettings } from '../../core/solvers/sensitivity/factors';
import type { Db } from '../../database/client';
import { addJobWithDetails, requestOf, storeResult } from '../jobs/details';
import { inputsOf, type Job } from '../jobs/jobs';
import type { JobStarter } from '../jobs/queue';
import type { JobHandler } from '../jobs/runner';
import { climatesOf, type RunClimate } from '../runs/run-climates';
import { requireRunJob } from '../runs/runs';

const inputSchema = sensitivitySchema.extend({ run: z.string(), label: optional(nameSchema) });

const RANGES =
  'The ranges over which inputs are varied are chosen, not estimated; they say nothing of how likely a change is.';

/** It has its own copy of the run's figures, so it outlives the run. */
export interface SensitivityRequest {
  readonly runId: number;
  readonly climates: readonly RunClimate[];
  readonly settings: SensitivitySettings;
}

export async function submitSensitivity(db: Db, queue: JobStarter, input: unknown): Promise<Job> {
  const { run, label, ...settings } = parseInput(inputSchema, input, 'input');
  const { id: runId, warnings, assumptions } = await requireRunJob(db, run, 'input.run');
  const [[climates], [versionIds]] = [await climatesOf(db, [runId]), await inputsOf(db, [runId])];
  const request: SensitivityRequest = { runId, climates, settings };
  return addJobWithDetails(
    db,
    queue,
    { kind: 'SENSITIVITY', label, versionIds, warnings, assumptions: [...assumptions, RANGES] },
    request,
  );
}

export const executeSensitivity: JobHandler = async (job, { db, compute }) => {
  const { climates, settings } = await requestOf<SensitivityRequest>(db, job);
  const problems = climates.map(({ pinned }) => pinned.problem);
  const { warnings, ...result } = await compute('sensitivity', {
    problems,
    weights: climates.map(({ weight }) => weight),
    startYear: climates[0].pinned.startYear,
    settings,
  });
  return { warnings, store: (tx) => storeResult(tx, job, result) };
};
