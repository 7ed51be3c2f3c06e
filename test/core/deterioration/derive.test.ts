import fc from 'fast-check';
import type { DeckOutcome, DeteriorationRequest } from '../../../src/core/deterioration';
import * as physics from '../../../src/core/deterioration';
import { ageState, transitionModelSchema } from '../../../src/core/model/transition-model';
import { flatOptions } from '../../../src/core/plumbing/flat-options';
import { sum } from '../../../src/core/weather/weather-days';
import { deepened } from '../../support/depth';
import { expectWithin, expectWithinShare } from './near';
import { madeUpRecord } from './records';

const record = madeUpRecord(2001, 3);
const BASE = { coverMm: 30, waterCementRatio: 0.65, years: 3 };
const FICK = { mode: 'FICK', waterCementRatio: 0.4, coverMm: 50, years: 50 } as const;
const derive = (changed: Partial<DeteriorationRequest> = {}, weather = record) =>
  physics.deriveDeterioration({ record: weather }, { ...BASE, ...changed });
const warned = (changed: Partial<DeteriorationRequest>, weather = record) =>
  derive(changed, weather).warnings.join('\n');
const initiated = ({ states }: DeckOutcome) => 1 - states.at(-1)[0];

describe('inputs', () => {
  test('each is a described scalar, and parsed inputs parse to themselves', () => {
    expect(
      flatOptions(physics.deteriorationShape).filter(({ type, description }) => type === 'array' || !description),
    ).toEqual([]);
    const parsed = physics.deteriorationInputsSchema.parse({
      ...BASE,
      kt: null,
      replacement: { kt: 1 },
      alternatives: [{}],
    });
    expect(physics.deteriorationInputsSchema.parse(JSON.parse(JSON.stringify(parsed)))).toEqual(parsed);
  });

  test.each<[Partial<DeteriorationRequest>, string]>([
    [{ waterCementRatio: null }, 'kt: describe the concrete'],
    [{ kt: 1 }, 'not both'],
    [{ resistivityKOhmCm: 10 }, 'give kt with it'],
    [{ saltBudget: 1000, saltDose: 10 }, 'saltDose: give either'],
    [{ diffusivity: 5 }, 'must be in m²/s'],
    [{ replacement: { kt: 1, waterCementRatio: 0.4 } }, 'replacement.waterCementRatio'],
    [{ alternatives: [{ coverMm: 0.05 }] }, 'alternatives[0].coverMm'],
  ])('%j is refused', (changed, message) => {
    expect(() => derive(changed)).toThrow(message);
  });

  test('a climate too cold for the corrosion rate is refused', () => {
    expect(() => derive({ warmingC: -20 }, madeUpRecord(2001, 1, -5))).toThrow('defined only above -20 °C');
  });
});

