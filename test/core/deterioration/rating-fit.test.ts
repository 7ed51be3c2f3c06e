import fc from 'fast-check';
import fs from 'node:fs';
import { fitTransitionModel, historyOf } from '../../../src/core/deterioration/fitting';
import { familyOf } from '../../../src/core/deterioration/fitting/ratings/families';
import { RatingSeries } from '../../../src/core/deterioration/fitting/ratings/spans';
import { readFiles } from '../../../src/core/formats/read';
import { NBI_SCALE } from '../../../src/core/model/scale';
import { transitionModelSchema } from '../../../src/core/model/transition-model';
import { Random } from '../../../src/core/plumbing/random';
import { deepened } from '../../support/depth';
import { FALLS, rated, yearlyRatings } from '../../support/rating-histories';
import { describeAtLengthWithSampleData, samplePath } from '../../support/shared-data';
import { describeInFullPass } from '../../support/storage';

const fit = (histories, options = {}) => fitTransitionModel(histories, { scale: NBI_SCALE, ...options });
const decks = (count, make) => {
  const random = new Random(3);
  return Array.from({ length: count }, (_, deck) => ({ key: `b${deck}`, deckYear: null, ...make(random, deck) }));
};
const dated = (year, rating) => rated(year, rating, { date: `${year}-06` });
const seenIn = (years, ratings) => ({ inspections: years.map((year) => dated(2000 + year, ratings[year])) });
const own = (scores, years) => scores.find((one) => one.name === 'fit' && one.years === years);

function expectTrueFalls({ probabilities }) {
  probabilities.forEach(({ probability, standardError, low, high }, from) => {
    expect(Math.abs(probability - FALLS[from])).toBeLessThan(3 * standardError);
    expect(high - low).toBeLessThan(0.6 * FALLS[from]);
  });
}

describe('a known chain', () => {
  test('is found from ratings at uneven intervals', () => {
    const found = fit(
      decks(2500, (random) => seenIn([0, 1 + random.below(4), 6 + random.below(6)], yearlyRatings(random, 12))),
    );
    expectTrueFalls(found);
    expect(found.warnings.join()).not.toMatch(/cannot tell|say little|as they age/);
  });

  test('is found from yearly rows that carry a two-yearly rating forward, where single years would show leaps', () => {
    const carried = (more) =>
      decks(2500, (random, deck) => {
        const ratings = yearlyRatings(random, 8);
        const rows = [0, 1, 2, 3, 4, 5].map((row) => row + (deck % 2));
        return { inspections: rows.map((year) => rated(2000 + year, ratings[year - (year % 2)], more)) };
      });
    const found = fit(carried({}));
    expectTrueFalls(found);
    expect(found.assumptions.join()).toMatch(/carried forward/);
    // The true chain never falls by two ratings in a year.
    expect(found.ratings.tpm[0][2]).toBeLessThan(0.01);
    expect(fit(carried({ date: 'each its own' })).ratings.tpm[0][2]).toBeGreaterThan(0.015);
  });

  test('repairs enter only the second matrix, which gets the poor share right', () => {
    const found = fit(
      decks(1500, (random) => seenIn([...Array(11).keys()], yearlyRatings(random, 11, { repair: 0.2 }))),
    );
    expect(found.ratings.tpm[5].slice(0, 5)).toEqual([0, 0, 0, 0, 0]);
    expect(found.ratings.tpmWithRepairs[5][1]).toBeCloseTo(0.2, 1);
    const { predictedFailed, observedFailed, skillLow } = own(found.validationWithRepairs, 10);
    expect(Math.abs(predictedFailed - observedFailed)).toBeLessThan(0.015);
    expect(skillLow).toBeGreaterThan(0.3);
  });
});

describeInFullPass('families', () => {
  const ALL = { families: ['OWNER', 'PROTECTION', 'AGE'] };
  const mixed = (fall) =>
    decks(700, (random, deck) => {
      const [age, isCoated] = [random.below(40), random.chance(0.5)];
      const ratings = yearlyRatings(random, 9, { age, fall: (years) => fall(isCoated, years) });
      const deckProtection = deck < 35 ? 'Galvanized' : isCoated ? 'Epoxy' : 'None';
      return { deckYear: 2000 - age, deckProtection, owner: `Owner ${deck % 3}`, ...seenIn([0, 2, 4, 6, 8], ratings) };
    });
  const kept = ({ ratings }) => ratings.splits.filter((split) => split.kept).map(({ by }) => by);

  test('no split is kept where decks wear alike', () => {
    const found = fit(
      mixed(() => 1),
      ALL,
    );
    expect([kept(found), found.ratings.families, found.model.tpms.length]).toEqual([[], [], 1]);
    expect(found.ratings.splits).toHaveLength(3);
  });

  test('the true split is kept, and a thin family stays near the whole', () => {
    const found = fit(
      mixed((isCoated) => (isCoated ? 0.4 : 1.6)),
      ALL,
    );
    expect(kept(found)).toEqual(['PROTECTION']);
    const { families, tpm } = found.ratings;
    const ratio = (deckProtection) =>
      (1 - families[familyOf(families, { deckProtection })].tpm[2][2]) / (1 - tpm[2][2]);
    expect(ratio('Epoxy')).toBeLessThan(0.6);
    expect(ratio('None')).toBeGreaterThan(1.3);
    expect(Math.abs(ratio('Galvanized') - 1)).toBeLessThan(0.3);
    expect(familyOf(families, { deckProtection: 'Other' })).toBe(-1);
  });

  test('a split by age gives a model by age, and is suggested if it was not asked for', () => {
    const histories = mixed((_, age) => (age < 25 ? 0.4 : 2));
    const { model } = fit(histories, { families: ['AGE'] });
    expect([model.indexedBy, model.tpms.length]).toEqual(['DECK_AGE', 26]);
    expect(model.tpms[25][2][3]).toBeGreaterThan(2 * model.tpms[24][2][3]);
    expect(fit(histories).warnings.join()).toMatch(/fit again with families: \[AGE\]/);
  });
});

