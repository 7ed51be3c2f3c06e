import fc from 'fast-check';
import fs from 'node:fs';
import path from 'node:path';
import { formatSchedule } from '../../src/core/model/actions';
import { unmatchedPoints } from '../../src/core/model/comparison';
import { paretoFront } from '../../src/core/model/front';
import { parseProblem } from '../../src/core/model/problem';
import { ProblemSet } from '../../src/core/model/problem-set';

export const REFERENCE_DIR = path.join(__dirname, '../reference');
const namesIn = (folder) =>
  fs
    .readdirSync(path.join(REFERENCE_DIR, folder))
    .flatMap((file) => (file.endsWith('.json') ? path.posix.join(folder, file.slice(0, -5)) : []));
export const referenceNames = namesIn('.');
export const treatmentReferenceNames = namesIn('treatments');

export function reference(name) {
  const { problem, front } = JSON.parse(fs.readFileSync(path.join(REFERENCE_DIR, `${name}.json`), 'utf8'));
  return { problem: parseProblem(problem), front };
}

export function expectSameFront(actual, expected) {
  expect({ missed: unmatchedPoints(actual, expected), extra: unmatchedPoints(expected, actual) }).toEqual({
    missed: [],
    extra: [],
  });
}

/** The calendar rules, written out again so that the tests do not lean on the product's masks. */
export function meetsCalendar(problem, actions) {
  let lastWork = -Infinity;
  return actions.every((action, year) => {
    const committed = problem.committedActions?.find((entry) => entry.year === year);
    if (committed && committed.action !== 'ABCD'[action]) return false;
    if (action === 0) return true;
    const spaced = year - lastWork >= (problem.minYearsBetweenActions ?? 1);
    lastWork = year;
    const decided = committed || year % (problem.decisionIntervalYears ?? 1) === 0;
    return spaced && decided && !problem.closedYears?.includes(year);
  });
}

/** The true front, from every one of the 4^T schedules of a problem or a ProblemSet. Empty when none is feasible. */
export function enumerateFront(source) {
  const problemSet = ProblemSet.of(source);
  const problem = problemSet.calendar;
  const actions = new Uint8Array(problem.horizonYears);
  const decode = (code) => actions.forEach((_, year) => (actions[year] = (code >> (2 * year)) & 3));
  const points = [];
  for (let code = 0; code < 4 ** problem.horizonYears; code++) {
    decode(code);
    if (!meetsCalendar(problem, actions)) continue;
    const { npvc, spalling, withinBudget } = problemSet.score(actions);
    if (withinBudget) points.push({ npvc, spalling, code });
  }
  return paretoFront(points).map(({ npvc, spalling, code }) => {
    decode(code);
    return { npvc, spalling, schedule: formatSchedule(actions, problemSet.letters) };
  });
}

// Small whole weights give zeros, ones and ties often; large ones give ordinary values.
const weight = fc.oneof(fc.integer({ min: 0, max: 2 }), fc.integer({ min: 0, max: 1000 }));
const shares = (from) =>
  fc.array(weight, { minLength: 4 - from, maxLength: 4 - from }).map((weights) => {
    const sum = weights.reduce((a, b) => a + b);
    return [...Array(from).fill(0), ...weights.map((w, index) => (sum ? w / sum : Number(index === 0)))];
  });
const list = (item, maxLength) => fc.array(item, { minLength: 1, maxLength });
const four = (item) => fc.tuple(item, item, item, item);
const maybe = (item) => fc.option(item, { nil: undefined, freq: 2 });
const tpms = list(fc.tuple(shares(0), shares(1), shares(2), shares(3)), 4);
const rate = fc.integer({ min: -5, max: 12 }).map((percent) => percent / 100);
const cost = fc.oneof(fc.constantFrom(0, 400, 800), fc.integer({ min: 0, max: 3000 }));
const rising = four(cost).map((costs) => costs.toSorted((a, b) => a - b));
const free = fc.constant([0, 0, 0, 0]);
const budget = fc.oneof(cost, fc.integer({ min: 500, max: 3000 })).map((perSquareMetre) => perSquareMetre * 100);