describe('a derivation', () => {
  test('another cover or steel needs no solve, in the same call or a later one', () => {
    physics.forgetSolves();
    const first = derive({ alternatives: [{ coverMm: 40, steel: 'ORDINARY' }] });
    const later = derive({ coverMm: 40, steel: 'ORDINARY' }, madeUpRecord(2001, 3));
    expect([first.solves, later.solves]).toEqual([3, 0]);
    expect(later).toMatchObject(first.alternatives[0]);
  });

  test.each<Partial<DeteriorationRequest>>([
    { exposure: 'SPLASH' },
    { saltBudget: 900 },
    { warmingC: 0.1 },
    { diffusivity: 1e-11 },
    { heatConduction: true },
  ])('%j is solved afresh', (changed) => {
    const [before, after] = [derive({ diffusivityScatter: 0 }), derive({ diffusivityScatter: 0, ...changed })];
    expect(after.solves).toBe(1);
    expect(after.states).not.toEqual(before.states);
    if (changed.heatConduction) expectWithin(after.states.flat(), before.states.flat(), 0.002);
  });

  test('progress rises to 1', () => {
    const shares: number[] = [];
    physics.deriveDeterioration({ record }, { ...BASE, deckYear: 2003, years: 2 }, (share) => shares.push(share));
    expect(shares.length).toBeGreaterThan(5);
    expect([shares, shares.at(-1)]).toEqual([shares.toSorted((a, b) => a - b), 1]);
  });

  test("an existing deck's model covers its whole life, and a better replacement starts young", () => {
    const result = derive({
      ...FICK,
      deckYear: 1980,
      replacement: { coverMm: 70, d28: 2e-12 },
      alternatives: [{ coverSdMm: 5 }],
    });
    const { model, states, replacement, alternatives } = result;
    expect([result.firstYear, states.length, model.tpms.length, replacement.firstYear]).toEqual([1980, 75, 75, 2004]);
    expectWithin(ageState(model, [1, 0, 0, 0], 0, 40), states[40], result.byAge.error.worst + 1e-9);
    expect(model.replacementTpms).toEqual(replacement.byAge.tpms);
    expect(replacement.states[30][0]).toBeGreaterThan(states[30][0] + 0.5);
    expect(alternatives[0].model.replacementTpms).not.toEqual(model.replacementTpms);
  });

  test('a replacement that names its concrete or steel drops what described the old one', () => {
    const { replacement } = derive({
      years: 1,
      diffusivity: 1e-10,
      threshold: 0.2,
      replacement: { kt: 0.05, steel: 'STAINLESS' },
    });
    expect(replacement).toMatchObject({ steel: 'STAINLESS', threshold: { mean: 2 }, concrete: { kt: 0.05 } });
    expect(replacement.concrete.diffusivityM2S).toBeLessThan(1e-11);
  });

  test('the last matrix lets a deck crack and spall, however short the run', () => {
    const { model, propagationYears } = derive();
    expectWithin([model.tpms[3][1][2], model.tpms[3][2][3]], [2 / propagationYears, 2 / propagationYears], 1e-12);
  });

  test('one matrix is offered with its poor fit', () => {
    const { model, single, byAge, warnings } = derive({ ...FICK, matrices: 'SINGLE' });
    expect(model).toEqual({ indexedBy: 'PLAN_YEAR', tpms: single.tpms });
    expect(single.error.l1).toBeGreaterThan(5 * byAge.error.l1);
    expect(warnings.join()).toContain('One matrix departs');
  });

  test('without scatter, spalling follows initiation by the propagation time', () => {
    const { initiation, spalling, propagationYears } = derive({
      ...FICK,
      coverSdMm: 0,
      diffusivityScatter: 0,
      fickThresholdSd: 0,
    });
    expectWithin([spalling.median - initiation.median], [propagationYears], 1);
  });

  test('chloride for cores agrees with the profiles, on each basis', () => {
    const request = { ...BASE, diffusivityScatter: 0 };
    const { profiles, concrete } = derive(request);
    const [level] = physics.chlorideAt({ record }, request, [{ ageYears: 2, depthMm: 20 }]).levels;
    expectWithin([level.FREE_PERCENT_OF_CEMENT], [profiles.byAge[2][profiles.depthsMm.indexOf(20)]], 1e-5);
    expectWithinShare(
      [level.TOTAL_PERCENT_OF_CEMENT],
      [(level.TOTAL_PERCENT_OF_CONCRETE * 2350) / concrete.cementKgM3],
      1e-12,
    );
    expect(level.TOTAL_PERCENT_OF_CEMENT).toBeGreaterThan(level.FREE_PERCENT_OF_CEMENT);
    expect(() => physics.chlorideAt({ record }, request, [{ ageYears: 4, depthMm: 20 }])).toThrow('ends at age 3');
  });
});