test('a forecast knows only what was known then, and a new deck or a passing rise is a repair', () => {
  const bridge = { key: 'b', deckYear: 2003, deckProtection: 'Epoxy' };
  const old = { deckYear: 1960, deckProtection: 'None' };
  const inspections = [
    rated(2000, 6, old),
    rated(2002, 6, old),
    rated(2004, 6),
    rated(2005, 7),
    rated(2006, 6),
    rated(2008, 5),
  ];
  expect(new RatingSeries({ ...bridge, inspections }).ahead(2)).toMatchObject([
    { deckAge: 40, deckProtection: 'None', repair: null },
    { deckAge: 42, deckProtection: 'None', repair: 'REBUILT' },
    { deckAge: 1, deckProtection: 'Epoxy', repair: 'IMPROVED' },
    { deckAge: 3, deckProtection: 'Epoxy', repair: null },
  ]);
  expect(new RatingSeries({ ...bridge, inspections: [rated(2000, 6), rated(2002, 6)] }).ahead(2)).toMatchObject([
    { deckAge: null, deckProtection: null, repair: null },
  ]);
});

test('a bridge is scored by a fit that has not seen it', () => {
  const steady = decks(60, () => seenIn([0, 1], [7, 7]));
  const found = fit([...steady, { key: 'odd', deckYear: null, ...seenIn([0, 1], [9, 3]) }]);
  expect(found.ratings.tpmWithRepairs[0][6]).toBeGreaterThan(0.05);
  expect(own(found.validationWithRepairs, null).predictedShares[6]).toBe(0);
});

test('any histories give a valid model, in which no better deck ends worse, whatever their order', () => {
  const series = fc.uniqueArray(fc.tuple(fc.nat(12), fc.nat(9)), { selector: ([year]) => year, maxLength: 5 });
  fc.assert(
    fc.property(fc.array(series, { maxLength: 8 }), (given) => {
      const histories = [
        [
          [0, 7],
          [3, 6],
        ],
        ...given,
      ].map((rows, deck) => ({
        key: `b${deck}`,
        deckYear: null,
        inspections: rows.map(([year, rating]) => rated(2000 + year, rating)),
      }));
      const found = fit(histories);
      const [tpm] = transitionModelSchema.parse(found.model).tpms;
      const tails = tpm.map((row) => row.map((_, worst) => row.slice(worst).reduce((sum, share) => sum + share)));
      tails
        .slice(1)
        .forEach((row, from) => row.forEach((tail, worst) => expect(tail + 1e-9).toBeGreaterThan(tails[from][worst])));
      expect(JSON.stringify(found)).not.toMatch(/NaN|Infinity|undefined/);
      expect(fit(histories.toReversed())).toEqual(found);
    }),
    { seed: 1, numRuns: deepened(12) },
  );
});

test('what cannot be fitted is refused, and what the data cannot tell is said', () => {
  expect(() => fit(decks(3, () => seenIn([0], [7])))).toThrow(/3 without NBI deck ratings in two years/);
  expect(() => fitTransitionModel([], { families: ['AGE'] })).toThrow(/families: goes with the NBI scale/);
  expect(() => fit([], { scale: { ...NBI_SCALE, name: 'ours' } })).toThrow(/must be corrosion or NBI/);
  const found = fit(decks(40, () => seenIn([0, 2], [7, 7, 7])));
  expect(found.probabilities[0]).toMatchObject({ rating: 9, probability: 0.2, identified: false, low: 0, high: 1 });
  expect(found.warnings.join()).toMatch(/cannot tell how fast a deck rated 9 falls/);
  expect(found.ratings.summary.join()).toMatch(/no rating changed/);
});

describeAtLengthWithSampleData('real histories', () => {
  test('Massachusetts is forecast with a skill of 15, 33 and 43 %, and its poor share to 1.5 points', async () => {
    const name = 'massachusetts-2000-2016.csv.gz';
    const { value } = await readFiles({
      files: [{ name, bytes: fs.readFileSync(samplePath('histories', name)) }],
      options: {},
    });
    const scores = fit(value.bridges.map((bridge) => historyOf(bridge, bridge.inspections))).validationWithRepairs;
    // The counts and the scores of "no change" were worked out apart from deckwise.
    for (const [years, pairs, noChange, least, most] of [
      [2, 35_924, 0.2339, 0.15, 0.18],
      [6, 25_502, 0.6005, 0.33, 0.38],
      [10, 15_795, 0.8807, 0.43, 0.49],
    ]) {
      const [found, unchanged] = scores.filter((one) => one.years === years);
      expect(unchanged).toMatchObject({ pairs, rankedProbabilityScore: expect.closeTo(noChange, 4) });
      expect(found.skill).toBeGreaterThan(least);
      expect(found.skill).toBeLessThan(most);
      expect(Math.abs(found.predictedFailed - found.observedFailed)).toBeLessThan(0.015);
    }
  });
});