const byAction = (scale) => four(cost).map((amounts) => amounts.map((amount) => amount * scale));
const society = (priced) =>
  fc.record({
    userCosts: byAction(30),
    co2eKg: maybe(byAction(100)),
    carbonPricePerTonne: maybe(fc.integer({ min: 0, max: 300 })),
    priced: fc.constant(priced),
  });

/**
 * Valid problems of every awkward kind; with `constrained`, also under an agency's constraints; with `priced` true or
 * false, also with society's costs.
 */
export function arbitraryProblem({ maxYears = 6, minYears = 1, constrained = false, priced = undefined } = {}) {
  return fc.integer({ min: minYears, max: maxYears }).chain((horizonYears) => {
    const year = fc.integer({ min: 0, max: horizonYears - 1 });
    const commitment = fc.record({ year, action: fc.constantFrom(...'ABCD') });
    return fc
      .record({
        deckArea: fc.constant(100),
        horizonYears: fc.constant(horizonYears),
        initialState: fc.oneof(shares(0), fc.constantFrom([1, 0, 0, 0], [0, 0, 0, 1])),
        tpms,
        replacementTpms: maybe(tpms),
        unitCosts: fc.oneof(
          fc.tuple(free, rising, rising, rising),
          fc.tuple(fc.oneof(free, four(cost)), four(cost), four(cost), four(cost)),
        ),
        discountRates: list(rate, 4),
        inflationRate: rate,
        residualFractions: maybe(four(fc.constantFrom(0, 0.25, 0.5, 1))),
        annualBudget: maybe(budget),
        ...(priced !== undefined && { society: society(priced) }),
        ...(constrained && {
          annualBudgets: maybe(list(budget, horizonYears)),
          committedActions: maybe(fc.uniqueArray(commitment, { selector: (entry) => entry.year, maxLength: 2 })),
          closedYears: maybe(fc.array(year, { maxLength: 2 })),
          minYearsBetweenActions: maybe(fc.integer({ min: 1, max: 4 })),
          decisionIntervalYears: maybe(fc.integer({ min: 1, max: 3 })),
        }),
      })
      .map((problem) => parseProblem({ ...problem, ...(problem.annualBudgets && { annualBudget: undefined }) }));
  });
}

const CALENDAR = ['committedActions', 'closedYears', 'minYearsBetweenActions', 'decisionIntervalYears'];
const blend = (tpms, others, share) =>
  tpms.map((tpm) => tpm.map((row, from) => row.map((p, to) => Math.min(1, p + share * (others[0][from][to] - p)))));

/** Two to four climates with their weights: some near the first, as real ones are, and some sharing only its calendar. */
export function arbitraryClimates({ minYears = 1, maxYears = 6 } = {}) {
  const kind = fc.record({
    years: fc.integer({ min: minYears, max: maxYears }),
    constrained: fc.boolean(),
    priced: fc.constantFrom(undefined, true, false),
    budgeted: fc.boolean(),
  });
  return kind.chain(({ years, budgeted, ...options }) => {
    const problem = arbitraryProblem({ minYears: years, maxYears: years, ...options }).map((drawn) =>
      budgeted ? drawn : { ...drawn, annualBudget: undefined, annualBudgets: undefined },
    );
    const other = fc.record({ problem, share: fc.constantFrom(0.02, 0.1, 0.4, null), weight });
    return fc.tuple(problem, list(other, 3), weight).map(([first, others, firstWeight]) => {
      const calendar = Object.fromEntries(CALENDAR.map((key) => [key, first[key]]));
      const problems = others.map(({ problem, share }) =>
        share ? { ...first, tpms: blend(first.tpms, problem.tpms, share) } : { ...problem, ...calendar },
      );
      const weights = [firstWeight, ...others.map((entry) => entry.weight)];
      return { problems: [first, ...problems], weights: weights.some(Boolean) ? weights : undefined };
    });
  });
}
