import { COSTS, TPM } from '../support/client';
import { startTestService } from '../support/service';
import { expectRoutesToMatchViews } from '../support/tables';

const FAST = [[0.6, 0.4, 0, 0], [0, 0.7, 0.3, 0], [0, 0, 0.7, 0.3], TPM[3]];
const condition = { year: 2028, stateProbabilities: [0.1, 0.2, 0.4, 0.3] };
const input = {
  costTable: { name: 'costs' },
  transitionModel: { name: 'usual' },
  groups: [{ bridges: { keys: ['b'] }, transitionModel: { name: 'fast' } }],
  startYear: 2030,
  horizonYears: 6,
  annualBudgets: [6e5, 4e5],
  minYearsBetweenActions: 3,
  committedProjects: [{ bridge: 'a', year: 2032, action: 'REPLACEMENT' }],
};
const FIELDS = `id status warnings settings { tailYears } leftOut { nodes { bridge reason } }
  result { objective lowerBound gap baselines { objective } years { calendarYear budget spending areas }
    fundingCurve { yearlyBudget } steadyBudget { explanation } }
  decks { nodes { bridge { key } transitionModel { name } deckArea weight schedule objective initialStateSource } }
  oversized: decks(oversized: true) { nodes { bridge { key } } }
  projects { totalCount nodes { bridge { key } calendarYear action cost committed } }`;

let api, planNetwork, plan;
beforeAll(async () => {
  api = await startTestService();
  planNetwork = api.mutation('planNetwork', 'NetworkInput', FIELDS);
  await api.publishCostTable({ name: 'costs', ...COSTS, priceYear: 2025 });
  await api.publishTransitionModel({ name: 'usual', tpms: [TPM] });
  await api.publishTransitionModel({ name: 'fast', indexedBy: 'DECK_AGE', tpms: [TPM, TPM, FAST] });
  for (const bridge of [
    { key: 'a', deckArea: 100, condition, dailyTraffic: 100 },
    { key: 'b', deckArea: 120, yearBuilt: 2020, dailyTraffic: 9000 },
    { key: 'c', deckArea: 90, condition },
    { key: 'giant', deckArea: 50_000, condition, dailyTraffic: 500 },
    { key: 'timber', deckArea: 50, deckMaterial: 'TIMBER' },
    { key: 'unmeasured' },
  ]) {
    await api.saveBridge(bridge);
  }
  plan = await planNetwork(input);
});

test("each deck's part is what evaluatePlan gives for its schedule, and the parts keep to the budgets", async () => {
  const { result, decks } = plan;
  const spending = Array(16).fill(0);
  for (const { bridge, transitionModel, schedule, deckArea, objective } of decks.nodes) {
    const problem = {
      bridge: bridge.key,
      costTable: input.costTable,
      transitionModel,
      startYear: 2030,
      minYearsBetweenActions: 3,
    };
    const query =
      'query ($problem: ProblemInput!, $schedule: String!) { evaluatePlan(problem: $problem, schedule: $schedule) { violations { year } years { cost stateProbabilities } } }';
    const { years, violations } = (await api.gql(query, { problem, schedule: schedule.padEnd(16, 'A') })).evaluatePlan;
    expect(violations).toEqual([]);
    expect(objective).toBeCloseTo(deckArea * years.reduce((sum, year) => sum + year.stateProbabilities[3], 0), 6);
    years.forEach(({ cost }, year) => (spending[year] += cost));
  }
  expect(result.years.map((year) => year.spending)).toEqual(spending.map((cost) => expect.closeTo(cost, 5)));
  expect(result.years.map((year) => year.budget)).toEqual([6e5, ...Array(5).fill(4e5), ...Array(10).fill(null)]);
  expect(result.years.filter(({ budget, spending }) => spending > (budget ?? 0))).toEqual([]);
  expect(result.lowerBound).toBeLessThanOrEqual(result.objective);
  expect(Math.min(...result.baselines.map(({ objective }) => objective))).toBeGreaterThanOrEqual(result.objective);
  expect(result.fundingCurve.length).toBeGreaterThan(3);
});

