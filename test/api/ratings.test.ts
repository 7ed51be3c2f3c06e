import fs from 'node:fs';
import path from 'node:path';
import { storeRatedProblem } from '../support/catalogues';
import { runCli } from '../support/cli';
import { storeProblem } from '../support/client';
import { historyTable } from '../support/rating-histories';
import { startTestService } from '../support/service';
import { tempDir } from '../support/storage';
import { expectRoutesToMatchViews } from '../support/tables';

const HISTORY = historyTable('US-VT', 300);
const SCORES = 'name years pairs skill skillLow predictedFailed';

let api, problem, run, job;
const importText = (text, more = {}) =>
  api.mutation('importText', 'ImportTextInput', 'version { contentHash }')({ text, ...more });
const replan = (solution, inspection) =>
  api.mutation(
    'replan',
    'ReplanInput',
    'warnings assumptions problem { initialState } bridge { deckRating deckRatingYear condition { scale } }',
  )({ solution, inspection });

beforeAll(async () => {
  api = await startTestService();
  problem = { ...(await storeRatedProblem(api, 'deck')), startYear: 2022, horizonYears: 12 };
  run = await api.optimize(
    { problem },
    'id warnings knee { plan { years { stateProbabilities good fair poor failedShare } } }',
  );
  await importText(HISTORY);
  job = await api.mutation(
    'fitTransitionModel',
    'ModelFitInput',
    `status assumptions scale { name } transitionModel { contentHash tpms tpmWithRepairs }
    fit { validationWithRepairs { ${SCORES} } ratings { tpm tpmWithRepairs summary splits { by kept }
      families { deckProtection tpm transitionModel { name tpms } } } }`,
  )(
    {
      name: 'ours',
      scale: { name: 'NBI' },
      bridges: { agency: 'US-VT' },
      families: ['PROTECTION'],
      rivals: [{ name: 'deck' }],
    },
    undefined,
    'waitSeconds: 100',
  );
});

test('a plan gives the chances of good, fair and poor, alike in GraphQL, the tables and the views', async () => {
  for (const { stateProbabilities: q, good, fair, poor, failedShare } of run.knee.plan.years)
    expect([good, fair, poor]).toEqual(
      [q[0] + q[1] + q[2], q[3] + q[4], failedShare].map((share) => expect.closeTo(share, 12)),
    );
  expect(run.warnings.join()).not.toMatch(/Aged to/);
  const later = await api.optimize({ problem: { ...problem, startYear: 2026 } }, 'warnings');
  expect(later.warnings[0]).toMatch(
    /rating, 7, is of 2020. Aged to 2026, the chances are 74 % good, 26 % fair, 0 % poor/,
  );
  await expectRoutesToMatchViews(api, ['plan_years', 'plan_states', 'model_states', 'fit_scores']);
  const classes = await api.db
    .$queryRaw`SELECT DISTINCT state, "ratingClass" FROM reporting.plan_states ORDER BY state`;
  expect(classes.map(({ ratingClass }) => ratingClass[0]).join('')).toBe('GGGFFPP');
});

test('the job publishes both matrices and a model for each family, and the command finds the same', async () => {
  const { tpm, tpmWithRepairs, families, splits, summary } = job.fit.ratings;
  expect(job).toMatchObject({ scale: { name: 'NBI' }, transitionModel: { tpms: [tpm], tpmWithRepairs } });
  expect([splits, job.assumptions.join()]).toEqual([
    [{ by: 'PROTECTION', kept: true }],
    expect.not.stringMatching(/mapping/),
  ]);
  expect(families.map((family) => family.transitionModel)).toEqual([
    { name: 'ours: No protection', tpms: [families[0].tpm] },
    { name: 'ours: Epoxy coated reinforcing', tpms: [families[1].tpm] },
  ]);
  const { deckProtection } = families[1];
  expect(
    (await api.gql(`{ bridges(filter: { deckProtection: "${deckProtection}" }) { totalCount } }`)).bridges.totalCount,
  ).toBe(150);

  const [file, out] = ['history.csv', 'model.json'].map((name) => path.join(tempDir(), name));
  fs.writeFileSync(file, HISTORY);
  const { stdout } = await runCli(
    ['fit', file, '--scale', 'nbi', '--families', 'protection', '--format', 'json', '--out', out],
    { DECKWISE_DATA: '/no/database' },
  );
  const scores = job.fit.validationWithRepairs.filter(({ name }) => !name.startsWith('deck'));
  expect(scores.map(({ years }) => years)).toEqual([null, null, 2, 2, 6, 6, 10, 10]);
  expect(JSON.parse(stdout)).toMatchObject({ tpm, tpmWithRepairs, summary, validationWithRepairs: scores });
  expect((await importText(fs.readFileSync(out, 'utf8'))).version.contentHash).toBe(job.transitionModel.contentHash);
});

