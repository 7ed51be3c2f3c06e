import { costTableSchema, pricesIn } from '../../../src/core/model/cost-table';
import { pureState } from '../../../src/core/model/states';
import { Random } from '../../../src/core/plumbing/random';
import { parseNetwork, solveNetwork } from '../../../src/core/solvers/network';
import { Candidates } from '../../../src/core/solvers/network/choice/candidates';
import { placeLargeDecks } from '../../../src/core/solvers/network/choice/large-decks';
import { valueAt } from '../../../src/core/solvers/network/column';
import { noCaps } from '../../../src/core/solvers/network/money';
import { relax } from '../../../src/core/solvers/network/relaxation';
import { taskOf } from '../../../src/core/solvers/network/task';
import { CATALOGUE, RATING_TPM } from '../../support/catalogues';
import { contextFor, isWithin, scorer } from '../../support/networks';
import { describeInFullPass } from '../../support/storage';
import { plainCourse } from '../../support/treatments';

const total = (values) => values.reduce((a, b) => a + b, 0);
const common = { ...pricesIn(costTableSchema.parse(CATALOGUE), 2030), horizonYears: 10, tpms: [RATING_TPM] };
const rated = (rating, deckArea, more = {}) => ({ deckArea, initialState: pureState(7, 9 - rating), ...more });
const networkOf = (decks, budget, more = {}) =>
  parseNetwork({ common, decks, budgets: [budget], tailYears: 10, scale: 'NBI', startYear: 2030, ...more });
const solve = (decks, budget, more = {}) => solveNetwork(networkOf(decks, budget, more));
const workOf = ({ decks }) => decks.map(({ work }) => work.map(({ year, treatment }) => `${year} ${treatment}`).join());
const refusal = (code, message) => expect.objectContaining({ code, message: expect.stringMatching(message) });
const THRESHOLD = { minBenefitPerMillion: 1000 };

function county(count) {
  const random = new Random(count);
  return Array.from({ length: count }, () => rated(4 + random.below(5), 60 * 30 ** random.fraction()));
}

describeInFullPass('at length', () => {
  test('over 20 years, decks of many sizes and weights that are searched together each get their best schedule', () => {
    const decks = Array.from({ length: 24 }, (_, index) => rated(8, 40 * 1.3 ** index, { horizonYears: 20 }));
    const weights = decks.map((_, index) => 1 + (index % 6));
    const [problem] = networkOf(decks, 1).decks;
    // Waits of five years or more keep the list short enough.
    const courses = [];
    (function extend(start) {
      const course = plainCourse({ ...problem, deckArea: 1 }, start.padEnd(20, 'A'), 10);
      if (!course) return;
      const poor = total(course.states.map((q) => q[5] + q[6]));
      const work = [...start.matchAll(/[^A]/g)].map(({ 0: code, index }) => {
        const { fixedCost } = problem.treatments.find((one) => one.code === code);
        return { year: index, fixedCost, unitCost: course.costs[index] - fixedCost };
      });
      courses.push({ poor, work });
      for (let year = start.length && start.length + 4; year < 20; year++)
        for (const { code } of problem.treatments) extend(start.padEnd(year, 'A') + code);
    })('');
    for (const [minProjectCost, minBenefitPerMillion] of [
      [12_000, 0],
      [0, 700],
    ]) {
      const { finder, groups } = contextFor(networkOf(decks, 1, { weights, minProjectCost, minBenefitPerMillion }));
      const prices = { objective: 1, rows: Float64Array.from({ length: 20 }, (_, year) => 4e-3 / (1 + 0.2 * year)) };
      const priced = finder.priceAll(
        groups.map((group) => ({ group, caps: noCaps(20) })),
        prices,
        false,
        () => false,
      );
      decks.forEach(({ deckArea }, deck) => {
        const costOf = ({ unitCost, fixedCost }) => unitCost * deckArea + fixedCost;
        const least = courses
          .filter(({ work }) => work.every((piece) => costOf(piece) >= minProjectCost))
          .map(
            ({ poor, work }) =>
              weights[deck] * poor +
              total(
                work.map(
                  (piece) =>
                    ((prices.rows[piece.year] + (weights[deck] * minBenefitPerMillion) / 1e6) * costOf(piece)) /
                    deckArea,
                ),
              ),
          )
          .reduce((a, b) => Math.min(a, b));
        expect([priced[deck].bound, valueAt(priced[deck].column, prices)]).toEqual([
          expect.closeTo(least, 9),
          expect.closeTo(least, 9),
        ]);
      });
      expect(new Set(priced.map(({ column }) => column.actions.join())).size).toBeGreaterThan(4);
    }
  });
});

