import { z } from 'zod';
import { withDefault } from '../../plumbing/validation';
import type { Solver } from '../solver';
import { DEFAULT_TIME_LIMIT_SECONDS, solveExactly } from './solve';

export const exactSettingsSchema = z.strictObject({
  timeLimitSeconds: withDefault(z.number().positive().max(3600), DEFAULT_TIME_LIMIT_SECONDS),
});

export type ExactSettings = z.output<typeof exactSettingsSchema>;

/** The whole Pareto front, with proof; docs/exact-solver.md gives the argument. It draws no random numbers. */
export const exactSolver: Solver<ExactSettings> = {
  version: 1,
  settingsSchema: exactSettingsSchema,
  solve: (problem, { timeLimitSeconds }, context) => solveExactly(problem, timeLimitSeconds, context),
};