describe('warnings', () => {
  test('a plain case has none', () => {
    expect(derive({ years: 1 }, madeUpRecord(2001, 10)).warnings).toEqual([]);
  });

  test.each<[Partial<DeteriorationRequest>, string]>([
    [{ coverMm: 100 }, 'cover of 100 mm is outside'],
    [{ alternatives: [{ coverMm: 10 }] }, 'alternatives[0]: A cover of 10 mm'],
    [{ waterCementRatio: 0.3 }, 'stock concretes'],
    [{ waterCementRatio: null, kt: 0.2, resistivityKOhmCm: 2 }, 'unverified'],
    [{ saltDose: 60 }, 'dose is 60'],
    [{ saltBudget: 0 }, 'No salt is spread'],
    [{ warmingC: 12 }, 'mean temperature of 18'],
    [{ d28: 1e-12 }, 'd28 has no effect in coupled mode'],
    [{ mode: 'FICK', steel: 'STAINLESS' }, 'steel has no effect in Fick mode'],
    [{ mode: 'FICK', replacement: { steel: 'QUEBEC' } }, 'replacement.steel has no effect'],
    [{ mode: 'FICK', d28: 1e-12 }, 'waterCementRatio has no effect'],
    [{ mode: 'FICK', deckYear: 1990 }, 'older than the record'],
    [{ mode: 'FICK', deckYear: 2001, presentYear: 2026 }, 'The record ends in 2003'],
    [{ ...FICK, barDiameterMm: 6, barSpacingMm: 600, coverMm: 25 }, 'clipped to 1'],
  ])('%j', (changed, text) => {
    expect(warned({ years: 1, ...changed })).toContain(text);
  });

  test('a record without precipitation runs in Fick mode', () => {
    const dry = madeUpRecord(2001, 1);
    dry.daily.precipitationMm.fill(null);
    expect(derive({}, dry)).toMatchObject({ mode: 'FICK', salt: null });
    expect(warned({}, dry)).toContain('Fick mode ran in place of coupled mode');
  });

  test('a dry climate is outside the checked range', () => {
    expect(warned({ years: 1 }, madeUpRecord(2001, 1, 6, 0.3))).toContain('wet hours a year');
  });

  test('a climate without frost spreads no salt', () => {
    const { states, initiation, warnings } = derive({ years: 1 }, madeUpRecord(2001, 1, 30));
    expect([states[1], initiation.tenPercent]).toEqual([[1, 0, 0, 0], null]);
    expect(warnings.join()).toContain('calls for no pass');
  });
});

describe('properties', () => {
  /** Mostly the ends of the range. */
  const within = (min: number, max: number) =>
    fc.oneof(fc.constantFrom(min, max), fc.double({ min, max, noNaN: true }));

  test('more cover or a higher threshold never starts more corrosion', () => {
    fc.assert(
      fc.property(within(25, 80), within(1, 40), within(0.1, 1), within(1.01, 3), (coverMm, more, threshold, times) => {
        const result = derive({ coverMm, threshold, alternatives: [{ coverMm: coverMm + more }] });
        expect(initiated(result.alternatives[0])).toBeLessThanOrEqual(initiated(result));
        expect(initiated(derive({ coverMm, threshold: threshold * times }))).toBeLessThanOrEqual(initiated(result));
      }),
      { seed: 5, numRuns: 10 },
    );
  });

  test('extreme inputs give valid states and models, in plain JSON', () => {
    const requests = fc.record({
      mode: fc.constantFrom(...physics.TRANSPORT_MODES),
      exposure: fc.constantFrom(...physics.EXPOSURES),
      matrices: fc.constantFrom(...physics.MATRIX_KINDS),
      coverMm: within(5, 200),
      coverSdMm: within(0, 50),
      waterCementRatio: within(...physics.WATER_CEMENT_RANGE),
      diffusivity: fc.option(within(...physics.DIFFUSIVITY_RANGE_M2_S)),
      d28: fc.option(within(...physics.DIFFUSIVITY_RANGE_M2_S)),
      diffusivityScatter: within(0, 1.5),
      threshold: within(0.01, 10),
      thresholdSd: within(0, 5),
      fickThresholdSd: within(0, 2),
      surfaceChloride: within(0, 5),
      surfaceRampYears: within(0, 200),
      barDiameterMm: within(6, 60),
      barSpacingMm: within(50, 600),
      saltDose: fc.option(within(0, 200)),
      heatConduction: fc.boolean(),
      extraWinterWetDays: fc.boolean(),
      warmingC: within(-9, 25),
    });
    fc.assert(
      fc.property(requests, within(-10, 30), within(0.2, 900), (request, meanC, wetMm) => {
        const result = derive(
          { ...request, years: request.mode === 'FICK' ? 12 : 1 },
          madeUpRecord(2001, 1, meanC, wetMm),
        );
        expect(
          JSON.stringify(result, (_, value) => (typeof value === 'number' && !Number.isFinite(value) ? 'NaN' : value)),
        ).not.toContain('NaN');
        expect(Math.min(...result.states.flat(), ...result.profiles.byAge.flat())).toBeGreaterThanOrEqual(0);
        expectWithin(
          result.states.map(sum),
          result.states.map(() => 1),
          1e-12,
        );
        transitionModelSchema.parse(result.model);
      }),
      { seed: 5, numRuns: deepened(40) },
    );
  });
});
