import { Decks } from '../../model/decks';
import { describeFront, type DescribedPoint } from '../../model/front-description';
import type { Problem } from '../../model/problem';
import { ProblemSet } from '../../model/problem-set';
import { DeckwiseError } from '../../plumbing/errors';
import { drawSeed, solve, type Solution, type SolveOptions } from '../solve';
import type { Stage } from '../solver';
import { outcomesIn, type Outcome } from './outcomes';

export type { Outcome };

/** The search over all climates takes about as long as this many searches in one. */
const JOINT_SEARCH_SIZE = 2;

export interface SolveAcrossOptions extends SolveOptions {
  /** One for each problem, on any scale; equal if left out. */
  readonly weights?: readonly number[] | null;
}

export interface PointAcross extends DescribedPoint {
  /** One for each problem, or none when there is only one. */
  readonly outcomes: Outcome[];
}

export interface SolutionAcross extends Solution {
  readonly front: PointAcross[];
  /** They sum to 1. */
  readonly weights: number[];
}

/** One front for several climates: the weighted mean NPVC against the worst spalling, within budget in every one. */
export function solveAcross(problems: readonly Problem[], options: SolveAcrossOptions = {}): SolutionAcross {
  const problemSet = new ProblemSet(problems, options.weights);
  const { solution, own } =
    problems.length === 1 ? { solution: solve(problemSet, options), own: [] } : solveInStages(problemSet, options);
  const outcomes = own.map(({ front }, climate) => outcomesIn(problemSet.evaluators[climate], front, solution.front));
  const front = describeFront(problemSet, solution.front).map((point, index) => ({
    ...point,
    outcomes: outcomes.map((inClimate) => inClimate[index]),
  }));
  return { ...solution, front, weights: [...problemSet.weights] };
}

/** Each climate alone comes first: regret needs its own front, and those plans start the search over all. */
function solveInStages(problemSet: ProblemSet, options: SolveOptions): { solution: Solution; own: Solution[] } {
  const { problems } = problemSet;
  const seed = options.seed ?? drawSeed();
  const size = problems.length + JOINT_SEARCH_SIZE;
  const started = performance.now();
  const secondsSpent = (): number => (performance.now() - started) / 1000;
  const runStage = (source: Problem | ProblemSet, from: number, length: number, stage?: Stage): Solution =>
    solve(
      source,
      { ...options, seed, onProgress: (share) => options.onProgress?.((from + share * length) / size) },
      { ...stage, secondsSpent: secondsSpent(), timeShare: length / (size - from) },
    );

  const own = problems.map((problem, climate) => namingClimate(climate, () => runStage(problem, climate, 1)));
  const decks = new Decks(problemSet);
  const knownPlans = [...new Set(own.flatMap(({ front }) => front.map(({ schedule }) => schedule)))]
    .map((schedule) => problemSet.parse(schedule))
    .filter((actions) => decks.canFollow(actions));
  const evaluations = own.reduce((sum, { convergence }) => sum + (convergence.at(-1)?.evaluations ?? 0), 0);
  const evaluationsPerClimate = evaluations / own.length;
  const joint = runStage(problemSet, problems.length, JOINT_SEARCH_SIZE, { knownPlans, evaluationsPerClimate });
  const warnings = [...joint.warnings, ...(joint.algorithm === 'EXACT' ? regretWarnings(own) : [])];
  return { solution: { ...joint, warnings, solveSeconds: secondsSpent() }, own };
}

function namingClimate(climate: number, solveAlone: () => Solution): Solution {
  try {
    return solveAlone();
  } catch (error) {
    if (!(error instanceof DeckwiseError) || error.code === 'BAD_INPUT') throw error;
    throw new DeckwiseError(error.code, `problems[${climate}]: ${error.message}`, error.field);
  }
}

function regretWarnings(own: readonly Solution[]): string[] {
  const unproven = own.flatMap(({ provenOptimal }, climate) => (provenOptimal ? [] : `problems[${climate}]`));
  if (!unproven.length) return [];
  return [`Regret may be understated in ${unproven.join(', ')}: the front of that climate alone is not proven.`];
}
