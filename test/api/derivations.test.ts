import fs from 'node:fs';
import path from 'node:path';
import { runCli } from '../support/cli';
import { COSTS } from '../support/client';
import { startTestService, until } from '../support/service';
import { describeWithSampleData, samplePath } from '../support/shared-data';
import { describeInFullPass, tempDir } from '../support/storage';

const { normals } = JSON.parse(fs.readFileSync(path.join(__dirname, '../../seeds/normals/montreal.json'), 'utf8'));
const climateScenario = { name: 'past' };

let api, derive, planBridge, calibrate;
beforeAll(async () => {
  api = await startTestService();
  derive = api.mutation('deriveTransitionModel', 'DerivationInput', 'id status');
  planBridge = api.mutation('planBridge', 'PlanBridgeInput', 'id status');
  calibrate = api.mutation('calibrate', 'CalibrationInput', 'id status');
  await api.mutation(
    'generateClimateScenario',
    'GeneratedClimateInput',
    'name',
  )({ name: 'past', normals, generation: { firstYear: 2005, years: 15 } });
  await api.mutation(
    'publishClimateScenario',
    'ClimateScenarioInput',
    'name',
  )({
    name: 'warm',
    base: climateScenario,
    periods: [{ fromYear: 2020, toYear: 2060, temperatureChangeC: [3] }],
  });
  await api.publishCostTable({ name: 'costs', ...COSTS });
});

test('a generated climate keeps its statistics and says that it was not observed', async () => {
  const { climateScenario } = await api.gql(
    '{ climateScenario(name: "past") { assumptions generatedFrom { seed normals { months { wetDays } } } } }',
  );
  expect(climateScenario.generatedFrom.normals.months[0].wetDays).toBe(normals.months[0].wetDays);
  expect(climateScenario.assumptions.join()).toMatch(/not observed/);
});

test('a derivation publishes a model that leads back to its climate and every input', async () => {
  const { status, transitionModel, alternativeModels, deterioration } = await derive(
    {
      name: 'thin',
      climateScenario,
      parameters: { coverMm: 25, kt: 2, years: 15 },
      alternatives: [{ steel: 'STAINLESS' }, { name: 'thick', coverMm: 60 }],
    },
    `status alternativeModels { name outcome { coverMm states } }
     transitionModel { indexedBy climateScenario { name version } derivation { parameters { kt exposure coverSdMm } } }
     deterioration { solves states initiation { median } salt { budget byYear { passes } } profiles { depthsMm byAge }
       byAge { error { worst } } single { error { worst } } alternatives { states } }`,
  );
  expect(status).toBe('SUCCEEDED');
  expect(transitionModel).toEqual({
    indexedBy: 'DECK_AGE',
    climateScenario: { name: 'past', version: 1 },
    derivation: { parameters: { kt: 2, exposure: 'DIRECT', coverSdMm: 10 } },
  });
  expect(deterioration.solves).toBe(3);
  expect(deterioration.states).toHaveLength(16);
  expect(deterioration.profiles.byAge[15]).toHaveLength(deterioration.profiles.depthsMm.length);
  expect(deterioration.single.error.worst).toBeGreaterThan(deterioration.byAge.error.worst);
  expect(alternativeModels).toEqual([
    { name: 'thick', outcome: { coverMm: 60, states: deterioration.alternatives[1].states } },
  ]);
  expect(deterioration.alternatives[1].states[15][0]).toBeGreaterThan(deterioration.states[15][0]);

  await api.saveBridge({ key: 'other-cover', deckArea: 100, coverMm: 25 });
  const problem = { bridge: 'other-cover', costTable: { name: 'costs' }, horizonYears: 5 };
  const warningsOn = async (name) =>
    (await api.optimize({ problem: { ...problem, transitionModel: { name } } }, 'warnings')).warnings.join();
  expect(await warningsOn('thick')).toMatch(/derived for 60 mm of cover, but the bridge has 25/);
  expect(await warningsOn('thin')).not.toMatch(/derived for/);
});

