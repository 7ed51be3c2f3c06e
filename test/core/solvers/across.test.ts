import fc from 'fast-check';
import { hypervolumeRatio, unmatchedPoints } from '../../../src/core/model/comparison';
import { cheapestUnder, paretoFront } from '../../../src/core/model/front';
import { describeFront } from '../../../src/core/model/front-description';
import { parseProblem } from '../../../src/core/model/problem';
import { evaluateAcross, MAX_CLIMATES, ProblemSet } from '../../../src/core/model/problem-set';
import { solveAcross } from '../../../src/core/solvers/across';
import { JointSpace } from '../../../src/core/solvers/exact/joint/space';
import { npvcPricing } from '../../../src/core/solvers/exact/pricing';
import { solve } from '../../../src/core/solvers/solve';
import { deepened } from '../../support/depth';
import { arbitraryClimates, enumerateFront, expectSameFront, reference } from '../../support/problems';
import * as exact from './exact-checks';

const CLIMATES = ['historical', 'rcp45', 'rcp85'];
const montreal = (changes = {}, cover = 50) =>
  CLIMATES.map((climate) => parseProblem({ ...reference(`montreal-${climate}-${cover}mm`).problem, ...changes }));
const anyClimates = (shape) =>
  arbitraryClimates(shape).map(({ problems, weights }) => new ProblemSet(problems, weights));
const SMALL = { populationSize: 24, generations: 20 };

/** Good first plans can hide a bound that is too high, so the bounds are also checked on their own. */
function expectTrueBounds(problemSet, truth) {
  if (!truth.length) return;
  const never = () => false;
  const space = new JointSpace(problemSet, npvcPricing, []);
  space.build(never);
  const isUndercut = ({ npvc, spalling }) =>
    [1, 5].some((cells) => !(space.bound(spalling, cells, never) <= npvc + 1e-6));
  expect(truth.filter(isUndercut)).toEqual([]);
}

describe('EXACT over several climates', () => {
  test.each([
    [{ maxYears: 5 }, 200],
    [{ minYears: 6, maxYears: 7 }, 25],
  ])('matches enumeration for %j, at any effort', (shape, numRuns) => {
    const property = fc.property(anyClimates(shape), (problemSet) => {
      const truth = enumerateFront(problemSet);
      for (const effort of [undefined, exact.crude, exact.fine]) exact.expectProven(problemSet, truth, { effort });
      expectTrueBounds(problemSet, truth);
    });
    fc.assert(property, { seed: 8, numRuns: deepened(numRuns) });
  });

  test('matches enumeration over 20 years with a decision every 4', () => {
    const property = fc.property(arbitraryClimates({ minYears: 20, maxYears: 20 }), ({ problems, weights }) => {
      const calendar = { decisionIntervalYears: 4, committedActions: undefined };
      const problemSet = new ProblemSet(
        problems.map((problem) => ({ ...problem, ...calendar })),
        weights,
      );
      exact.expectProven(problemSet, exact.enumerateDecisions(problemSet, 4), {});
    });
    fc.assert(property, { seed: 4, numRuns: deepened(40) });
  });

  test('gives the reference front of the harshest climate when only that has weight', () => {
    const { front, provenOptimal } = solveAcross(montreal().slice(1), {
      weights: [0, 1],
      settings: { timeLimitSeconds: 3600 },
    });
    expect(provenOptimal).toBe(true);
    expectSameFront(front, reference('montreal-rcp85-50mm').front);
  });

  test('claims only what is true, wherever time or work runs out and however narrow the beam', () => {
    let unproven = 0;
    const property = fc.property(anyClimates({ minYears: 4, maxYears: 5 }), fc.nat(60), (problemSet, moment) => {
      const stops = [exact.stopAt(moment + 1), { maxWork: 20 * moment }, { effort: exact.onePass }];
      unproven += exact.countUnproven(problemSet, stops);
    });
    fc.assert(property, { seed: 5, numRuns: deepened(120) });
    expect(unproven).toBeGreaterThan(deepened(50));
  });

  test('stops at its work limit with a true gap, and says how to raise it', () => {
    const problemSet = new ProblemSet(montreal({ horizonYears: 25 }));
    const result = exact.solve(problemSet, { maxWork: 100_000 });
    expect(result.warnings).toEqual([expect.stringMatching(/work limit.*timeLimitSeconds above 60/)]);
    exact.expectHonest(problemSet, exact.solve(problemSet).front, result);
  });
});

