import fc from 'fast-check';
import { solveNetwork } from '../../../src/core/solvers/network';
import { holdingAim } from '../../../src/core/solvers/network/aim';
import { Candidates } from '../../../src/core/solvers/network/choice/candidates';
import { chooseSchedules } from '../../../src/core/solvers/network/choice/integer-choice';
import { fits, valueAt } from '../../../src/core/solvers/network/column';
import { bestOf } from '../../../src/core/solvers/network/programme';
import { relax } from '../../../src/core/solvers/network/relaxation';
import { taskOf } from '../../../src/core/solvers/network/task';
import { deepened } from '../../support/depth';
import {
  allSchedules,
  arbitraryNetwork,
  contextFor,
  eachProgramme,
  enumerateOptimum,
  isWithin,
  scorer,
  steadyCost,
} from '../../support/networks';

const check = (arbitrary, numRuns, predicate) =>
  fc.assert(fc.property(arbitrary, predicate), { seed: 9, numRuns: deepened(numRuns) });
const slack = (value) => 1e-9 * (1 + Math.abs(value));
const total = (values) => values.reduce((a, b) => a + b, 0);
const KINDS = [
  ["the paper's actions under an agency's rules", {}],
  ["treatments under an agency's rules", { treatments: true }],
];

/** Null when the commitments of some deck contradict its own calendar. */
function contextOrNull(network, aimOf?) {
  try {
    return contextFor(network, aimOf);
  } catch (error) {
    expect(error.code).toBe('INFEASIBLE');
    return null;
  }
}

/** The figures of a result's programme, worked out again. It must keep to every rule. */
function rescored(network, { schedules }) {
  const scores = schedules.map((schedule, deck) => scorer(network, deck)(schedule));
  expect(scores.map(({ allowed }) => allowed)).not.toContain(false);
  const byYear = (key) => scores[0][key].map((_, year) => total(scores.map((score) => score[key][year])));
  expect(isWithin(network, byYear('costs'))).toBe(true);
  return {
    objective: total(scores.map(({ objective }) => objective)),
    spending: byYear('costs'),
    spalled: byYear('spalled'),
  };
}

