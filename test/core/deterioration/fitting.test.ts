import fc from 'fast-check';
import { unsafeUniformIntDistribution, xoroshiro128plus } from 'pure-rand';
import { fitTransitionModel, MAX_FITTED_BRIDGES } from '../../../src/core/deterioration/fitting';
import { stateFromNbe, stateFromNbi } from '../../../src/core/model/rating-mapping';
import { ageState, NO_DETERIORATION, transitionModelSchema } from '../../../src/core/model/transition-model';
import { mathjs } from '../../../src/core/plumbing/mathjs';
import { deepened } from '../../support/depth';

const TRUE = [0.06, 0.11, 0.04];
const only = (state) => [0, 1, 2, 3].map((other) => Number(other === state));
const modelOf = (moves) => ({
  indexedBy: 'PLAN_YEAR' as const,
  tpms: [
    [
      ...moves.map((move, from) =>
        only(from)
          .with(from, 1 - move)
          .with(from + 1, move),
      ),
      only(3),
    ],
  ],
});
const seen = (year, stateProbabilities, scale = 'STATES', rating: string | null = null) => ({
  year,
  scale,
  rating,
  stateProbabilities,
});
const rated = (year, rating) => seen(year, stateFromNbi(rating), 'NBI', String(rating));
const bridges = (count, inspections, prefix = 'b', deckYear: number | null = null) =>
  Array.from({ length: count }, (_, index) => ({ key: prefix + index, deckYear, inspections: inspections(index) }));
const moved = (count, from, to, years = 1) =>
  bridges(count, () => [seen(2000, only(from)), seen(2000 + years, only(to))], `${from}-${to}-${years}-`);
const fitted = (fit) => fit.probabilities.map(({ probability }) => probability);

function randomFrom(seed) {
  const generator = xoroshiro128plus(seed);
  return () => unsafeUniformIntDistribution(0, 2 ** 30 - 1, generator) / 2 ** 30;
}

/** Each deck is `patches` areas that wear year by year, seen four times, 1 to 9 years apart. */
function simulate(count, patches, seed) {
  const random = randomFrom(seed);
  return bridges(count, () => {
    let states = Array.from({ length: patches }, () => Math.floor(random() ** 2 * 3));
    let year = 1980;
    return [0, 1, 2, 3].map(() => {
      for (let gap = 1 + Math.floor(random() * 9); gap > 0; gap--, year++)
        states = states.map((state) => state + Number(random() < (TRUE[state] ?? 0)));
      return seen(
        year,
        [0, 1, 2, 3].map((state) => states.filter((one) => one === state).length / patches),
      );
    });
  });
}

function expectRecovered({ probabilities }) {
  probabilities.forEach(({ probability, standardError }, from) => {
    expect(Math.abs(probability - TRUE[from])).toBeLessThan(3 * standardError);
    expect(standardError).toBeLessThan(0.06 * TRUE[from]);
  });
}

describe('the estimate', () => {
  test('with yearly pairs it is the share that moved, with the binomial error and likelihood', () => {
    const counts = [10, 40, 25];
    const fit = fitTransitionModel(
      counts.flatMap((count, from) => [...moved(count, from, from + 1), ...moved(100 - count, from, from)]),
    );
    let logLikelihood = 0;
    fit.probabilities.forEach(({ probability, standardError }, from) => {
      const share = counts[from] / 100;
      expect(probability).toBeCloseTo(share, 5);
      expect(standardError).toBeCloseTo(Math.sqrt((share * (1 - share)) / 100), 4);
      logLikelihood += 100 * (share * Math.log(share) + (1 - share) * Math.log(1 - share));
    });
    expect(fit.logLikelihood).toBeCloseTo(logLikelihood, 6);
    expect(fit.warnings).toEqual([]);
  });

  test.each([
    ['whole decks', 3000, 1],
    ['shares of area', 300, 20],
  ])('recovers known probabilities from %s at uneven intervals', (_, count, patches) => {
    expectRecovered(fitTransitionModel(simulate(count, patches, 1)));
  });

  test('recovers them from softly mapped element states whose mean follows the model', () => {
    // Each deck falls wholly in one element state, drawn so that the mean of the mapped states is the aged state.
    const random = randomFrom(2);
    const nbe = [
      [0.9, 0.1, 0, 0],
      [0.15, 0.75, 0.1, 0],
      [0, 0.15, 0.8, 0.05],
      [0, 0, 0.2, 0.8],
    ];
    const rows = [0, 1, 2, 3].map((state) => stateFromNbe(only(state), { name: 'soft', nbe }));
    const chances = [6, 9, 12].map((years) => ({
      years,
      weights: mathjs().multiply(ageState(modelOf(TRUE), rows[0], 0, years), mathjs().inv(rows)) as unknown as number[],
    }));
    expect(Math.min(...chances.flatMap(({ weights }) => weights))).toBeGreaterThanOrEqual(0);
    const histories = bridges(15000, (index) => {
      const { years, weights } = chances[index % 3];
      let left = random();
      return [
        seen(2000, rows[0], 'NBE'),
        seen(2000 + years, rows[weights.findIndex((weight) => (left -= weight) < 0)], 'NBE'),
      ];
    });
    expectRecovered(fitTransitionModel(histories));
  });

  test('soft ratings that never change give no deterioration', () => {
    const fit = fitTransitionModel(
      bridges(60, (index) => [rated(2000, 4 + (index % 5)), rated(2010, 4 + (index % 5))]),
    );
    expect(fitted(fit)).toEqual([0, 0, 0]);
    expect(fit.warnings.join()).toContain('no deck ever makes that move');
  });

  test('the 95 % intervals hold the truth about as often, for shares too', () => {
    const held = Array.from({ length: 50 }, (_, seed) => fitTransitionModel(simulate(60, 10, 100 + seed))).flatMap(
      ({ probabilities }) => probabilities.map(({ low, high }, from) => low < TRUE[from] && TRUE[from] < high),
    );
    expect(held.filter(Boolean).length).toBeGreaterThan(0.88 * held.length);
    expect(held).toContain(false);
  });
});

