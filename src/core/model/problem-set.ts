import { z } from 'zod';
import { fieldError } from '../plumbing/errors';
import { parseInput, quote } from '../plumbing/validation';
import { parseSchedule } from './actions';
import type { Violation } from './constraints';
import { Evaluator, type Score } from './evaluator';
import { evaluatePlan, type Plan } from './plan';
import type { Problem } from './problem';
import { societyTotals, type SocietyTotals } from './society';
import { normalised } from './transition-model';

export const MAX_CLIMATES = 12;

/** One for each climate, on any scale. A climate of weight 0 counts for spalling and budgets alone. */
export const weightsSchema = z
  .array(z.number().min(0).max(1e9))
  .min(1)
  .max(MAX_CLIMATES)
  .refine((weights) => !weights.length || weights.some((weight) => weight > 0), 'at least one must be above 0');

const distinct = <T>(items: readonly T[]): T[] => [...new Set(items)];

/** What one schedule must share between climates, each in a form that does not depend on how it was written. */
function sharedTerms(problem: Problem): Record<string, unknown> {
  const commitments = (problem.committedActions ?? []).toSorted((a, b) => a.year - b.year);
  return {
    horizonYears: problem.horizonYears,
    initialState: `${problem.initialState.length} states`,
    failedStates: problem.failedStates ?? 1,
    // Prices, effects, rates and needs may differ.
    treatments: problem.treatments?.map(({ code }) => code),
    ...Object.fromEntries(
      problem.treatments?.flatMap(({ kind, waitYears, maxTimes, protection }, index) =>
        Object.entries({ kind, waitYears, maxTimes, 'protection.years': protection?.years }).map(([key, value]) => [
          `treatments[${index}].${key}`,
          value,
        ]),
      ) ?? [],
    ),
    pastWork: (problem.pastWork ?? []).map(({ year, action }) => `${action} in year ${year}`),
    committedActions: distinct(commitments.map(({ year, action }) => `${action} in year ${year}`)),
    closedYears: distinct(problem.closedYears ?? []).sort((a, b) => a - b),
    minYearsBetweenActions: problem.minYearsBetweenActions ?? 1,
    decisionIntervalYears: problem.decisionIntervalYears ?? 1,
    // A mean of NPVCs with and without society's costs would mean nothing.
    'society.priced': problem.society?.priced ?? false,
  };
}

function requireAgreement(problems: readonly Problem[]): void {
  const [first, ...others] = problems.map(sharedTerms);
  others.forEach((terms, index) => {
    const key = Object.keys(first).find((name) => JSON.stringify(terms[name]) !== JSON.stringify(first[name]));
    if (!key) return;
    const difference = `is ${quote(terms[key])}, but ${quote(first[key])} in problems[0]`;
    throw fieldError(`problems[${index + 1}].${key}`, `${difference}; one plan for all needs them to agree`);
  });
}

/** They sum to 1, and are equal if none are given. */
export function normalisedWeights(count: number, given?: readonly number[] | null, field = 'weights'): number[] {
  const weights = parseInput(weightsSchema, given ?? Array<number>(count).fill(1), field);
  if (weights.length !== count) {
    throw fieldError(field, `must have one entry for each climate, so ${count}, not ${weights.length}`);
  }
  return normalised(weights);
}

/** One deck in one or more climates, to be served by one schedule. Each climate is a problem with its own Evaluator. */
export class ProblemSet {
  readonly evaluators: readonly Evaluator[];
  /** They sum to 1. */
  readonly weights: readonly number[];
  /** Its horizon and calendar constraints are those of all. */
  readonly calendar: Problem;
  readonly horizonYears: number;
  readonly letters: string;

  constructor(
    readonly problems: readonly Problem[],
    weights?: readonly number[] | null,
  ) {
    parseInput(z.array(z.unknown()).min(1).max(MAX_CLIMATES), problems, 'problems');
    requireAgreement(problems);
    this.weights = normalisedWeights(problems.length, weights);
    this.evaluators = problems.map((problem) => new Evaluator(problem));
    this.calendar = problems[0];
    this.horizonYears = problems[0].horizonYears;
    this.letters = this.evaluators[0].letters;
  }

  static of(source: Problem | ProblemSet): ProblemSet {
    return source instanceof ProblemSet ? source : new ProblemSet([source]);
  }

  parse(schedule: string): Uint8Array {
    return parseSchedule(schedule, this.letters);
  }

  /** The weighted mean of a figure of each climate. */
  mean(figureIn: (climate: number) => number): number {
    return this.weights.reduce((sum, weight, climate) => sum + weight * figureIn(climate), 0);
  }

  /** Says which climate a violation is in, if there are several. */
  locate(climate: number, violation: Violation): Violation {
    if (this.problems.length === 1) return violation;
    return { ...violation, message: `${violation.message} in problems[${climate}]` };
  }

  /** Costs are weighted means; spalling and the peak annual cost are the worst; the budget must hold in all. */
  score(actions: ArrayLike<number>): Score {
    const { evaluators, weights } = this;
    if (evaluators.length === 1) return evaluators[0].score(actions);
    const total = {
      npvc: 0,
      agencyNpvc: 0,
      spalling: 0,
      workCost: 0,
      discountedWorkCost: 0,
      peakAnnualCost: 0,
      withinBudget: true,
    };
    for (let climate = 0; climate < evaluators.length; climate++) {
      const score = evaluators[climate].score(actions);
      total.npvc += weights[climate] * score.npvc;
      total.agencyNpvc += weights[climate] * score.agencyNpvc;
      total.workCost += weights[climate] * score.workCost;
      total.discountedWorkCost += weights[climate] * score.discountedWorkCost;
      total.spalling = Math.max(total.spalling, score.spalling);
      total.peakAnnualCost = Math.max(total.peakAnnualCost, score.peakAnnualCost);
      total.withinBudget &&= score.withinBudget;
    }
    return total;
  }

  /** Weighted means, each null unless every climate that has weight gives that figure. */
  societyTotals(actions: Uint8Array): SocietyTotals {
    const totals = this.evaluators.map(({ problem, discountFactors }) =>
      societyTotals(problem.society, discountFactors, actions),
    );
    const mean = (key: keyof SocietyTotals): number | null =>
      totals.some((total, climate) => total[key] === null && this.weights[climate] > 0)
        ? null
        : this.mean((climate) => totals[climate][key] ?? 0);
    return { userCost: mean('userCost'), co2eKg: mean('co2eKg'), carbonCost: mean('carbonCost') };
  }
}

/** What one schedule does in several climates: the figures of `ProblemSet.score`, and its plan in each. */
export interface PlanAcross extends Score {
  readonly plans: Plan[];
}

/** Without weights the climates count equally. */
export function evaluateAcross(
  problems: readonly Problem[],
  weights: readonly number[] | null | undefined,
  schedule: string,
): PlanAcross {
  const problemSet = new ProblemSet(problems, weights);
  const plans = problemSet.evaluators.map((evaluator) => evaluatePlan(evaluator, schedule));
  return { ...problemSet.score(problemSet.parse(schedule)), plans };
}