describe.each(KINDS)('with %s', (_, kind) => {
  test("each deck's search finds its best schedule, or else a true bound, alone or beside others", () => {
    const byYear = (item) => fc.array(item, { minLength: 7, maxLength: 7 });
    const price = fc.oneof(
      fc.constant(0),
      fc.nat(100).map((count) => count * 1e-5),
    );
    const cap = fc.oneof(fc.constant(Infinity), fc.integer({ min: 0, max: 2500 }));
    const inputs = fc.tuple(arbitraryNetwork(3, 5, kind), byYear(price), fc.option(byYear(cap), { freq: 2 }));
    check(inputs, 14, ([network, rows, money]) => {
      const context = contextOrNull(network, holdingAim);
      if (!context) return;
      const caps = {
        most: Float64Array.from({ length: 5 }, (_, year) => (money?.[year] ?? Infinity) * (1 + 1e-9)),
        carry: 0,
      };
      const prices = { objective: 1, rows: Float64Array.from(rows, (one, row) => (row < 5 ? one : one * 1e3)) };
      const together = context.finder.priceAll(
        context.groups.map((group) => ({ group, caps })),
        prices,
        false,
        () => false,
      );
      context.groups.forEach((group, deck) => {
        const { deckArea, treatments } = network.decks[deck];
        const values = allSchedules(network, deck)
          .filter(({ costs }) => caps.most.every((most, year) => costs[year] / deckArea <= most))
          .map(({ costs, weighted, objective }) => {
            const yearly = caps.most.map((_, year) => rows[year] * costs[year] + (prices.rows[5] * weighted[year]) / 5);
            return (total(yearly) + objective + prices.rows[6] * weighted[4]) / deckArea;
          });
        const least = Math.min(...values);
        for (const { bound, column } of [together[deck], context.finder.price(group, prices, caps)]) {
          expect(bound).toBeLessThanOrEqual(least + slack(least));
          if (column) expect(fits(column, caps)).toBe(true);
          // A shortest path is exact only where no cost is out of range.
          if (least === Infinity || (!treatments && (money || group.ownLimits || group.leastCost))) continue;
          expect(bound).toBeGreaterThanOrEqual(least - slack(least));
          expect(valueAt(column, prices)).toBeLessThanOrEqual(least + slack(least));
        }
      });
    });
  });

  test.each([
    [1, 5],
    [2, 3],
    [3, 2],
    [5, 1],
  ])('%i decks over %i years: the bound is true, and the programme is the best', (decks, years) => {
    let feasible = 0;
    check(arbitraryNetwork(decks, years, kind), 40, (network) => {
      const optimum = enumerateOptimum(network);
      if (optimum === Infinity) {
        return void expect(() => solveNetwork(network)).toThrow(expect.objectContaining({ code: 'INFEASIBLE' }));
      }
      feasible++;
      // The exhaustive search replaces this bound on a tiny network, so it is checked by itself.
      const { bound } = relax(taskOf(contextFor(network), 'OBJECTIVE', network.budgets), 1e-6);
      expect(bound).toBeLessThanOrEqual(optimum);

      const result = solveNetwork(network);
      for (const figure of [result.objective, rescored(network, result).objective]) {
        expect(Math.abs(figure - optimum)).toBeLessThanOrEqual(2 * slack(optimum));
      }
      expect(result.gap).toBeLessThan(1e-8);
      for (const baseline of result.baselines) {
        expect(baseline.objective).toBeGreaterThanOrEqual(optimum - slack(optimum));
        expect(isWithin(network, baseline.spending)).toBe(true);
      }
    });
    expect(feasible).toBeGreaterThan(deepened(10));
  });

  test('the integer solver by itself finds the best programme, and its bound is true', () => {
    check(arbitraryNetwork(3, 2, kind), 20, (network) => {
      const optimum = enumerateOptimum(network);
      if (optimum === Infinity) return;
      const task = taskOf(contextFor(network), 'OBJECTIVE', network.budgets);
      const { prices } = relax(task, 1e-2);
      const known = { offers: network.decks.map(() => []), score: 1.5 * optimum + 1 };
      const { columns, bound } = chooseSchedules(task, new Candidates(task, prices), known);
      expect(bound).toBeLessThanOrEqual(optimum + slack(optimum));
      expect(bestOf(task, [columns]).score).toBeLessThanOrEqual(1.05 * optimum + 1e-3);
    });
  });

  test('with a threshold, no programme that spends no more is under the bound, and none gains enough on it', () => {
    check(
      fc.tuple(arbitraryNetwork(2, 3, kind), fc.constantFrom(100, 1000, 1e5)),
      30,
      ([drawn, minBenefitPerMillion]) => {
        const network = { ...drawn, minBenefitPerMillion, minProjectCost: undefined };
        if (enumerateOptimum(network) === Infinity) return;
        const result = solveNetwork(network);
        rescored(network, result);
        const spent = total(result.schedules.map((schedule, deck) => scorer(network, deck)(schedule).weightedCost));
        const thrifty = enumerateOptimum(network, ({ weightedCost }) => weightedCost <= spent * (1 + 1e-12));
        expect(result.lowerBound).toBeLessThanOrEqual(thrifty + slack(thrifty));
        const gainsEnough = ({ weightedCost, objective }) =>
          result.objective - objective > (minBenefitPerMillion / 1e6) * (weightedCost - spent) + 1e-6 * (1 + objective);
        expect(enumerateOptimum(network, gainsEnough)).toBe(Infinity);
      },
    );
  });

  /** The least steady budget of the programmes that `meets`. */
  function leastBudget(network, meets) {
    let least = Infinity;
    const years = network.decks[0].horizonYears;
    eachProgramme(
      network,
      () => false,
      (sums) => meets(sums) && (least = Math.min(least, steadyCost(network, sums.spending.slice(0, years)))),
    );
    return least;
  }

  function expectAround(least, { lowerBound, yearlyBudget }) {
    expect(lowerBound ?? Infinity).toBeLessThanOrEqual(least + slack(least));
    expect((yearlyBudget ?? Infinity) * (1 + 1e-9)).toBeGreaterThanOrEqual(least);
  }

  test('the least steady budget lies between its bound and the one found, and the curve is true', () => {
    let held = 0;
    check(arbitraryNetwork(2, 3, kind), 20, (drawn) => {
      const network = { ...drawn, budgets: [1e15] };
      if (enumerateOptimum(network) === Infinity) return;
      const today = total(
        network.decks.map(
          ({ deckArea, initialState, failedStates = 1 }, deck) =>
            deckArea * total(initialState.slice(-failedStates)) * (network.weights?.[deck] ?? 1),
        ),
      );
      const holds = ({ weighted }) => Math.max(weighted[2], total(weighted.slice(0, 3)) / 3) <= today * (1 + 1e-13);
      const { steadyBudget, fundingCurve } = solveNetwork(network, { fundingCurve: true });
      expectAround(leastBudget(network, holds), steadyBudget);
      if (steadyBudget.yearlyBudget !== null) held++;
      for (const { yearlyBudget, objective, lowerBound } of fundingCurve.slice(0, 3)) {
        const optimum = enumerateOptimum({ ...network, budgets: [yearlyBudget] });
        expect(lowerBound).toBeLessThanOrEqual(optimum + slack(optimum));
        expect(objective).toBeGreaterThanOrEqual(optimum - slack(optimum));
      }
    });
    expect(held).toBeGreaterThanOrEqual(deepened(2));
  });

  test("a target's budget lies around the least, and the programme is the best that meets the target", () => {
    const counts = { met: 0, missed: 0 };
    check(fc.tuple(arbitraryNetwork(2, 3, kind), fc.nat(2), fc.nat(6)), 30, ([drawn, year, tenths]) => {
      const network = { ...drawn, target: { year, maxFailedShare: tenths / 10 + 0.013 } };
      if (enumerateOptimum(network) === Infinity) return;
      const most = network.target.maxFailedShare * total(network.decks.map(({ deckArea }) => deckArea));
      const meets = ({ spalled }) => Math.max(...spalled.slice(year, 3)) <= most * (1 + 1e-9);
      const result = solveNetwork(network);
      expectAround(leastBudget(network, meets), result.target);
      const held = enumerateOptimum(network, meets);
      const optimum = held < Infinity ? held : enumerateOptimum(network);
      const figures = rescored(network, result);
      expect([result.target.isMet, meets(figures)]).toEqual([held < Infinity, held < Infinity]);
      expect(Math.abs(figures.objective - optimum)).toBeLessThanOrEqual(2 * slack(optimum));
      counts[result.target.isMet ? 'met' : 'missed']++;
    });
    expect(Math.min(counts.met, counts.missed)).toBeGreaterThan(0);
  });
});
