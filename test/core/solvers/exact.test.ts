import fc from 'fast-check';
import { parseProblem } from '../../../src/core/model/problem';
import { parseInput } from '../../../src/core/plumbing/validation';
import { exactSolver } from '../../../src/core/solvers/exact';
import { sortByKey } from '../../../src/core/solvers/exact/sorting';
import { deepened } from '../../support/depth';
import { arbitraryProblem, enumerateFront, reference, referenceNames } from '../../support/problems';
import {
  countUnproven,
  crude,
  enumerateDecisions,
  errorOf,
  expectFeasibleAndScored,
  expectHonest,
  expectProven,
  fine,
  onePass,
  solve,
  stopAt,
} from './exact-checks';

const ignore = () => {};
const tenYears = (changes) => parseProblem({ ...reference('ten-years').problem, ...changes });

describe('the proven front', () => {
  test.each(referenceNames)('matches %s', (name) => {
    const { problem, front } = reference(name);
    expectProven(problem, front, {});
  });

  test.each([
    ['up to 6 years', { maxYears: 6 }, 500],
    ['up to 6 years, with constraints', { maxYears: 6, constrained: true }, 700],
    ["up to 6 years, with society's costs priced", { maxYears: 6, constrained: true, priced: true }, 250],
    ['7 and 8 years', { minYears: 7, maxYears: 8 }, 25],
    ['7 and 8 years, with constraints', { minYears: 7, maxYears: 8, constrained: true }, 40],
  ])('matches enumeration for %s, at any effort', (_, shape, numRuns) => {
    const property = fc.property(arbitraryProblem(shape), (problem) => {
      const truth = enumerateFront(problem);
      for (const environment of [{}, { effort: crude }, { effort: fine }]) expectProven(problem, truth, environment);
    });
    fc.assert(property, { seed: 20230, numRuns: deepened(numRuns) });
  });

  test('matches enumeration over 30 years with a decision every 6', () => {
    const property = fc.property(arbitraryProblem({ minYears: 30, maxYears: 30 }), (free) => {
      const problem = { ...free, decisionIntervalYears: 6 };
      expectProven(problem, enumerateDecisions(problem, 6), {});
    });
    fc.assert(property, { seed: 6, numRuns: deepened(40) });
  });

  test('does not count spalling that is repaired in year 0', () => {
    const { front } = solve(tenYears({ initialState: [0, 0, 0.5, 0.5] }));
    expect(front.at(-1).spalling).toBe(0);
  });

  test('allows a budget of exactly one replacement', () => {
    const problem = tenYears({ horizonYears: 6, committedActions: [{ year: 3, action: 'D' }] });
    const capped = { ...problem, annualBudget: 2650 * problem.deckArea };
    expectProven(capped, enumerateFront(problem), {});
  });
});

describe('a search cut short', () => {
  test('claims only what is true, wherever time runs out and however narrow the beam', () => {
    let unproven = 0;
    const problems = arbitraryProblem({ minYears: 4, maxYears: 6 });
    const property = fc.property(problems, fc.integer({ min: 1, max: 40 }), (problem, reading) => {
      unproven += countUnproven(problem, [stopAt(reading), { effort: onePass }]);
    });
    fc.assert(property, { seed: 3, numRuns: deepened(400) });
    expect(unproven).toBeGreaterThan(deepened(50));
  });

  test('has a true gap on a 50-year problem, which narrows with time', () => {
    const { problem, front } = reference('montreal-rcp45-50mm');
    const results = [1, 400, 1600].map((reading) => solve(problem, stopAt(reading)));
    for (const result of results) {
      expect(result.warnings).toEqual([expect.stringContaining('time limit of 1 s')]);
      expectHonest(problem, front, result);
    }
    expect(results[2].gap.maxNpvcSaving).toBeLessThan(results[0].gap.maxNpvcSaving / 2);
  });

  test('returns plans for 150 years under the shortest real limit', () => {
    const problem = { ...reference('annual-budget').problem, horizonYears: 150 };
    const result = exactSolver.solve(problem, { timeLimitSeconds: 1e-6 }, { seed: 0, onProgress: ignore });
    expect(result.provenOptimal).toBe(false);
    expect(result.front.length).toBeGreaterThan(1);
    expectFeasibleAndScored(problem, result.front);
  });
});

