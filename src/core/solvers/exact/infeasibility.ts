import { allowedActionMasks } from '../../model/calendar';
import { budgetIn, budgetViolation, type Violation } from '../../model/constraints';
import { Decks } from '../../model/decks';
import { ProblemSet } from '../../model/problem-set';
import { freePricing } from './pricing';
import { Proof, type ProofControl } from './proof';

/** Looks for any schedule that meets the budgets of the years before `endYear`, and the treatments committed in them. */
function searchBefore({ problems }: ProblemSet, endYear: number, { effort, shouldStop }: ProofControl): Proof {
  const relaxed = problems.map((problem) => {
    const annualBudgets = Array.from({ length: endYear }, (_, year) => budgetIn(problem, year));
    const committedActions = problem.committedActions?.filter(({ year }) => !problem.treatments || year < endYear);
    return { ...problem, annualBudgets: [...annualBudgets, Infinity], committedActions };
  });
  const proof = new Proof(new ProblemSet(relaxed), freePricing);
  proof.run({ effort, shouldStop: () => proof.hasPlan || shouldStop() });
  return proof;
}

/** How the cheapest action that the calendar leaves in `year` to a schedule breaks the budget or its own rules. */
function cheapestChoice(problemSet: ProblemSet, schedule: string, year: number): Violation {
  const problem = problemSet.calendar;
  const earlier = problemSet.parse(schedule).subarray(0, year);
  const decks = new Decks(problemSet);
  earlier.forEach((action, pastYear) => decks.advance(pastYear, action));
  const { actions } = decks.record;
  const committed = problem.committedActions?.some((entry) => entry.year === year);
  const mask = allowedActionMasks(problem)[year];
  const action = [...actions.keys()]
    .filter((choice) => mask & (1 << choice) && (committed || decks.admits(year, choice)))
    .reduce((a, b) => (decks.overspend(year, b) < decks.overspend(year, a) ? b : a));
  const choice = committed
    ? `the committed ${actions[action].label}`
    : `the cheapest choice, ${actions[action].label},`;
  const context =
    year > 0 ? `in one schedule that meets every earlier ${problem.treatments ? 'rule' : 'budget'}, ` : '';
  return decks.violation(year, action, context + choice);
}

/**
 * For a problem proven infeasible: the first year that no schedule gets through. The calendar alone can always be met,
 * so a budget is at fault, or the needs or count of a committed treatment. If time runs out the year may be a later
 * one than the first, but it is still one that no schedule gets past.
 */
export function explainInfeasibility(problemSet: ProblemSet, control: ProofControl): Violation {
  let reachedYear = 0;
  let blockedYear = problemSet.horizonYears - 1;
  let example: string | undefined = searchBefore(problemSet, 0, control).incumbents.plans.items[0];
  while (reachedYear < blockedYear) {
    const year = Math.ceil((reachedYear + blockedYear) / 2);
    const proof = searchBefore(problemSet, year, control);
    if (!proof.hasPlan && proof.openBands.length === 0) {
      blockedYear = year - 1;
    } else {
      reachedYear = year;
      example = proof.incumbents.plans.items[0];
    }
  }
  if (example !== undefined) return cheapestChoice(problemSet, example, blockedYear);
  if (problemSet.calendar.treatments) {
    const message = 'every schedule breaks a budget or a rule of a committed treatment, in that year or an earlier one';
    return { year: blockedYear, constraint: 'committedActions', message };
  }
  const budgeted =
    problemSet.problems.find((problem) => budgetIn(problem, blockedYear) < Infinity) ?? problemSet.calendar;
  const message = 'every schedule is over budget in that year or an earlier one';
  return { ...budgetViolation(budgeted, blockedYear, '', 0), message };
}
