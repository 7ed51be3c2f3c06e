import fc from 'fast-check';
import { hypervolumeRatio } from '../../../src/core/model/comparison';
import { evaluatePlan } from '../../../src/core/model/plan';
import { parseProblem } from '../../../src/core/model/problem';
import { solve } from '../../../src/core/solvers/solve';
import { deepened } from '../../support/depth';
import { arbitraryProblem, enumerateFront, reference } from '../../support/problems';

const SOCIETY = { userCosts: [0, 1000, 5000, 20_000], co2eKg: [0, 2000, 8000, 90_000], carbonPricePerTonne: 100 };
const deck = (changes) => parseProblem({ ...reference('ten-years').problem, ...changes });

test('a plan discounts delay and carbon cost like any other money, and counts carbon as it is', () => {
  const problem = deck({ horizonYears: 3, discountRates: [0.25], inflationRate: 0, society: SOCIETY });
  const plan = evaluatePlan(problem, 'BAD');
  expect(plan.years.map(({ userCost, co2eKg }) => [userCost, co2eKg])).toEqual([
    [1000, 2000],
    [0, 0],
    [20_000, 90_000],
  ]);
  expect(plan.userCost).toBeCloseTo(1000 + 0.64 * 20_000, 8);
  expect(plan.carbonCost).toBeCloseTo(200 + 0.64 * 9000, 8);
  expect(plan).toMatchObject({ co2eKg: 92_000, npvc: plan.agencyNpvc });
});

test('a figure is null when the problem lacks what it needs', () => {
  const plan = evaluatePlan(deck({ horizonYears: 1, society: { co2eKg: SOCIETY.co2eKg } }), 'C');
  expect(plan).toMatchObject({ userCost: null, co2eKg: 8000, carbonCost: null, years: [{ userCost: null }] });
});

test("pricing adds to the NPVC, and leaves the agency's figures and budgets alone", () => {
  const letters = fc.stringMatching(/^[A-D]{6}$/);
  const property = fc.property(arbitraryProblem({ constrained: true, priced: true }), letters, (problem, drawn) => {
    const schedule = drawn.slice(0, problem.horizonYears);
    const { npvc, userCost, carbonCost, co2eKg: _co2eKg, years, ...agency } = evaluatePlan(problem, schedule);
    const plain = evaluatePlan({ ...problem, society: undefined }, schedule);
    expect(plain).toMatchObject({ ...agency, npvc: agency.agencyNpvc });
    expect(years.map((year) => ({ ...year, userCost: null, co2eKg: null }))).toEqual(plain.years);
    expect(npvc).toBeCloseTo(plain.npvc + userCost + (carbonCost ?? 0), 6);
  });
  fc.assert(property, { seed: 1, numRuns: deepened(100) });
});

test.each(['EXACT', 'NSGA2', 'MOPSO'])('%s finds other plans when closures are priced', (algorithm) => {
  const society = { userCosts: [0, 3e5, 3e5, 3e5] };
  const [free, priced] = [false, true].map((flag) => deck({ horizonYears: 7, society: { ...society, priced: flag } }));
  const settings = algorithm === 'EXACT' ? {} : { populationSize: 100, generations: 60 };
  const [before, after] = [free, priced].map((problem) => solve(problem, { algorithm, settings, seed: 1 }).front);
  const rescored = before.map(({ schedule }) => evaluatePlan(priced, schedule)).sort((a, b) => a.npvc - b.npvc);
  const truth = enumerateFront(priced);
  expect(hypervolumeRatio(after, truth)).toBeGreaterThan(0.999);
  expect(hypervolumeRatio(after, truth)).toBeGreaterThan(hypervolumeRatio(rescored, truth));
});

test.each([
  [{ priced: true, co2eKg: SOCIETY.co2eKg }, 'society.priced: there is nothing to price'],
  [{ userCosts: [0, 1, 2] }, 'society.userCosts: must have exactly 4 entries'],
  [{ co2eKg: [0, -1, 2, 3] }, 'society.co2eKg[1]: must be at least 0'],
])('refuses %j', (society, message) => {
  expect(() => deck({ society })).toThrow(message);
});
