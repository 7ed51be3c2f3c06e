import fs from 'node:fs';
import path from 'node:path';
import { COSTS, endlessRun, storeProblem, TPM } from '../support/client';
import { startTestService, until } from '../support/service';
import { expectRoutesToMatchViews } from '../support/tables';

const { normals } = JSON.parse(fs.readFileSync(path.join(__dirname, '../../seeds/normals/montreal.json'), 'utf8'));
const FAST = [[0.6, 0.4, 0, 0], [0, 0.7, 0.3, 0], [0, 0, 0.7, 0.3], TPM[3]];
const SOCIETY = {
  closureDays: { minorMaintenance: 10, majorMaintenance: 20, replacement: 50 },
  detourCostPerVehicleKm: 0.5,
  carbonKgPerM2: { minorMaintenance: 10, majorMaintenance: 40, replacement: 200 },
  carbonPricePerTonne: 100,
};

let api, problem, optimizeGrid;
beforeAll(async () => {
  api = await startTestService();
  problem = await storeProblem(api, 'deck', { yearBuilt: 2025, coverMm: 30, dailyTraffic: 1000, detourKm: 2 });
  await api.publishTransitionModel({ name: 'fast', tpms: [FAST] });
  await api.publishCostTable({ name: 'society', ...COSTS, society: SOCIETY });
  optimizeGrid = api.mutation('optimizeGrid', 'GridInput', 'id');
});

const cheapestAt = async (change, cap = 0.1) =>
  await api.optimize({ problem: { ...problem, ...change } }, `id cheapest(maxSpalling: ${cap}) { id npvc schedule }`);

test('a run over two climates gives each plan its result and regret in both, and reruns the same', async () => {
  const fields = `id provenOptimal inputs { name } climates { weight } cheapest(maxSpalling: 0.1) { npvc spalling schedule plan { npvc }
    outcomes { npvc spalling regret plan { npvc } climate { transitionModel { name } } }
    planUnder(versions: { transitionModel: { name: "fast" } }) { npvc } }`;
  const run = await api.optimize({ problem, otherTransitionModels: [{ name: 'fast' }], weights: [3, 1] }, fields);
  const { npvc, spalling, schedule, outcomes, plan, planUnder } = run.cheapest;
  expect(run).toMatchObject({ provenOptimal: true, climates: [{ weight: 0.75 }, { weight: 0.25 }] });
  expect(npvc).toBeCloseTo(0.75 * outcomes[0].npvc + 0.25 * outcomes[1].npvc, 6);
  expect(spalling).toBe(outcomes[1].spalling);
  expect([plan.npvc, planUnder.npvc]).toEqual(outcomes.map((outcome) => outcome.npvc));
  expect(outcomes.map((outcome) => outcome.plan.npvc)).toEqual(outcomes.map((outcome) => outcome.npvc));
  const alone = await cheapestAt({}, outcomes[0].spalling + 1e-12);
  expect(outcomes[0].regret).toBeCloseTo(outcomes[0].npvc - alone.cheapest.npvc, 6);
  const { rerun } = await api.gql(
    `mutation { rerun(id: ${run.id}) { evaluateAcross(schedule: "${schedule}") { npvc spalling } } }`,
  );
  expect(rerun.evaluateAcross).toEqual({ npvc, spalling });
  expect(
    await api.refusal('mutation ($input: OptimizeInput!) { optimize(input: $input) { id } }', {
      input: { problem, weights: [1, 1] },
    }),
  ).toMatchObject({ code: 'BAD_INPUT', field: 'input.weights' });
});

test('a run that is infeasible in one climate names its model', async () => {
  const committedActions = [{ year: 5, action: 'MINOR_MAINTENANCE' }];
  const { evaluate } = await api.optimize({ problem }, 'evaluate(schedule: "AAAAABAAAAAA") { peakAnnualCost }');
  const tight = {
    ...problem,
    committedActions,
    decisionIntervalYears: 5,
    closedYears: [0],
    annualBudget: evaluate.peakAnnualCost,
  };
  const { error } = await api.optimize(
    { problem: tight, otherTransitionModels: [{ name: 'fast' }] },
    'error { code message }',
  );
  expect(error).toEqual({ code: 'INFEASIBLE', message: expect.stringMatching(/^the model fast v1: /) });
});

