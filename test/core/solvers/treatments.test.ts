import fc from 'fast-check';
import { actionsOf } from '../../../src/core/model/catalogue';
import { hypervolumeRatio } from '../../../src/core/model/comparison';
import { cheapestUnder } from '../../../src/core/model/front';
import { parseProblem } from '../../../src/core/model/problem';
import { ProblemSet } from '../../../src/core/model/problem-set';
import { solveAcross } from '../../../src/core/solvers/across';
import { fitsGraph, inPaperOrder } from '../../../src/core/solvers/exact/fast-path';
import { analyseSensitivity } from '../../../src/core/solvers/sensitivity';
import { solve as solveBy } from '../../../src/core/solvers/solve';
import { deepened } from '../../support/depth';
import { expectSameFront, reference, treatmentReferenceNames } from '../../support/problems';
import {
  arbitraryTreatmentClimates,
  arbitraryTreatmentProblem,
  plainFront,
  plainScore,
} from '../../support/treatments';
import { errorOf, onePass, solve, stopAt } from './exact-checks';

const runs = (count) => ({
  seed: 13,
  numRuns: deepened(count),
  endOnFailure: true,
});

function expectFeasibleAndScored(problems, weights, front) {
  const faulty = front.filter(({ npvc, spalling, schedule }) => {
    const plain = plainScore(problems, weights, schedule);
    return !plain || Math.abs(plain.npvc - npvc) > 1e-5 || Math.abs(plain.spalling - spalling) > 1e-12;
  });
  expect(faulty).toEqual([]);
}

function expectProven(problems, weights = [1], environment = {}) {
  const truth = plainFront(problems, weights);
  const search = () => solve(new ProblemSet(problems, weights), environment);
  if (!truth.length) return expect(errorOf(search).code).toBe('INFEASIBLE');
  const { front, provenOptimal } = search();
  expect(provenOptimal).toBe(true);
  expectSameFront(front, truth);
  expectFeasibleAndScored(problems, weights, front);
}

describe('EXACT', () => {
  test.each(treatmentReferenceNames)('proves %s', (name) => {
    const { problem, front } = reference(name);
    const result = solve(problem);
    expect(result.provenOptimal).toBe(true);
    expectSameFront(result.front, front);
  });

  test('matches enumeration, whatever the prices, effects, matrices, past work and constraints', () => {
    fc.assert(
      fc.property(arbitraryTreatmentProblem(), (problem) => void expectProven([problem])),
      runs(300),
    );
  });

  test('matches it over 11 years, where partial plans have time to overtake each other', () => {
    const problems = arbitraryTreatmentProblem({ minYears: 9, maxYears: 11, minWait: 2 });
    fc.assert(
      fc.property(problems, (problem) => void expectProven([problem])),
      runs(80),
    );
  });

  test('matches it with up to 12 treatments and 10 states, on narrow bands and a growing beam', () => {
    const problems = arbitraryTreatmentProblem({ maxYears: 4, maxTreatments: 12, maxStates: 10 });
    const effort = (pass) => ({ bands: 20, cells: 1, beamWidth: 4 ** pass });
    fc.assert(
      fc.property(problems, (problem) => void expectProven([problem], [1], { effort })),
      runs(40),
    );
  });

  test('matches it where work or wear can make the better of two decks the worse one', () => {
    // With nothing else to tell partial plans apart, many are compared.
    const bare = (problem) => ({
      ...problem,
      ...{ annualBudgets: undefined, committedActions: undefined, closedYears: undefined, pastWork: undefined },
      ...{ minYearsBetweenActions: undefined, decisionIntervalYears: undefined, replacementTpms: undefined },
      residualValues: problem.residualValues.map(() => 0),
      treatments: problem.treatments.map(({ code, name, effect, unitCosts }) => ({
        ...{ code, name, effect, kind: 'MINOR_MAINTENANCE', waitYears: 1, fixedCost: 0 },
        unitCosts: unitCosts.map(() => unitCosts[0]),
      })),
    });
    const problems = arbitraryTreatmentProblem({ minYears: 5, maxYears: 5, maxTreatments: 4, maxStates: 6 }).map(bare);
    fc.assert(
      fc.property(problems, (problem) => void expectProven([problem])),
      runs(300),
    );
  });

  test('matches it in several climates', () => {
    fc.assert(
      fc.property(
        arbitraryTreatmentClimates({ minYears: 3 }),
        ({ problems, weights }) => void expectProven(problems, weights),
      ),
      runs(80),
    );
  });

  test('claims only what is true when it is cut short', () => {
    let unproven = 0;
    const property = fc.property(arbitraryTreatmentProblem({ minYears: 5 }), fc.nat(25), (problem, reading) => {
      const truth = plainFront([problem]);
      for (const environment of [stopAt(reading + 1), { effort: onePass }]) {
        let result;
        try {
          result = solve(problem, environment);
        } catch (error) {
          expect(truth.length ? ['NO_PLAN_FOUND'] : ['NO_PLAN_FOUND', 'INFEASIBLE']).toContain(error.code);
          continue;
        }
        const { front, provenOptimal, gap } = result;
        expectFeasibleAndScored([problem], [1], front);
        if (provenOptimal) return expectSameFront(front, truth);
        unproven++;
        expect(gap.minSpalling).toBeLessThanOrEqual(truth.at(-1).spalling + 1e-12);
        const savings = truth.map(
          ({ npvc, spalling }) => cheapestUnder(front, Math.max(spalling, front.at(-1).spalling) + 1e-12).npvc - npvc,
        );
        expect(Math.max(...savings)).toBeLessThanOrEqual(gap.maxNpvcSaving + 0.01);
      }
    });
    fc.assert(property, runs(80));
    expect(unproven).toBeGreaterThan(deepened(20));
  });

  describe("the paper's actions, written as treatments", () => {
    const { problem, front } = reference('ten-years');
    const { unitCosts, residualFractions, ...rest } = problem;
    const treatments = actionsOf(problem)
      .slice(1)
      .map(({ label: _, ...action }, index) => ({ ...action, code: 'XMR'[index] }))
      .reverse();
    const written = (more = {}) =>
      parseProblem({
        ...rest,
        treatments: treatments.map((treatment) => ({ ...treatment, ...more })),
        residualValues: residualFractions.map((fraction) => fraction * unitCosts[3][3]),
      });
    const fits = (given) => inPaperOrder(new ProblemSet([given])).problems.every(fitsGraph);

    test('take the fast path in any order and under any letters, and give the same front off it', () => {
      expect([fits(written()), fits(written({ maxTimes: 99 }))]).toEqual([true, false]);
      for (const more of [{}, { maxTimes: 99 }]) expectSameFront(solve(written(more)).front, front);
    });

    test('keep their fixed costs, a shared wait, past work and society on it', () => {
      const society = { userCosts: [0, 9e5, 0, 4e4], priced: true };
      const given = { ...written({ fixedCost: 70_000, waitYears: 2 }), pastWork: [{ year: -1, action: 'M' }], society };
      expect(fits(given)).toBe(true);
      expectProven([given]);
    });
  });

  test('names a committed treatment that no earlier work can make the deck fit for', () => {
    const { problem } = reference('treatments/rated-6');
    const error = errorOf(() => solve({ ...problem, annualBudget: 1e5, committedActions: [{ year: 9, action: 'S' }] }));
    expect(error).toMatchObject({ code: 'INFEASIBLE', field: 'needs' });
    expect(error.message).toMatch(
      /plan year 9: .*the committed "Sealer" needs 80 % of the deck in the best 3 states, and finds 0 %/,
    );
  });
});

