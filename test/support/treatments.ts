// Problems with treatments, and their model written out again, so that the tests lean on none of the product's code.
import fc from 'fast-check';
import { paretoFront } from '../../src/core/model/front';
import { parseProblem } from '../../src/core/model/problem';

const last = (list, index) => list[Math.min(index, list.length - 1)];
const dot = (a, b) => a.reduce((sum, value, index) => sum + value * b[index], 0);
const times = (q, matrix) => q.map((_, to) => q.reduce((sum, share, from) => sum + share * matrix[from][to], 0));
const discount = (problem, year) =>
  Math.exp(problem.inflationRate * year) / (1 + last(problem.discountRates, year)) ** year;

function remember(problem, deck, year, treatment) {
  const isReplacement = treatment.kind === 'REPLACEMENT';
  const kept = ([code]) => !isReplacement || problem.treatments.find((one) => one.code === code).kind === 'REPLACEMENT';
  const counts = Object.fromEntries(Object.entries(deck.counts).filter(kept));
  if (year >= 0 || !isReplacement) counts[treatment.code] = (counts[treatment.code] ?? 0) + 1;
  const protection = treatment.protection
    ? { ...treatment.protection, from: year }
    : isReplacement
      ? null
      : deck.protection;
  const readyYear = year + Math.max(treatment.waitYears, problem.minYearsBetweenActions ?? 1);
  return { ...deck, counts, protection, readyYear };
}

function start(problem) {
  const deck = {
    q: problem.initialState,
    cost: 0,
    peak: 0,
    counts: {},
    protection: null,
    readyYear: 0,
    replaced: null,
  };
  const named = (code) => problem.treatments.find((one) => one.code === code);
  return (problem.pastWork ?? []).reduce((at, { year, action }) => remember(problem, at, year, named(action)), deck);
}

/** The deck a year later, or null if the letter is not allowed. */
function step(problem, before, year, letter) {
  const committed = problem.committedActions?.find((entry) => entry.year === year)?.action;
  if (committed && committed !== letter) return null;
  let deck = { ...before, paid: 0 };
  const index = problem.treatments.findIndex(({ code }) => code === letter);
  const treatment = problem.treatments[index];
  if (treatment) {
    const { needs, maxTimes = Infinity, unitCosts, fixedCost, effect, kind } = treatment;
    const cost = problem.deckArea * dot(deck.q, unitCosts) + fixedCost;
    const budget = problem.annualBudgets ? last(problem.annualBudgets, year) : (problem.annualBudget ?? Infinity);
    if (year < deck.readyYear || (deck.counts[letter] ?? 0) >= maxTimes || cost > budget * (1 + 1e-9)) return null;
    if (needs && deck.q.slice(0, needs.state).reduce((a, b) => a + b) < needs.share - 1e-9) return null;
    if (problem.closedYears?.includes(year) || (!committed && year % (problem.decisionIntervalYears ?? 1))) return null;
    deck = { ...remember(problem, deck, year, treatment), paid: cost };
    deck.cost +=
      discount(problem, year) * (cost + (problem.society?.priced ? problem.society.userCosts[index + 1] : 0));
    if (kind === 'REPLACEMENT') deck.replaced = year;
    deck.q = effect
      ? times(deck.q, effect)
      : kind === 'REPLACEMENT'
        ? deck.q.map((_, state) => Number(!state))
        : deck.q;
  }
  let tpm =
    problem.replacementTpms && deck.replaced !== null
      ? last(problem.replacementTpms, year - deck.replaced)
      : last(problem.tpms, year);
  if (deck.protection && year < deck.protection.from + deck.protection.years) {
    tpm = tpm.map((row, from) => {
      const moves = row.map((chance, to) => (to > from ? chance * deck.protection.rateFactors[from] : 0));
      return moves.with(from, 1 - moves.reduce((a, b) => a + b));
    });
  }
  deck.q = times(deck.q, tpm);
  deck.peak = Math.max(
    deck.peak,
    deck.q.slice(-(problem.failedStates ?? 1)).reduce((a, b) => a + b),
  );
  return deck;
}

