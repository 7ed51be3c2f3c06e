import fc from 'fast-check';
import { PAPER_LETTERS, parseSchedule } from '../../src/core/model/actions';
import { Evaluator } from '../../src/core/model/evaluator';
import { entryAt, parseProblem } from '../../src/core/model/problem';
import { Random } from '../../src/core/plumbing/random';
import { parseNetwork } from '../../src/core/solvers/network';
import { plainAim } from '../../src/core/solvers/network/aim';
import { Clock } from '../../src/core/solvers/network/clock';
import { stockOf } from '../../src/core/solvers/network/groups';
import { contextOf } from '../../src/core/solvers/network/task';
import { arbitraryProblem, meetsCalendar } from './problems';
import { arbitraryTreatmentProblem, plainCourse } from './treatments';

export const budgetsOf = ({ decks, budgets }) =>
  Array.from({ length: decks[0].horizonYears }, (_, year) => entryAt<number>(budgets, year));

const total = (values) => values.reduce((a, b) => a + b, 0);
const carryOf = ({ carryOver, inflationRate, decks }) =>
  carryOver ? Math.exp(-(inflationRate ?? decks[0].inflationRate)) : 0;

export function isWithin(network, spending) {
  let saved = 0;
  return budgetsOf(network).every(
    (budget, year) => (saved = carryOf(network) * saved + budget * (1 + 1e-9) - spending[year]) >= 0,
  );
}

/** The least budget that, in every year, pays for this spending. */
export function steadyCost(network, spending) {
  const saved = (amounts, year) =>
    total(amounts.slice(0, year + 1).map((amount, at) => amount * carryOf(network) ** (year - at)));
  return Math.max(
    ...spending.map(
      (_, year) =>
        saved(spending, year) /
        saved(
          spending.map(() => 1),
          year,
        ),
    ),
  );
}

function paperCourse(problem, schedule, tailYears) {
  const evaluator = new Evaluator({ ...problem, horizonYears: problem.horizonYears + tailYears });
  const [costs, states] = [[], []];
  evaluator.score(parseSchedule(schedule + 'A'.repeat(tailYears), PAPER_LETTERS), (year, cost, { state }) => {
    costs.push(year < problem.horizonYears ? cost : 0);
    states.push(state);
  });
  const allowed =
    meetsCalendar(problem, parseSchedule(schedule, PAPER_LETTERS)) &&
    costs.every((cost, year) => cost <= evaluator.costLimits[year]);
  return allowed ? { costs, states } : null;
}

/** Scores one deck's schedules on its own whole problem, sharing nothing with the network solver. */
export function scorer(network, deck) {
  const problem = network.decks[deck];
  const { tailYears, stateWeights, minProjectCost = 0, struckOut = [], setAside = [] } = network;
  const bars = [...struckOut, ...setAside].filter((bar) => bar.deck === deck);
  return (schedule) => {
    const course = (problem.treatments ? plainCourse : paperCourse)(problem, schedule, tailYears);
    if (!course) return { schedule, allowed: false };
    const { costs, states } = course;
    const isFree = (letter, year) => letter !== 'A' && !problem.committedActions?.some((work) => work.year === year);
    const isBarred = (letter, year) =>
      costs[year] < minProjectCost * (1 - 1e-9) ||
      bars.some((bar) => (bar.year ?? year) === year && (bar.action ?? letter) === letter);
    const weight = network.weights?.[deck] ?? 1;
    const spalled = states.map((q) => problem.deckArea * total(q.slice(-(problem.failedStates ?? 1))));
    const counted = stateWeights
      ? states.map((q) => problem.deckArea * total(q.map((share, state) => share * stateWeights[state])))
      : spalled;
    return {
      ...{ schedule, costs, states, spalled },
      weighted: spalled.map((area) => area * weight),
      allowed: ![...schedule].some((letter, year) => isFree(letter, year) && isBarred(letter, year)),
      objective: weight * total(counted),
      weightedCost: weight * total(costs),
    };
  };
}

/** Every schedule that a deck's own constraints allow. */
export function allSchedules(network, deck) {
  const { horizonYears, treatments } = network.decks[deck];
  const letters = treatments ? ['A', ...treatments.map(({ code }) => code)] : [...PAPER_LETTERS];
  let schedules = [''];
  for (let year = 0; year < horizonYears; year++)
    schedules = schedules.flatMap((start) => letters.map((letter) => start + letter));
  return schedules.map(scorer(network, deck)).filter(({ allowed }) => allowed);
}

