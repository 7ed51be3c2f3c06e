import { ACTION_LABELS, DO_NOTHING, parseSchedule } from '../../model/actions';
import { allowedActionMasks, budgetIn, budgetViolation, type Violation } from '../../model/constraints';
import { Evaluator } from '../../model/evaluator';
import type { Problem } from '../../model/problem';
import { freePricing } from './pricing';
import { Proof, type ProofControl } from './proof';

/** Looks for any schedule that meets the budgets of the years before `endYear`. */
function searchBefore(problem: Problem, endYear: number, { effort, shouldStop }: ProofControl): Proof {
  const annualBudgets = Array.from({ length: endYear }, (_, year) => budgetIn(problem, year));
  const evaluator = new Evaluator({ ...problem, annualBudgets: [...annualBudgets, Infinity] });
  const proof = new Proof(evaluator, freePricing(evaluator));
  proof.run({ effort, shouldStop: () => proof.hasPlan || shouldStop() });
  return proof;
}

/** The cheapest action that the calendar leaves in `year` to a schedule, and its cost. */
function cheapestChoice(problem: Problem, schedule: string, year: number): { action: number; cost: number } {
  const evaluator = new Evaluator(problem);
  const earlier = parseSchedule(schedule).subarray(0, year);
  const deck = evaluator.start();
  earlier.forEach((action, pastYear) => evaluator.advance(deck, pastYear, action));
  const lastWorkYear = earlier.findLastIndex((action) => action !== DO_NOTHING);
  const mayWork = lastWorkYear < 0 || year - lastWorkYear >= (problem.minYearsBetweenActions ?? 1);
  const mask = allowedActionMasks(problem, problem.horizonYears)[year];
  return ACTION_LABELS.map((_, action) => ({ action, cost: evaluator.cost(deck, action) }))
    .filter(({ action }) => mask & (1 << action) && (mayWork || action === DO_NOTHING))
    .reduce((a, b) => (b.cost < a.cost ? b : a));
}

/**
 * For a problem proven infeasible: the first year whose budget no schedule can meet together with all earlier ones.
 * The calendar alone can always be met by then, so a budget is at fault. If time runs out the year may be a later
 * one than the first, but it is still one that no schedule gets past.
 */
export function explainInfeasibility(problem: Problem, control: ProofControl): Violation {
  let reachedYear = 0;
  let blockedYear = problem.horizonYears - 1;
  let example: string | undefined = searchBefore(problem, 0, control).incumbents.plans.items[0];
  while (reachedYear < blockedYear) {
    const year = Math.ceil((reachedYear + blockedYear) / 2);
    const proof = searchBefore(problem, year, control);
    if (!proof.hasPlan && proof.openBands.length === 0) {
      blockedYear = year - 1;
    } else {
      reachedYear = year;
      example = proof.incumbents.plans.items[0];
    }
  }
  if (example === undefined) {
    const message = 'every schedule is over budget in that year or an earlier one';
    return { ...budgetViolation(problem, blockedYear, '', 0), message };
  }
  const { action, cost } = cheapestChoice(problem, example, blockedYear);
  const committed = problem.committedActions?.some(({ year }) => year === blockedYear);
  const choice = committed
    ? `the committed ${ACTION_LABELS[action]}`
    : `the cheapest choice, ${ACTION_LABELS[action]},`;
  const context = blockedYear > 0 ? 'in one schedule that meets every earlier budget, ' : '';
  return budgetViolation(problem, blockedYear, context + choice, cost);
}
