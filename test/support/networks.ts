import fc from 'fast-check';
import { formatSchedule, PAPER_LETTERS, parseSchedule } from '../../src/core/model/actions';
import { Evaluator } from '../../src/core/model/evaluator';
import { entryAt, parseProblem } from '../../src/core/model/problem';
import { Random } from '../../src/core/plumbing/random';
import { parseNetwork } from '../../src/core/solvers/network';
import { arbitraryProblem, meetsCalendar } from './problems';

export const budgetsOf = ({ decks, budgets }) =>
  Array.from({ length: decks[0].horizonYears }, (_, year) => entryAt<number>(budgets, year));

export const isWithin = (network, spending) =>
  budgetsOf(network).every((budget, year) => spending[year] <= budget * (1 + 1e-9));

/** Scores one deck's schedules on its own whole problem, sharing nothing with the network solver. */
export function scorer(network, deck) {
  const problem = network.decks[deck];
  const evaluator = new Evaluator({ ...problem, horizonYears: problem.horizonYears + network.tailYears });
  return (schedule) => {
    const actions = parseSchedule(schedule + 'A'.repeat(network.tailYears), PAPER_LETTERS);
    const [costs, spalled]: number[][] = [[], []];
    evaluator.score(actions, (year, cost, state) => {
      costs.push(year < problem.horizonYears ? cost : 0);
      spalled.push(state.q[3] * problem.deckArea);
    });
    const weighted = spalled.map((area) => area * (network.weights?.[deck] ?? 1));
    const allowed =
      meetsCalendar(problem, parseSchedule(schedule, PAPER_LETTERS)) &&
      costs.every((cost, year) => cost <= evaluator.costLimits[year]);
    return { schedule, costs, spalled, weighted, allowed, objective: weighted.reduce((a, b) => a + b) };
  };
}

/** Every schedule that a deck's own constraints allow. */
export function allSchedules(network, deck) {
  const { horizonYears } = network.decks[deck];
  const score = scorer(network, deck);
  return Array.from({ length: 4 ** horizonYears }, (_, code) =>
    score(
      formatSchedule(
        Array.from({ length: horizonYears }, (_, year) => (code >> (2 * year)) & 3),
        PAPER_LETTERS,
      ),
    ),
  ).filter(({ allowed }) => allowed);
}

/** Visits every programme's spending and weighted spalled area, by year. `prune` skips all that extend one. */
export function eachProgramme(network, prune, visit) {
  const options = network.decks.map((_, deck) => allSchedules(network, deck));
  const zeros = Array(network.decks[0].horizonYears + network.tailYears).fill(0);
  const add = (a, b) => a.map((value, year) => value + b[year]);
  const extend = (deck, spending, spalled) => {
    if (prune(spending)) return;
    if (deck === options.length) return visit(spending, spalled);
    for (const { costs, weighted } of options[deck]) extend(deck + 1, add(spending, costs), add(spalled, weighted));
  };
  extend(0, zeros, zeros);
}

/** Infinity when no programme is feasible. */
export function enumerateOptimum(network) {
  let optimum = Infinity;
  const limits = budgetsOf(network).map((budget) => budget * (1 + 1e-9));
  eachProgramme(
    network,
    (spending) => limits.some((limit, year) => spending[year] > limit),
    (_, spalled) =>
      (optimum = Math.min(
        optimum,
        spalled.reduce((a, b) => a + b),
      )),
  );
  return optimum;
}

/** Networks of every awkward kind. Some decks are copies of the first at another size, so that they are pooled. */
export function arbitraryNetwork(deckCount, years) {
  const problem = fc.oneof(
    ...[false, true].map((constrained) => arbitraryProblem({ minYears: years, maxYears: years, constrained })),
  );
  const each = (item) => fc.array(item, { minLength: deckCount, maxLength: deckCount });
  const budget = fc.oneof(fc.constantFrom(0, 80_000, 1e15), fc.integer({ min: 0, max: 200_000 * deckCount }));
  return fc
    .record({
      problems: each(problem),
      traits: each(fc.record({ area: fc.constantFrom(100, 100, 7, 40, 260), copy: fc.boolean(), own: fc.nat(3) })),
      budgets: fc.array(budget, { minLength: 1, maxLength: years }),
      tailYears: fc.constantFrom(0, 1, 4),
      weights: fc.option(each(fc.constantFrom(0, 1, 1, 2.5, 30_000))),
    })
    .map(({ problems, traits, ...rest }) => {
      const decks = traits.map(({ area, copy, own }, deck) => ({
        ...problems[copy ? 0 : deck],
        deckArea: area,
        ...(own > 0 && { annualBudget: undefined, annualBudgets: undefined }),
      }));
      return parseNetwork({ decks, ...rest });
    });
}

export function deck(overrides = {}) {
  const chance = 0.12;
  return parseProblem({
    deckArea: 100,
    horizonYears: 10,
    initialState: [0.2, 0.35, 0.3, 0.15],
    tpms: [
      [
        [0.8, 0.2, 0, 0],
        [0, 1 - chance, chance, 0],
        [0, 0, 1 - chance, chance],
        [0, 0, 0, 1],
      ],
    ],
    unitCosts: [
      [0, 0, 0, 0],
      [200, 400, 800, 800],
      [800, 1000, 1200, 1800],
      [2650, 2650, 2650, 2650],
    ],
    discountRates: [0.03],
    inflationRate: 0.02,
    ...overrides,
  });
}

/** Decks of many sizes and conditions, with `dollarsPerM2` of the network to spend each year. */
export function mixedNetwork(count, dollarsPerM2, overridesOf = (_index) => ({})) {
  const random = new Random(count);
  const decks = Array.from({ length: count }, (_, index) => {
    const shares = [1, 1, 0.6, 0.4].map((most) => most * random.fraction());
    const initialState = shares.map((share) => share / shares.reduce((a, b) => a + b));
    return deck({ deckArea: 50 * 40 ** random.fraction(), initialState, ...overridesOf(index) });
  });
  return { decks, budgets: [dollarsPerM2 * decks.reduce((total, one) => total + one.deckArea, 0)], tailYears: 5 };
}
