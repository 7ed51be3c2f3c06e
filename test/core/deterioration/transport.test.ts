import fc from 'fast-check';
import { concreteOf, correctedKt, porousConcrete, qualityClassOf } from '../../../src/core/deterioration/concrete';
import { deteriorationInputsSchema } from '../../../src/core/deterioration/inputs';
import { propagationYears } from '../../../src/core/deterioration/propagation';
import { bindingRatio } from '../../../src/core/deterioration/transport/binding';
import { solveCoupled } from '../../../src/core/deterioration/transport/coupled';
import { solveFick } from '../../../src/core/deterioration/transport/fick';
import { atDepth, CELLS, CENTRE_MM } from '../../../src/core/deterioration/transport/grid';
import { Heat } from '../../../src/core/deterioration/transport/heat';
import { MEMO_BYTES, rememberedBytes, solveTransport } from '../../../src/core/deterioration/transport/solves';
import { largestDifference, solveDirectly } from './direct-transport';
import { expectWithin, expectWithinShare } from './near';
import { coupledProblem, madeUpRecord } from './records';

const DEPTHS = [10, 25, 50, 70];
/** erfc(x / 2√(Dt)) for 5e-12 m²/s and 20 years. */
const ERFC = [0.8998, 0.7529, 0.529, 0.3781];
const after20Years = (rows: Float64Array) => DEPTHS.map((depth) => atDepth(depth)(rows, 240));
const steadyFick = (years: number) => ({
  ...{ d28Mm2S: 5e-6, ageingExponent: 0, surfaceChloride: 1, surfaceRampYears: 0 },
  monthlyC: new Array(12 * years).fill(20),
});

describe('transport against known solutions', () => {
  const brineKgM3 = 606.6 * 0.03;
  function saturated(bindingConstant: number) {
    const steady = (value: number) => new Float64Array(8760).fill(value);
    const year = {
      temperatureC: steady(20),
      humidity: steady(1),
      chlorideKgM3: steady(brineKgM3),
      wet: new Uint8Array(8760),
      passes: 0,
    };
    const concrete = { ...porousConcrete(0.5, 5e-12), porosity: 0.15, cementKgM3: 100, bindingConstant };
    const [history] = solveCoupled(
      { ...concrete, surface: new Array(20).fill(year), heatConduction: false, initialHumidity: 1 },
      [1],
    );
    return { solutionKgM3: after20Years(history.active).map((free) => free / 0.15), uptake: history.uptakeGM2 };
  }

  test('V1: Fick mode gives the error function', () => {
    expectWithin(after20Years(solveFick(steadyFick(20), 1).total), ERFC, 0.002);
  });

  test('V2: so does coupled mode, saturated and without binding', () => {
    expectWithin(
      saturated(0).solutionKgM3.map((value) => value / brineKgM3),
      ERFC,
      0.002,
    );
  });

  test('V3: with binding it gives the similarity solution', () => {
    const { solutionKgM3, uptake } = saturated(1.2);
    expectWithinShare([...solutionKgM3, uptake], [15.183, 10.824, 4.613, 1.221, 286.4], 0.01);
  });

  test.each([
    [1.79493e-6, 0.328, 72.5],
    [6.36796e-6, 0.32, 19.58],
  ])("V4: Life-365's initiation for D28 = %d mm²/s", (d28Mm2S, ageingExponent, years) => {
    const months = [-0.4, 0.7, 5.3, 10.8, 16.6, 21.7, 24.7, 24.1, 20.1, 14.1, 8.6, 2.6];
    const monthlyC = new Array(80).fill(months).flat();
    const { peak } = solveFick({ d28Mm2S, ageingExponent, monthlyC, surfaceChloride: 1, surfaceRampYears: 10 }, 1);
    expectWithinShare([monthlyC.findIndex((_, month) => atDepth(60)(peak, month) >= 0.05) / 12], [years], 0.03);
  });

  test('heat lags the air inside the deck, and settles at its temperature', () => {
    const heat = new Heat(true, 0);
    const middle = CENTRE_MM.findIndex((depth) => depth > 150);
    heat.advance(10);
    expect(heat.temperatureC[0]).toBeGreaterThan(9.9);
    expect(heat.temperatureC[middle]).toBeLessThan(2);
    expect(heat.temperatureC[CELLS - 1]).toBeGreaterThan(7);
    expect(heat.speedUp[middle]).toBeLessThan(0.85 * heat.speedUp[0]);
    for (let hour = 0; hour < 72; hour++) heat.advance(10);
    expectWithin([heat.temperatureC[middle]], [10], 1e-6);
  });
});