test('a plan under other versions keeps the bridge as its run knew it', async () => {
  const { cheapest } = await cheapestAt(await storeProblem(api, 'widened'));
  await api.saveBridge({ key: 'widened', deckArea: 5000 });
  const { solution } = await api.gql(
    `{ solution(id: "${cheapest.id}") { planUnder(versions: { costTable: { name: "society" } }) { npvc userCost warnings } } }`,
  );
  expect(solution.planUnder).toMatchObject({ npvc: cheapest.npvc, userCost: null });
  expect(solution.planUnder.warnings.join()).toMatch(/has no dailyTraffic/);
});

test("society's costs are reported, and priced only when asked", async () => {
  const fields = `evaluate(schedule: "DAAAAAAAAAAA") { npvc agencyNpvc userCost co2eKg carbonCost peakAnnualCost residualValue }
    cheapest(maxSpalling: 0.1) { npvc agencyNpvc userCost plan { carbonCost } }`;
  const withSociety = { ...problem, costTable: { name: 'society' } };
  const [reported, priced] = [
    await api.optimize({ problem: withSociety }, fields),
    await api.optimize({ problem: { ...withSociety, priceSociety: true } }, fields),
  ];
  expect(reported.evaluate).toMatchObject({
    userCost: 50 * 1000 * 2 * 0.5,
    co2eKg: 200_000,
    carbonCost: 20_000,
    npvc: reported.evaluate.agencyNpvc,
  });
  expect(priced.evaluate).toEqual({ ...reported.evaluate, npvc: expect.closeTo(reported.evaluate.npvc + 70_000, 6) });
  const { npvc, agencyNpvc, userCost, plan } = priced.cheapest;
  expect(npvc).toBeCloseTo(agencyNpvc + userCost + plan.carbonCost, 6);
  const input = { problem: { ...problem, priceSociety: true } };
  expect(
    await api.refusal('mutation ($input: OptimizeInput!) { optimize(input: $input) { id } }', { input }),
  ).toMatchObject({ field: 'input.problem.priceSociety' });
});

test('each bar of a sensitivity study is what a run on the changed input gives', async () => {
  const run = await cheapestAt({});
  const { base, factors } = await api.mutation(
    'analyseSensitivity',
    'SensitivityInput',
    '',
  )(
    { run: run.id, maxSpalling: 0.1, deteriorationRateChange: 0.5 },
    `base { npvc firstActionYear firstAction } factors { factor swing high { npvc }
      points { change firstAction firstActionYear } switches { unchangedAt changed { change firstAction firstActionYear } } }`,
  );
  const of = (name) => factors.find(({ factor }) => factor === name);
  expect(base).toMatchObject({ npvc: run.cheapest.npvc, firstActionYear: 2030 + run.cheapest.schedule.search(/[^A]/) });
  expect(factors.map(({ swing }) => swing)).toEqual(factors.map(({ swing }) => swing).sort((a, b) => b - a));
  await api.publishCostTable({ name: 'dearer-money', ...COSTS, discountRates: [0.04] });
  expect(of('DISCOUNT_RATE').high.npvc).toBeCloseTo(
    (await cheapestAt({ costTable: { name: 'dearer-money' } })).cheapest.npvc,
    4,
  );
  await api.publishCostTable({
    name: 'dearer-decks',
    ...COSTS,
    unitCosts: { ...COSTS.unitCosts, replacement: [3180, 3180, 3180, 3180] },
  });
  expect(of('REPLACEMENT_COST').high.npvc).toBeCloseTo(
    (await cheapestAt({ costTable: { name: 'dearer-decks' } })).cheapest.npvc,
    4,
  );

  const { switches, points } = of('DETERIORATION_RATE');
  const start = ({ firstAction, firstActionYear }) => [firstAction, firstActionYear];
  expect(switches.length).toBeGreaterThan(0);
  for (const { unchangedAt, changed } of switches) {
    expect(Math.abs(changed.change - unchangedAt)).toBeCloseTo(0.5 / 8, 12);
    expect(start(points.find(({ change }) => change === unchangedAt))).toEqual(start(base));
    expect(start(changed)).not.toEqual(start(base));
  }
});