test('a search that gives up still has a true bound, and says that it gave up', () => {
  const treatments = common.treatments.map((one) => ({ ...one, waitYears: 1, maxTimes: undefined }));
  const { finder, groups } = contextFor(networkOf([rated(7, 500, { treatments, horizonYears: 40 })], 1));
  const prices = { objective: 1, rows: new Float64Array(40).fill(1e-3) };
  const { bound, column } = finder.price(groups[0], prices, noCaps(40));
  expect([finder.hasGivenUp, column.isAllowed]).toEqual([true, true]);
  expect(bound).toBeGreaterThan(0);
  expect(bound).toBeLessThan(valueAt(column, prices) * (1 - 1e-6));
});

describe('a county', () => {
  const network = networkOf(county(24), 400_000, { ...THRESHOLD, tpmsWithRepairs: [RATING_TPM], inflationRate: 0.03 });
  let result, scores;
  beforeAll(() => {
    result = solveNetwork(network);
    scores = result.schedules.map((schedule, deck) => scorer(network, deck)(schedule));
  });

  test('keeps to every rule and budget, within 1 % of its bound', () => {
    expect(scores.map(({ allowed }) => allowed)).not.toContain(false);
    const spending = result.years.map(({ year }) => total(scores.map(({ costs }) => costs[year])));
    expect(result.years.map((year) => year.spending)).toEqual(spending.map((cost) => expect.closeTo(cost, 4)));
    expect(isWithin(network, spending)).toBe(true);
    expect(result.gap).toBeLessThan(0.01);
    expect(result.years[4]).toMatchObject({
      unspent: expect.closeTo(400_000 - spending[4], 4),
      carriedIn: 0,
      priceFactor: Math.exp(0.12),
    });
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  });

  test('gives good, fair and poor by area and by count, beside the other policies', () => {
    const figuresOf = (states) => {
      const over = (size, first, end) => total(states.map((q, deck) => size(deck) * total(q.slice(first, end))));
      const sizes = { Area: (deck) => network.decks[deck].deckArea, Count: () => 1 };
      const classes = { good: [0, 3], fair: [3, 5], poor: [5, 7], failed: [5, 7] };
      return Object.fromEntries(
        Object.entries(sizes).flatMap(([measure, size]) =>
          Object.entries(classes).map(([name, [first, end]]) => [
            name + measure,
            expect.closeTo(over(size, first, end), 8),
          ]),
        ),
      );
    };
    const years = Object.fromEntries(result.policies.map(({ policy, years }) => [policy, years]));
    const idle = network.decks.map((problem) => plainCourse(problem, '', 20).states[14]);
    expect(Object.keys(years)).toEqual(['PROGRAMME', 'NO_WORK', 'WORST_FIRST', 'BENEFIT_COST', 'PAST_PRACTICE']);
    expect(result.initialCondition).toMatchObject(figuresOf(network.decks.map(({ initialState }) => initialState)));
    expect(years.PROGRAMME[14]).toMatchObject(figuresOf(scores.map(({ states }) => states[14])));
    // This owner's past practice is to do nothing.
    for (const policy of ['NO_WORK', 'PAST_PRACTICE']) expect(years[policy][14]).toMatchObject(figuresOf(idle));
    expect(years.WORST_FIRST.map(({ poorArea }) => poorArea)).toEqual(result.baselines[0].spalledAreas);
  });

  test("says what each project buys, and the benefits add up to the programme's", () => {
    result.decks.forEach(({ work, objective }, deck) => {
      const schedule = result.schedules[deck];
      for (const { year, judgedYear, failedWith, failedWithout, reason } of work) {
        const without = plainCourse(network.decks[deck], schedule.slice(0, year), 20).states[judgedYear];
        expect(failedWith).toBeCloseTo(total(scores[deck].states[judgedYear].slice(5)), 12);
        expect(failedWithout).toBeCloseTo(total(without.slice(5)), 12);
        expect(reason).toMatch(`At the end of ${2030 + judgedYear} the chance of poor is`);
      }
      expect(objective + total(work.map(({ benefit }) => benefit))).toBeCloseTo(
        scorer(network, deck)('A'.repeat(10)).objective,
        6,
      );
    });
  });

  test('totals its unfunded needs by year, and with money enough has none', () => {
    const needs = result.decks.flatMap(({ need }) => need ?? []);
    expect(needs.length).toBeGreaterThan(3);
    for (const { year, unfundedCost, unfundedCount } of result.years.slice(0, 10)) {
      const due = needs.filter((need) => need.year === year);
      expect([unfundedCost, unfundedCount]).toEqual([
        expect.closeTo(total(due.map(({ cost }) => cost)), 4),
        due.length,
      ]);
    }
    const rich = solveNetwork({ ...network, budgets: [1e9] });
    expect(rich.decks.filter(({ need }) => need)).toEqual([]);
    result.decks.forEach(
      ({ need }, deck) => need && expect(workOf(rich)[deck]).toContain(`${need.year} ${need.treatment}`),
    );
  });
});

