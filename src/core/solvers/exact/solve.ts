import { formatSchedule } from '../../model/actions';
import { hypervolumeRatio } from '../../model/comparison';
import { infeasible } from '../../model/constraints';
import { cheapestUnder, paretoFront, type Objectives } from '../../model/front';
import type { Problem } from '../../model/problem';
import { ProblemSet } from '../../model/problem-set';
import { DeckwiseError } from '../../plumbing/errors';
import type { SolveContext, SolverResult } from '../solver';
import { gapOf } from './bands';
import { fitsGraph, inPaperOrder } from './fast-path';
import { explainInfeasibility } from './infeasibility';
import { jointEffort, jointWorkLimit } from './joint/effort';
import { npvcPricing } from './pricing';
import { defaultEffort, Proof, type ProofControl } from './proof';
import { treatmentEffort } from './treatments/effort';

export const DEFAULT_TIME_LIMIT_SECONDS = 60;
/** While no feasible plan is known there is nothing to return, so a shorter limit is raised to this. */
const MIN_SECONDS_WITHOUT_A_PLAN = 2;

/** Tests replace these, to stop the search at a chosen point or to make it work for its proof. */
export interface SearchEnvironment {
  readonly nowSeconds: () => number;
  readonly effort: ProofControl['effort'];
  /** The steps after which a search over several climates settles for the plans that it has. */
  readonly maxWork: number;
}

/** Where each pass starts; most proofs end in the fourth. Each later one takes half of what is left. */
const PASS_STARTS = [0, 0.08, 0.25, 0.65];

function progressAt(pass: number, share: number): number {
  const start = (index: number): number => PASS_STARTS[index] ?? 1 - 0.1 * 0.5 ** (index - PASS_STARTS.length);
  return Math.min(start(pass) + share * (start(pass + 1) - start(pass)), start(pass + 1));
}

export function solveExactly(
  source: Problem | ProblemSet,
  timeLimitSeconds: number,
  { onProgress, knownPlans, evaluationsPerClimate, secondsSpent = 0, timeShare = 1 }: Omit<SolveContext, 'seed'>,
  environment: Partial<SearchEnvironment> = {},
): SolverResult {
  const given = ProblemSet.of(source);
  const problemSet = inPaperOrder(given);
  const graphEffort = problemSet.problems.length === 1 ? defaultEffort : jointEffort;
  // Whoever allows more time than usual wants the proof, so the work allowed grows with it.
  const patience = Math.max(1, timeLimitSeconds / DEFAULT_TIME_LIMIT_SECONDS);
  const {
    nowSeconds = () => performance.now() / 1000,
    effort = problemSet.problems.every(fitsGraph) ? graphEffort : treatmentEffort,
    maxWork = patience * jointWorkLimit(problemSet, evaluationsPerClimate),
  } = environment;
  const startSeconds = nowSeconds();
  const ownSeconds = (timeLimitSeconds - secondsSpent) * timeShare;
  const secondsWithoutAPlan = Math.max(timeLimitSeconds, MIN_SECONDS_WITHOUT_A_PLAN) - secondsSpent;
  const known = knownPlans?.map((actions) => problemSet.parse(formatSchedule(actions, given.letters)));
  const proof = new Proof(problemSet, npvcPricing, known);
  const { space } = proof;
  const isSpent = (): boolean => proof.hasPlan && (space.work ?? 0) >= maxWork;
  let timedOut = false;
  const shouldStop = (): boolean => {
    const limit = proof.hasPlan ? ownSeconds : Math.max(secondsWithoutAPlan, MIN_SECONDS_WITHOUT_A_PLAN * timeShare);
    return isSpent() || (timedOut = nowSeconds() - startSeconds >= limit);
  };
  const passes: { evaluations: number; front: Objectives[] }[] = [];
  const onAdvance = (pass: number, share: number): void => {
    onProgress(progressAt(pass, share));
    if (share === 1) passes.push({ evaluations: space.evaluations, front: paretoFront(proof.incumbents.points()) });
  };
  proof.run({ effort, shouldStop, onAdvance });

  const provenOptimal = proof.openBands.length === 0;
  const limit = timedOut ? `its time limit of ${timeLimitSeconds} s` : 'its memory limit';
  if (!proof.hasPlan) {
    if (provenOptimal) throw infeasible(explainInfeasibility(problemSet, { effort, shouldStop }));
    const advice = timedOut ? 'Raise timeLimitSeconds or the budget.' : 'Raise the budget or shorten the horizon.';
    const message = `EXACT reached ${limit} before it found a schedule within ${problemSet.calendar.treatments ? 'the rules' : 'budget'} or showed that there is none.`;
    throw new DeckwiseError('NO_PLAN_FOUND', `${message} ${advice}`);
  }

  const front = paretoFront(
    proof.incumbents.plans.items.map((schedule) => {
      const { npvc, spalling } = given.score(given.parse(schedule));
      return { npvc, spalling, schedule };
    }),
  );
  passes[Math.max(passes.length - 1, 0)] = { evaluations: space.evaluations, front };
  const convergence = passes.map((pass, index) => ({
    step: index + 1,
    evaluations: pass.evaluations,
    frontSize: pass.front.length,
    hypervolumeRatio: hypervolumeRatio(pass.front, front),
  }));
  onProgress(1);
  if (provenOptimal) return { front, provenOptimal, convergence, warnings: [] };

  const safest = front[front.length - 1];
  const gap = gapOf(proof.openBands, safest.spalling, (cap) => (cheapestUnder(front, cap) ?? safest).npvc);
  const reached = isSpent()
    ? `its work limit for several climates; a timeLimitSeconds above ${Math.max(timeLimitSeconds, DEFAULT_TIME_LIMIT_SECONDS)} raises it`
    : limit;
  return { front, provenOptimal, gap, convergence, warnings: [`EXACT reached ${reached}.`] };
}
