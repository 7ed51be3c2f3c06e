import fs from 'node:fs';
import { CATALOGUE, RATING_MODEL, RATING_TPM } from '../support/catalogues';
import { startTestService } from '../support/service';
import { describeAtLengthWithSampleData, samplePath } from '../support/shared-data';
import { expectRoutesToMatchViews } from '../support/tables';

const INVENTORY = `Key,Name,County,Owner,Deck area (m2),Year built,Inspection year,NBI deck rating,Substructure rating
a,=Creek Road,North,County,300,1980,2019,5,6
b,Mill Road,North,State,900,2000,2019,7,8
c,Pier Road,South,County,200,1950,2019,5,4
d,Long Bridge,South,State,9000,1970,2019,4,6
e,Overlaid Road,South,County,400,1975,2019,5,6
f,Old Lane,North,County,350,1970,2010,6,7
`;
const input = {
  bridges: { keys: [...'abcdef'] },
  costTable: { name: 'own' },
  transitionModel: { name: 'own' },
  startYear: 2020,
  horizonYears: 6,
  annualBudgets: [350_000],
  inflationRate: 0.03,
  fundingCurve: false,
};
const WORK = `bridge { key name } rating ratingYear calendarYear treatment cost nominalCost committed benefit judgedYear
  failedWith failedWithout goodWith goodWithout reason`;
const FIELDS = `id status error { message } warnings assumptions basedOnId scale { name } struckProjects { bridge year treatment }
  costTable { version } settings { annualBudgets startYear minBenefitPerMillion setAsidePoorStructures carryOver target { year } }
  result { objective gap target { yearlyBudget lowerBound isMet } initialCondition { calendarYear poorArea goodCount }
    policies { policy years { calendarYear goodArea fairArea poorArea poorCount } }
    years { calendarYear budget spending unspent carriedIn unfundedCost nominalBudget nominalSpending } }
  decks { nodes { bridge { key } rating schedule status reason years { calendarYear stateProbabilities good poor failed } } }
  projects { nodes { ${WORK} } } unfundedNeeds { totalCount nodes { ${WORK} } }`;

let api, planNetwork, plan;
const total = (values) => values.reduce((a, b) => a + b, 0);
const listed = ({ projects }) =>
  projects.nodes.map((one) => `${one.bridge.key} ${one.calendarYear} ${one.treatment}${one.committed ? '!' : ''}`);
const REPLAN = `mutation ($id: ID!, $input: ReplanNetworkInput) { plan: replanNetwork(id: $id, input: $input) { ${FIELDS} } }`;
const replan = async ({ id }, changes?) => (await api.gql(REPLAN, { id, input: changes })).plan;
const compare = async (a, b) =>
  (
    await api.gql(`{ compared: compareNetworkPlans(a: ${a.id}, b: ${b.id}) { summary differences warnings spendingChange objectiveChange
      years { calendarYear spendingChange failedAreaChange } changes { nodes { kind bridge { key } costChange before { calendarYear } after { calendarYear treatment reason } } } } }`)
  ).compared;
const table = async (name, { id }) =>
  JSON.parse(await (await fetch(`${api.url}/tables/${name}.json?job=${id}`)).text());

beforeAll(async () => {
  api = await startTestService();
  planNetwork = api.mutation('planNetwork', 'NetworkInput', FIELDS);
  await api.mutation('importText', 'ImportTextInput', 'kind')({ text: INVENTORY });
  await api.mutation('recordWork', 'WorkInput', 'key')({ bridge: 'e', year: 2019, treatment: 'Thin overlay' });
  await api.publishCostTable({ name: 'own', ...CATALOGUE });
  await api.publishTransitionModel({ name: 'own', ...RATING_MODEL, tpmWithRepairs: RATING_TPM });
  plan = await planNetwork(input);
});

test('each deck starts, wears and pays as in a run, past work included', async () => {
  for (const { bridge, schedule, years } of plan.decks.nodes) {
    const problem = {
      bridge: bridge.key,
      costTable: input.costTable,
      transitionModel: input.transitionModel,
      startYear: 2020,
    };
    const query = `query ($problem: ProblemInput!, $schedule: String!) {
      evaluatePlan(problem: $problem, schedule: $schedule) { violations { year } years { calendarYear cost stateProbabilities good poor } } }`;
    const own = (await api.gql(query, { problem, schedule: schedule.padEnd(16, 'A') })).evaluatePlan;
    const near = (value) => expect.closeTo(value, 10);
    expect(own.violations).toEqual([]);
    expect(years).toEqual(
      own.years.map(({ calendarYear, stateProbabilities, good, poor }) => {
        return {
          calendarYear,
          stateProbabilities: stateProbabilities.map(near),
          good: near(good),
          poor: near(poor),
          failed: near(poor),
        };
      }),
    );
    expect(plan.projects.nodes.filter((one) => one.bridge.key === bridge.key).map(({ cost }) => cost)).toEqual(
      own.years.flatMap(({ cost }) => (cost ? [expect.closeTo(cost, 5)] : [])),
    );
  }
});

