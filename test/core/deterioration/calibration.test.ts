import montreal from '../../../seeds/normals/montreal.json';
import {
  chlorideAt,
  clipRecord,
  deriveDeterioration,
  deteriorationInputsSchema,
} from '../../../src/core/deterioration';
import { calibrate, CHLORIDE_BASES } from '../../../src/core/deterioration/calibration';
import { Search } from '../../../src/core/deterioration/calibration/search';
import { generateWeather } from '../../../src/core/deterioration/weather-generator';
import { climateNormalsSchema } from '../../../src/core/weather/climate-normals';
import { describeWithSampleData, samplePath } from '../../support/shared-data';
import { describeInFullPass } from '../../support/storage';
import { readRecord } from './records';

const record = generateWeather(climateNormalsSchema.parse(montreal.normals), { firstYear: 1990, years: 6, seed: 1 });
const climate = { record };
// Thin, far-spaced bars spall their cover within a few years, which keeps the solves short.
const BARS = { barDiameterMm: 8, barSpacingMm: 300, coverSdMm: 0 };
const FICK = { ...BARS, mode: 'FICK', coverMm: 40, years: 25 } as const;
const COUPLED = { ...BARS, coverMm: 15, years: 5 };

const spalled = (...pairs: number[][]) => ({
  spalling: pairs.map(([ageYears, spalledShare]) => ({ ageYears, spalledShare })),
});
const expectWithin = (actual, expected, share) => expect(Math.abs(actual / expected - 1)).toBeLessThan(share);

function coresOf(truth, basis, ageYears, depths, backgroundChloride = 0) {
  const places = depths.map((depthMm) => ({ ageYears, depthMm }));
  const samples = chlorideAt(climate, truth, places).levels.map((level, at) => ({
    ...places[at],
    chloride: backgroundChloride + (level[basis] ?? level.TOTAL_PERCENT_OF_CONCRETE * 23.5),
  }));
  return { cores: { basis, backgroundChloride, samples } };
}

describe('Search', () => {
  function least(response: (logValue: number) => number[], start: number) {
    const search = new Search([0.01, 100], (value) => ({ misses: response(Math.log(value)) }));
    search.try(start);
    expect(search.refine()).toBe(true);
    return { value: search.best.value, trials: search.trials.length };
  }

  test.each([0.01, 1, 100])('crosses a flat end to the root, from %d', (start) => {
    const { value, trials } = least((x) => [Math.min(1, Math.max(0, x - 0.5)) ** 2 - 0.25], start);
    expectWithin(value, Math.E, 0.005);
    expect(trials).toBeLessThanOrEqual(11);
  });

  test('ends on a peak that falls short of the target', () => {
    expectWithin(least((x) => [Math.exp(-((x - 1) ** 2)) - 1.2], 1).value, Math.E, 0.1);
  });

  test('finds the least squares of observations that disagree', () => {
    // (v − 1)² + (2v − 7)² is least at 3.
    expectWithin(least((x) => [Math.exp(x) - 1, 2 * Math.exp(x) - 7], 0.1).value, 3, 0.005);
  });
});

describe('spalled shares', () => {
  test.each([
    ['kt', 0.3, COUPLED, [4, 5], 'PERMEABILITY_KT'],
    ['d28', 2e-12, FICK, [20, 25], 'DIFFUSIVITY_D28'],
  ])('give back a known %s', (name, truth, inputs, ages, parameter) => {
    const { states } = deriveDeterioration(climate, { ...inputs, [name]: truth });
    const shares = [];
    const fit = calibrate(climate, inputs, spalled(...ages.map((age) => [age, states[age][3]])), (s) => shares.push(s));
    expectWithin(fit.value, truth, 0.01);
    expect(fit).toMatchObject({
      parameter,
      reached: true,
      plausible: true,
      bound: null,
      inputs: { [name]: fit.value },
    });
    // Without scatter in cover the response has plateaus, which cost more trials than the real case below.
    expect(fit.trials).toBeLessThanOrEqual(12);
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect(shares.at(-1)).toBe(1);
    expect(JSON.parse(JSON.stringify(fit))).toEqual(fit);
  });

  test("use the deck's own past, and a derivation from the fitted inputs repeats the fit", () => {
    const inputs = { ...FICK, deckYear: 1972, years: 10, warmingC: 5 };
    const fit = calibrate(climate, inputs, spalled([24, 0.2]));
    expect(deriveDeterioration(climate, fit.inputs).states[24][3]).toBeCloseTo(fit.residuals[0].modelled, 10);
    expect(fit.residuals[0].residual).toBeCloseTo(0, 2);
    expect(fit.warnings.join()).toContain("does not cover the deck's past, 1972 to 1995");
    // A deck that met the warming from its first day needs a tighter concrete to look the same.
    expect(calibrate(climate, { ...FICK, warmingC: 5 }, spalled([24, 0.2])).value).toBeLessThan(0.9 * fit.value);
  });

  test('too early for any concrete are out of reach', () => {
    const fit = calibrate(climate, FICK, spalled([3, 0.4]));
    expect(fit).toMatchObject({ reached: false, plausible: false, residuals: [{ observed: 0.4, modelled: 0 }] });
    expect(fit.plausibilityReason).toMatch(/No d28 tried .* gives 0 for the 0.4 observed at age 3/);
  });

  test('are out of reach without salt', () => {
    const fit = calibrate(climate, { ...COUPLED, saltBudget: 0, years: 1 }, spalled([1, 0.4]));
    expect([fit.reached, fit.plausible, fit.rmsResidual]).toEqual([false, false, 0.4]);
  });

  test.each([
    [{ fickThreshold: 0.7 }, [25, 0.5], /fits, but is outside/],
    [{}, [25, 0], /only a rough upper limit/],
    [{}, [3, 0], /do not determine d28/],
  ])('with %j and %j are met, but not plausibly', (inputs, observed, reason) => {
    const fit = calibrate(climate, { ...FICK, ...inputs }, spalled(observed));
    expect([fit.reached, fit.plausible]).toEqual([true, false]);
    expect(fit.plausibilityReason).toMatch(reason);
  });

  test('fit Fick mode when the record has no precipitation, and lengthen a short run', () => {
    const dry = { ...record, daily: { ...record.daily, precipitationMm: record.daily.minC.map(() => null) } };
    const fit = calibrate({ record: dry }, { ...FICK, mode: 'COUPLED', years: 5 }, spalled([25, 0.3]));
    expect(fit).toMatchObject({ parameter: 'DIFFUSIVITY_D28', reached: true, inputs: { mode: 'FICK', years: 25 } });
    expect(fit.warnings.join()).toMatch(/no precipitation amounts.*years was raised from 5 to 25/);
  });
});

