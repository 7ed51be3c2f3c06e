import fc from 'fast-check';
import { solveNetwork } from '../../../src/core/solvers/network';
import { capsOf, fits, valueAt } from '../../../src/core/solvers/network/column';
import { relax } from '../../../src/core/solvers/network/relaxation';
import { contextOf, taskOf } from '../../../src/core/solvers/network/task';
import { deepened } from '../../support/depth';
import {
  allSchedules,
  arbitraryNetwork,
  eachProgramme,
  enumerateOptimum,
  isWithin,
  scorer,
} from '../../support/networks';

const check = (arbitrary, numRuns, predicate) =>
  fc.assert(fc.property(arbitrary, predicate), { seed: 9, numRuns: deepened(numRuns) });
const slack = (value) => 1e-9 * (1 + Math.abs(value));

/** Null when the commitments of some deck contradict its own calendar. */
function contextOrNull(network) {
  try {
    return contextOf(network, () => false);
  } catch (error) {
    expect(error.code).toBe('INFEASIBLE');
    return null;
  }
}

test("one deck's shortest path is exact without caps, and a true bound with them", () => {
  const byYear = (item) => fc.array(item, { minLength: 8, maxLength: 8 });
  const price = fc.oneof(
    fc.constant(0),
    fc.nat(100).map((count) => count * 1e-5),
  );
  const cap = fc.oneof(fc.constant(Infinity), fc.integer({ min: 0, max: 2500 }));
  const inputs = fc.tuple(arbitraryNetwork(1, 6), byYear(price), fc.option(byYear(cap), { freq: 2 }));
  check(inputs, 40, ([network, rows, money]) => {
    const context = contextOrNull(network);
    if (!context) return;
    const [group] = context.groups;
    const { deckArea } = network.decks[0];
    const caps = capsOf(group, 1, (year) => (money?.[year] ?? Infinity) * (1 + 1e-9));
    const prices = { objective: 1, rows: Float64Array.from(rows, (one, row) => (row < 6 ? one : one * 1e3)) };
    const values = allSchedules(network, 0)
      .filter(({ costs }) => caps.every((most, year) => costs[year] / deckArea <= most))
      .map(({ costs, weighted, objective }) => {
        const yearly = caps.map((_, year) => rows[year] * costs[year] + (prices.rows[6] * weighted[year]) / 6);
        return yearly.reduce((a, b) => a + b, objective + prices.rows[7] * weighted[5]) / deckArea;
      });
    const least = Math.min(...values);
    const { bound, column } = context.finder.price(group, prices, caps);
    expect(bound).toBeLessThanOrEqual(least + slack(least));
    if (column) expect(fits(column, caps)).toBe(true);
    if (money || group.ownLimits) return;
    expect(bound).toBeGreaterThanOrEqual(least - slack(least));
    expect(valueAt(column, prices)).toBeLessThanOrEqual(least + slack(least));
  });
});

test.each([
  [1, 5],
  [2, 3],
  [3, 2],
  [5, 1],
])('%i decks over %i years: the bound is true, and the programme is the best', (decks, years) => {
  let feasible = 0;
  check(arbitraryNetwork(decks, years), 60, (network) => {
    const optimum = enumerateOptimum(network);
    if (optimum === Infinity) {
      return void expect(() => solveNetwork(network)).toThrow(expect.objectContaining({ code: 'INFEASIBLE' }));
    }
    feasible++;
    // The exhaustive search replaces this bound on a tiny network, so it is checked by itself.
    const { bound } = relax(taskOf(contextOrNull(network), 'SPALLING', network.budgets), 1e-6);
    expect(bound).toBeLessThanOrEqual(optimum);

    const { schedules, objective, gap, baselines } = solveNetwork(network);
    const scores = schedules.map((schedule, deck) => scorer(network, deck)(schedule));
    const spending = scores[0].costs.map((_, year) => scores.reduce((total, { costs }) => total + costs[year], 0));
    expect([scores.every(({ allowed }) => allowed), isWithin(network, spending)]).toEqual([true, true]);
    for (const figure of [objective, scores.reduce((total, score) => total + score.objective, 0)]) {
      expect(Math.abs(figure - optimum)).toBeLessThanOrEqual(2 * slack(optimum));
    }
    expect(gap).toBeLessThan(1e-8);
    for (const baseline of baselines) {
      expect(baseline.objective).toBeGreaterThanOrEqual(optimum - slack(optimum));
      expect(isWithin(network, baseline.spending)).toBe(true);
    }
  });
  expect(feasible).toBeGreaterThan(deepened(20));
});

test('the least steady budget lies between its bound and the one found, and the curve is true', () => {
  let held = 0;
  check(arbitraryNetwork(2, 3), 30, (drawn) => {
    const network = { ...drawn, budgets: [1e15] };
    if (enumerateOptimum(network) === Infinity) return;
    const today = network.decks.reduce(
      (total, { deckArea, initialState }, deck) => total + deckArea * initialState[3] * (network.weights?.[deck] ?? 1),
      0,
    );
    let least = Infinity;
    eachProgramme(
      network,
      () => false,
      (spending, spalled) => {
        const worse = Math.max(spalled[2], (spalled[0] + spalled[1] + spalled[2]) / 3);
        if (worse <= today * (1 + 1e-13)) least = Math.min(least, Math.max(...spending));
      },
    );
    const { steadyBudget, fundingCurve } = solveNetwork(network, { fundingCurve: true });
    expect(steadyBudget.lowerBound ?? Infinity).toBeLessThanOrEqual(least + slack(least));
    expect((steadyBudget.yearlyBudget ?? Infinity) * (1 + 1e-9)).toBeGreaterThanOrEqual(least);
    if (steadyBudget.yearlyBudget !== null) held++;
    for (const { yearlyBudget, objective, lowerBound } of fundingCurve.slice(0, 3)) {
      const optimum = enumerateOptimum({ ...network, budgets: [yearlyBudget] });
      expect(lowerBound).toBeLessThanOrEqual(optimum + slack(optimum));
      expect(objective).toBeGreaterThanOrEqual(optimum - slack(optimum));
    }
  });
  expect(held).toBeGreaterThan(deepened(10));
});
