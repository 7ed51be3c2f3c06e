import type { z } from 'zod';
import type { FrontPoint } from '../model/front';
import type { Problem } from '../model/problem';
import type { ProblemSet } from '../model/problem-set';

/** What a search knows when it is one of several in a run over several climates. */
export interface Stage {
  /** Feasible schedules, as action codes, that the front must match or beat. */
  readonly knownPlans?: readonly Uint8Array[];
  /** How hard the climates were to solve one by one. */
  readonly evaluationsPerClimate?: number;
  /** Of a time limit, this much is gone, and this search may take `timeShare` of the rest. */
  readonly secondsSpent?: number;
  readonly timeShare?: number;
}

export interface SolveContext extends Stage {
  /** A whole number from 0 to 2³¹ − 1. Equal problems, settings and seeds give equal fronts. */
  readonly seed: number;
  /** Hears the share of the work done, 0 to 1 and never falling. It is cheap, and may be called often. */
  readonly onProgress: (share: number) => void;
}

/** The state of the search after one step (a generation, or a pass of EXACT). */
export interface ConvergenceStep {
  readonly step: number;
  /** Schedules scored (or partial plans examined) so far. */
  readonly evaluations: number;
  readonly frontSize: number;
  /** Of the front at this step, over that of the final front. */
  readonly hypervolumeRatio: number;
}

/** What an unproven front may have missed. Both figures are true bounds, not estimates. */
export interface OptimalityGap {
  /** Under any spalling cap that the returned front meets, no schedule is cheaper than it by more than this. */
  readonly maxNpvcSaving: number;
  /** No feasible schedule has less spalling than this. */
  readonly minSpalling: number;
}

export interface SolverResult {
  /** Never empty; feasible, scored by the Evaluator, and in the order and tolerances of `paretoFront`. */
  readonly front: readonly FrontPoint[];
  /** True only when the front is proven complete and optimal. */
  readonly provenOptimal: boolean;
  /** Only from a solver that has bounds and did not finish its proof. */
  readonly gap?: OptimalityGap;
  readonly convergence: readonly ConvergenceStep[];
  readonly warnings: readonly string[];
}

/**
 * Solvers are synchronous and pure; a caller cancels one by ending its thread.
 * `solve` throws INFEASIBLE when it shows that no schedule meets the constraints, naming the year and the constraint,
 * and NO_PLAN_FOUND when it only failed to find one.
 */
export interface Solver<Settings> {
  /** Raised whenever equal inputs may give another front. Runs store it. */
  readonly version: number;
  /** Strict; fills in every default (also for null), and accepts its own output. */
  readonly settingsSchema: z.ZodType<Settings>;
  solve(problem: Problem | ProblemSet, settings: Settings, context: SolveContext): SolverResult;
}
