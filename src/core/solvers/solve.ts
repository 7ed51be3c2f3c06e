import { randomInt } from 'node:crypto';
import { z } from 'zod';
import type { Problem } from '../model/problem';
import type { ProblemSet } from '../model/problem-set';
import { fieldError } from '../plumbing/errors';
import { parseInput } from '../plumbing/validation';
import { exactSolver, type ExactSettings } from './exact';
import { mopsoSolver } from './heuristics/mopso';
import { nsga2Solver } from './heuristics/nsga2';
import type { MopsoSettings, Nsga2Settings } from './heuristics/settings';
import { runWarnings } from './run-warnings';
import type { Solver, SolverResult, Stage } from './solver';

export const ALGORITHMS = ['EXACT', 'NSGA2', 'MOPSO'] as const;
export type Algorithm = (typeof ALGORITHMS)[number];
export type SolverSettings = ExactSettings | Nsga2Settings | MopsoSettings;

const SOLVERS: Record<Algorithm, Solver<SolverSettings>> = {
  EXACT: exactSolver,
  NSGA2: nsga2Solver,
  MOPSO: mopsoSolver,
};

/** The largest GraphQL Int and PostgreSQL integer. */
const MAX_SEED = 2 ** 31 - 1;
export const seedSchema = z.int().min(0).max(MAX_SEED);
const algorithmSchema = z.enum(ALGORITHMS);

export function drawSeed(): number {
  return randomInt(MAX_SEED + 1);
}

export function solverVersion(algorithm: Algorithm): number {
  return SOLVERS[algorithm].version;
}

function settingNames(algorithm: Algorithm): string[] {
  return Object.keys(SOLVERS[algorithm].settingsSchema.parse({}));
}

/** Fills in the defaults. A null setting counts as left out, even one of another algorithm. */
export function parseSettings(algorithm: Algorithm, value: unknown, root = 'settings'): SolverSettings {
  const { settingsSchema } = SOLVERS[algorithm];
  const given = value ?? {};
  if (typeof given !== 'object' || Array.isArray(given)) return parseInput(settingsSchema, given, root);
  const own = settingNames(algorithm);
  const entries = Object.entries(given).filter(([name, setting]) => {
    const owners = ALGORITHMS.filter((other) => settingNames(other).includes(name));
    if (own.includes(name) || !owners.length) return true;
    if (setting === null || setting === undefined) return false;
    throw fieldError(
      root ? `${root}.${name}` : name,
      `is a setting of ${owners.join(' and ')}, not of ${algorithm}, which takes ${own.join(', ')}`,
    );
  });
  return parseInput(settingsSchema, Object.fromEntries(entries), root);
}

export interface SolveOptions {
  /** EXACT if left out. */
  readonly algorithm?: Algorithm | null;
  /** Raw, or from `parseSettings`. */
  readonly settings?: unknown;
  /** Drawn at random if left out. */
  readonly seed?: number | null;
  readonly onProgress?: (share: number) => void;
}

export interface Solution extends SolverResult {
  readonly algorithm: Algorithm;
  readonly seed: number;
  /** Wall-clock time of the search. */
  readonly solveSeconds: number;
}

/** The one way in to the solvers. Blocks its thread, and throws as `Solver.solve` does. */
export function solve(problem: Problem | ProblemSet, options: SolveOptions = {}, stage: Stage = {}): Solution {
  const algorithm = parseInput(algorithmSchema, options.algorithm ?? 'EXACT', 'algorithm');
  const settings = parseSettings(algorithm, options.settings);
  const seed = parseInput(seedSchema, options.seed ?? drawSeed(), 'seed');
  const started = performance.now();
  const result = SOLVERS[algorithm].solve(problem, settings, {
    ...stage,
    seed,
    onProgress: options.onProgress ?? (() => {}),
  });
  const solveSeconds = (performance.now() - started) / 1000;
  const warnings = [...result.warnings, ...runWarnings(problem, result, algorithm === 'EXACT')];
  return { ...result, warnings, algorithm, seed, solveSeconds };
}