describe('the fast solver', () => {
  test.each([
    { kt: 1.64, exposure: 'DIRECT' },
    { waterCementRatio: 0.4, exposure: 'SPLASH' },
  ] as const)('agrees with the direct scheme in every lane: %j', (request) => {
    const problem = coupledProblem({ record: madeUpRecord(1990, 2) }, { coverMm: 50, years: 2, ...request });
    const factors = [0.4, 1, 2];
    solveCoupled(problem, factors).forEach(({ peak, uptakeGM2 }, lane) => {
      const direct = solveDirectly(problem, factors[lane]);
      expect(largestDifference(peak, direct.peak)).toBeLessThan(1e-5);
      expectWithinShare([uptakeGM2], [direct.storedGM2], 1e-4);
    });
  });

  test('its binding table is within 1e-5 of the power', () => {
    fc.assert(
      fc.property(fc.double({ min: -4, max: 4, noNaN: true }), fc.integer({ min: 100, max: 1000 }), (power, digits) => {
        const concentration = (10 ** power * digits) / 100;
        return Math.abs(bindingRatio(concentration) / Math.max(concentration, 0.01) ** -0.621 - 1) < 1e-5;
      }),
      { seed: 1, numRuns: 5000 },
    );
  });

  test('the memo stays within its bound, and drops the least recently used', () => {
    const problem = steadyFick(400);
    const solves = (factor: number) => solveTransport(problem, [factor]).solves;
    for (let factor = 2; factor < 12; factor++) expect([solves(1), solves(factor)]).toEqual([Number(factor === 2), 1]);
    expect(rememberedBytes()).toBeLessThanOrEqual(MEMO_BYTES);
    expect(solves(2)).toBe(1);
  });
});

describe('concrete and propagation', () => {
  const propertiesOf = (given: object) =>
    concreteOf(deteriorationInputsSchema.parse({ coverMm: 50, ...given })).properties;

  test('V5: propagation times', () => {
    const bars = { barDiameterMm: 16, barSpacingMm: 150 };
    const times = [20, 6.2].flatMap((meanC) => [25, 50, 70].map((cover) => propagationYears(cover, bars, meanC)));
    expectWithin(times, [9.97, 16.39, 21.72, 15.22, 25.02, 33.17], 0.02);
    expectWithin([propagationYears(25, bars, 30)], [9.97 / 1.73], 0.02);
  });

  test('V8: properties from kT = 1.64', () => {
    const { waterCementRatio, diffusivityM2S, porosity, bindingConstant, suctionMmS, qualityClass } = propertiesOf({
      kt: 1.64,
    });
    expectWithinShare(
      [waterCementRatio, diffusivityM2S, porosity, bindingConstant, suctionMmS],
      [0.768, 4.064e-11, 0.1687, 0.8033, 9.27e-4],
      0.001,
    );
    expect(qualityClass).toBe(4);
  });

  test('stock concretes are interpolated, and held beyond the ends', () => {
    expectWithin(
      [0.3, 0.47, 0.625, 0.9].map((ratio) => porousConcrete(ratio).moistureDiffusivityMm2S),
      [6e-5, 9.5e-5, 1.65e-4, 2e-4],
      1e-12,
    );
  });

  test('a low resistivity raises kT and its class; a high one changes nothing', () => {
    expect([0.005, 0.01, 0.5, 1, 10, 11].map(qualityClassOf)).toEqual([1, 2, 3, 4, 4, 5]);
    expectWithin([correctedKt(1, 2), correctedKt(1, 50)], [1.75, 1], 1e-12);
    expect(propertiesOf({ kt: 0.5, resistivityKOhmCm: 2 })).toMatchObject({ qualityClass: 4, quality: 'bad' });
  });

  test("Fick mode's defaults follow the mix", () => {
    const { diffusivityM2S, ageingExponent } = propertiesOf({ mode: 'FICK', waterCementRatio: 0.4, flyAshPercent: 16 });
    expectWithinShare([diffusivityM2S, ageingExponent], [7.943e-12, 0.328], 0.001);
    expect(propertiesOf({ mode: 'FICK', d28: 1e-12, flyAshPercent: 50, slagPercent: 30 }).ageingExponent).toBe(0.6);
  });
});
