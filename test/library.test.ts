import fs from 'node:fs';
import path from 'node:path';
import * as library from '../src';
import { COSTS, TPM } from './support/client';

const { normals } = JSON.parse(fs.readFileSync(path.join(__dirname, '../seeds/normals/montreal.json'), 'utf8'));
const problem = {
  deckArea: 1000,
  horizonYears: 12,
  tpms: [TPM],
  unitCosts: [[0, 0, 0, 0], ...Object.values(COSTS.unitCosts)],
  discountRates: [0.03],
  inflationRate: 0.02,
};
const { front } = library.solve(problem);
const record = library.generateWeather(normals, { firstYear: 2000, years: 12 });
const deck = { mode: 'FICK', coverMm: 30, d28: 5e-12, surfaceChloride: 0.6, years: 30 } as const;
const file = { name: 'bridges.csv', bytes: Buffer.from('key,deck area (m2)\nA-1,1200\n') };

test('the manual lists exactly what the library exports', () => {
  const manual = fs.readFileSync(path.join(__dirname, '../docs/installing.md'), 'utf8');
  const listed = [...manual.split('## The library')[1].matchAll(/^\| `(\w+)/gm)].map(([, name]) => name);
  expect(Object.keys(library).sort()).toEqual(listed.sort());
});

test('a problem needs no preparing, and its front agrees with its plans', () => {
  expect(front.length).toBeGreaterThan(3);
  for (const { schedule, npvc, spalling, peakAnnualCost } of front) {
    expect(library.evaluatePlan(problem, schedule)).toMatchObject({ npvc, spalling, peakAnnualCost });
  }
});

test('several climates and a network take plain problems too', () => {
  expect(library.solveAcross([problem, problem], { weights: [1, 3] }).front.map((plan) => plan.schedule)).toEqual(
    front.map((plan) => plan.schedule),
  );
  const { years } = library.evaluatePlan(problem, 'A'.repeat(12));
  const spalledArea = years.reduce((sum, year) => sum + 1000 * year.stateProbabilities[3], 0);
  expect(library.solveNetwork({ decks: [problem], budgets: [0] }).objective).toBeCloseTo(spalledArea, 6);
  expect(() => library.solveNetwork({ decks: [{ ...problem, deckArea: 0 }], budgets: [0] })).toThrow(
    /network.decks\[0\].deckArea/,
  );
});

test('plans are picked from a list in any order', () => {
  const reversed = front.toReversed();
  expect(library.cheapestUnder(reversed, front[2].spalling)).toBe(front[2]);
  expect(library.safestUnder(reversed, front[2].npvc)).toBe(front[2]);
  expect(library.compareFronts(reversed, front.slice(1), 1)).toMatchObject({
    a: { coverage: 1, hypervolumeRatio: 1 },
    costDifference: front[1].npvc - front[0].npvc,
  });
});

test('each result is fit to be the next input, from weather to a plan', () => {
  const again = library.generateWeather(library.normalsOf(record), { firstYear: 2000, years: 5 });
  const { model, states, byAge } = library.deriveDeterioration({ record: again }, deck);
  const leftAlone = (age: number, horizonYears: number, initialState?: number[]) => {
    const aged = { ...problem, horizonYears, initialState, ...library.matricesFor(model, age, horizonYears) };
    return library.evaluatePlan(aged, 'A'.repeat(horizonYears)).years.map((year) => year.stateProbabilities);
  };
  const fromNew = leftAlone(0, 22);
  expect(states[22][3]).toBeGreaterThan(0.05);
  expect(Math.abs(fromNew[21][3] - states[22][3])).toBeLessThanOrEqual(byAge.error.worst + 1e-12);
  expect(leftAlone(10, 12, fromNew[9])[11][3]).toBeCloseTo(fromNew[21][3], 12);
});

test('calibration finds the concrete that made an observation', () => {
  const spalledShare = library.deriveDeterioration({ record }, deck).states[22][3];
  const fit = library.calibrate({ record }, { ...deck, d28: 3e-12 }, { spalling: [{ ageYears: 22, spalledShare }] });
  expect(fit.value / deck.d28).toBeCloseTo(1, 1);
});

test('files are read with no options', async () => {
  expect(await library.readFiles([file])).toMatchObject({ kind: 'bridges', files: [{ name: file.name }] });
});

// What a caller without types can send.
test.each([
  ['solve', [{ ...problem, inflationRate: 2 }], 'problem.inflationRate'],
  ['solve', [problem, { algoritm: 'NSGA2' }], 'options'],
  ['solve', [problem, { algorithm: 'nsga2' }], 'algorithm'],
  ['solve', [problem, { onProgress: true }], 'options.onProgress'],
  ['evaluatePlan', [{ ...problem, tpms: [] }, 'A'], 'problem.tpms'],
  ['evaluatePlan', [problem], 'schedule'],
  ['cheapestUnder', [front, 30], 'maxSpalling'],
  ['cheapestUnder', [{ front }, 0.3], 'front'],
  ['safestUnder', [front, NaN], 'maxNpvc'],
  ['compareFronts', [front, [{ npvc: 1 }], 0.3], 'b[0].spalling'],
  ['compareFronts', [[], [], 0.3], 'a'],
  ['readFiles', [[]], 'files'],
  ['readFiles', [[{ ...file, bytes: 'text' }]], 'files[0].bytes'],
  ['readFiles', [[file], { kind: 'bridge' }], 'options.kind'],
  ['normalsOf', [{ stations: [] }], 'record'],
  ['generateWeather', [{ months: [] }, { firstYear: 2000 }], 'normals.months'],
  ['generateWeather', [normals, { firstYear: 2000, years: 1e9 }], 'generation.years'],
  ['deriveDeterioration', [record, deck], 'climate.record'],
  ['deriveDeterioration', [{ record }, { ...deck, coverMm: -1 }], 'coverMm'],
  ['calibrate', [{ record }], 'deck'],
  ['calibrate', [{ record }, deck], 'observations'],
  ['matricesFor', [{ tpms: [TPM] }, -1, 10], 'deckAge'],
])('%s refuses a bad argument by name (%#)', async (name, args, field) => {
  const error = await (async () => library[name](...args))().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(library.DeckwiseError);
  expect(error).toMatchObject({ code: 'BAD_INPUT', field });
});
