import { MAX_NETWORK_DECKS, parseNetwork, solveNetwork } from '../../../src/core/solvers/network';
import { relax } from '../../../src/core/solvers/network/relaxation';
import { taskOf } from '../../../src/core/solvers/network/task';
import { contextFor, deck, isWithin, mixedNetwork, scorer } from '../../support/networks';
import { describeInFullPass } from '../../support/storage';

const total = (values) => values.reduce((a, b) => a + b, 0);
const expectNear = (actual, expected) => expect(Math.abs(actual - expected)).toBeLessThanOrEqual(1e-9 * expected);
const refusal = (code, message) => expect.objectContaining({ code, message: expect.stringMatching(message) });
const small = (decks, budgets, rest = {}) => ({ decks, budgets, tailYears: 0, ...rest });

/** Every figure must be what each deck's own evaluator gives, within every constraint. */
function expectSound(network, result) {
  const scores = result.schedules.map((schedule, index) => scorer(network, index)(schedule));
  expect(scores.every(({ allowed }) => allowed)).toBe(true);
  expectNear(result.objective, total(scores.map(({ objective }) => objective)));
  expectNear(total(result.decks.flatMap(({ work }) => work.map(({ cost }) => cost))), workCost(scores));
  for (const { year, spending, areas } of result.years) {
    expectNear(spending, total(scores.map(({ costs }) => costs[year])));
    expectNear(areas[3], total(scores.map(({ spalled }) => spalled[year])));
    expectNear(total(areas), total(result.initialAreas));
  }
  for (const spending of [result.years.map((year) => year.spending), ...result.baselines.map((one) => one.spending)]) {
    expect(isWithin(network, spending)).toBe(true);
  }
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
}

const workCost = (scores) =>
  total(scores.flatMap(({ schedule, costs }) => costs.filter((_, year) => /[B-Z]/.test(schedule[year] ?? ''))));

describe('a network of 400 decks with commitments, spacing and weights', () => {
  const network = {
    ...mixedNetwork(400, 120, (index) => ({
      minYearsBetweenActions: 3,
      committedActions: index % 40 ? [] : [{ year: (index / 40) % 10, action: 'C' }],
      closedYears: index % 40 === 1 ? [0, 1] : [],
    })),
    weights: Array.from({ length: 400 }, (_, index) => 1 + (index % 5)),
  };
  const shares = [];
  const result = solveNetwork(network, { onProgress: (share) => shares.push(share) });

  test('is planned near its bound, and better than both baselines', () => {
    expectSound(network, result);
    expect(result.gap).toBeLessThan(0.005);
    expect(result.baselines.map(({ objective }) => objective > result.objective)).toEqual([true, true]);
    expect([shares, shares.at(-1)]).toEqual([shares.toSorted((a, b) => a - b), 1]);
  });

  test('the baselines spend nearly all that they have', () => {
    for (const { spending } of result.baselines) {
      expect(Math.min(...spending.slice(0, 10))).toBeGreaterThan(0.98 * network.budgets[0]);
    }
  });

  test('more money buys what the marginal benefits say', () => {
    const extra = 0.02 * network.budgets[0];
    const richer = relax(taskOf(contextFor(network), 'OBJECTIVE', [network.budgets[0] + extra]), 1e-5);
    const promised = extra * total(result.years.map(({ marginalBenefit }) => marginalBenefit ?? 0));
    expect((result.lowerBound - richer.bound) / promised).toBeCloseTo(1, 1);
  });

  test('a time limit gives a sound programme, a true bound and a warning', () => {
    const hurried = solveNetwork(network, { timeLimitSeconds: 1e-6, fundingCurve: true });
    expectSound(network, hurried);
    expect(hurried.lowerBound).toBeLessThanOrEqual(result.objective);
    expect(hurried.warnings.join()).toMatch(/time limit/);
  });
});

describeInFullPass('with a price on doing nothing', () => {
  test('a cost of doing nothing counts against the budget', () => {
    const unitCosts = [[0, 0, 5, 60], ...deck().unitCosts.slice(1)];
    const network = mixedNetwork(320, 40, () => ({ unitCosts }));
    const result = solveNetwork(network);
    expectSound(network, result);
    expect(result.gap).toBeLessThan(0.01);
    expect(() => solveNetwork({ ...network, budgets: [1] })).toThrow(refusal('INFEASIBLE', /year 0, doing nothing/));
  });
});