describe('a grid', () => {
  const costTables = [{ name: 'deck' }, { name: 'society' }];
  const grid = {
    bridges: ['deck'],
    transitionModels: [{ name: 'deck' }, { name: 'fast' }],
    costTables,
    planning: { horizonYears: 8 },
  };

  test('solves every cell, and says how many failed', async () => {
    await api.saveBridge({ key: 'huge', deckArea: 1e6 });
    const planning = { horizonYears: 8, annualBudget: 3e6, committedActions: [{ year: 1, action: 'REPLACEMENT' }] };
    const result = await optimizeGrid(
      { ...grid, bridges: ['deck', 'huge'], planning },
      'id status progress runCount warnings runs { totalCount } jobs(status: FAILED) { totalCount }',
    );
    expect(result).toMatchObject({
      status: 'SUCCEEDED',
      progress: 1,
      runCount: 8,
      runs: { totalCount: 8 },
      jobs: { totalCount: 4 },
    });
    expect(result.warnings.join()).toMatch(/failed or were cancelled: 4/);
    const rows = await (await fetch(`${api.url}/tables/runs.json?grid=${result.id}`)).json();
    expect(
      new Set(
        rows
          .map((row) => [row.gridId, row.bridgeKey, row.transitionModel, row.costTable].join())
          .filter((key) => key.startsWith(`${result.id},`)),
      ).size,
    ).toBe(8);
  });

  test('derives a model for each bridge in each climate', async () => {
    await api.mutation(
      'generateClimateScenario',
      'GeneratedClimateInput',
      'name',
    )({ name: 'past', normals, generation: { firstYear: 2020, years: 3 } });
    const input = {
      ...grid,
      transitionModels: null,
      climateScenarios: [{ name: 'past' }],
      parameters: { mode: 'FICK', kt: 1 },
    };
    const { status, runs } = await optimizeGrid(input, 'status runs { nodes { status transitionModel { name } } }');
    expect([status, runs.nodes]).toEqual([
      'SUCCEEDED',
      Array(2).fill({ status: 'SUCCEEDED', transitionModel: { name: 'deck in past' } }),
    ]);
  });

  test('is queued whole or not at all, and cancelling stops all its runs', async () => {
    const jobs = await api.db.job.count();
    const query = 'mutation ($input: GridInput!) { optimizeGrid(input: $input) { id } }';
    expect(await api.refusal(query, { input: { ...grid, bridges: ['deck', 'none'] } })).toMatchObject({
      field: 'input.bridges[1]',
    });
    expect(await api.db.job.count()).toBe(jobs);

    const { algorithm, settings } = endlessRun(problem);
    const { id } = await optimizeGrid(
      { ...grid, algorithm, settings, planning: { horizonYears: 150 } },
      'id',
      'waitSeconds: 0',
    );
    await until(() => api.db.job.count({ where: { kind: 'RUN', status: 'RUNNING' } }));
    const { cancelJob } = await api.gql(
      `mutation { cancelJob(id: ${id}) { status ... on Grid { jobs(status: CANCELLED) { totalCount } } } }`,
    );
    expect(cancelJob).toEqual({ status: 'CANCELLED', jobs: { totalCount: 4 } });
    expect((await api.optimize({ problem })).status).toBe('SUCCEEDED');
  });
});