test('it gives a reason for everything, and states the rules that it was not told', () => {
  expect(plan.decks.nodes.map(({ rating, status }) => `${rating} ${status}`)).toEqual([
    '5 PROGRAMMED',
    '7 PROGRAMMED',
    '5 SET_ASIDE',
    '4 UNFUNDED',
    '5 WAITING',
    '6 PROGRAMMED',
  ]);
  const project = plan.projects.nodes.find(({ bridge }) => bridge.key === 'a');
  expect(project).toMatchObject({
    bridge: { name: '=Creek Road' },
    rating: 5,
    ratingYear: 2019,
    treatment: 'Rigid overlay',
  });
  expect(project.judgedYear).toBe(project.calendarYear + 9);
  expect(project.failedWith).toBe(plan.decks.nodes[0].years[project.judgedYear - 2020].poor);
  expect(project.nominalCost).toBeCloseTo(project.cost * Math.exp(0.03 * (project.calendarYear - 2020)), 6);
  expect(plan.unfundedNeeds).toMatchObject({
    totalCount: 1,
    nodes: [
      {
        bridge: { key: 'd' },
        calendarYear: 2020,
        treatment: 'Deck replacement',
        cost: plan.result.years[0].unfundedCost,
      },
    ],
  });
  expect(plan.settings).toMatchObject({ minBenefitPerMillion: 1100, setAsidePoorStructures: true, carryOver: false });
  expect(plan.assumptions.join()).toMatch(
    /at least 1,100 m²·years of the objective, which is at most 909 USD per m²·year.*larger project/,
  );
  expect(plan.warnings.join()).toMatch(/more than 4 years old in 2020.*: "f"\..*"c" \(the substructure is rated 4\)/);
  expect(plan.result.initialCondition.calendarYear).toBe(2019);
  expect(plan.result.policies.map(({ policy }) => policy)).toContain('PAST_PRACTICE');
});

test("budgets may be given in each year's money", async () => {
  const { result } = await planNetwork({ ...input, nominalBudgets: true, carryOver: true });
  for (const [year, { budget, nominalBudget }] of result.years.slice(0, 6).entries()) {
    expect([budget, nominalBudget]).toEqual([
      expect.closeTo(350_000 / Math.exp(0.03 * year), 5),
      expect.closeTo(350_000, 5),
    ]);
  }
  // In each year's own money, savings keep their face value.
  const last = result.years[5];
  const spent = total(result.years.map(({ nominalSpending }) => nominalSpending));
  expect((last.unspent * last.nominalBudget) / last.budget).toBeCloseTo(6 * 350_000 - spent, 3);
});

test('a target stands in for the budget', async () => {
  const target = { year: 3, maxFailedShare: 0.1 };
  const { settings, result } = await planNetwork({ ...input, annualBudgets: null, target, carryOver: true });
  expect(settings).toMatchObject({ annualBudgets: [], target: { year: 2023 } });
  expect(result.target).toEqual({ yearlyBudget: result.years[0].budget, lowerBound: expect.any(Number), isMet: true });
  // Four years' savings must pay for the long bridge's new deck.
  const saved = total([0, 1, 2, 3].map((years) => Math.exp(-0.03 * years)));
  expect(result.target.yearlyBudget / (plan.unfundedNeeds.nodes[0].cost / saved)).toBeCloseTo(1, 2);
});