describe('planBridge', () => {
  const input = {
    bridge: 'old',
    climateScenario: { name: 'warm' },
    costTable: { name: 'costs' },
    parameters: { kt: 2, replacement: { steel: 'STAINLESS' } },
    planning: { startYear: 2024, horizonYears: 10 },
  };
  beforeAll(() => api.saveBridge({ key: 'old', deckArea: 500, yearBuilt: 1950, deckYear: 2008, coverMm: 30 }));

  test("starts from the deck's modelled past, and gives a replacement its own life", async () => {
    const { deterioration, run, transitionModel } = await planBridge(
      input,
      `transitionModel { name } deterioration { firstYear states replacement { steel states } }
       run { status provenOptimal problem { initialState initialStateSource } transitionModel { name }
         evaluate(schedule: "DAAAAAAAAA") { years { stateProbabilities } } }`,
    );
    expect(run).toMatchObject({ status: 'SUCCEEDED', provenOptimal: true, transitionModel });
    expect(deterioration.firstYear).toBe(2008);
    expect(run.problem.initialStateSource).toBe('MODELLED');
    expect(run.problem.initialState[0]).toBeLessThan(0.5);
    expect(run.problem.initialState).toEqual(deterioration.states[16]);
    expect(deterioration.replacement.steel).toBe('STAINLESS');
    expect(run.evaluate.years[9].stateProbabilities[0]).toBeCloseTo(deterioration.replacement.states[10][0], 9);
  });

  test.each([
    [{ planning: { closedYears: [999] } }, 'input.planning.closedYears[0]'],
    [{ parameters: { kt: 100 } }, 'input.parameters.kt'],
    [{ parameters: { kt: 1, deckYear: 2000 } }, 'input.parameters.deckYear'],
    [{ costTable: { name: 'none' } }, 'input.costTable.name'],
    [{ calibration: '99999' }, 'input.calibration'],
  ])('refuses %j before any work', async (change, field) => {
    const jobs = await api.db.job.count();
    const query = 'mutation ($input: PlanBridgeInput!) { planBridge(input: $input) { id } }';
    expect(await api.refusal(query, { input: { ...input, ...change } })).toMatchObject({ field });
    expect(await api.db.job.count()).toBe(jobs);
  });
});

test('a derivation from a calibration gives back what was observed', async () => {
  const parameters = { mode: 'FICK', coverMm: 30, years: 25 };
  const observations = { spalling: [{ ageYears: 25, spalledShare: 0.4 }] };
  const { id, fit } = await calibrate(
    { climateScenario, parameters, observations },
    'id fit { parameter value reached residuals { residual } }',
  );
  expect(fit).toMatchObject({ parameter: 'DIFFUSIVITY_D28', reached: true });
  const derived = await derive(
    { name: 'fitted', climateScenario, calibration: id },
    'calibration { id } parameters { d28 } deterioration { states }',
  );
  expect(derived).toMatchObject({ calibration: { id }, parameters: { d28: fit.value } });
  expect(derived.deterioration.states[25][3]).toBeCloseTo(0.4, 2);
});

test('a derivation shows progress, and a cancelled one publishes nothing', async () => {
  const parameters = { coverMm: 50, kt: 0.7, deckYear: 1900, years: 150 };
  const { id } = await derive({ name: 'long', climateScenario, parameters }, 'id', 'waitSeconds: 0');
  await until(async () => (await api.gql(`{ derivation(id: ${id}) { progress } }`)).derivation.progress > 0);
  expect((await api.gql(`mutation { cancelJob(id: ${id}) { status } }`)).cancelJob.status).toBe('CANCELLED');
  expect(await api.gql('{ transitionModel(name: "long") { version } }')).toEqual({ transitionModel: null });
});

test('deteriorate names the flag at fault', async () => {
  const file = path.join(tempDir(), 'weather.csv');
  fs.writeFileSync(file, 'Date,Min Temp (°C),Max Temp (°C)\n2001-01-01,-5,1\n');
  const { code, stderr } = await runCli(['deteriorate', file, '--kt', '1', '--cover', '2']);
  expect([code, stderr]).toEqual([1, expect.stringContaining('--cover: must be at least 5')]);
});

describeInFullPass('a 50-year derivation', () => {
  describeWithSampleData("Montreal's real record", () => {
    const folder = samplePath('eccc-daily/montreal-trudeau');

    test('goes from import to a model and a front, and the command line agrees', async () => {
      expect((await runCli(['import', folder, '--name', 'trudeau', '--server', api.url])).code).toBe(0);
      await api.saveBridge({ key: 'paper', deckArea: 1000, yearBuilt: 1959, coverMm: 70 });
      const [derived, printed] = await Promise.all([
        derive(
          {
            name: 'real',
            climateScenario: { name: 'trudeau' },
            recordYears: { fromYear: 1959, toYear: 2008 },
            parameters: { coverMm: 70, kt: 1.64 },
          },
          'deterioration { states }',
        ),
        runCli(['deteriorate', folder, ...'--cover 70 --kt 1.64 --from 1959 --years 50 --format json'.split(' ')]),
      ]);
      const { states, tpm, fitError } = JSON.parse(printed.stdout);
      expect(states[50][3]).toBeCloseTo(0.397, 2);
      expect(tpm[0][1]).toBeCloseTo(0.031, 2);
      expect(fitError).toBeCloseTo(0.22, 1);
      expect(derived.deterioration.states).toEqual(states);

      const problem = {
        bridge: 'paper',
        startYear: 1959,
        costTable: { name: 'costs' },
        transitionModel: { name: 'real' },
      };
      const run = await api.optimize(
        { problem },
        'provenOptimal front { totalCount } cheapest(maxSpalling: 0.3) { spalling }',
      );
      expect(run.provenOptimal).toBe(true);
      expect(run.front.totalCount).toBeGreaterThan(5);
      expect(run.cheapest.spalling).toBeLessThanOrEqual(0.3);
    });
  });
});