describe('what is left out', () => {
  const sound = simulate(200, 1, 3);

  test('repairs, lone inspections and inferred conditions are counted and change nothing', () => {
    const fit = fitTransitionModel([
      ...sound,
      ...bridges(1, () => [rated(2000, 5), rated(2004, 7)], 'better'),
      ...bridges(2, () => [seen(2000, only(0), 'NBI', '7'), seen(2004, only(0), 'NBI', '9')], 'same-state'),
      ...bridges(3, () => [seen(2000, [0.8, 0, 0, 0.2]), seen(2009, [0.3, 0.6, 0, 0.1])], 'patched'),
      ...bridges(4, () => [rated(2000, 7), rated(2010, 6)], 'rebuilt', 2003),
      ...bridges(5, () => [rated(2000, 7), seen(2004, only(3), 'UPDATED'), seen(2006, only(3), 'UPDATED')], 'inferred'),
      ...bridges(6, () => [rated(2000, 7), seen(2004, only(3))], 'two-scales'),
    ]);
    expect(fit.model).toEqual(fitTransitionModel(sound).model);
    expect(fit.counts).toMatchObject({
      bridgesGiven: 221,
      bridgesUsed: 200,
      bridgesRepaired: 10,
      bridgesWithoutPair: 11,
    });
    expect(fit.counts).toMatchObject({ pairsFound: 610, pairsUsed: 600, pairsImproved: 6, pairsRebuilt: 4 });
    expect(fit.warnings.join()).toContain('10 of 610 pairs');
  });

  test('years seen on two scales count once, and the years around a repair still count', () => {
    const inspections = [rated(2008, 6), seen(2004, only(1)), rated(2000, 7), rated(2002, 6), seen(2002, only(0))];
    const { counts } = fitTransitionModel(bridges(1, () => [...inspections, rated(2010, 8), rated(2012, 7)]));
    expect(counts).toMatchObject({ pairsUsed: 3, pairsOverlapping: 1, pairsImproved: 1 });
  });
});

describe('held-out decks', () => {
  test('are scored by the textbook formulas', () => {
    const rivals = [
      { name: 'half', model: modelOf([0.5, 0, 0]) },
      {
        name: 'by age',
        model: { indexedBy: 'DECK_AGE' as const, tpms: [...NO_DETERIORATION.tpms, ...modelOf([0.5, 0, 0]).tpms] },
      },
    ];
    const histories = bridges(40, () => [seen(2000, only(0)), seen(2002, only(1))], 'b', 2000);
    const [, still, half, byAge] = fitTransitionModel(histories, { holdOutShare: 0.5, rivals }).validation;
    expect(still).toMatchObject({ name: 'no change', brierScore: 2, meanAbsoluteError: 1, observedShares: only(1) });
    expect(still.rankedProbabilityScore).toBeCloseTo(1 / 3, 12);
    expect(half).toMatchObject({ brierScore: 0.125, meanAbsoluteError: 0.25, predictedShares: [0.25, 0.75, 0, 0] });
    expect(byAge.predictedShares).toEqual([0.5, 0.5, 0, 0]);
  });

  test('favour the fit over wrong models, have no say in it, and are the same in any order', () => {
    const histories = [...simulate(1000, 1, 4), ...moved(50, 3, 0)];
    const options = { holdOutShare: 0.3, rivals: [{ name: 'fast', model: modelOf([0.2, 0.2, 0.2]) }] };
    const progress: number[] = [];
    const fit = fitTransitionModel(histories, options, (share) => progress.push(share));
    expect(Math.abs(fit.counts.bridgesHeldOut - 315)).toBeLessThan(45);
    expect(fit.counts.pairsUsed + fit.validation[0].pairs).toBe(3000);
    expect(fit.validationWithRepairs[0].pairs - fit.validation[0].pairs).toBe(50 - fit.counts.pairsImproved);
    for (const { scoreAboveFitLow } of fit.validation.slice(1)) expect(scoreAboveFitLow).toBeGreaterThan(0);
    expect(progress).toEqual([...progress.slice(0, -1).sort((a, b) => a - b), 1]);
    const reversed = histories.map((one) => ({ ...one, inspections: one.inspections.toReversed() })).reverse();
    expect(fitTransitionModel(reversed, options)).toEqual(fit);
    expect(fitTransitionModel(histories, { ...options, seed: 2 }).model).not.toEqual(fit.model);
  });
});

