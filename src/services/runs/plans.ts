import { z } from 'zod';
import { evaluatePlan, type Plan } from '../../core/model/plan';
import { MAX_HORIZON_YEARS } from '../../core/model/problem';
import { parseInput } from '../../core/plumbing/validation';
import type { Db } from '../../database/client';
import type { PinnedFigures, PinnedProblem } from './pin';
import { problemRequestSchema } from './problem-request';
import { loadDeck, resolveProblem } from './resolve';

/** A plan with the figures that it was worked out from. */
export interface PinnedPlan extends Plan {
  readonly pinned: PinnedProblem;
  readonly warnings: readonly string[];
  readonly assumptions: readonly string[];
}

export const scheduleSchema = z.string().min(1).max(MAX_HORIZON_YEARS);

export function planOn({ pinned, warnings, assumptions }: PinnedFigures, schedule: string): PinnedPlan {
  const plan = evaluatePlan(pinned.problem, parseInput(scheduleSchema, schedule, 'schedule'));
  return { ...plan, pinned, warnings, assumptions };
}

/** Scores one schedule on stored data, and stores nothing. */
export async function evaluateRequest(db: Db, problem: unknown, schedule: string): Promise<PinnedPlan> {
  const request = parseInput(problemRequestSchema, problem, 'problem');
  const horizonYears = request.horizonYears ?? parseInput(scheduleSchema, schedule, 'schedule').length;
  const deck = await loadDeck(db, request.bridge, 'problem.bridge');
  return planOn(await resolveProblem(db, deck, { ...request, horizonYears }, 'problem'), schedule);
}