/** Visits every programme, with its figures summed over the decks. `prune` skips all that extend one. */
export function eachProgramme(network, prune, visit) {
  const options = network.decks.map((_, deck) => allSchedules(network, deck));
  const zeros = Array(network.decks[0].horizonYears + network.tailYears).fill(0);
  const add = (a, b) => a.map((value, year) => value + b[year]);
  const extend = (deck, sums) => {
    if (prune(sums.spending)) return;
    if (deck === options.length) return visit(sums);
    for (const { costs, weighted, spalled, objective, weightedCost } of options[deck]) {
      extend(deck + 1, {
        spending: add(sums.spending, costs),
        weighted: add(sums.weighted, weighted),
        spalled: add(sums.spalled, spalled),
        objective: sums.objective + objective,
        weightedCost: sums.weightedCost + weightedCost,
      });
    }
  };
  extend(0, { spending: zeros, weighted: zeros, spalled: zeros, objective: 0, weightedCost: 0 });
}

/** The least objective of the programmes that `counts`; Infinity when none is feasible. */
export function enumerateOptimum(network, counts = (_sums) => true) {
  let optimum = Infinity;
  eachProgramme(
    network,
    (spending) => !isWithin(network, spending),
    (sums) => counts(sums) && (optimum = Math.min(optimum, sums.objective)),
  );
  return optimum;
}

/** An agency's rules, each of them often absent. */
const arbitraryRules = (deckCount, years, stateCount) => {
  const maybe = (item) => fc.option(item, { nil: undefined, freq: 2 });
  const place = fc.nat(deckCount - 1);
  return fc.record({
    carryOver: fc.boolean(),
    inflationRate: maybe(fc.constantFrom(0, 0.1, -0.05)),
    minProjectCost: maybe(fc.integer({ min: 0, max: 120_000 })),
    stateWeights: maybe(
      fc
        .array(fc.nat(3), { minLength: stateCount - 1, maxLength: stateCount - 1 })
        .map((drawn) => [...drawn.toSorted(), 4]),
    ),
    setAside: maybe(fc.array(fc.record({ deck: place, reason: fc.constant('it is to go') }), { maxLength: 1 })),
    struckOut: maybe(fc.array(fc.record({ deck: place, year: fc.nat(years - 1) }), { maxLength: 2 })),
  });
};

/** Networks of every awkward kind. Some decks are copies of the first at another size, so that they are pooled. */
export function arbitraryNetwork(deckCount, years, { treatments = false } = {}) {
  const each = (item) => fc.array(item, { minLength: deckCount, maxLength: deckCount });
  const budget = fc.oneof(fc.constantFrom(0, 80_000, 1e15), fc.integer({ min: 0, max: 200_000 * deckCount }));
  const paper = fc.oneof(
    ...[false, true].map((constrained) => arbitraryProblem({ minYears: years, maxYears: years, constrained })),
  );
  const own = (size) =>
    arbitraryTreatmentProblem({ minYears: years, maxYears: years, minStates: size, maxStates: size }).map(
      (problem) => ({
        ...problem,
        failedStates: size === 5 ? 2 : 1,
      }),
    );
  // On four states, a network may mix both kinds of deck.
  const sizes = treatments ? fc.integer({ min: 2, max: 5 }) : fc.constant(4);
  return sizes
    .chain((size) =>
      fc.record({
        problems: each(!treatments ? paper : size === 4 ? fc.oneof(own(4), paper) : own(size)),
        traits: each(fc.record({ area: fc.constantFrom(100, 100, 7, 40, 260), copy: fc.boolean(), own: fc.nat(3) })),
        budgets: fc.array(budget, { minLength: 1, maxLength: years }),
        tailYears: fc.constantFrom(0, 1, 4),
        weights: fc.option(each(fc.constantFrom(0, 1, 1, 2.5, 30_000))),
        drawn: fc.option(arbitraryRules(deckCount, years, size), { nil: {}, freq: 3 }),
      }),
    )
    .map(({ problems, traits, drawn, ...rest }) => {
      const decks = traits.map(({ area, copy, own }, deck) => ({
        ...problems[copy ? 0 : deck],
        deckArea: area,
        ...(own > 0 && { annualBudget: undefined, annualBudgets: undefined }),
      }));
      const struckOut = drawn.struckOut?.filter(({ deck }) => !decks[deck].committedActions?.length);
      return parseNetwork({ decks, ...rest, ...drawn, struckOut });
    });
}

/** The search's own view of a network, with no time limit. */
export function contextFor(network, aimOf = plainAim) {
  const stock = stockOf(network);
  return contextOf(stock, aimOf(stock), new Clock(86_400));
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
