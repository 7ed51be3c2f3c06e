import { createClient } from 'graphql-sse';
import { COSTS, endlessRun, storeProblem, TPM } from '../support/client';
import { startTestService, until } from '../support/service';

let api;
beforeAll(async () => {
  api = await startTestService();
});

const run = async (id, fields) => (await api.gql(`{ run(id: ${id}) { ${fields} } }`)).run;

test('a run keeps its figures through later edits and a restart', async () => {
  const first = await startTestService();
  const condition = { year: 2024, stateProbabilities: [0.3, 0.4, 0.25, 0.05] };
  const bridge = { deckArea: 1845.48, yearBuilt: 1980, deckYear: 2014, condition };
  const problem = { ...(await storeProblem(first, 'US-MD:1MD0071', bridge)), startYear: 2026, annualBudget: 2e6 };
  const fields = `id status provenOptimal seed costTable { version contentHash }
    problem { deckArea initialState initialStateSource unitCosts { replacement } }
    front { nodes { npvc spalling plan { withinBudget npvc } } }`;
  const before = await first.optimize({ problem }, fields);
  expect(before).toMatchObject({
    status: 'SUCCEEDED',
    provenOptimal: true,
    problem: { initialStateSource: 'OBSERVED' },
  });
  expect(before.problem.initialState[0]).toBeCloseTo(0.3 * 0.8 ** 2, 12);
  for (const { npvc, plan } of before.front.nodes) expect(plan).toEqual({ withinBudget: true, npvc });

  await first.publishCostTable({ ...COSTS, name: problem.bridge, inflationRate: 0.04 });
  await first.saveBridge({ key: problem.bridge, deckArea: 1500 });
  const after = await first.optimize({ problem }, fields);
  expect(after.costTable.version).toBe(2);
  expect(after.front.nodes[0].npvc).not.toBe(before.front.nodes[0].npvc);

  await first.stop();
  const second = await startTestService({}, first.storage);
  expect((await second.gql(`{ run(id: ${before.id}) { ${fields} } }`)).run).toEqual(before);
  await second.stop();
});

test('the initial state is given, observed, modelled or new, in that order', async () => {
  const problem = await storeProblem(api, 'start');
  const start = async (extra = {}) => {
    const query =
      'query ($p: ProblemInput!) { evaluatePlan(problem: $p, schedule: "A") { warnings problem { initialState initialStateSource } } }';
    const { evaluatePlan: plan } = await api.gql(query, { p: { ...problem, horizonYears: null, ...extra } });
    return [plan.problem.initialStateSource, +plan.problem.initialState[0].toFixed(9), plan.warnings.length];
  };
  expect(await start()).toEqual(['NEW_DECK', 1, 1]);
  await api.saveBridge({ key: 'start', yearBuilt: 1990, deckYear: 2028 });
  expect(await start()).toEqual(['MODELLED', 0.64, 1]);
  await api.saveBridge({ key: 'start', condition: { year: 2020, stateProbabilities: [0, 0, 0, 1] } });
  expect(await start()).toEqual(['MODELLED', 0.64, 2]);
  await api.saveBridge({ key: 'start', condition: { year: 2029, stateProbabilities: [0.5, 0.5, 0, 0] } });
  expect(await start()).toEqual(['OBSERVED', 0.4, 0]);
  expect(await start({ initialState: [0.1, 0.9, 0, 0] })).toEqual(['GIVEN', 0.1, 0]);
});

test('prices are inflated to the start year, and matrices by age start at the deck’s age', async () => {
  const problem = await storeProblem(api, 'aged', { yearBuilt: 2028 });
  const byAge = [0.9, 0.8, 0.7, 0.6].map((stay) => [[stay, 1 - stay, 0, 0], ...TPM.slice(1)]);
  await api.publishTransitionModel({ name: 'aged', indexedBy: 'DECK_AGE', tpms: byAge });
  await api.publishCostTable({ name: 'aged', priceYear: 2020, ...COSTS });
  const query =
    'query ($p: ProblemInput!) { evaluatePlan(problem: $p, schedule: "ADA") { years { calendarYear cost stateProbabilities } } }';
  const { years } = (await api.gql(query, { p: { ...problem, horizonYears: 3 } })).evaluatePlan;
  expect(years.map((year) => +year.stateProbabilities[0].toFixed(9))).toEqual([0.504, 0.9, 0.72]);
  expect(years[1]).toMatchObject({ calendarYear: 2031, cost: expect.closeTo(2650e3 * Math.exp(0.2), 4) });
});

describe('a front', () => {
  let id, all;
  beforeAll(async () => {
    const result = await api.optimize(
      { problem: await storeProblem(api, 'front') },
      'id front { nodes { id npvc spalling peakAnnualCost } }',
    );
    id = result.id;
    all = result.front.nodes;
  });

  test('has inclusive caps', async () => {
    const { npvc, spalling, id: wanted } = all[3];
    expect(
      await run(
        id,
        `cheapest(maxSpalling: ${spalling}) { id } safest(maxNpvc: ${npvc}) { id }
        front(filter: { maxNpvc: ${npvc}, maxSpalling: ${spalling} }) { totalCount emptyReason }`,
      ),
    ).toEqual({ cheapest: { id: wanted }, safest: { id: wanted }, front: { totalCount: 1, emptyReason: null } });
  });

  test.each([
    ['CHEAPEST_FIRST', 'npvc'],
    ['SAFEST_FIRST', 'spalling'],
    ['LOWEST_PEAK_FIRST', 'peakAnnualCost'],
  ])('pages %s with no gap or repeat', async (order, figure) => {
    const seen = [];
    for (let after = null, more = true; more;) {
      const { front } = await run(
        id,
        `front(orderBy: ${order}, first: 7, after: ${JSON.stringify(after)}) { nodes { id } pageInfo { hasNextPage endCursor } }`,
      );
      seen.push(...front.nodes.map((node) => node.id));
      ({ endCursor: after, hasNextPage: more } = front.pageInfo);
    }
    expect(seen).toEqual(all.toSorted((a, b) => a[figure] - b[figure]).map((node) => node.id));
  });

  test.each([
    ['maxNpvc: -1e9', /No plan has an NPVC at or under .* the cheapest has NPVC/],
    ['maxSpalling: 0, maxNpvc: -1e6', /No plan with spalling at or under 0 has an NPVC/],
    ['maxSpalling: 0, maxAnnualCost: 1', /lowest peak is .*annualBudget/],
  ])('explains why {%s} keeps nothing', async (filter, reason) => {
    expect((await run(id, `front(filter: { ${filter} }) { emptyReason }`)).front.emptyReason).toMatch(reason);
  });
});