test.each(['csv', 'xlsx'])('a model with repairs reads back from %s to the same hash', async (format) => {
  const form = new FormData();
  form.append(
    'file',
    await (await fetch(`${api.url}/datasets/transition-model/ours.${format}`)).blob(),
    `ours.${format}`,
  );
  const result = await (await fetch(`${api.url}/import/auto`, { method: 'POST', body: form })).json();
  expect([result.created, result.version.contentHash]).toEqual([false, job.transitionModel.contentHash]);
});

test("a run is made again on the fitted model, and is told of its deck's family", async () => {
  await api.saveBridge({ key: 'US-VT:H1', condition: { year: 2022, rating: 6 } });
  const first = await api.optimize({ problem: { ...problem, bridge: 'US-VT:H1' } }, 'id problem { initialState }');
  expect(first.problem.initialState).toEqual([0, 0, 0, 1, 0, 0, 0]);
  const again = async (name) =>
    (
      await api.gql(
        `mutation { rerun(id: ${first.id}, transitionModel: { name: "${name}" }) { provenOptimal warnings transitionModel { name } } }`,
      )
    ).rerun;
  expect((await again('ours')).warnings.join()).toMatch(/belongs to the model "ours: Epoxy coated reinforcing"/);
  const own = await again('ours: Epoxy coated reinforcing');
  expect(own).toMatchObject({ provenOptimal: true, transitionModel: { name: 'ours: Epoxy coated reinforcing' } });
  expect(own.warnings.join()).not.toMatch(/belongs/);
});

test('a forecast follows each matrix from the latest rating', async () => {
  const forecast = async (name) =>
    (
      await api.gql(`{ forecast(input: { bridge: "deck", transitionModel: { name: "${name}" }, startYear: 2020, horizonYears: 30 }) {
        withNoWork { calendarYear stateProbabilities poor } withPastPractice { stateProbabilities poor } } }`)
    ).forecast;
  const { withNoWork, withPastPractice } = await forecast('ours');
  const near = (row) => row.map((share) => expect.closeTo(share, 12));
  expect(withNoWork[0]).toMatchObject({ calendarYear: 2020, stateProbabilities: near(job.fit.ratings.tpm[2]) });
  expect(withPastPractice[0].stateProbabilities).toEqual(near(job.fit.ratings.tpmWithRepairs[2]));
  expect(withPastPractice[29].poor).toBeLessThan(withNoWork[29].poor);
  expect((await forecast('deck')).withPastPractice).toBeNull();
});

test('planning again takes a rating as it is, even one that the model ruled out, and the bridge keeps it', async () => {
  const again = await replan(`r${run.id}p0`, { year: 2024, rating: 9 });
  expect(again).toMatchObject({
    problem: { initialState: [1, 0, 0, 0, 0, 0, 0] },
    bridge: { deckRating: 9, deckRatingYear: 2024 },
  });
  expect(again.warnings.join()).toMatch(/chance of 0.0 %.*unrecorded/);

  const { id } = await api.optimize({ problem: { ...problem, startYear: 2400 } });
  const supposed = await replan(`r${id}p0`, { year: 2402, rating: 4 });
  expect([supposed.bridge.deckRating, supposed.warnings[0]]).toEqual([9, expect.stringMatching(/still to come/)]);
  expect(supposed.warnings.join()).not.toMatch(/Aged to/);
});

test('on the corrosion scale a rating is mapped, said to be, and kept beside the conclusion', async () => {
  const { id } = await api.optimize({
    problem: { ...(await storeProblem(api, 'plain', { yearBuilt: 2010 })), startYear: 2020 },
  });
  const again = await replan(`r${id}p0`, { year: 2023, rating: 5 });
  expect(again.bridge).toEqual({ deckRating: 5, deckRatingYear: 2023, condition: { scale: 'UPDATED' } });
  expect(again.assumptions.join()).toMatch(/Bayes.*default rating mapping/);
});

