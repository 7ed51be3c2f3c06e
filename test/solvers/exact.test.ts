import fc from 'fast-check';
import { parseSchedule } from '../../src/model/actions';
import { Evaluator } from '../../src/model/evaluator';
import { exactSolver } from '../../src/solvers/exact';
import {
  arbitraryProblem,
  enumerateFront,
  expectSameFront,
  meetsCalendar,
  reference,
  referenceNames,
} from '../support/problems';

const solve = (problem) => exactSolver.solve(problem, { timeLimitSeconds: 100 }, { seed: 0, onProgress() {} });
test.each(referenceNames)('proves %s', (name) => {
  const { problem, front } = reference(name);
  const result = solve(problem);
  expect(result.provenOptimal).toBe(true);
  expectSameFront(result.front, front);
});
test('agrees with enumeration', () => {
  fc.assert(
    fc.property(arbitraryProblem({ constrained: true }), (problem) => {
      const truth = enumerateFront(problem);
      if (!truth.length) return expect(() => solve(problem)).toThrow(/plan year/);
      const result = solve(problem);
      expect(result.provenOptimal).toBe(true);
      expectSameFront(result.front, truth);
      for (const { schedule } of result.front) {
        expect(meetsCalendar(problem, parseSchedule(schedule))).toBe(true);
        expect(new Evaluator(problem).score(parseSchedule(schedule)).withinBudget).toBe(true);
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});