describeInFullPass('on many decks', () => {
  test('the funding curve falls, and a steady budget holds just above its floor', () => {
    const states = [deck().initialState, [0.75, 0.2, 0.04, 0.01], [0.05, 0.25, 0.35, 0.35]];
    const network = mixedNetwork(300, 60, (index) => ({ horizonYears: 6, initialState: states[index % 3] }));
    const result = solveNetwork(network, { fundingCurve: true });
    const { fundingCurve, steadyBudget, initialAreas } = result;
    const objectives = fundingCurve.map(({ objective }) => objective);
    expect(objectives).toEqual(objectives.toSorted((a, b) => b - a));
    expect(fundingCurve.find(({ yearlyBudget }) => yearlyBudget === network.budgets[0]).objective).toBe(
      result.objective,
    );
    expect(steadyBudget.yearlyBudget / steadyBudget.lowerBound).toBeLessThan(1.02);
    for (const { yearlyBudget, meanSpalledArea, finalSpalledArea } of fundingCurve) {
      if (yearlyBudget >= steadyBudget.lowerBound) continue;
      expect(Math.max(meanSpalledArea, finalSpalledArea)).toBeGreaterThan(initialAreas[3]);
    }
    expect(fundingCurve.at(-1).finalSpalledArea).toBeLessThan(initialAreas[3]);
  });
});

test('says so when no budget can hold the condition', () => {
  const network = small([deck({ horizonYears: 3, closedYears: [0, 1, 2] })], [1e6]);
  expect(solveNetwork(network, { fundingCurve: true }).steadyBudget).toEqual({
    yearlyBudget: null,
    lowerBound: null,
    explanation: expect.stringMatching(/^No budget keeps/),
  });
});

test('worst first takes the most spalled deck, and benefit over cost the best buy', () => {
  const one = (initialState) => deck({ horizonYears: 1, initialState });
  const dearWhenSpalled = { unitCosts: [[0, 0, 0, 0], ...Array(3).fill([100, 100, 100, 1900])] };
  const decks = [
    { ...one([0.5, 0, 0, 0.5]), ...dearWhenSpalled },
    ...Array(2).fill({ ...one([0.6, 0, 0, 0.4]), unitCosts: [[0, 0, 0, 0], ...Array(3).fill([500, 500, 500, 500])] }),
  ];
  const { baselines, objective } = solveNetwork(small(decks, [100_000]));
  expect(baselines.map((baseline) => [baseline.rule, baseline.objective])).toEqual([
    ['WORST_FIRST', 80],
    ['BENEFIT_COST', 50],
  ]);
  expect(objective).toBe(50);
});

test('names the decks that are too large, and gives the same result twice', () => {
  const decks = [100, 150, 5000].map((deckArea) => deck({ deckArea, horizonYears: 4 }));
  const network = small(decks, [300_000], { names: ['Creek', 'River', 'Bay'] });
  const result = solveNetwork(network);
  expect(result.oversized.map((one) => [one.deck, one.noWorkFits, one.unaffordable.length])).toEqual([
    [1, false, 1],
    [2, true, 3],
  ]);
  expect(result.warnings).toEqual([
    expect.stringMatching(/any work.*"Bay" \(at least 2,700,000\)/),
    expect.stringMatching(/"River" \(replacement\)/),
  ]);
  expect(solveNetwork(network)).toEqual(result);
});

test('buys no work that gains nothing, and has no gap when nothing spalls', () => {
  const decks = [deck({ horizonYears: 2, initialState: [1, 0, 0, 0] }), deck({ horizonYears: 2 })];
  expect(solveNetwork(small(decks, [1e15], { weights: [1, 0] }))).toMatchObject({
    schedules: ['AA', 'AA'],
    objective: 0,
    lowerBound: 0,
    gap: 0,
  });
});

test('committed work that breaks a budget or a calendar is refused by year and by deck', () => {
  const committed = deck({ committedActions: [{ year: 3, action: 'D' }] });
  const solve = (decks, budget) => () => solveNetwork(small(decks, [budget]));
  expect(solve([committed, committed], 500_000)).toThrow(refusal('INFEASIBLE', /year 3, committed work.*530,000/));
  expect(solve([committed, committed], 530_000)).not.toThrow();
  expect(solve([deck(), { ...committed, annualBudget: 9 }], 1e6)).toThrow(refusal('INFEASIBLE', /^decks\[1\].*year 3/));
  expect(solve([{ ...committed, closedYears: [3] }], 1e6)).toThrow(refusal('INFEASIBLE', /^decks\[0\].*closedYears/));
});

test.each([
  [{ decks: [] }, /^decks: must have at least 1/],
  [{ decks: Array(MAX_NETWORK_DECKS + 1).fill(null) }, /^decks: must have at most 100000 entries, not 100001$/],
  [{ decks: [deck(), deck({ horizonYears: 9 })] }, /^decks\[1\].horizonYears: must be 10/],
  [{ decks: [{ ...deck(), deckArea: 0 }] }, /^decks\[0\].deckArea/],
  [{ weights: [1, 2] }, /^weights: must have one entry for each deck/],
  [{ budgets: [-1] }, /^budgets\[0\]/],
  [{ tail: 3 }, /no key named "tail"/],
])('refuses bad input %#', (change, message) => {
  expect(() => parseNetwork({ decks: [deck()], budgets: [1], ...change })).toThrow(refusal('BAD_INPUT', message));
});
