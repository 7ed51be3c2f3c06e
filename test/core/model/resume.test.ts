import fc from 'fast-check';
import { updateCondition, USUAL_ERROR_MATRIX } from '../../../src/core/model/condition-update';
import { evaluatePlan } from '../../../src/core/model/plan';
import { parseProblem } from '../../../src/core/model/problem';
import { resumeProblem, stateAfter } from '../../../src/core/model/resume';
import { COSTS, TPM } from '../../support/client';

const slower = [[0.95, 0.05, 0, 0], ...TPM.slice(1)];
const IDENTITY = TPM.map((row, from) => row.map((_, to) => Number(from === to)));
const base = {
  deckArea: 100,
  horizonYears: 10,
  tpms: [TPM, slower, TPM, TPM, slower],
  replacementTpms: [slower, IDENTITY, TPM],
  unitCosts: [[0, 0, 0, 0], ...Object.values(COSTS.unitCosts)],
  discountRates: [0.04],
  inflationRate: 0.02,
};

test('what is left of a problem has the same states, costs and broken rules as the rest of the whole', () => {
  const constraints = fc.record(
    {
      minYearsBetweenActions: fc.integer({ min: 1, max: 4 }),
      decisionIntervalYears: fc.integer({ min: 1, max: 3 }),
      closedYears: fc.subarray([2, 5, 8]),
      committedActions: fc.constant([{ year: 7, action: 'C' }]),
      annualBudgets: fc.constant([3e5, 3e5, 3e5, 1e5, 3e5, 5e4]),
    },
    { requiredKeys: [] },
  );
  const schedules = fc.string({ unit: fc.constantFrom(...'AAAABCD'), minLength: 10, maxLength: 10 });
  fc.assert(
    fc.property(constraints, schedules, fc.integer({ min: 1, max: 9 }), (rules, schedule, past) => {
      const problem = parseProblem({ ...base, ...rules });
      const done = schedule.slice(0, past);
      const whole = evaluatePlan(problem, schedule);
      const rest = evaluatePlan(resumeProblem(problem, done, stateAfter(problem, done)), schedule.slice(past));
      rest.years.forEach((year, index) => {
        expect(year.stateProbabilities).toEqual(
          whole.years[past + index].stateProbabilities.map((share) => expect.closeTo(share, 12)),
        );
        expect(year.discountedCost / 1.04 ** past).toBeCloseTo(whole.years[past + index].discountedCost, 6);
      });
      // Committed work stays allowed, however near to it the past work was.
      const brokenYears = ({ violations }, start) =>
        new Set(violations.map(({ year }) => year + start).filter((year) => year >= past && year !== 7));
      expect(brokenYears(rest, past)).toEqual(brokenYears(whole, 0));
    }),
    { seed: 8, numRuns: 300 },
  );
});

describe("Bayes' rule", () => {
  const prior = [0.4, 0.3, 0.2, 0.1];
  const update = (observed, errorMatrix = USUAL_ERROR_MATRIX, from = prior) =>
    updateCondition(from, { year: 2030, observed, errorMatrix }, 'input');
  const near = (shares) => shares.map((share) => expect.closeTo(share, 12));

  test('weighs one reported state by its likelihoods', () => {
    expect(update([0, 0, 1, 0]).posterior).toEqual(near([0.008, 0.03, 0.154, 0.008].map((joint) => joint / 0.2)));
  });

  test('believes a faultless inspector, and learns nothing from the report that it expected', () => {
    expect(update([0.1, 0.2, 0.3, 0.4], IDENTITY).posterior).toEqual(near([0.1, 0.2, 0.3, 0.4]));
    expect(update(update([1, 0, 0, 0]).expectedReport).posterior).toEqual(near(prior));
  });

  test('says so when the model overrules the report, or cannot explain it', () => {
    expect(update([0, 0, 0, 1], USUAL_ERROR_MATRIX, [1, 0, 0, 0]).warnings.join()).toMatch(/outweighs .* 100 %/);
    expect(() => update([0, 0, 0, 1], IDENTITY, [1, 0, 0, 0])).toThrow(/input.errorMatrix: .* state 4/);
  });
});