test('a budget that leaves no safe plan, or no plan at all, is explained', async () => {
  const problem = { ...(await storeProblem(api, 'poor')), annualBudget: 10 };
  const fields = 'status error { code message } front(filter: { maxSpalling: 0.01 }) { emptyReason }';
  expect((await api.optimize({ problem }, fields)).front.emptyReason).toMatch(
    /No plan keeps spalling at or under 0.01: the safest/,
  );
  const failed = await api.optimize(
    { problem: { ...problem, committedActions: [{ year: 2033, action: 'REPLACEMENT' }] } },
    fields,
  );
  expect(failed).toMatchObject({ status: 'FAILED', error: { code: 'INFEASIBLE' } });
  expect(failed.front.emptyReason).toMatch(/annualBudget in plan year 3/);
});

test.each(['NSGA2', 'MOPSO'])(
  '%s stores its seed, settings and history, and the seed gives the front again',
  async (algorithm) => {
    const input = {
      problem: await storeProblem(api, 'seeded'),
      algorithm,
      settings: { populationSize: 20, generations: 10 },
    };
    const fields =
      'seed provenOptimal settings { preset generations } convergence { totalCount } front { nodes { schedule } }';
    const drawn = await api.optimize(input, fields);
    expect(drawn).toMatchObject({ provenOptimal: false, settings: { preset: 'TUNED', generations: 10 } });
    expect(drawn.convergence.totalCount).toBeGreaterThanOrEqual(10);
    expect(await api.optimize({ ...input, seed: drawn.seed }, fields)).toEqual(drawn);
  },
);

test('progress streams, and cancelling frees the thread for the next run', async () => {
  const problem = await storeProblem(api, 'slow');
  const slow = await api.optimize(endlessRun(problem), 'id status front { emptyReason }', 'waitSeconds: 0');
  expect(slow.front.emptyReason).toMatch(/not finished/);
  const waiting = await api.optimize({ problem }, 'id', 'waitSeconds: 0');
  const dropped = await api.optimize({ problem }, 'id', 'waitSeconds: 0');
  await api.gql(`mutation { cancelJob(id: ${dropped.id}) { id } }`);

  const seen = [];
  const stream = createClient({ url: `${api.url}/graphql/stream` });
  for await (const { data } of stream.iterate({
    query: `subscription { jobUpdated(id: ${slow.id}) { status progress } }`,
  })) {
    seen.push(data.jobUpdated);
    if (data.jobUpdated.progress > 0) await api.gql(`mutation { cancelJob(id: ${slow.id}) { id } }`);
  }
  expect(seen.at(-2).status).toBe('RUNNING');
  expect(seen.at(-1).status).toBe('CANCELLED');

  await until(async () => (await run(waiting.id, 'status')).status === 'SUCCEEDED', 20);
  expect(await run(dropped.id, 'status front { totalCount }')).toEqual({
    status: 'CANCELLED',
    front: { totalCount: 0 },
  });
  expect((await api.gql(`mutation { cancelJob(id: ${waiting.id}) { status } }`)).cancelJob.status).toBe('SUCCEEDED');
});

test('deleting a run removes its front', async () => {
  const { id } = await api.optimize({ problem: await storeProblem(api, 'doomed') });
  expect(await api.db.solution.count({ where: { runId: +id } })).toBeGreaterThan(0);
  await api.gql(`mutation { deleteRun(id: ${id}) }`);
  expect(await run(id, 'id')).toBeNull();
  expect(await api.db.solution.count({ where: { runId: +id } })).toBe(0);
  expect(await api.refusal(`mutation { deleteRun(id: ${id}) }`)).toMatchObject({ code: 'NOT_FOUND' });
});

test('compareRuns shows what a constraint costs', async () => {
  const problem = await storeProblem(api, 'compared');
  const fields = 'id cheapest(maxSpalling: 0.05) { npvc }';
  const free = await api.optimize({ problem }, fields);
  const closed = await api.optimize(
    { problem: { ...problem, closedYears: [2033, 4, 5, 6], minYearsBetweenActions: 2 } },
    fields,
  );
  const { compareRuns } = await api.gql(`{ compareRuns(a: ${free.id}, b: ${closed.id}, maxSpalling: 0.05) {
    a { hypervolumeRatio coverage } b { hypervolumeRatio coverage } costDifference problemDifferences } }`);
  expect(compareRuns).toMatchObject({
    a: { hypervolumeRatio: expect.closeTo(1, 9), coverage: 1 },
    costDifference: closed.cheapest.npvc - free.cheapest.npvc,
    problemDifferences: ['closedYears', 'minYearsBetweenActions'],
  });
  expect(Math.max(compareRuns.b.hypervolumeRatio, compareRuns.b.coverage)).toBeLessThan(1);
});
