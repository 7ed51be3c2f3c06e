import fc from 'fast-check';
import { hypervolumeRatio } from '../../../src/core/model/comparison';
import { paretoFront } from '../../../src/core/model/front';
import { parseProblem } from '../../../src/core/model/problem';
import { Archive } from '../../../src/core/solvers/heuristics/archive';
import { leastDominating } from '../../../src/core/solvers/heuristics/leaders';
import { Individual, selectSurvivors } from '../../../src/core/solvers/heuristics/ranking';
import { parseSettings, solve } from '../../../src/core/solvers/solve';
import { expectSameFront, reference } from '../../support/problems';

const { problem, front: provenFront } = reference('montreal-rcp45-50mm');
const individual = ([npvc, spalling, overspend = 0]) => Object.assign(new Individual(1), { npvc, spalling, overspend });
const objectives = (list) => list.map(({ npvc, spalling }) => [npvc, spalling]);
const points = fc.array(fc.tuple(fc.nat(12), fc.nat(12)).map(individual), { minLength: 1, maxLength: 40 });

function archiveOf(candidates) {
  const archive = new Archive();
  for (const candidate of candidates) archive.offer(candidate);
  return archive;
}

describe('settings', () => {
  const shared = { preset: 'TUNED', populationSize: 300, generations: 300, mutationProbability: 0.1 };

  test("default to the paper's", () => {
    const swarm = { ...shared, inertia: 0.5, cognitiveWeight: 2, socialWeight: 2, speedLimit: 4 };
    expect(parseSettings('NSGA2', null)).toEqual({ ...shared, crossoverProbability: 0.8 });
    expect(parseSettings('MOPSO', { inertia: null, crossoverProbability: null })).toEqual(swarm);
    expect(parseSettings('MOPSO', { preset: 'PAPER' })).toEqual({ ...swarm, preset: 'PAPER', mutationProbability: 0 });
  });

  test.each([
    ['NSGA2', { inertia: 0.4 }, 'settings.inertia: is a setting of MOPSO, not of NSGA2'],
    ['EXACT', { generations: 5 }, 'settings.generations: is a setting of NSGA2 and MOPSO, not of EXACT'],
    ['NSGA2', { generation: 5 }, 'has no key named "generation"'],
    ['NSGA2', { populationSize: 3 }, 'settings.populationSize: must be at least 4'],
    ['NSGA2', { mutationProbability: 10 }, 'settings.mutationProbability: must be at most 1'],
    ['MOPSO', { speedLimit: NaN }, 'settings.speedLimit: must be a finite number'],
    ['MOPSO', { populationSize: 10_000, generations: 2501 }, 'populationSize × generations must be at most 25,000,000'],
  ])('%s refuses %j', (algorithm, settings, message) => {
    const error = expect.objectContaining({ code: 'BAD_INPUT', message: expect.stringContaining(message) });
    expect(() => solve(problem, { algorithm, settings })).toThrow(error);
  });

  const changes = {
    NSGA2: { crossoverProbability: 0.2, mutationProbability: 0.6 },
    MOPSO: { mutationProbability: 0.6, inertia: 1, cognitiveWeight: 1, socialWeight: 1, speedLimit: 0.5 },
  };
  describe.each(['TUNED', 'PAPER'])('%s', (preset) => {
    test.each(['NSGA2', 'MOPSO'])('%s heeds the seed and every setting', (algorithm) => {
      const run = (change, seed = 1) =>
        solve(problem, { algorithm, seed, settings: { preset, populationSize: 20, generations: 10, ...change } }).front;
      const usual = run({});
      expect(run({}, 2)).not.toEqual(usual);
      for (const [name, value] of Object.entries({ populationSize: 21, generations: 20, ...changes[algorithm] })) {
        expect([name, run({ [name]: value })]).not.toEqual([name, usual]);
      }
    });
  });
});

