import fc from 'fast-check';
import { parseSchedule } from '../../../src/core/model/actions';
import { hypervolumeRatio, unmatchedPoints } from '../../../src/core/model/comparison';
import { Evaluator } from '../../../src/core/model/evaluator';
import { paretoFront } from '../../../src/core/model/front';
import { parseProblem } from '../../../src/core/model/problem';
import { solve } from '../../../src/core/solvers/solve';
import { deepened } from '../../support/depth';
import { arbitraryProblem, enumerateFront, meetsCalendar, reference } from '../../support/problems';

const small = { populationSize: 24, generations: 20 };
const SOLVERS = [
  { name: 'EXACT', algorithm: 'EXACT', settings: {} },
  ...['NSGA2', 'MOPSO'].flatMap((algorithm) =>
    ['TUNED', 'PAPER'].map((preset) => ({ name: `${algorithm} ${preset}`, algorithm, settings: { ...small, preset } })),
  ),
];

const montreal = (changes) =>
  parseProblem({ ...reference('montreal-rcp45-50mm').problem, horizonYears: 24, ...changes });

const CONSTRAINTS = {
  'no constraint': {},
  'one budget': { annualBudget: 600_000 },
  'budgets by year': { annualBudgets: [0, 0, 0, 0, 0, 3e6, 0, 0, 400_000] },
  commitments: {
    committedActions: [
      { year: 3, action: 'D' },
      { year: 12, action: 'A' },
      { year: 23, action: 'B' },
    ],
  },
  'closed years': { closedYears: [8, 9, 10, 11, 12, 13, 23] },
  'years between actions': { minYearsBetweenActions: 5 },
  'a decision interval': { decisionIntervalYears: 3 },
  'all constraints': {
    annualBudgets: [0, 0, 0, 0, 3e6, 900_000],
    committedActions: [{ year: 4, action: 'D' }],
    closedYears: [12],
    minYearsBetweenActions: 4,
    decisionIntervalYears: 3,
  },
};

function expectSound(problem, { front }) {
  const evaluator = new Evaluator(problem);
  expect(front.length).toBeGreaterThan(0);
  expect(paretoFront(front)).toEqual(front);
  const checked = front.map(({ schedule }) => {
    const actions = parseSchedule(schedule, 'ABCD');
    const { npvc, spalling, withinBudget } = evaluator.score(actions);
    const feasible = actions.length === problem.horizonYears && withinBudget && meetsCalendar(problem, actions);
    return { schedule, npvc, spalling, feasible };
  });
  expect(checked).toEqual(front.map((point) => ({ ...point, feasible: true })));
}

describe.each(SOLVERS)('$name', ({ algorithm, settings }) => {
  const run = (problem, options = {}) => solve(problem, { algorithm, settings, seed: 7, ...options });

  test.each(Object.keys(CONSTRAINTS))('gives a sound front, and the same one again, under %s', (name) => {
    const problem = montreal(CONSTRAINTS[name]);
    const first = run(problem);
    expectSound(problem, first);
    expect(first.front.length).toBeGreaterThan(1);
    expect(first.provenOptimal).toBe(algorithm === 'EXACT');
    expect({ ...run(problem), solveSeconds: 0 }).toEqual({ ...first, solveSeconds: 0 });
  });

  test('is sound on awkward problems, and says INFEASIBLE just when enumeration finds nothing', () => {
    const seen = new Set();
    fc.assert(
      fc.property(arbitraryProblem({ maxYears: 5, constrained: true }), (problem) => {
        const truth = enumerateFront(problem);
        seen.add(truth.length ? 'feasible' : 'infeasible');
        if (!truth.length) {
          expect(() => run(problem)).toThrow(/^No schedule meets \w+ in plan year \d/);
          return;
        }
        const solution = run(problem);
        expectSound(problem, solution);
        expect(unmatchedPoints(truth, solution.front)).toEqual([]);
      }),
      { seed: 11, numRuns: deepened(80) },
    );
    expect(seen.size).toBe(2);
  });

  test.each([
    ['annualBudget', 15, { annualBudget: 1e6, committedActions: [{ year: 15, action: 'D' }] }],
    ['closedYears', 4, { closedYears: [4], committedActions: [{ year: 4, action: 'B' }] }],
    [
      'minYearsBetweenActions',
      6,
      { minYearsBetweenActions: 3, committedActions: [4, 6].map((year) => ({ year, action: 'C' })) },
    ],
  ])('names %s and plan year %i when nothing is feasible', (field, year, constraints) => {
    const message = expect.stringContaining(`${field} in plan year ${year}:`);
    expect(() => run(montreal(constraints))).toThrow(expect.objectContaining({ code: 'INFEASIBLE', field, message }));
  });

  test.each([
    ['cost', { unitCosts: Array(4).fill([0, 0, 0, 0]) }],
    [
      'spalling',
      {
        tpms: [
          [
            [0.5, 0.5, 0, 0],
            [0, 0.5, 0.5, 0],
            [0, 0, 1, 0],
            [0, 0, 0, 1],
          ],
        ],
      },
    ],
  ])('returns one plan when %s is the same for all', (objective, changes) => {
    const { front, convergence } = run(montreal({ horizonYears: 6, ...changes }));
    expect(front).toHaveLength(1);
    expect(front[0][objective === 'cost' ? 'npvc' : 'spalling']).toBe(0);
    expect(convergence.filter((step) => !Number.isFinite(step.hypervolumeRatio))).toEqual([]);
  });

  test('reports progress and a history that rise to the returned front', () => {
    const shares = [];
    const { front, convergence } = run(montreal({}), { onProgress: (share) => shares.push(share) });
    const rising = (values) => values.every((value, index) => value >= (values[index - 1] ?? 0) - 1e-9);
    expect(rising(shares)).toBe(true);
    expect(shares.at(-1)).toBe(1);
    for (const key of ['step', 'evaluations', 'hypervolumeRatio']) {
      expect(rising(convergence.map((step) => step[key]))).toBe(true);
    }
    expect(convergence.at(-1)).toMatchObject({ frontSize: front.length, hypervolumeRatio: 1 });
  });
});

test.each(['NSGA2', 'MOPSO'])('%s comes near the proven front under all constraints at once', (algorithm) => {
  const problem = montreal({ ...CONSTRAINTS['all constraints'], horizonYears: 50 });
  const { front } = solve(problem, { algorithm, settings: { populationSize: 100, generations: 100 }, seed: 1 });
  expect(hypervolumeRatio(front, solve(problem).front)).toBeGreaterThan(0.99);
});