describe('poor data', () => {
  test('a state that no deck reached gets a stand-in and a warning', () => {
    const fit = fitTransitionModel([...moved(90, 0, 0), ...moved(10, 0, 1)]);
    expect(fit.probabilities.map(({ identified }) => identified)).toEqual([true, false, false]);
    expect(fit.probabilities[2]).toMatchObject({ probability: fitted(fit)[0], standardError: null, low: 0, high: 1 });
    expect(fit.warnings.join()).toContain('cannot tell the yearly probability of moving from state 3 to 4');
  });

  test('a move never seen has the likelihood-ratio limit', () => {
    const [{ probability, high }] = fitTransitionModel(moved(50, 0, 0, 2)).probabilities;
    expect([probability, high]).toEqual([0, expect.closeTo(1 - Math.exp(-1.9207 / 100), 5)]);
  });

  test('a leap counts as one state a year', () => {
    const fit = fitTransitionModel([...moved(80, 0, 0), ...moved(20, 0, 3)]);
    expect(fitted(fit)[0]).toBeCloseTo(0.2, 5);
    expect(fit.warnings.join()).toContain('In 20 of 100 pairs');
  });

  test('one bridge, and mixed mappings, are warned of', () => {
    const { warnings, probabilities } = fitTransitionModel(
      bridges(1, () => [rated(2000, 7), seen(2009, stateFromNbi(6), 'NBI', '7')]),
    );
    expect(warnings.join()).toMatch(/Too few bridges.*change of rating mapping/);
    expect(probabilities[0].high / probabilities[0].low).toBeGreaterThan(10);
  });

  test.each([
    [[], {}, 'no bridge is chosen'],
    [bridges(2, () => [rated(2000, 7)]), {}, '2 without inspections in two years'],
    [moved(3, 2, 0), {}, '3 rebuilt or improved'],
    [moved(3, 3, 3), {}, 'already spalled'],
    [moved(3, 0, 1), { holdOutShare: 1 }, 'holdOutShare: must be at most 0.9'],
    [bridges(MAX_FITTED_BRIDGES + 1, () => []), {}, 'at most 100000 bridges'],
  ])('refusal %#', (histories, options, cause) => expect(() => fitTransitionModel(histories, options)).toThrow(cause));

  test('any histories give a valid model and finite figures, or a refusal', () => {
    const state = fc.oneof(
      fc.nat(3).map(only),
      fc.nat(9).map((rating) => stateFromNbi(rating)),
    );
    const inspections = fc.array(fc.tuple(fc.constantFrom(1900, 2000, 2001, 2002, 2010), state), {
      minLength: 2,
      maxLength: 4,
    });
    let fits = 0;
    const property = fc.property(fc.array(inspections, { minLength: 1, maxLength: 6 }), (lists) => {
      const histories = bridges(lists.length, (index) => lists[index].map(([year, shares]) => seen(year, shares)));
      let fit;
      try {
        fit = fitTransitionModel(histories, { holdOutShare: 0.3 });
      } catch (error) {
        return expect(error).toMatchObject({ code: 'BAD_INPUT' });
      }
      fits++;
      expect(JSON.parse(JSON.stringify(fit))).toEqual(fit);
      expect(transitionModelSchema.parse(fit.model)).toEqual(fit.model);
      for (const { low, probability, high } of fit.probabilities)
        expect(low <= probability && probability <= high).toBe(true);
    });
    fc.assert(property, { seed: 5, numRuns: deepened(80) });
    expect(fits).toBeGreaterThan(deepened(30));
  });
});