test('a rating is entered by updateCondition too, and what cannot be stored is refused', async () => {
  const update = (inspection) =>
    api.mutation(
      'updateCondition',
      'UpdateConditionInput',
      'posterior',
    )({ bridge: 'deck', transitionModel: { name: 'deck' }, inspection });
  expect((await update({ year: 2025, rating: 2 })).posterior).toEqual([0, 0, 0, 0, 0, 0, 1]);
  expect((await api.gql('{ bridge(key: "deck") { deckRating ratingClass } }')).bridge).toEqual({
    deckRating: 2,
    ratingClass: 'POOR',
  });
  await expect(update({ year: 2031, stateProbabilities: [1, 0, 0, 0, 0, 0, 0] })).rejects.toThrow(
    /give only year and rating/,
  );
  await expect(update({ year: 2400, rating: 5 })).rejects.toThrow(/still to come/);
  await expect(api.saveBridge({ key: 'deck', condition: { year: 2400, rating: 5 } })).rejects.toThrow(/still to come/);
  await expect(api.saveBridge({ key: 'deck', condition: { year: 2031 } })).rejects.toThrow(
    /either rating or stateProbabilities/,
  );
  await expect(api.saveBridge({ key: 'deck', condition: { year: 2031, rating: 10 } })).rejects.toThrow(/at most 9/);
});

test('a run says what it cannot use: a class in place of a rating, an undated overlay, and the years of a wait', async () => {
  await importText(
    'Key,Deck area (m2),Year built,Wearing surface,Inspection year,Rating\nclassed,500,1990,3,2021,Poor\nwaiting,500,1990,3,2021,4\n',
  );
  await api.mutation('recordWork', 'WorkInput', 'key')({ bridge: 'waiting', year: 2015, treatment: 'Rigid overlay' });
  const warningsOf = async (bridge) =>
    (await api.optimize({ problem: { ...problem, bridge } }, 'warnings')).warnings.join();
  expect(await warningsOf('classed')).toMatch(/2021 \(Poor\) is not on the NBI scale.*overlay \(Latex concrete\)/);
  expect(await warningsOf('waiting')).toMatch(
    /^The wait after past work allows none before plan year 5, and by then the risk is 100 %/,
  );
});

test("runs and their tables are filtered by their bridges' county", async () => {
  await api.saveBridge({ key: 'US-VT:H1', county: '50007' });
  const { runs } = await api.gql('{ runs(county: "Chittenden") { nodes { bridge { key } } } }');
  expect(runs.nodes).toEqual(Array(3).fill({ bridge: { key: 'US-VT:H1' } }));
  const rows = await (await fetch(`${api.url}/tables/plan_years.json?county=7&isKnee=true`)).json();
  expect([...new Set(rows.map(({ bridgeKey }) => bridgeKey))]).toEqual(['US-VT:H1']);
  for (const county of ['Chitenden', '24007'])
    await expect(api.saveBridge({ key: 'US-VT:H1', county })).rejects.toThrow(/US-VT has no county/);
});

test('a run repeats what a fit says of its model, and not what it says of other bridges', async () => {
  const text = historyTable('US-NH', 12);
  await api.mutation('importText', 'ImportTextInput', 'kind')({ text });
  await api.saveBridge({ key: 'steel', agency: 'US-NH', deckMaterial: 'STEEL' });
  await api.saveBridge({ key: 'failed', agency: 'US-NH', condition: { year: 2020, rating: 0 } });
  const fit = await api.mutation(
    'fitTransitionModel',
    'ModelFitInput',
    'warnings',
  )({ name: 'thin', scale: { name: 'NBI' }, bridges: { agency: 'US-NH' } });
  const run = await api.optimize({ problem: { ...problem, transitionModel: { name: 'thin' } } }, 'warnings');
  expect(fit.warnings.join()).toMatch(/not concrete.*"steel".*Too few bridges.*rating of 0/);
  expect(run.warnings.join()).toMatch(/Of the model's fit: Too few bridges/);
  expect(run.warnings.join()).not.toMatch(/not concrete|rating of 0/);
});
