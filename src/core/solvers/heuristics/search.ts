import { formatSchedule } from '../../model/actions';
import { hypervolumeRatio } from '../../model/comparison';
import type { Objectives } from '../../model/front';
import { evaluatePlan } from '../../model/plan';
import type { Problem } from '../../model/problem';
import { ProblemSet } from '../../model/problem-set';
import { DeckwiseError } from '../../plumbing/errors';
import { Random } from '../../plumbing/random';
import type { SolveContext, SolverResult } from '../solver';
import { Archive } from './archive';
import { Candidate } from './candidate';
import { findFeasibleSchedule } from './feasibility';
import { Repairer } from './repair';
import type { SearchSettings } from './settings';
import { Variation } from './variation';

/** A longer run records every few generations, so that its history stays small enough to store. */
const MAX_RECORDED_GENERATIONS = 300;

/** What NSGA-II and MOPSO share in one run: the start, repair and scoring, the archive and the history. */
export class Search {
  readonly horizonYears: number;
  readonly actionCount: number;
  readonly random: Random;
  readonly variation: Variation;
  readonly archive = new Archive();
  private readonly repairer: Repairer;
  private readonly feasibleSchedule: Uint8Array | null;
  private readonly history: { step: number; evaluations: number; front: readonly Objectives[] }[] = [];
  /** The schedule least over budget, to explain a search that finds none within it. */
  private readonly nearestMiss: Candidate;
  private evaluations = 0;

  constructor(
    source: Problem | ProblemSet,
    private readonly settings: SearchSettings,
    private readonly context: SolveContext,
  ) {
    const problemSet = ProblemSet.of(source);
    const problem = problemSet.calendar;
    this.horizonYears = problem.horizonYears;
    this.actionCount = problemSet.letters.length;
    this.random = new Random(context.seed);
    this.repairer = new Repairer(problemSet);
    this.variation = new Variation(
      this.random,
      this.repairer.openYears,
      problem.minYearsBetweenActions ?? 1,
      this.actionCount,
    );
    this.nearestMiss = new Candidate(problem.horizonYears);
    this.nearestMiss.overspend = Infinity;
    this.feasibleSchedule = findFeasibleSchedule(this.repairer);
  }

  /** Gives the first generation its schedules and scores. */
  populate(candidates: readonly Candidate[]): void {
    const tuned = this.settings.preset === 'TUNED';
    candidates.forEach((candidate, index) => {
      if (!tuned) this.variation.fillUniformly(candidate.actions);
      else if (index === 0 && this.feasibleSchedule) candidate.actions.set(this.feasibleSchedule);
      else this.variation.fillWithCycles(candidate.actions);
      this.score(candidate);
    });
  }

  /** Repairs and scores the candidate, and offers it to the archive. No other place in a search scores a schedule. */
  score(candidate: Candidate): void {
    this.evaluations++;
    candidate.overspend = this.repairer.repair(candidate.actions);
    const { npvc, spalling } = this.repairer.problemSet.score(candidate.actions);
    candidate.npvc = npvc;
    candidate.spalling = spalling;
    if (candidate.overspend === 0) this.archive.offer(candidate);
    else if (candidate.overspend < this.nearestMiss.overspend) this.nearestMiss.copy(candidate);
  }

  /** Calls `advance` once for each generation after the first population, which is step 0. */
  run(advance: () => void): SolverResult {
    const { generations } = this.settings;
    const stride = Math.ceil(generations / MAX_RECORDED_GENERATIONS);
    for (let step = 0; step < generations; step++) {
      if (step % stride === 0) this.record(step);
      advance();
      this.context.onProgress((step + 1) / generations);
    }
    // Offered last, so that they do not draw the whole search towards themselves.
    for (const actions of this.context.knownPlans ?? []) this.offer(actions);
    if (!this.archive.members.length) this.fallBack();
    this.record(generations);
    return this.result();
  }

  private record(step: number): void {
    this.history.push({ step, evaluations: this.evaluations, front: this.archive.members.slice() });
  }

  private fallBack(): void {
    if (!this.feasibleSchedule) {
      const { problemSet } = this.repairer;
      const schedule = formatSchedule(this.nearestMiss.actions, problemSet.letters);
      const [{ constraint, year, message }] = problemSet.evaluators
        .flatMap((evaluator, at) =>
          evaluatePlan(evaluator, schedule).violations.map((one) => problemSet.locate(at, one)),
        )
        .sort((a, b) => a.year - b.year);
      throw new DeckwiseError(
        'NO_PLAN_FOUND',
        `None of the ${this.evaluations} schedules tried meets ${constraint}, though one may exist. ` +
          `The nearest fails in plan year ${year}: ${message}. ` +
          'Use the EXACT algorithm, allow more generations, or raise the budget.',
        constraint,
      );
    }
    this.offer(this.feasibleSchedule);
  }

  private offer(actions: Uint8Array): void {
    const candidate = new Candidate(this.horizonYears);
    candidate.actions.set(actions);
    this.score(candidate);
  }

  private result(): SolverResult {
    const front = this.archive.members.map(({ npvc, spalling, actions }) => ({
      npvc,
      spalling,
      schedule: formatSchedule(actions, this.repairer.problemSet.letters),
    }));
    const convergence = this.history.map((entry) => ({
      step: entry.step,
      evaluations: entry.evaluations,
      frontSize: entry.front.length,
      hypervolumeRatio: hypervolumeRatio(entry.front, front),
    }));
    return { front, provenOptimal: false, convergence, warnings: [] };
  }
}
