import fc from 'fast-check';
import { residualValuesOf } from '../../../src/core/model/catalogue';
import { describeCostChanges } from '../../../src/core/model/cost-changes';
import { costTableSchema } from '../../../src/core/model/cost-table';
import { Evaluator } from '../../../src/core/model/evaluator';
import { cheapestUnder } from '../../../src/core/model/front';
import { evaluatePlan } from '../../../src/core/model/plan';
import { parseProblem } from '../../../src/core/model/problem';
import { resumeProblem, stateAfter } from '../../../src/core/model/resume';
import { effectOf } from '../../../src/core/model/treatment';
import { solve } from '../../../src/core/solvers/solve';
import { CATALOGUE } from '../../support/catalogues';
import { COSTS } from '../../support/client';
import { arbitraryProblem, reference, treatmentReferenceNames } from '../../support/problems';
import { arbitraryTreatmentProblem, plainScore } from '../../support/treatments';

const withSchedule = (options) =>
  arbitraryTreatmentProblem(options).chain((problem) => {
    const letter = fc.constantFrom('A', 'A', 'A', ...problem.treatments.map(({ code }) => code));
    const { horizonYears: length } = problem;
    return fc
      .array(letter, { minLength: length, maxLength: length })
      .map((letters) => ({ problem, schedule: letters.join('') }));
  });

test.each(treatmentReferenceNames)('the evaluator gives every plan of %s its figures', (name) => {
  const { problem, front } = reference(name);
  for (const { schedule, npvc, spalling } of front) {
    expect(evaluatePlan(problem, schedule)).toMatchObject({
      npvc: expect.closeTo(npvc, 5),
      spalling: expect.closeTo(spalling, 12),
      violations: [],
    });
  }
});

test('it scores any schedule, and finds it feasible, as the model written plainly does', () => {
  const property = fc.property(withSchedule({ maxYears: 9, maxStates: 10 }), ({ problem, schedule }) => {
    const [plan, plain] = [evaluatePlan(problem, schedule), plainScore([problem], [1], schedule)];
    expect(plan.violations.length === 0).toBe(plain !== null);
    if (plain)
      expect(plan).toMatchObject({ npvc: expect.closeTo(plain.npvc, 6), spalling: expect.closeTo(plain.spalling, 12) });
  });
  fc.assert(property, { seed: 13, numRuns: 500 });
});

test('a score is the same to the last digit whether or not its years are watched', () => {
  const unprotected = arbitraryTreatmentProblem({ maxYears: 9, maxStates: 5 }).map((problem) => ({
    ...problem,
    treatments: problem.treatments.map((treatment) => ({ ...treatment, protection: undefined })),
  }));
  const problems = fc.oneof(
    arbitraryProblem({ maxYears: 9, constrained: true }),
    arbitraryTreatmentProblem({ maxYears: 9 }),
    unprotected,
  );
  const property = fc.property(problems, fc.array(fc.nat(), { minLength: 9, maxLength: 9 }), (problem, draws) => {
    const evaluator = new Evaluator(problem);
    const actions = draws.map((draw) => draw % evaluator.actions.length);
    expect(evaluator.score(actions)).toEqual(evaluator.score(actions, () => undefined));
  });
  fc.assert(property, { seed: 13, numRuns: 600 });
});

test('what is left of a problem wears as the whole did, and keeps its waits', () => {
  const property = fc.property(
    withSchedule({ minYears: 4, maxYears: 9 }),
    fc.integer({ min: 1, max: 3 }),
    ({ problem, schedule }, past) => {
      const taken = schedule.slice(0, past);
      const state = stateAfter(problem, taken).map((share) => Math.min(share, 1));
      const [whole, rest] = [
        evaluatePlan(problem, schedule),
        evaluatePlan(resumeProblem(problem, taken, state), schedule.slice(past)),
      ];
      expect(rest.years.map(({ failedShare }) => failedShare)).toEqual(
        whole.years.slice(past).map(({ failedShare }) => expect.closeTo(failedShare, 12)),
      );
      const early = ({ violations }, from) =>
        violations
          .filter(({ constraint, year }) => constraint === 'waitYears' && year >= from)
          .map(({ year }) => year - from);
      expect(early(rest, 0)).toEqual(early(whole, past));
    },
  );
  fc.assert(property, { seed: 13, numRuns: 200 });
});