test('it is made again with work pinned and struck out, and the comparison says what moved', async () => {
  const same = await replan(plan);
  expect([same.basedOnId, listed(same)]).toEqual([plan.id, listed(plan)]);
  expect(await compare(plan, same)).toMatchObject({
    differences: [],
    changes: { nodes: [] },
    summary: expect.stringMatching(/the same projects/),
  });

  const committedProjects = [
    { bridge: 'a', year: 2024, treatment: 'rigid overlay' },
    { bridge: 'c', year: 5, treatment: 'Rigid overlay' },
  ];
  const struckProjects = [{ bridge: 'f' }, { bridge: 'b', treatment: 'Thin overlay' }];
  const pinned = await replan(plan, { committedProjects, struckProjects });
  expect(listed(pinned)).toEqual(expect.arrayContaining(['a 2024 Rigid overlay!', 'c 2025 Rigid overlay!']));
  expect(pinned.warnings.join()).toMatch(/committed on these decks, though .* poor: "c"/);
  const { changes, spendingChange, objectiveChange, differences, years } = await compare(plan, pinned);
  expect(changes.nodes.map(({ bridge, kind }) => `${bridge.key} ${kind}`)).toEqual(
    expect.arrayContaining(['a MOVED', 'b CHANGED', 'c ADDED', 'f DROPPED']),
  );
  expect(spendingChange).toBeCloseTo(total(changes.nodes.map(({ costChange }) => costChange)), 4);
  expect(objectiveChange).toBe(pinned.result.objective - plan.result.objective);
  expect(differences).toEqual(['struckProjects', 'committedProjects']);
  const poorAtEnd = ({ result }) => result.policies[0].years[5].poorArea;
  expect(years[5].failedAreaChange).toBeCloseTo(poorAtEnd(pinned) - poorAtEnd(plan), 8);

  // Decisions are kept, a newer one overrules an older, and null clears them.
  const moved = await replan(pinned, {
    committedProjects: [{ ...committedProjects[0], year: 2022 }],
    struckProjects: [{ bridge: 'c' }],
  });
  expect(listed(moved).filter((one) => one.endsWith('!'))).toEqual(['a 2022 Rigid overlay!']);
  expect(moved.struckProjects.map(({ bridge }) => bridge).sort()).toEqual(['b', 'c', 'f']);
  expect(listed(await replan(moved, { committedProjects: null, struckProjects: null }))).toEqual(listed(plan));
});

test('its tables hold the same figures, by county and by deck and year', async () => {
  const names = ['plans', 'years', 'conditions', 'decks', 'deck_years', 'projects', 'needs'].map(
    (name) => `network_${name}`,
  );
  expect(Math.min(...(await expectRoutesToMatchViews(api, names)))).toBeGreaterThan(3);
  const [deckYears, years] = [await table('network_deck_years', plan), await table('network_years', plan)];
  expect(deckYears).toHaveLength(6 * 16);
  plan.result.policies[0].years.forEach(({ calendarYear, ...condition }, year) => {
    const rows = deckYears.filter((row) => row.calendarYear === calendarYear);
    const { spending, unspent, nominalSpending } = plan.result.years[year];
    for (const name of ['good', 'fair', 'poor'])
      expect(total(rows.map((row) => row.deckArea * row[name]))).toBeCloseTo(condition[`${name}Area`], 6);
    expect(total(rows.map(({ cost }) => cost))).toBeCloseTo(spending, 5);
    expect(years[year]).toMatchObject({
      ...condition,
      unspent,
      spalledArea: null,
      nominalSpending: expect.closeTo(nominalSpending, 5),
    });
  });
  expect(deckYears[0]).toMatchObject({ bridgeKey: 'a', county: 'North', owner: expect.stringMatching(/county/i) });
  for (const [name, { nodes }] of [
    ['network_projects', plan.projects],
    ['network_needs', plan.unfundedNeeds],
  ]) {
    expect(await table(name, plan)).toMatchObject(
      nodes.map(({ bridge, committed: _, nominalCost, ...rest }) => ({
        ...rest,
        bridgeName: bridge.name,
        nominalCost: expect.closeTo(nominalCost, 5),
      })),
    );
  }
  expect((await table('network_conditions', plan)).filter(({ policy }) => policy === 'NO_WORK')).toMatchObject(
    plan.result.policies[1].years,
  );
});

test('a year on, it takes the newer ratings and prices, and keeps the years that are adopted', async () => {
  const stepped = await planNetwork({ ...input, annualBudgets: [350_000, 340_000, 330_000] });
  await api.saveBridge({ key: 'b', condition: { year: 2020, rating: 6 } });
  await api.publishCostTable({ name: 'own', ...CATALOGUE, discountRates: [0.03] });
  const later = await replan(stepped, { startYear: 2021, keepThroughYear: 2021 });
  expect(later).toMatchObject({
    costTable: { version: 2 },
    settings: { startYear: 2021, annualBudgets: [340_000, 330_000] },
  });
  expect(later.decks.nodes[1].rating).toBe(6);
  const kept = listed(stepped).filter((one) => one.includes('2021'));
  expect([kept.length > 0, listed(later).filter((one) => one.endsWith('!'))]).toEqual([
    true,
    kept.map((one) => `${one}!`),
  ]);
  expect(later.warnings.join()).toMatch(/earlier plan had \d+ projects? before 2021/);
  const { objectiveChange, differences, years } = await compare(stepped, later);
  expect([objectiveChange, years.length]).toEqual([null, 5]);
  expect(differences).toEqual(expect.arrayContaining(['startYear', 'costTable', 'conditions']));
  const fewer = await replan(later, { bridges: { keys: ['d'] } });
  expect([fewer.status, fewer.warnings.join()]).toEqual(['SUCCEEDED', expect.stringMatching(/no longer appl/)]);
});

