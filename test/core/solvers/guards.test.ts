import fc from 'fast-check';
import { Evaluator } from '../../../src/core/model/evaluator';
import { npvcPricing } from '../../../src/core/solvers/exact/pricing';
import { Dynamics } from '../../../src/core/solvers/exact/treatments/dynamics';
import { guardsOf } from '../../../src/core/solvers/exact/treatments/guards';
import { tailsOf } from '../../../src/core/solvers/exact/treatments/tail-map';
import { deepened } from '../../support/depth';
import { reference } from '../../support/problems';
import { arbitraryTreatmentProblem } from '../../support/treatments';

function guarded(problem) {
  const evaluator = new Evaluator(problem);
  return { evaluator, guards: guardsOf(new Dynamics(evaluator, npvcPricing(evaluator)), () => false)! };
}

test('ordinary treatments and wear need no guard', () => {
  expect(guarded(reference('treatments/rated-7-by-age-with-budget').problem).guards).toEqual([]);
});

test('a deck that is better by every tail and guard stays better, and within its budgets, under any schedule', () => {
  let guardedPairs = 0;
  const draws = fc.array(fc.nat(9), { minLength: 6, maxLength: 6 });
  const property = fc.property(
    arbitraryTreatmentProblem({ minYears: 5, maxStates: 6 }),
    draws,
    draws,
    (problem, amounts, choices) => {
      const { evaluator, guards } = guarded(problem);
      // The least difference of tails that passes, which is where a guard that is too mild would show.
      const lead = problem.initialState.map((_, tail) => (tail && amounts[tail] % 2 ? amounts[tail] : 0));
      const underGuard = (weights) => weights.reduce((sum, weight, tail) => sum + weight * lead[tail], 0);
      for (let tail = 1; tail < lead.length; tail++) {
        const own = guards.find((weights) => weights.findLastIndex((weight) => weight > 0) === tail);
        if (own) lead[tail] += Math.max(0, -underGuard(own)) * (1 + 1e-12);
      }
      const largest = Math.max(...lead);
      if (!(largest > 0 && largest < Infinity) || guards.some((weights) => underGuard(weights) < 0)) return;
      guardedPairs += Number(guards.length > 0);
      const [better, worse] = [evaluator.start(), evaluator.start()];
      better.q.fill(1 / lead.length);
      worse.q.forEach(
        (_, state) => (worse.q[state] = (1 + (lead[state] - (lead[state + 1] ?? 0)) / largest / 2) / lead.length),
      );
      for (let year = 0; year < problem.horizonYears; year++) {
        const action = choices[year] % evaluator.actions.length;
        if (evaluator.cost(better, action) > evaluator.costLimits[year]) {
          expect(evaluator.cost(worse, action)).toBeGreaterThan(evaluator.cost(better, action) - 1e-7);
        }
        for (const deck of [better, worse]) evaluator.advance(deck, year, action);
        const [low, high] = [better, worse].map(({ q }) => tailsOf(q));
        expect(low.filter((tail, at) => tail > high[at] + 1e-13)).toEqual([]);
      }
    },
  );
  fc.assert(property, { seed: 13, numRuns: deepened(1000) });
  expect(guardedPairs).toBeGreaterThan(deepened(100));
});