describe('cores', () => {
  test.each(CHLORIDE_BASES)('give back a known kT from %s', (basis) => {
    const observations = coresOf({ ...COUPLED, kt: 0.4 }, basis, 1.5, [12, 20, 30], 0.02);
    const fit = calibrate(climate, { ...COUPLED, waterCementRatio: 0.5, diffusivity: 1e-12 }, observations);
    expectWithin(fit.value, 0.4, 0.01);
    expect(fit).toMatchObject({ plausible: true, surfaceChloridePercent: null });
    expect(deteriorationInputsSchema.parse(fit.inputs)).toMatchObject({ kt: fit.value, diffusivity: undefined });
    expect(fit.warnings).toContain('The fitted kt takes the place of waterCementRatio and diffusivity.');
  });

  test.each(CHLORIDE_BASES.slice(1))('give back a known D28 and surface chloride from %s', (basis) => {
    const truth = { ...FICK, d28: 2e-12, surfaceChloride: 0.6 };
    const fit = calibrate(climate, FICK, coresOf(truth, basis, 15, [10, 20, 35], 0.02));
    expectWithin(fit.value, 2e-12, 0.01);
    expectWithin(fit.inputs.surfaceChloride, 0.6, 0.01);
    expect(fit).toMatchObject({ plausible: true, surfaceChloridePercent: fit.inputs.surfaceChloride });
  });

  test('at one depth leave the surface chloride as given', () => {
    const inputs = { ...FICK, surfaceChloride: 0.6 };
    const fit = calibrate(climate, inputs, coresOf({ ...inputs, d28: 2e-12 }, 'TOTAL_KG_PER_M3', 15, [20]));
    expectWithin(fit.value, 2e-12, 0.01);
    expect([fit.surfaceChloridePercent, fit.inputs.surfaceChloride]).toEqual([null, 0.6]);
  });

  test('on the wrong basis are not plausible', () => {
    const { cores } = coresOf({ ...FICK, d28: 2e-12 }, 'TOTAL_PERCENT_OF_CONCRETE', 15, [10, 20, 35]);
    const observations = { cores: { ...cores, basis: 'TOTAL_KG_PER_M3' } };
    expect(calibrate(climate, FICK, observations).plausibilityReason).toMatch(/surface chloride.*Check the basis/);
  });

  test('with more chloride than any kT lets in end on the bound', () => {
    const cores = { basis: 'TOTAL_PERCENT_OF_CONCRETE', samples: [{ ageYears: 1, depthMm: 60, chloride: 2 }] };
    expect(calibrate(climate, COUPLED, { cores })).toMatchObject({ value: 30, bound: 'UPPER', reached: false });
  });
});

describe('bad input', () => {
  const cores = (basis, chloride) => ({ cores: { basis, samples: [{ ageYears: 5, depthMm: 20, chloride }] } });
  test.each([
    [{}, 'observations: must have either spalling or cores'],
    [{ ...spalled([20, 0.1]), ...cores('TOTAL_KG_PER_M3', 1) }, 'and not both'],
    [spalled([20, 40]), 'observations.spalling[0].spalledShare: must be at most 1'],
    [spalled([60, 0.4]), 'a deck of 1990 is 60 in 2050'],
    [cores('TOTAL_PERCENT_OF_CONCRETE', 9), 'check the basis'],
    [cores('TOTAL_KG_PER_M3', 0), 'nothing to fit'],
    [cores('FREE_PERCENT_OF_CEMENT', 1), 'observations.cores.basis: Fick mode has no free chloride'],
  ])('%j', (observations, message) => {
    expect(() => calibrate(climate, { ...FICK, deckYear: 1990 }, observations)).toThrow(message);
  });
});

describeInFullPass('calibration to the paper', () => {
  describeWithSampleData("the paper's 40 % at 50 years and 70 mm, on the real record", () => {
    let real;
    beforeAll(async () => {
      real = clipRecord(await readRecord(samplePath('eccc-daily/montreal-trudeau')), 1959, 50);
    });

    test.each([
      [{ kt: 1.6 }, 1.64],
      [{ mode: 'FICK' }, 6.64e-12],
    ])('from %j gives %d', (inputs, expected) => {
      const fit = calibrate({ record: real }, { coverMm: 70, ...inputs }, spalled([50, 0.4]));
      expectWithin(fit.value, expected, 0.02);
      expect(fit.plausible).toBe(true);
      expect(fit.trials).toBeLessThanOrEqual(4);
    });
  });
});