describe('default residual values', () => {
  const { residualValues: _, ...problem } = reference('treatments/rated-6').problem;
  const rated = (rating) =>
    solve({ ...problem, initialState: problem.initialState.map((_, state) => Number(state === 9 - rating)) });

  test('are the least above the straight line that leave no repair a gain', () => {
    const property = fc.property(arbitraryTreatmentProblem({ maxStates: 8 }), ({ treatments }) => {
      const values = residualValuesOf({ treatments });
      const replacements = treatments
        .filter(({ kind }) => kind === 'REPLACEMENT')
        .map(({ unitCosts }) => unitCosts.at(-1));
      values.forEach((value, state) => {
        const line = (replacements.length ? Math.min(...replacements) : 0) * (1 - state / (values.length - 1));
        const moving = treatments.filter((one) => effectOf(one)[state][state] < 1);
        const repaired = moving.map((one) =>
          effectOf(one)[state].reduce((sum, share, to) => sum + share * values[to], -one.unitCosts[state]),
        );
        expect(value).toBeCloseTo(Math.max(line, ...repaired), 6);
      });
    });
    fc.assert(property, { seed: 13, numRuns: 200 });
  });

  test.each([
    [5, [3, 29]],
    [7, [25]],
  ])('leave the cheapest plan of a deck rated %i with no work, and a safe one with overlays in %j', (rating, years) => {
    const { front } = rated(rating);
    expect(front[0].schedule).toBe('A'.repeat(50));
    expect(
      [...cheapestUnder(front, 0.1).schedule.matchAll(/[^A]/g)].map(({ 0: letter, index }) => [letter, index]),
    ).toEqual(years.map((year) => ['O', year]));
  });

  test('can still credit a late sealer on a new deck, which is warned of, and which closing the last years rules out', () => {
    const { front, warnings } = rated(6);
    expect(front.some(({ schedule }) => schedule.endsWith('RAAAASA'))).toBe(true);
    expect(warnings).toEqual([
      expect.stringMatching(/plans does not lower the highest risk.*the latest is "Sealer" in plan year 48/),
    ]);
    expect(solve({ ...problem, closedYears: [45, 46, 47, 48, 49] }).warnings.join()).not.toMatch(/plan year 4[5-9]/);
  });
});

test.each([
  [{ unitCosts: reference('ten-years').problem.unitCosts }, /either unitCosts or treatments/],
  [{ residualFractions: [1, 1, 1, 0] }, /residualFractions: goes with unitCosts/],
  [{ failedStates: 7 }, /failedStates: must be less than the number of states, 7/],
  [{ initialState: [1, 0, 0, 0] }, /tpms\[0\]: must have exactly 4 entries, not 7/],
  [{ pastWork: [{ year: 0, action: 'O' }] }, /pastWork\[0\].year: must be at most -1/],
  [
    {
      pastWork: [
        { year: -1, action: 'O' },
        { year: -9, action: 'O' },
      ],
    },
    /pastWork\[1\].year: is out of order/,
  ],
  [{ committedActions: [{ year: 1, action: 'D' }] }, /must be one of A, S, T, O, R, not "D"/],
  [{ society: { userCosts: [0, 1, 2, 3] } }, /must have exactly 5 entries, not 4: 0 for doing nothing/],
])('a problem with %j is refused', (more, message) => {
  expect(() => parseProblem({ ...reference('treatments/rated-6').problem, ...more })).toThrow(message);
});

describe('a cost table', () => {
  const table = costTableSchema.parse(CATALOGUE);

  test('has one stored form, whether it was given in words or in figures', () => {
    expect(costTableSchema.parse(JSON.parse(JSON.stringify(table)))).toEqual(table);
    expect(costTableSchema.parse({ ...CATALOGUE, scale: 'nbi' })).toEqual(table);
    expect(costTableSchema.parse({ ...COSTS, scale: 'corrosion', areaUnit: 'M2' })).toEqual(
      costTableSchema.parse(COSTS),
    );
  });

  test('in another unit of area has no other prices', () => {
    const treatments = CATALOGUE.treatments.map((one) => ({
      ...one,
      unitCosts: one.unitCosts.map((price) => 9 * price),
    }));
    expect(describeCostChanges(table, costTableSchema.parse({ ...CATALOGUE, areaUnit: 'YD2', treatments }))).toEqual([
      'The unit of area goes from ft² to yd².',
    ]);
  });

  test("of the paper's actions has its changes in words too", () => {
    const dearer = { ...COSTS, unitCosts: { ...COSTS.unitCosts, replacement: [3000, 3000, 3000, 3000] } };
    expect(describeCostChanges(costTableSchema.parse(COSTS), costTableSchema.parse(dearer))).toEqual([
      'Replacement: the price goes from 2,650 per m² to 3,000 per m².',
    ]);
  });
});