describe('an infeasible problem', () => {
  test('names the first year that no schedule gets through', () => {
    let infeasible = 0;
    const property = fc.property(arbitraryProblem({ maxYears: 5 }), (problem) => {
      if (enumerateFront(problem).length) return;
      infeasible++;
      let year = 0;
      while (enumerateFront({ ...problem, horizonYears: year + 1 }).length) year++;
      expect(errorOf(() => solve(problem))).toMatchObject({
        code: 'INFEASIBLE',
        field: 'annualBudget',
        message: expect.stringContaining(`annualBudget in plan year ${year}:`),
      });
    });
    fc.assert(property, { seed: 4, numRuns: deepened(1000) });
    expect(infeasible).toBeGreaterThan(deepened(10));
  });

  test.each([
    [
      { annualBudgets: [1e9, 1e9, 1e9, 1e9, 5] },
      /annualBudgets in plan year 4: .*committed replacement.* budget of 5\./,
    ],
    [{ closedYears: [4] }, /closedYears in plan year 4/],
    [
      {
        committedActions: [
          { year: 2, action: 'B' },
          { year: 4, action: 'D' },
        ],
        minYearsBetweenActions: 3,
      },
      /minYearsBetweenActions in plan year 4/,
    ],
  ])('names what a commitment breaks: %j', (changes, message) => {
    const error = errorOf(() => solve(tenYears({ committedActions: [{ year: 4, action: 'D' }], ...changes })));
    expect(error).toMatchObject({ code: 'INFEASIBLE', message: expect.stringMatching(message) });
  });
});

describe('the solver interface', () => {
  test('reports rising progress and a history that ends at the front, whatever the seed', () => {
    const problem = tenYears({ horizonYears: 20 });
    const shares = [];
    const settings = exactSolver.settingsSchema.parse({});
    const result = exactSolver.solve(problem, settings, { seed: 1, onProgress: (share) => shares.push(share) });
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect([shares[0], shares.at(-1)]).toEqual([0, 1]);
    expect(new Set(shares).size).toBeGreaterThan(10);
    const ratios = result.convergence.map((step) => step.hypervolumeRatio);
    expect(ratios).toEqual(ratios.toSorted((a, b) => a - b));
    expect(ratios[0]).toBeLessThan(1);
    expect(result.convergence.at(-1)).toMatchObject({ frontSize: result.front.length, hypervolumeRatio: 1 });
    expect(exactSolver.solve(problem, settings, { seed: 2, onProgress: ignore })).toEqual(result);
  });

  test('has a time limit of 60 s by default, and refuses one out of range', () => {
    const parse = (timeLimitSeconds) => parseInput(exactSolver.settingsSchema, { timeLimitSeconds }, 'settings');
    expect(parse(null)).toEqual({ timeLimitSeconds: 60 });
    for (const seconds of [0, 3601, NaN]) expect(() => parse(seconds)).toThrow('settings.timeLimitSeconds');
  });
});

test('sortByKey agrees with the built-in sort, ties and near-ties included', () => {
  const key = fc.oneof(fc.constantFrom(0, 1, 1 + 1e-15, -1e12), fc.integer());
  const compare = (a, b) => a[0] - b[0] || a[1] - b[1];
  const property = fc.property(fc.array(fc.tuple(key, fc.nat(3)), { maxLength: 80, size: 'max' }), (items) => {
    expect(sortByKey([...items], (item) => item[0], compare)).toEqual(items.toSorted(compare));
  });
  fc.assert(property, { seed: 5, numRuns: deepened(200) });
});
