// Checks of EXACT, for a problem or a ProblemSet.
import { cheapestUnder, paretoFront } from '../../../src/core/model/front';
import { ProblemSet } from '../../../src/core/model/problem-set';
import { solveExactly } from '../../../src/core/solvers/exact/solve';
import { enumerateFront, expectSameFront, meetsCalendar } from '../../support/problems';

/** The clock stands still, so that a slow machine changes no result. */
export const solve = (problem, environment = {}) =>
  solveExactly(problem, 1, { onProgress: () => {} }, { nowSeconds: () => 0, ...environment });

/** Time runs out at the given reading of the clock. */
export function stopAt(reading) {
  let readings = 0;
  return { nowSeconds: () => (readings++ < reading ? 0 : 1000) };
}

export function errorOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}

export function expectFeasibleAndScored(source, front) {
  const problemSet = ProblemSet.of(source);
  const problem = problemSet.calendar;
  const faulty = front.filter(({ npvc, spalling, schedule }) => {
    const actions = problemSet.parse(schedule);
    const score = problemSet.score(actions);
    const feasible = score.withinBudget && actions.length === problem.horizonYears && meetsCalendar(problem, actions);
    return !feasible || score.npvc !== npvc || score.spalling !== spalling;
  });
  expect(faulty).toEqual([]);
}

export function expectProven(problem, truth, environment) {
  if (!truth.length) return expect(errorOf(() => solve(problem, environment)).code).toBe('INFEASIBLE');
  const result = solve(problem, environment);
  expect(result).toMatchObject({ provenOptimal: true, warnings: [] });
  expect(result.gap).toBeUndefined();
  expectSameFront(result.front, truth);
  expectFeasibleAndScored(problem, result.front);
}

/** Either the claim of proof or the gap must be true. */
export function expectHonest(problem, truth, { front, provenOptimal, gap, warnings }) {
  expectFeasibleAndScored(problem, front);
  if (provenOptimal) return expectSameFront(front, truth);
  expect(warnings).toEqual([expect.stringContaining('EXACT reached')]);
  expect(gap.minSpalling).toBeLessThanOrEqual(truth.at(-1).spalling + 1e-12);
  expect(Number.isFinite(gap.maxNpvcSaving)).toBe(true);
  const savings = truth.map(({ npvc, spalling }) => {
    const cap = Math.max(spalling, front.at(-1).spalling) + 1e-12;
    return cheapestUnder(front, cap).npvc - npvc;
  });
  expect(Math.max(...savings)).toBeLessThanOrEqual(gap.maxNpvcSaving + 0.01);
}

export const crude = (pass) => ({ bands: 1, cells: 1, beamWidth: 2 ** pass });
export const fine = () => ({ bands: 1000, cells: 50, beamWidth: Infinity });
export const onePass = (pass) => (pass ? undefined : { bands: 2, cells: 1, beamWidth: 1 });

/** Checks a search that is cut short in each of these ways, and counts the fronts that it left unproven. */
export function countUnproven(problem, environments) {
  const truth = enumerateFront(problem);
  return environments.filter((environment) => {
    let result;
    try {
      result = solve(problem, environment);
    } catch (error) {
      expect(truth.length ? ['NO_PLAN_FOUND'] : ['NO_PLAN_FOUND', 'INFEASIBLE']).toContain(error.code);
      return false;
    }
    expectHonest(problem, truth, result);
    return !result.provenOptimal;
  }).length;
}

/** The true front when work may fall only in every `interval`-th year, which keeps a long horizon enumerable. */
export function enumerateDecisions(source, interval) {
  const problemSet = ProblemSet.of(source);
  const plans = Array.from({ length: 4 ** Math.ceil(problemSet.horizonYears / interval) }, (_, code) => {
    const actionIn = (year) => (year % interval ? 0 : (code >> ((2 * year) / interval)) & 3);
    const actions = new Uint8Array(problemSet.horizonYears).map((_, year) => actionIn(year));
    return { ...problemSet.score(actions), actions };
  });
  return paretoFront(plans.filter((plan) => plan.withinBudget && meetsCalendar(problemSet.calendar, plan.actions)));
}