test.each([
  [{ annualBudgets: null }, 'input.annualBudgets'],
  [{ stateWeights: [0, 0, 0, 1] }, 'input.stateWeights'],
  [{ target: { year: 2030, maxFailedShare: 0.1 } }, 'input.target.year'],
  [{ target: { year: 2022, maxFailedShare: 10 } }, 'input.target.maxFailedShare'],
  [{ committedProjects: [{ bridge: 'a', year: 0, action: 'MINOR_MAINTENANCE' }] }, 'input.committedProjects[0].action'],
  [{ struckProjects: [{ bridge: 'a', treatment: 'Paint' }] }, 'input.struckProjects[0].treatment'],
  [{ struckProjects: [{ bridge: 'z' }] }, 'input.struckProjects[0].bridge'],
  [
    { struckProjects: [{ bridge: 'a' }], committedProjects: [{ bridge: 'a', year: 0, action: 'REPLACEMENT' }] },
    'input.struckProjects[0]',
  ],
])('%j is refused', async (change, field) => {
  expect(await api.refusal(REPLAN, { id: plan.id, input: change })).toMatchObject({ field });
});

describeAtLengthWithSampleData("Garrett County's own decks", () => {
  test('get a programme with no petty, repeated or pointless work, and keep the money that they do not need', async () => {
    const seed = (file) => JSON.parse(fs.readFileSync(`seeds/us-starter/${file}.json`, 'utf8'));
    const [header, ...rows] = fs.readFileSync(samplePath('nbi/MD17.txt'), 'utf8').split(/\r?\n/);
    const county = header.split(',').indexOf('COUNTY_CODE_003');
    await api.mutation(
      'importText',
      'ImportTextInput',
      'kind',
    )({ text: [header, ...rows.filter((row) => row.split(',')[county] === '023')].join('\n') });
    const { treatments, ...costs } = seed('cost-table');
    const asLists = treatments.map((one) => ({
      ...one,
      unitCosts: [one.unitCosts].flat(),
      slowsWearBy: one.slowsWearBy && [one.slowsWearBy],
    }));
    await api.publishCostTable({ ...costs, treatments: asLists });
    await api.publishTransitionModel(seed('transition-model'));
    const { id, result, projects, decks } = await planNetwork({
      ...{
        bridges: { county: 'Garrett', owner: 'county' },
        startYear: 2018,
        horizonYears: 10,
        annualBudgets: [300_000],
      },
      ...{ costTable: { name: 'us-starter' }, transitionModel: { name: 'us-starter' }, fundingCurve: false },
    });
    expect(result.gap).toBeLessThan(0.02);
    expect(projects.nodes.length).toBeLessThan(decks.nodes.length);
    expect(total(result.years.map(({ unspent }) => unspent ?? 0))).toBeGreaterThan(500_000);
    for (const { rating, treatment, cost, benefit } of projects.nodes) {
      expect([rating, treatment]).toEqual([rating, expect.stringMatching(rating >= 7 ? /Sealer|Thin/ : /Rigid/)]);
      expect(benefit).toBeGreaterThanOrEqual(0.0011 * cost);
    }
    expect(
      decks.nodes.filter(({ rating, status }) => rating <= 5 && status !== 'PROGRAMMED').map(({ status }) => status),
    ).toEqual(Array(3).fill('SET_ASIDE'));

    // With these weights Savage River Road needs a sealer, and gets a thin overlay that does more.
    const weighed = await replan({ id }, { stateWeights: [0, 0, 0, 0.2, 0.3, 1, 1] });
    const isOutdone = (need) =>
      weighed.projects.nodes.some(
        (one) => one.bridge.key === need.bridge.key && one.calendarYear === need.calendarYear && one.cost > need.cost,
      );
    expect([weighed.unfundedNeeds.totalCount > 0, weighed.unfundedNeeds.nodes.filter(isOutdone)]).toEqual([true, []]);
  });
});