describe.each(['NSGA2', 'MOPSO'])('%s', (algorithm) => {
  test.each(['TUNED', 'PAPER'])('with the preset %s returns only feasible plans, rightly scored', (preset) => {
    const options = { algorithm, seed: 1, settings: { preset, populationSize: 8, generations: 4 } };
    const property = fc.property(arbitraryTreatmentProblem({ maxYears: 5 }), (problem) => {
      if (!plainFront([problem]).length)
        return expect(errorOf(() => solveBy(problem, options)).code).toBe('INFEASIBLE');
      expectFeasibleAndScored([problem], [1], solveBy(problem, options).front);
    });
    fc.assert(property, runs(40));
  });

  test('comes near a proven front', () => {
    const { problem, front } = reference('treatments/rated-6-seven-treatments');
    const found = solveBy(problem, { algorithm, seed: 1, settings: { populationSize: 100, generations: 80 } }).front;
    expect(hypervolumeRatio(found, front)).toBeGreaterThan(0.99);
  });
});

test('over several climates, a plan that one climate alone allows is not handed to the others', () => {
  const { problem } = reference('treatments/twelve-years-worse-is-cheaper');
  const mild = { ...problem, horizonYears: 9, tpms: reference('treatments/montreal-rcp45-70mm').problem.tpms };
  const problems = [mild, { ...problem, horizonYears: 9 }];
  expectSameFront(solveAcross(problems).front, plainFront(problems, [0.5, 0.5]));
  const found = solveAcross(problems, {
    algorithm: 'NSGA2',
    seed: 1,
    settings: { populationSize: 20, generations: 10 },
  });
  expectFeasibleAndScored(problems, [0.5, 0.5], found.front);
});

test("sensitivity varies each treatment's cost, and the life of each that has one", () => {
  const problem = { ...reference('treatments/rated-6').problem, horizonYears: 25 };
  const settings = {
    maxSpalling: 0.03,
    refinements: 0,
    discountRateChange: 0,
    inflationRateChange: 0,
    deteriorationRateChange: 0,
  };
  const { base, factors } = analyseSensitivity([problem], { settings });
  const of = (factor, name) => factors.find((one) => one.factor === factor && one.treatment === name);
  expect(factors.map(({ factor }) => factor).sort()).toEqual([
    ...Array(4).fill('TREATMENT_COST'),
    ...Array(3).fill('TREATMENT_LIFE'),
  ]);
  expect(base.firstTreatment).toBe(problem.treatments.find(({ code }) => code === /[^A]/.exec(base.schedule)[0]).name);
  const changed = (more) => ({
    ...problem,
    treatments: problem.treatments.map((one) => (one.code === 'O' ? { ...one, ...more(one) } : one)),
  });
  const cheapest = (given) => cheapestUnder(solve(given).front, 0.03).npvc;
  const dearer = changed(({ unitCosts }) => ({ unitCosts: unitCosts.map((cost) => 1.2 * cost), fixedCost: 72_000 }));
  expect(of('TREATMENT_COST', 'Rigid overlay').high.npvc).toBeCloseTo(cheapest(dearer), 4);
  const briefer = changed(({ protection }) => ({ protection: { ...protection, years: 12 } }));
  expect(of('TREATMENT_LIFE', 'Rigid overlay').low.npvc).toBeCloseTo(cheapest(briefer), 4);
  expect(cheapest(briefer)).toBeGreaterThan(base.npvc);
});