describe.each(['NSGA2', 'MOPSO'])('%s', (algorithm) => {
  test('reaches 0.99 of the proven hypervolume by default, with more plans than its population', () => {
    const { front, convergence } = solve(problem, { algorithm, seed: 1 });
    expect(hypervolumeRatio(front, provenFront)).toBeGreaterThan(0.99);
    expect(convergence).toHaveLength(301);
    expect(convergence.at(-1).evaluations).toBe(300 * 301);
    expect(solve(problem, { algorithm, seed: 1, settings: { populationSize: 10 } }).front.length).toBeGreaterThan(30);
  });

  test('finds the whole front of a short problem', () => {
    const short = parseProblem({ ...reference('ten-years').problem, horizonYears: 6 });
    const { front } = solve(short, { algorithm, seed: 1, settings: { populationSize: 60, generations: 100 } });
    expectSameFront(front, solve(short).front);
  });

  test('repeats a run from the seed that it drew', () => {
    const settings = { populationSize: 10, generations: 10 };
    const { seed, front } = solve(problem, { algorithm, settings });
    expect(solve(problem, { algorithm, settings, seed }).front).toEqual(front);
  });

  test('thins the history of a long run', () => {
    const { convergence } = solve(problem, { algorithm, seed: 1, settings: { populationSize: 4, generations: 1000 } });
    expect(convergence.length).toBeLessThanOrEqual(301);
    expect(convergence.at(-1).step).toBe(1000);
  });

  test('does not claim INFEASIBLE without proof, and names the year that stopped it', () => {
    // Only a wholly sound deck could be maintained for this, and no deck is one after a year.
    const annualBudgets = [...Array(40).fill(1e9), problem.unitCosts[2][0] * problem.deckArea, 1e9];
    const hard = parseProblem({ ...problem, annualBudgets, committedActions: [{ year: 40, action: 'C' }] });
    expect(() => solve(hard, { algorithm, seed: 1, settings: { populationSize: 10, generations: 10 } })).toThrow(
      expect.objectContaining({
        code: 'NO_PLAN_FOUND',
        field: 'annualBudgets',
        message: expect.stringContaining('plan year 40'),
      }),
    );
  });
});

describe('the archive', () => {
  test('holds the Pareto front of all that it was offered', () => {
    fc.assert(
      fc.property(points, (offered) => {
        expect(objectives(archiveOf(offered).members)).toEqual(objectives(paretoFront(offered)));
      }),
      { seed: 3 },
    );
  });

  test('refuses a plan that differs from a member by rounding only', () => {
    const offered = [
      [100, 0.5],
      [100.001, 0.5 - 1e-10],
      [99.999, 0.5 + 1e-10],
      [100.001, 0.4],
    ];
    expect(objectives(archiveOf(offered.map(individual)).members)).toEqual([offered[0], offered[3]]);
  });
});

test("the paper's leaders are the archive members that dominate the fewest particles", () => {
  fc.assert(
    fc.property(points, points, (earlier, swarm) => {
      const archive = archiveOf([...earlier, ...swarm]);
      const counts = archive.members.map((member) => swarm.filter((particle) => member.dominates(particle)).length);
      const expected = archive.members.filter((_, index) => counts[index] === Math.min(...counts));
      expect(leastDominating(archive, swarm)).toEqual(expected);
    }),
    { seed: 4 },
  );
});

describe('survival', () => {
  const survivors = (pool, count) => selectSurvivors(pool.map(individual), count)[0];

  test('keeps as many as asked, and none that a loser dominates', () => {
    fc.assert(
      fc.property(points, fc.nat(), (pool, draw) => {
        const count = 1 + (draw % pool.length);
        const [kept, lost] = selectSurvivors(pool, count);
        expect([kept.length, lost.length]).toEqual([count, pool.length - count]);
        expect(kept.filter((one) => Number.isNaN(one.crowding) || lost.some((other) => other.dominates(one)))).toEqual(
          [],
        );
      }),
      { seed: 5 },
    );
  });

  test('keeps the ends of a front and drops its most crowded point', () => {
    const front = [
      [0, 10],
      [1, 9],
      [2, 8],
      [6, 4],
      [10, 0],
    ];
    expect(objectives(survivors(front, 4))).toEqual(front.toSpliced(1, 1));
  });

  test('goes by the other objective when one is flat', () => {
    expect(
      objectives(
        survivors(
          [
            [3, 1],
            [1, 1],
            [2, 1],
          ],
          2,
        ),
      ),
    ).toEqual([
      [1, 1],
      [2, 1],
    ]);
    expect(
      objectives(
        survivors(
          [
            [1, 3],
            [1, 1],
            [1, 2],
          ],
          2,
        ),
      ),
    ).toEqual([
      [1, 1],
      [1, 2],
    ]);
  });

  test('prefers any plan within budget, then the least overspend', () => {
    expect(
      objectives(
        survivors(
          [
            [1, 1, 50],
            [2, 2, 5],
            [9, 9, 0],
          ],
          2,
        ),
      ),
    ).toEqual([
      [2, 2],
      [9, 9],
    ]);
  });
});