test('it honours groups and commitments, and names every deck that it cannot serve', () => {
  expect(plan.decks.nodes.map(({ transitionModel }) => transitionModel.name)).toEqual([
    'usual',
    'fast',
    'usual',
    'usual',
  ]);
  expect(plan.projects.nodes.filter(({ committed }) => committed)).toMatchObject([
    { bridge: { key: 'a' }, calendarYear: 2032, action: 'REPLACEMENT' },
  ]);
  expect(plan.oversized.nodes).toEqual([{ bridge: { key: 'giant' } }]);
  expect(plan.leftOut.nodes.map(({ bridge }) => bridge)).toEqual(['timber', 'unmeasured']);
  expect(plan.warnings.join(' ')).toMatch(/"timber", "unmeasured".*modelled from its age.*"b".*"giant"/);
});

test('later edits change nothing that it shows, and its programme pages by year', async () => {
  await api.saveBridge({ key: 'c', deckArea: 95 });
  expect((await api.gql(`{ networkPlan(id: ${plan.id}) { ${FIELDS} } }`)).networkPlan).toEqual(plan);
  const page = async (args) =>
    (
      await api.gql(
        `{ networkPlan(id: ${plan.id}) { projects(${args}) { nodes { calendarYear cost } pageInfo { endCursor } } } }`,
      )
    ).networkPlan.projects;
  const first = await page('first: 1');
  expect(plan.projects.nodes).toMatchObject([
    ...first.nodes,
    ...(await page(`after: "${first.pageInfo.endCursor}"`)).nodes,
  ]);
  expect(plan.projects.nodes.filter(({ calendarYear }) => calendarYear === 2032)).toMatchObject(
    (await page('calendarYear: 2032')).nodes,
  );
});

test('traffic weights a deck, and one with no count gets the median', async () => {
  const weighted = await planNetwork({ ...input, weightByTraffic: true, fundingCurve: false });
  expect(weighted.decks.nodes.map(({ weight }) => weight)).toEqual([100, 9000, 500, 500]);
  expect(weighted.warnings.join()).toMatch(/median, 500: "c"/);
});

test.each([
  [{ bridges: { keys: ['a', 'typo'] } }, 'input.bridges.keys'],
  [{ transitionModel: null }, 'input.transitionModel'],
  [{ committedProjects: [{ bridge: 'timber', year: 0, action: 'REPLACEMENT' }] }, 'input.committedProjects[0].bridge'],
  [{ committedProjects: [{ bridge: 'a', year: 2040, action: 'REPLACEMENT' }] }, 'input.committedProjects[0].year'],
  [{ annualBudgets: [-1] }, 'input.annualBudgets[0]'],
])('%j is refused', async (change, field) => {
  const query = 'mutation ($input: NetworkInput!) { planNetwork(input: $input) { id } }';
  expect(await api.refusal(query, { input: { ...input, ...change } })).toMatchObject({ field });
});

test('commitments that the budget cannot pay fail the job, with the year', async () => {
  const { error } = await planNetwork({ ...input, annualBudgets: [1000] }, 'error { code message }');
  expect(error).toMatchObject({ code: 'INFEASIBLE', message: expect.stringMatching(/year 2/) });
});

test('its tables match their views', async () => {
  const counts = await expectRoutesToMatchViews(api, [
    'network_plans',
    'network_years',
    'network_decks',
    'network_projects',
    'network_funding_levels',
  ]);
  expect(counts.slice(0, 3)).toEqual([2, 32, 8]);
  expect(Math.min(...counts)).toBeGreaterThan(1);
});

test('deleting it removes its programme', async () => {
  await api.gql(`mutation { deleteJob(id: ${plan.id}) }`);
  expect(await api.db.networkProject.count({ where: { jobId: Number(plan.id) } })).toBe(0);
});