describe.each(['EXACT', 'NSGA2', 'MOPSO'])('solveAcross by %s', (algorithm) => {
  const options = { algorithm, seed: 3, settings: algorithm === 'EXACT' ? {} : SMALL };

  test('is sound on awkward problems, and its regret is that of enumeration', () => {
    const property = fc.property(arbitraryClimates({ maxYears: 4 }), ({ problems, weights }) => {
      const problemSet = new ProblemSet(problems, weights);
      const truth = enumerateFront(problemSet);
      const run = () => solveAcross(problems, { ...options, weights });
      if (!truth.length) return void expect(run).toThrow(/No schedule meets \w+ in plan year \d/);
      const { front, provenOptimal } = run();
      expect(provenOptimal).toBe(algorithm === 'EXACT');
      exact.expectFeasibleAndScored(problemSet, front);
      if (!provenOptimal) return;
      expectSameFront(front, truth);
      problems.map(enumerateFront).forEach((own, climate) => {
        for (const { npvc, spalling, regret } of front.map(({ outcomes }) => outcomes[climate])) {
          expect(regret).toBeCloseTo(npvc - cheapestUnder(own, spalling + 1e-12).npvc, 2);
        }
      });
    });
    fc.assert(property, { seed: 9, numRuns: deepened(40) });
  });

  test('beats or equals the pooled fronts, the same way each time, with progress that rises to 1', () => {
    const problems = montreal({ horizonYears: 25, annualBudget: 1.3e6 }, 70);
    const shares = [];
    const result = solveAcross(problems, { ...options, onProgress: (share) => shares.push(share) });
    const pooled = paretoFront(
      problems
        .flatMap((problem) => solve(problem, options).front)
        .map(({ schedule }) => evaluateAcross(problems, null, schedule))
        .filter((plan) => plan.withinBudget),
    );
    expect(unmatchedPoints(result.front, pooled)).toEqual([]);
    expect(hypervolumeRatio(pooled, result.front)).toBeLessThan(1);
    expect(solveAcross(problems, options).front).toEqual(result.front);
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect(shares.at(-1)).toBe(1);
  });

  test('is `solve` for one problem', () => {
    const [problem] = montreal({ horizonYears: 12 });
    const alone = solve(problem, options);
    const front = describeFront(problem, alone.front).map((point) => ({ ...point, outcomes: [] }));
    const solveSeconds = expect.any(Number);
    expect(solveAcross([problem], options)).toEqual({ ...alone, front, weights: [1], solveSeconds });
  });

  test('names the climate whose budget cannot be met, alone or together with another', () => {
    const [base] = montreal({ horizonYears: 3 });
    const committed = { ...base, committedActions: [{ year: 1, action: 'D' }] };
    expect(() => solveAcross([committed, { ...committed, annualBudget: 1 }], options)).toThrow(
      /^problems\[1\]: No schedule meets annualBudget in plan year 1/,
    );
    const affording = (action) => ({
      ...base,
      annualBudget: 0,
      unitCosts: [0, 1, 2, 3].map((row) => Array(4).fill(row === action ? 0 : 1)),
    });
    const message = expect.stringMatching(/annualBudget in plan year 0: .* over the budget of 0 in problems\[1\]/);
    expect(() => solveAcross([affording(0), affording(1)], options)).toThrow(
      expect.objectContaining({ code: 'INFEASIBLE', message }),
    );
  });
});

describe('solveAcross', () => {
  test('reports weighted means of the costs, and the worst of spalling and of yearly cost', () => {
    const problems = montreal({ horizonYears: 15 }).map((problem, index) => ({
      ...problem,
      society: { userCosts: [0, 1e4, 3e4, 9e4 * (index + 1)], co2eKg: [0, 10, 200, 3000], priced: true },
    }));
    const { front, weights } = solveAcross(problems, { weights: [1, 2, 1] });
    expect(weights).toEqual([0.25, 0.5, 0.25]);
    for (const point of front) {
      const { plans } = evaluateAcross(problems, weights, point.schedule);
      for (const key of ['npvc', 'agencyNpvc', 'userCost', 'co2eKg']) {
        expect(point[key]).toBeCloseTo((plans[0][key] + 2 * plans[1][key] + plans[2][key]) / 4, 6);
      }
      for (const key of ['spalling', 'peakAnnualCost']) {
        expect(point[key]).toBe(Math.max(...plans.map((plan) => plan[key])));
      }
      expect(plans).toMatchObject(point.outcomes.map(({ regret: _regret, ...figures }) => figures));
    }
  });

  test('shares one time limit among its searches, and says what it left unproven', () => {
    const problems = montreal({ horizonYears: 50 });
    const result = solveAcross(problems, { settings: { timeLimitSeconds: 1e-6 } });
    expect(result).toMatchObject({ provenOptimal: false, gap: { maxNpvcSaving: expect.any(Number) } });
    expect(result.warnings.join(' ')).toMatch(/time limit of 0.000001 s.*Regret may be understated in problems\[0\]/);
  });

  const [first, second] = montreal({ horizonYears: 5 });
  test.each([
    [[first, { ...second, horizonYears: 6 }], null, 'problems[1].horizonYears: is 6, but 5 in problems[0]'],
    [[first, first, { ...second, closedYears: [2] }], null, 'problems[2].closedYears: is [2], but []'],
    [[first, { ...second, committedActions: [{ year: 1, action: 'B' }] }], null, 'problems[1].committedActions'],
    [[first, { ...second, minYearsBetweenActions: 2 }], null, 'problems[1].minYearsBetweenActions'],
    [[first, { ...second, decisionIntervalYears: 2 }], null, 'problems[1].decisionIntervalYears'],
    [[first, { ...second, society: { userCosts: [0, 1, 1, 1], priced: true } }], null, 'problems[1].society.priced'],
    [[], null, 'problems: must have at least 1'],
    [Array(MAX_CLIMATES + 1).fill(first), null, 'problems: must have at most 12'],
    [[first, second], [1], 'weights: must have one entry for each climate, so 2, not 1'],
    [[first, second], [0, 0], 'weights: at least one must be above 0'],
    [[first, second], [1, -1], 'weights[1]: must be at least 0'],
  ])('refuses bad input %#', (problems, weights, message) => {
    expect(() => solveAcross(problems, { weights })).toThrow(message);
  });

  test('accepts one calendar written in two ways', () => {
    const problems = [
      { ...first, closedYears: [3, 1, 1] },
      { ...second, closedYears: [1, 3], minYearsBetweenActions: 1 },
    ];
    expect(solveAcross(problems).provenOptimal).toBe(true);
  });
});
