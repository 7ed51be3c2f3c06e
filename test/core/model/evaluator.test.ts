import fc from 'fast-check';
import { parseSchedule } from '../../../src/core/model/actions';
import { evaluatePlan, serviceLife } from '../../../src/core/model/plan';
import { parseProblem } from '../../../src/core/model/problem';
import { arbitraryProblem, meetsCalendar, reference, referenceNames } from '../../support/problems';

const tenYears = reference('ten-years').problem;

test.each(referenceNames)('agrees with every plan of %s', (name) => {
  const { problem, front } = reference(name);
  const wrong = front.filter(({ schedule, npvc, spalling }) => {
    const plan = evaluatePlan(problem, schedule);
    return !(Math.abs(plan.npvc - npvc) < 0.01 && Math.abs(plan.spalling - spalling) < 1e-9 && plan.withinBudget);
  });
  expect(wrong).toEqual([]);
});

test('a two-year plan worked by hand', () => {
  const plan = evaluatePlan({ ...tenYears, horizonYears: 2, discountRates: [0.5, 0.1], inflationRate: 0 }, 'AC');
  // q(1) = [0.21, 0.39, 0.26, 0.14]; after C, [0.21, 0.79, 0, 0]; q(2) = [0.147, 0.6555, 0.1975, 0].
  const cost = 1000 * (0.21 * 800 + 0.39 * 1000 + 0.26 * 1200 + 0.14 * 1800);
  const residual = (2650e3 / 1.21) * (0.147 + (0.6555 * 2) / 3 + 0.1975 / 3);
  expect(plan.years[1].cost).toBeCloseTo(cost, 6);
  expect(plan.years[1].expectedState).toBeCloseTo(0.147 + 2 * 0.6555 + 3 * 0.1975, 12);
  expect(plan.residualValue).toBeCloseTo(residual, 6);
  expect(plan.npvc).toBeCloseTo(cost / 1.1 - residual, 6);
  expect(plan.spalling).toBeCloseTo(0.14, 12);
  expect(serviceLife(plan, 0.1)).toBe(1);
  expect(serviceLife(plan)).toBeNull();
});

test('a budget of exactly one replacement pays for it', () => {
  const problem = { ...tenYears, deckArea: 1845.48, annualBudget: 1845.48 * 2650 };
  expect(evaluatePlan(problem, 'AAADAAADAA').violations).toEqual([]);
  expect(evaluatePlan({ ...problem, annualBudget: 4890521 }, 'AAADAAAAAA').violations).toMatchObject([
    { year: 3, constraint: 'annualBudget' },
  ]);
});

test('a row typed to six decimals loses no area', () => {
  const tpm = [[0.333333, 0.333333, 0.333333, 0], ...tenYears.tpms[0].slice(1)];
  const { years } = evaluatePlan(parseProblem({ ...tenYears, tpms: [tpm] }), 'A'.repeat(10));
  expect(years[9].stateProbabilities.reduce((a, b) => a + b)).toBeCloseTo(1, 13);
});

test('the years of a plan add up to its figures, and its violations follow the rules', () => {
  const letters = fc.string({ unit: fc.constantFrom(...'AAABCD'), minLength: 12, maxLength: 12 });
  fc.assert(
    fc.property(arbitraryProblem({ maxYears: 12, constrained: true }), letters, (problem, text) => {
      const plan = evaluatePlan(problem, text.slice(0, problem.horizonYears));
      const spent = plan.years.reduce((sum, year) => sum + year.discountedCost, 0);
      expect(spent - plan.residualValue).toBeCloseTo(plan.npvc, 6);
      expect(Math.max(...plan.years.map((year) => year.stateProbabilities[3]))).toBe(plan.spalling);
      const feasible = plan.withinBudget && meetsCalendar(problem, parseSchedule(plan.schedule, 'ABCD'));
      expect(plan.violations.length === 0).toBe(Boolean(feasible));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test.each([
  ['AAAAEAAAAA', 'schedule: plan year 4 has "E"'],
  ['AAA', 'schedule: has 3 letters, but horizonYears is 10'],
])('refuses the schedule %s', (schedule, message) => {
  expect(() => evaluatePlan(tenYears, schedule)).toThrow(message);
});

test.each([
  [{ deckArea: NaN }, 'deckArea: must be a finite number, not NaN'],
  [{ horizonYears: 151 }, 'horizonYears: must be at most 150, not 151'],
  [{ initialState: [0.5, 0.4, 0, 0] }, 'initialState: the four probabilities must sum to 1, not 0.9'],
  [{ tpms: [tenYears.tpms[0].with(2, [0, 0.1, 0.7, 0.2])] }, 'tpms[0][2][1]: must be 0'],
  [{ unitCosts: tenYears.unitCosts.with(1, [1, -2, 3, 4]) }, 'unitCosts[1][1]: must be at least 0, not -2'],
  [{ discountRates: [3] }, 'discountRates[0]: rates are fractions'],
  [{ anualBudget: 5 }, 'has no key named "anualBudget"'],
  [{ closedYears: [2030] }, 'closedYears[0]: must be a plan year from 0 to 9, not 2030'],
])('refuses the problem %j', (change, message) => {
  expect(() => parseProblem({ ...tenYears, ...change })).toThrow(message);
});