function objectives(problems, weights, decks, schedule) {
  const npvcs = problems.map(
    (problem, at) =>
      decks[at].cost - discount(problem, schedule.length) * problem.deckArea * dot(decks[at].q, problem.residualValues),
  );
  return { npvc: dot(weights, npvcs), spalling: Math.max(...decks.map(({ peak }) => peak)), schedule };
}

/** A schedule's objectives, or null if it breaks a rule. */
export function plainScore(problems, weights, schedule) {
  const decks = problems.map((problem) =>
    [...schedule].reduce((deck, letter, year) => deck && step(problem, deck, year, letter), start(problem)),
  );
  return decks.includes(null) ? null : objectives(problems, weights, decks, schedule);
}

/** Each year's cost and state, over a schedule and then `tailYears` with no work; null if it breaks a rule. */
export function plainCourse(problem, schedule, tailYears = 0) {
  const course = [];
  for (const [year, letter] of [...schedule.padEnd(schedule.length + tailYears, 'A')].entries()) {
    course.push(step(problem, course.at(-1) ?? start(problem), year, letter));
    if (!course[year]) return null;
  }
  return { costs: course.map(({ paid }) => paid), states: course.map(({ q }) => q) };
}

/** The true front, from every feasible schedule. Empty when there is none. */
export function plainFront(problems, weights = [1]) {
  const letters = ['A', ...problems[0].treatments.map(({ code }) => code)];
  const plans = [];
  (function extend(schedule, decks) {
    if (schedule.length === problems[0].horizonYears) return plans.push(objectives(problems, weights, decks, schedule));
    for (const letter of letters) {
      const next = decks.map((deck, at) => step(problems[at], deck, schedule.length, letter));
      if (!next.includes(null)) extend(schedule + letter, next);
    }
  })('', problems.map(start));
  return paretoFront(plans);
}

const whole = (min, max) => fc.integer({ min, max });
const maybe = (item, freq = 2) => fc.option(item, { nil: undefined, freq });
const exactly = (length, item) => fc.array(item, { minLength: length, maxLength: length });
// Small whole weights give zeros, ones and ties often; large ones give ordinary values.
const weight = fc.oneof(whole(0, 2), whole(0, 1000));

/** Shares that lie in the states `from` to `to`; all in `usual` if every weight is 0. */
const shares = (size, from, to, usual) =>
  exactly(size, weight).map((drawn) => {
    const weights = drawn.map((value, state) => (state >= from && state <= to ? value : 0));
    const sum = weights.reduce((a, b) => a + b);
    return weights.map((value, state) => (sum ? value / sum : Number(state === usual)));
  });
const matrix = (size, row) => fc.tuple(...Array.from({ length: size }, (_, state) => row(state)));

/** One state a year, as real decks go; the same with rare long falls, as fitted ones do; or anything. */
const tpm = (size) =>
  fc.oneof(
    ...[0, 0.02].map((jump) =>
      matrix(size, (from) =>
        fc.tuple(whole(0, 60), shares(size, from, size - 1, from)).map(([percent, far]) =>
          far.map((share, to) => {
            const fall = from === size - 1 ? 0 : percent / 100;
            return Math.min(1, jump * share + (1 - jump) * (to === from ? 1 - fall : to === from + 1 ? fall : 0));
          }),
        ),
      ),
    ),
    matrix(size, (from) => shares(size, from, size - 1, from)),
  );

const effect = (size) =>
  fc.oneof(
    fc
      .tuple(whole(1, size), whole(0, size - 1))
      .map(([steps, best]) =>
        Array.from({ length: size }, (_, from) =>
          Array.from({ length: size }, (_, to) => Number(to === Math.min(from, Math.max(best, from - steps)))),
        ),
      ),
    matrix(size, (from) => shares(size, 0, from, from)),
  );

const price = fc.oneof(fc.constantFrom(0, 400), whole(0, 3000));
const prices = (size) =>
  fc.oneof(
    exactly(size, price),
    exactly(size, price).map((drawn) => drawn.toSorted((a, b) => a - b)),
  );
