import { parseProblem } from '../../../src/core/model/problem';
import { runWarnings } from '../../../src/core/solvers/run-warnings';
import { solve } from '../../../src/core/solvers/solve';

/** A spalled deck of 10 m² that does not change. Major maintenance restores 2/3 of its 9,000 worth. */
const spalledDeck = (majorUnitCost, changes = {}) =>
  parseProblem({
    deckArea: 10,
    horizonYears: 2,
    initialState: [0, 0, 0, 1],
    tpms: [
      [
        [1, 0, 0, 0],
        [0, 1, 0, 0],
        [0, 0, 1, 0],
        [0, 0, 0, 1],
      ],
    ],
    unitCosts: [0, 50, majorUnitCost, 900].map((cost) => Array(4).fill(cost)),
    discountRates: [0],
    inflationRate: 0,
    closedYears: [0],
    ...changes,
  });

describe('work in the last year for its residual value', () => {
  test.each(['EXACT', 'NSGA2', 'MOPSO'])('%s warns of it, with the gain and the cost', (algorithm) => {
    const settings = algorithm === 'EXACT' ? {} : { populationSize: 10, generations: 10 };
    const { front, warnings } = solve(spalledDeck(100), { algorithm, settings, seed: 1 });
    expect(front[0].schedule).toBe('AC');
    expect(warnings).toEqual([expect.stringMatching(/major maintenance .*plan year 1.* adds 6,000 .* cost of 1,000/)]);
  });

  test.each([
    ['the work costs more than it adds', spalledDeck(700, { annualBudget: 8000 }), 'AA'],
    ['the work is committed', spalledDeck(100, { committedActions: [{ year: 1, action: 'C' }] }), 'AC'],
    [
      'doing nothing costs more',
      spalledDeck(0, { unitCosts: [200, 250, 100, 900].map((cost) => Array(4).fill(cost)) }),
      'AC',
    ],
  ])('there is no warning when %s', (_, problem, schedule) => {
    const { front, warnings } = solve(problem);
    expect([front[0].schedule, warnings]).toEqual([schedule, []]);
  });
});

describe('an unproven front', () => {
  const problem = spalledDeck(700);
  const result = {
    front: [{ npvc: 0, spalling: 1, schedule: 'AA' }],
    provenOptimal: false,
    convergence: [],
    warnings: [],
  };

  test('is a warning only where a proof was sought and missed', () => {
    expect(runWarnings(problem, result, true)).toEqual([expect.stringContaining('not proven optimal')]);
    expect(runWarnings(problem, result, false)).toEqual([]);
    expect(runWarnings(problem, { ...result, provenOptimal: true }, true)).toEqual([]);
  });

  test('has its bounds rounded outwards', () => {
    const gap = { maxNpvcSaving: 1234.01, minSpalling: 0.123499 };
    expect(runWarnings(problem, { ...result, gap }, true)).toEqual([
      expect.stringMatching(/at most 1,235 .* below 12\.34 %/),
    ]);
  });
});