describe('an inspection', () => {
  const UPDATE = 'prior observed posterior';

  test('updates a plan that was being followed, which is planned again from that year', async () => {
    const followed = await storeProblem(api, 'followed', { yearBuilt: 2020 });
    const { id, cheapest } = await cheapestAt(followed);
    const replan = api.mutation(
      'replan',
      'ReplanInput',
      `id status problem { startYear horizonYears initialState conditionUpdate { ${UPDATE} } } knee { id } assumptions`,
    );
    const run = await replan({ solution: cheapest.id, inspection: { year: 2034, state: 3 }, actionsTaken: 'AABA' });
    const expected = await api.gql(
      `{ run(id: ${id}) { evaluate(schedule: "AABAAAAAAAAA") { years { stateProbabilities } } } bridge(key: "followed") { inspections { nodes { scale stateProbabilities } } } }`,
    );
    const { prior, posterior } = run.problem.conditionUpdate;
    expect(run).toMatchObject({
      status: 'SUCCEEDED',
      problem: { startYear: 2034, horizonYears: 8, initialState: posterior },
    });
    expect(run.assumptions.join()).toMatch(/assumed error matrix/);
    expect(prior).toEqual(expected.run.evaluate.years[3].stateProbabilities);
    expect(expected.bridge.inspections.nodes).toEqual([
      { scale: 'UPDATED', stateProbabilities: posterior },
      { scale: 'STATES', stateProbabilities: [0, 0, 1, 0] },
    ]);

    const again = await replan({ solution: run.knee.id, inspection: { year: 2037, state: 2 } });
    expect(again.problem).toMatchObject({ startYear: 2037, horizonYears: 5 });
    expect(
      (await api.gql(`mutation { rerun(id: ${again.id}) { problem { initialState } } }`)).rerun.problem.initialState,
    ).toEqual(again.problem.initialState);
    await expect(replan({ solution: cheapest.id, inspection: { year: 2042, state: 1 } })).rejects.toThrow(
      /from 2031 to 2041/,
    );
  });

  test('that is already stored is weighed once, however often it is asked', async () => {
    const stored = await storeProblem(api, 'seen', {
      yearBuilt: 2020,
      condition: { year: 2030, stateProbabilities: [0.5, 0.5, 0, 0] },
    });
    const update = () =>
      api.mutation(
        'updateCondition',
        'UpdateConditionInput',
        UPDATE,
      )({ bridge: 'seen', transitionModel: { name: 'seen' }, inspection: { year: 2030 } });
    const first = await update();
    expect(first.prior[0]).toBeCloseTo(0.8 ** 10, 12);
    expect(await update()).toEqual(first);
    expect((await api.optimize({ problem: stored }, 'problem { initialState }')).problem.initialState).toEqual(
      first.posterior,
    );
  });
});

test('a model is fitted to stored histories, and leads back to its fit', async () => {
  const ratings = (index) => [
    [2000, 8],
    [2010, index % 4 ? 8 : 6],
  ];
  const rows = Array.from({ length: 60 }, (_, index) =>
    ratings(index).map(([year, rating]) => `XX,${index},100,1990,${year},${rating}`),
  );
  const body = [
    'Agency,Structure number,Deck area (m2),Year built,Inspection year,NBI deck rating',
    ...rows.flat(),
  ].join('\n');
  expect((await fetch(`${api.url}/import/bridges`, { method: 'POST', body })).status).toBe(200);
  const { id, fit, transitionModel } = await api.mutation(
    'fitTransitionModel',
    'ModelFitInput',
    '',
  )(
    { name: 'fitted', bridges: { agency: 'XX' }, holdOutShare: 0.5, rivals: [{ name: 'fast' }] },
    'id fit { counts { bridgesGiven } probabilities { probability } validation { name scoreAboveFit } } transitionModel { tpms modelFit { id } }',
  );
  expect(fit.counts.bridgesGiven).toBe(60);
  expect(transitionModel.tpms[0][0][1]).toBe(fit.probabilities[0].probability);
  expect(transitionModel.modelFit.id).toBe(id);
  expect(await api.refusal(`mutation { deleteJob(id: ${id}) }`)).toMatchObject({ code: 'CONFLICT' });
  expect(fit.validation.map(({ name }) => name)).toEqual(['fit', 'no change', 'fast, version 1']);
  expect(fit.validation[2].scoreAboveFit).toBeGreaterThan(0);
});

test('every part has its table', async () => {
  const counts = await expectRoutesToMatchViews(api, [
    'solution_outcomes',
    'sensitivity_points',
    'condition_updates',
    'fit_scores',
    'jobs',
    'plan_years',
  ]);
  expect(Math.min(...counts)).toBeGreaterThan(3);
});