const budget = fc.oneof(price, whole(500, 3000)).map((perSquareMetre) => 100 * perSquareMetre);
const rate = whole(-5, 12).map((percent) => percent / 100);
const tenths = whole(0, 10).map((count) => count / 10);

const treatment = (size, code, minWait) =>
  fc.record({
    code: fc.constant(code),
    name: fc.constant(`Treatment ${code}`),
    kind: fc.constantFrom('MINOR_MAINTENANCE', 'MAJOR_MAINTENANCE', 'REPLACEMENT'),
    unitCosts: prices(size),
    fixedCost: maybe(whole(0, 20_000)),
    effect: maybe(effect(size)),
    protection: maybe(fc.record({ years: whole(1, 8), rateFactors: exactly(size - 1, tenths) })),
    needs: maybe(fc.record({ state: whole(1, size), share: tenths })),
    waitYears: whole(minWait, minWait + 2),
    maxTimes: maybe(whole(0, 3)),
  });

/** Valid problems of every awkward kind: perverse prices, effects, matrices and worths, past work and constraints. */
export function arbitraryTreatmentProblem({
  minYears = 1,
  maxYears = 6,
  maxTreatments = 3,
  minStates = 2,
  maxStates = 5,
  minWait = 1,
} = {}) {
  const codes = fc.shuffledSubarray([...'BCDEHMPRSTXZ'], { minLength: 1, maxLength: maxTreatments });
  return fc
    .tuple(whole(minYears, maxYears), whole(minStates, maxStates), codes)
    .chain(([horizonYears, size, letters]) => {
      const year = whole(0, horizonYears - 1);
      const tpms = fc.array(tpm(size), { minLength: 1, maxLength: 3 });
      const past = fc.array(fc.record({ year: whole(-6, -1), action: fc.constantFrom(...letters) }), { maxLength: 3 });
      const commitment = fc.record({ year, action: fc.constantFrom('A', ...letters) });
      const rarely = (item) => fc.oneof(fc.constant(undefined), maybe(item));
      return fc
        .record({
          deckArea: fc.constant(100),
          horizonYears: fc.constant(horizonYears),
          initialState: fc.oneof(shares(size, 0, size - 1, 0), shares(size, 0, 1, 0)),
          failedStates: whole(1, size - 1),
          tpms,
          replacementTpms: maybe(tpms),
          treatments: fc.tuple(...letters.map((code) => treatment(size, code, minWait))),
          pastWork: maybe(past.map((work) => work.toSorted((a, b) => a.year - b.year))),
          discountRates: fc.array(rate, { minLength: 1, maxLength: 3 }),
          inflationRate: rate,
          residualValues: prices(size).map((values) => values.toReversed()),
          society: rarely(
            fc.record({
              userCosts: exactly(letters.length, whole(0, 50_000)).map((costs) => [0, ...costs]),
              priced: fc.boolean(),
            }),
          ),
          annualBudgets: maybe(fc.array(budget, { minLength: 1, maxLength: horizonYears })),
          committedActions: rarely(fc.uniqueArray(commitment, { selector: (entry) => entry.year, maxLength: 2 })),
          closedYears: rarely(fc.array(year, { maxLength: 2 })),
          minYearsBetweenActions: rarely(whole(1, 3)),
          decisionIntervalYears: rarely(whole(1, 2)),
        })
        .map((problem) => parseProblem(problem));
    });
}

/** The same deck in two or three climates, with their weights. */
export const arbitraryTreatmentClimates = (options) =>
  arbitraryTreatmentProblem(options).chain((first) => {
    const tpms = fc.array(tpm(first.initialState.length), { minLength: 1, maxLength: 2 });
    const other = fc.record({ tpms, replacementTpms: maybe(tpms) }).map((matrices) => ({ ...first, ...matrices }));
    return fc.tuple(fc.array(other, { minLength: 1, maxLength: 2 }), exactly(2, whole(0, 3))).map(([others, drawn]) => {
      const given = [1, ...drawn.slice(0, others.length)];
      return { problems: [first, ...others], weights: given.map((value) => value / given.reduce((a, b) => a + b)) };
    });
  });