test('each deck with no work says why', () => {
  const short = { horizonYears: 4 };
  const decks = [
    rated(9, 100, short),
    rated(5, 500, { ...short, pastWork: [{ year: -2, action: 'O' }] }),
    rated(5, 500, {
      ...short,
      pastWork: [-40, -20].map((year) => ({ year, action: 'O' })),
      treatments: common.treatments.slice(0, 3),
    }),
    rated(4, 500, { ...short, treatments: common.treatments.slice(0, 3) }),
    rated(4, 500, short),
    rated(4, 500, short),
    rated(4, 5000, short),
    rated(4, 120, short),
    rated(4, 150, short),
    rated(8, 30, { ...short, treatments: [{ ...common.treatments[0], unitCosts: Array(7).fill(1), fixedCost: 1 }] }),
  ];
  const rules = {
    setAside: [{ deck: 4, reason: 'its piers are poor' }],
    struckOut: [{ deck: 5 }],
    minProjectCost: 1000,
  };
  const result = solveNetwork({ ...networkOf(decks, 0, { ...THRESHOLD, ...rules }), budgets: [600_000, 0] });
  expect(result.decks.map(({ status, reason }) => `${status} ${reason}`)).toEqual(
    [
      /^NOT_NEEDED No work buys enough for its cost. The best .* buys [\d.]+ m²·years for a million, and 1,000 is asked. With no work, the chance of poor is 0 % at the end of 2033/,
      /^WAITING .* past work allows no more until 2040/,
      /^NOT_ELIGIBLE Rigid overlay .* as often as is allowed \(2\)/,
      /^NOT_ELIGIBLE .* a condition that it suits/,
      /^SET_ASIDE Set aside for a larger project: its piers are poor/,
      /^NOT_ELIGIBLE Deck replacement .* struck out/,
      /^UNFUNDED Deck replacement in 2030, at 13,604,888, is not funded. It costs more than any year's budget/,
      /^UNFUNDED .* the money buys more on other decks/,
      /^PROGRAMMED Deck replacement in 2030\.$/,
      /^NOT_ELIGIBLE Sealer .* at 31 it is under the least size of a project/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  expect(result.warnings).toEqual([
    expect.stringMatching(/any work on 1 deck.*decks\[6\]/),
    expect.stringMatching(/set aside.*decks\[4\] \(its piers are poor\)/),
    expect.stringMatching(/No work is planned on 4 decks already likely to be poor/),
  ]);
});

test('carry-over lets a small owner save for a large deck, and inflation wears the savings down', () => {
  // A new deck costs 1,495,489.
  const decks = [rated(4, 500)];
  expect(workOf(solve(decks, 300_000))).toEqual(['']);
  const saved = solve(decks, 300_000, { ...THRESHOLD, carryOver: true });
  expect(workOf(saved)).toEqual(['4 Deck replacement']);
  expect(saved.years.slice(3, 6).map(({ carriedIn }) => Math.round(carriedIn))).toEqual([900_000, 1_200_000, 4511]);
  expect(workOf(solve(decks, 300_000, { ...THRESHOLD, carryOver: true, inflationRate: 0.03 }))).toEqual([
    '5 Deck replacement',
  ]);
  expect(saved.baselines.map(({ objective }) => objective)).toEqual([saved.objective, saved.objective]);
  const early = [rated(4, 500, { committedActions: [{ year: 3, action: 'R' }] })];
  expect(() => solve(early, 300_000, { carryOver: true })).toThrow(
    refusal('INFEASIBLE', /year 3 \(2033\).*all that can be saved/),
  );
});

test('a threshold leaves money unspent that would buy next to nothing, and says so', () => {
  const decks = [rated(8, 100), rated(5, 400)];
  expect(workOf(solve(decks, 2e6))).toEqual([
    expect.stringMatching(/replacement/),
    expect.stringMatching(/replacement/),
  ]);
  const thrifty = solve(decks, 2e6, THRESHOLD);
  expect(workOf(thrifty)).toEqual(['', '0 Rigid overlay']);
  expect(thrifty.warnings).toEqual([
    expect.stringMatching(/^Of budgets of 20,000,000, 19,681,666 is not spent. No other work/),
  ]);
  expect(thrifty.years[5].marginalBenefit).toBe(0);
});

test('traffic ranks the decks, and the threshold denies a quiet one no money that is there', () => {
  const [decks, rules] = [[rated(4, 200), rated(4, 200)], { ...THRESHOLD, weights: [10, 50_000] }];
  expect(workOf(solve(decks, 700_000, rules))).toEqual(['1 Deck replacement', '0 Deck replacement']);
});

test('a least size makes no work heavier, and says what it holds back', () => {
  // The overlays cost 92,292 and 99,719 now, and more as the decks wear.
  const [decks, rules] = [[rated(5, 50), rated(5, 61.5)], { ...THRESHOLD, minProjectCost: 100_000 }];
  const result = solve(decks, 400_000, { ...rules, common: { ...common, horizonYears: 6 } });
  expect(workOf(result)).toEqual(['', '1 Rigid overlay']);
  expect(result.decks[0].reason).toMatch(
    /^Rigid overlay would be worth its cost, but at 92,292 it is under the least size/,
  );
  expect(result.decks[1].work[0].reason).toMatch(/^Any earlier, it would be under the least size/);
  expect(result.warnings.join()).toMatch(/not spent. The work on 1 deck is under minProjectCost/);
  expect(result.baselines.map(({ objective }) => objective)).toEqual([result.objective, result.objective]);
});

test('work for a target alone says so', () => {
  const target = { year: 5, maxFailedShare: 1, minGoodShare: 0.97 };
  const { decks, warnings } = solve([rated(8, 30)], 300_000, {
    ...THRESHOLD,
    target,
    common: { ...common, horizonYears: 6 },
  });
  expect(decks[0].work[0].reason).toMatch(/^It is there for the target, and buys less than the threshold/);
  expect(warnings.join()).not.toMatch(/does not meet/);
});

test('weighing fair decks buys work that keeps good decks good', () => {
  const decks = [rated(8, 2000), rated(5, 200)];
  const budgets = { budgets: [200_000, 0] };
  expect(workOf(solve(decks, 0, budgets))).toEqual(['', '0 Rigid overlay']);
  expect(workOf(solve(decks, 0, { ...budgets, stateWeights: [0, 0, 0, 0.5, 0.5, 1, 1] }))).toEqual([
    '0 Thin overlay',
    '',
  ]);
});

test('a target sets the budget when none is given, and a budget that is too small misses it with a warning', () => {
  const decks = county(6).map((deck) => ({ ...deck, horizonYears: 6 }));
  const target = { year: 2033, maxFailedShare: 0.05, minGoodShare: 0.5 };
  const found = solve(decks, 0, { ...THRESHOLD, budgets: undefined, target });
  const area = total(found.initialAreas);
  expect(found.target).toMatchObject({ isMet: true, yearlyBudget: found.years[0].budget });
  expect(found.target.yearlyBudget / found.target.lowerBound).toBeLessThan(1.02);
  for (const { poorArea, goodArea } of found.policies[0].years.slice(3, 6)) {
    expect([poorArea / area <= 0.05 + 1e-9, goodArea / area >= 0.5 - 1e-9]).toEqual([true, true]);
  }
  const short = solve(decks, 0.9 * found.target.lowerBound, { target });
  expect([short.target.isMet, short.warnings.join()]).toEqual([
    false,
    expect.stringMatching(/does not meet the target/),
  ]);
  const aside = { budgets: undefined, target, setAside: decks.map((_, deck) => ({ deck, reason: 'it is to go' })) };
  expect(() => solve(decks, 0, aside)).toThrow(refusal('INFEASIBLE', /^No budget keeps at most 5 %.*set aside count/));
});

describeInFullPass('with crowding', () => {
  test('decks that would crowd one year are placed together, and the rest are planned around them', () => {
    const decks = [...Array(3).fill(rated(5, 20_000)), ...county(510)];
    const network = networkOf(decks, 20e6);
    const task = taskOf(contextFor(network), 'OBJECTIVE', network.budgets);
    const { prices, blocks, bound } = relax(task, 1e-3);
    const known = { offers: blocks.map(({ columns }) => columns), score: 1.02 * bound };
    const placed = placeLargeDecks(task, new Candidates(task, prices), known);
    const overlaid = [0, 1, 2].map((deck) => placed.get(deck).actions.indexOf(3));
    // Each overlay takes more than half of a year's budget.
    expect(new Set(overlaid.filter((year) => year >= 0)).size).toBe(3);
    const around = relax({ ...task, placed }, 1e-3, prices);
    expect(around.blocks[1].columns).toEqual([placed.get(1)]);
    expect(around.master.settle(around.prices).value / bound).toBeLessThan(1.03);
  });
});

test('a commitment that needs earlier work gets it, and one that nothing can prepare is refused by name', () => {
  const committed = { committedActions: [{ year: 6, action: 'S' }] };
  const prepared = solve([rated(5, 100, committed)], 1e6);
  expect(workOf(prepared)).toEqual(['0 Deck replacement,6 Sealer']);
  expect(prepared.decks[0].work[0].reason).toMatch(
    /^Without it the deck would not be fit for the committed Sealer of 2036/,
  );
  expect(prepared.warnings.join()).toMatch(/Check the committed work on 1 deck/);
  const tooSoon = [rated(5, 100, { committedActions: [{ year: 2, action: 'S' }] })];
  expect(() => solve(tooSoon, 1e6, { names: ['Creek'] })).toThrow(
    refusal('INFEASIBLE', /^"Creek": No schedule meets needs in plan year 2/),
  );
});

test.each([
  [{ budgets: undefined }, /^budgets: is required, or a target/],
  [{ decks: [rated(7, 1), { ...rated(7, 1), failedStates: 1 }] }, /^decks\[1\].failedStates: must be 2/],
  [{ decks: [rated(7, 1), rated(7, -1)] }, /^decks\[1\].deckArea/],
  [{ scale: { name: 'own', states: ['a', 'b'] } }, /^scale: .* does not fit decks of 7 states/],
  [{ common: { ...common, inflationRate: 3 } }, /^common.inflationRate/],
  [{ stateWeights: [0, 1] }, /^stateWeights: must have exactly 7/],
  [{ stateWeights: [1, 1, 1, 0.5, 0.5, 0, 0] }, /^stateWeights: must not fall/],
  [{ target: { year: 3, maxFailedShare: 10 } }, /^target.maxFailedShare: .*write 10 % as 0.1/],
  [{ target: { year: 2040, maxFailedShare: 0.1 } }, /^target.year: must be a plan year from 0 to 9/],
  [
    { scale: undefined, target: { year: 3, maxFailedShare: 0.1, minGoodShare: 0.5 } },
    /^target.minGoodShare: needs the NBI/,
  ],
  [{ setAside: [{ deck: 1, reason: 'x' }] }, /^setAside\[0\].deck: must be from 0 to 0/],
  [{ struckOut: [{ deck: 0, action: 'Z' }] }, /^struckOut\[0\].action/],
  [
    { decks: [rated(7, 1, { committedActions: [{ year: 1, action: 'S' }] })], struckOut: [{ deck: 0 }] },
    /is committed/,
  ],
])('refuses bad input %#', (change, message) => {
  expect(() => networkOf([rated(7, 100)], 1, change)).toThrow(refusal('BAD_INPUT', message));
});
