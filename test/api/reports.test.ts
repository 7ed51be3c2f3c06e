import excel from 'exceljs';
import fs from 'node:fs';
import path from 'node:path';
import { runCli } from '../support/cli';
import { storeProblem } from '../support/client';
import { countyTable, FORMULA, HOSTILE, storeStarter } from '../support/county';
import { startTestService } from '../support/service';
import { tempDir } from '../support/storage';

const STARTER = { costTable: { name: 'us-starter' }, transitionModel: { name: 'us-starter' }, startYear: 2027 };
const ADDISON = { agency: 'US-VT', county: 'Addison' };
const WORK = 'nodes { calendarYear bridge { key name } rating treatment cost reason }';

let api, plan, run;
beforeAll(async () => {
  api = await startTestService();
  await storeStarter(api);
  await api.mutation('importText', 'ImportTextInput', 'kind')({ text: countyTable() });
  plan = await api.mutation(
    'planNetwork',
    'NetworkInput',
    `id title deckCount deckArea warnings projects(first: 1000) { ${WORK} } unfundedNeeds(first: 1000) { ${WORK} } costTable { contentHash }
     brief(units: US) { summary warnings assumptions settings { name value } }
     result { years { spending } policies { years { goodArea fairArea poorArea } } }`,
  )({
    ...STARTER,
    bridges: ADDISON,
    horizonYears: 3,
    annualBudgets: [1.5e6],
    fundingCurve: false,
    inflationRate: 0.03,
    committedProjects: [
      { bridge: 'US-VT:103', year: 2028, treatment: 'Rigid overlay' },
      { bridge: 'US-VT:100', year: 2027, treatment: 'Rigid overlay' },
    ],
  });
  run = await api.optimize({ problem: { ...STARTER, bridge: 'US-VT:100', horizonYears: 30 } }, 'id title');
});

const get = (route: string) => fetch(`${api.url}/reports/${route}`);
const html = async (route: string) => (await get(route)).text();
const total = (values) => values.reduce((a, b) => a + b, 0);
const dollars = (amount) => `$${Math.round(amount).toLocaleString('en')}`;
const plain = (text: string) => text.replaceAll('\u00a0', ' ');
const textOf = (markup: string) =>
  plain(markup)
    .replace(/<[^>]*>/g, '')
    .replaceAll('&lt;', '<')
    .replaceAll('&gt;', '>')
    .replaceAll('&#39;', "'")
    .replaceAll('&quot;', '"')
    .replaceAll('&amp;', '&');
const rowsOf = (page: string, title: string) =>
  [
    ...new RegExp(`<table aria-label="${title}"[^]*?<tbody>([^]*?)</tbody>`).exec(page)[1].matchAll(/<tr.*?<\/tr>/g),
  ].map(([row]) => [...row.matchAll(/<td.*?<\/td>/g)].map(([cell]) => textOf(cell)));
const workbook = async (route: string) =>
  new excel.Workbook().xlsx.load(Buffer.from(await (await get(route)).arrayBuffer()));
const sheetRows = (book, name: string) =>
  book
    .getWorksheet(name)
    .getSheetValues()
    .slice(5)
    .filter((row) => row?.length)
    .map((row) => row.slice(1));

describe("a programme's report", () => {
  test('has every project and need, with the figures of the API', async () => {
    const page = await html(`${plan.id}.html`);
    const expected = ({ nodes }) => [
      ...nodes.map((one) => [
        `${one.calendarYear}`,
        `${one.bridge.name} ${one.bridge.key}`,
        `${one.rating}`,
        '2025',
        one.treatment,
        dollars(one.cost),
        one.reason,
      ]),
      ['Total', '', '', '', '', dollars(total(nodes.map(({ cost }) => cost))), ''],
    ];
    expect([plan.projects.nodes.length, plan.unfundedNeeds.nodes.length]).not.toContain(0);
    expect(rowsOf(page, 'Projects')).toEqual(expected(plan.projects));
    expect(rowsOf(page, 'Unfunded needs')).toEqual(expected(plan.unfundedNeeds));
    expect(
      rowsOf(page, 'Yearly totals')
        .map((row) => [row[3], row[6]])
        .slice(0, 3),
    ).toEqual(
      plan.result.years
        .slice(0, 3)
        .map(({ spending }, year) => [dollars(spending), dollars(spending * Math.exp(0.03 * year))]),
    );
    const share = (area) => `${((100 * area) / plan.deckArea).toFixed(1)} %`;
    expect(rowsOf(page, 'Condition over time').at(-1).slice(0, 4)).toEqual([
      '2029',
      ...Object.values(plan.result.policies[0].years[2]).map(share),
    ]);
    expect(rowsOf(page, 'Decks set aside')).toMatchObject([{ 0: 'Pier Road US-VT:102', 3: '3,660' }]);
    expect(rowsOf(page, 'Bridges left out')).toEqual([['Steel Road US-VT:101', '4', 'Its deck is not concrete']]);
    expect(page).toContain(plan.costTable.contentHash);
    for (const text of [plan.title, ...plan.brief.summary, ...plan.brief.assumptions])
      expect(textOf(page)).toContain(plain(text));
  });

  test('has the funding curve, or says that it was not asked for', async () => {
    const { id, deckArea, result } = await api.mutation(
      'planNetwork',
      'NetworkInput',
      'id deckArea result { fundingCurve { yearlyBudget finalSpalledArea } }',
    )({
      ...STARTER,
      bridges: { county: 'Orange' },
      horizonYears: 2,
      annualBudgets: [3e5],
    });
    expect(rowsOf(await html(`${id}.html`), 'What other budgets would buy').map((row) => [row[0], row[2]])).toEqual(
      result.fundingCurve.map((level) => [
        dollars(level.yearlyBudget),
        `${((100 * level.finalSpalledArea) / deckArea).toFixed(1)} %`,
      ]),
    );
    expect(await html(`${plan.id}.html`)).toContain('The funding curve was not asked for');
  });

  test('speaks plainly, of bridges by name, in the units asked for', async () => {
    const { title, brief, projects } = plan;
    expect(title).toBe('Addison County, $1,500,000 a year, 2027 to 2029');
    expect(brief.summary[0]).toContain(`${projects.nodes.length} projects`);
    expect(brief.summary[0]).toContain(
      `${dollars(total(projects.nodes.map(({ cost }) => cost)))} of budgets of $4,500,000`,
    );
    expect(brief.summary.join()).toMatch(/1 selected bridge is left out.*1 deck is rated poor/);
    expect(brief.warnings.join()).toMatch(/set aside for a larger project: “Pier Road”/);
    expect(JSON.stringify(brief)).not.toMatch(/m²|\b[a-z]+[A-Z]\w+/);
    expect(await html(`${plan.id}.html?units=metric`)).toMatch(/Deck area \(m²\)[^]*1,100 m²·years/);
  });

  test("is one file that loads nothing, in which users' text stays text", async () => {
    const response = await get(`${plan.id}.html`);
    const page = await response.text();
    expect(response.headers.get('content-disposition')).toBe(`inline; filename="programme-${plan.id}.html"`);
    expect(page).toContain('&lt;img src=x');
    expect(page).not.toMatch(/<(img|script|details|a)\b|https?:\/\/|NaN|undefined/);
  });

  test('is the same as a workbook, with real numbers and no formula', async () => {
    const book = await workbook(`${plan.id}.xlsx`);
    const rows = sheetRows(book, 'Projects');
    expect(rows.slice(0, -1).map((row) => row.slice(0, 7))).toEqual(
      plan.projects.nodes.map((one) => [
        one.calendarYear,
        one.bridge.name,
        one.bridge.key,
        one.rating,
        2025,
        one.treatment,
        one.cost,
      ]),
    );
    expect(rows.map((row) => row[1])).toEqual(expect.arrayContaining([HOSTILE, FORMULA]));
    expect(rows.at(-1)[6]).toBeCloseTo(total(plan.projects.nodes.map(({ cost }) => cost)), 4);
    expect(sheetRows(book, 'Every deck')).toHaveLength(plan.deckCount);
    expect([
      book.getWorksheet('Projects').getCell('G5').numFmt,
      book.getWorksheet('Condition over time').getCell('B5').numFmt,
    ]).toEqual(['"$"#,##0', '0.0%']);
    const types = new Set();
    book.eachSheet((sheet) => sheet.eachRow((row) => row.eachCell((cell) => types.add(cell.type))));
    expect(types).toEqual(new Set([excel.ValueType.String, excel.ValueType.Number]));
  });

  test('is written by the command too', async () => {
    const file = path.join(tempDir(), 'programme.html');
    expect(
      await runCli(['export', 'report', plan.id, '--units', 'metric', '-o', file, '--server', api.url]),
    ).toMatchObject({ code: 0 });
    expect(fs.readFileSync(file, 'utf8')).toBe(await html(`${plan.id}.html?units=metric`));
  });
});

test('a warning that names only some of its bridges names three, and still counts them all', async () => {
  const { brief } = await api.mutation(
    'planNetwork',
    'NetworkInput',
    'brief { warnings }',
  )({ ...STARTER, startYear: 2035, bridges: ADDISON, horizonYears: 1, annualBudgets: [0], fundingCurve: false });
  expect(brief.warnings.find((text) => text.includes('years old'))).toMatch(
    /: “[^”]+”, “Pier Road”, “[^”]+” and 36 more\.$/,
  );
});

test('a programme says which decks are guessed from their age, and what inflation takes of its savings', async () => {
  await api.saveBridge({ key: 'unrated', deckArea: 400, yearBuilt: 1985 });
  const { brief, projects, result } = await api.mutation(
    'planNetwork',
    'NetworkInput',
    'brief { summary settings { value } } projects { nodes { reason } } result { years { spending unspent } }',
  )({
    ...STARTER,
    bridges: { keys: ['unrated'] },
    horizonYears: 4,
    annualBudgets: [1e5],
    carryOver: true,
    inflationRate: Math.log(1.05),
    fundingCurve: false,
  });
  const lost = 4e5 - total(result.years.map(({ spending }) => spending)) - result.years[3].unspent;
  expect(lost).toBeGreaterThan(1000);
  expect(brief.summary.join()).toContain(`loses ${dollars(lost)} to inflation`);
  expect(brief.summary.join()).toContain('no deck rating for any of its decks');
  expect(brief.settings).toContainEqual({ value: '5\u00a0% a year' });
  expect(projects.nodes[0].reason).toMatch(/^The deck has no rating.*inspect it first/);
});

describe("a run's recommendation", () => {
  const ofRun = async (id, fields) => (await api.gql(`{ run(id: ${id}) { ${fields} } }`)).run;
  const FIELDS =
    'maxSpalling meetsCap sentence grounds solution { id schedule workCost plan { interventions { calendarYear treatment cost } } }';

  test('is the cheapest plan under a 10 % chance of poor, and its report lists that work', async () => {
    const { recommendation, cheapest } = await ofRun(
      run.id,
      `recommendation { ${FIELDS} } cheapest(maxSpalling: 0.1) { id }`,
    );
    const { solution, sentence } = recommendation;
    expect(run.title).toBe(`${HOSTILE}, 2027 to 2056`);
    expect(recommendation).toMatchObject({ maxSpalling: 0.1, meetsCap: true, solution: cheapest });
    expect(sentence).toMatch(/^Rigid overlay in 20\d\d.*is poor.*with no work\.$/);
    expect(sentence).toContain(dollars(solution.workCost));
    const page = await html(`${run.id}.html`);
    expect(textOf(page)).toContain(plain(sentence));
    expect(
      rowsOf(page, 'Projects')
        .slice(0, -1)
        .map((row) => row.slice(0, 6)),
    ).toEqual(
      solution.plan.interventions.map((one) => [
        `${one.calendarYear}`,
        HOSTILE,
        '5',
        '2025',
        one.treatment,
        dollars(one.cost),
      ]),
    );
    expect(sheetRows(await workbook(`${run.id}.xlsx`), 'Condition over time')).toHaveLength(31);
  });

  test('says when no plan keeps to the limit, or none needs work', async () => {
    const { none, idle, front } = await ofRun(
      run.id,
      `none: recommendation(maxSpalling: 0) { ${FIELDS} } idle: recommendation(maxSpalling: 1) { sentence } front(first: 1, orderBy: SAFEST_FIRST) { nodes { id } }`,
    );
    expect(none).toMatchObject({
      meetsCap: false,
      solution: front.nodes[0],
      grounds: expect.stringMatching(/^No plan keeps to the limit of 0\s%/),
    });
    expect(idle.sentence).toMatch(/^Do no work/);
  });

  test("a user's own schedule is reported as theirs, with the rules that it breaks", async () => {
    const page = textOf(await html(`${run.id}.html?schedule=${'SS'.padEnd(30, 'A')}`));
    expect(page).toMatch(/chosen by the user[^]*is over the limit of 10 %[^]*breaks a rule in 2027/);
  });

  test('is in the words and units of the corrosion scale for the paper’s actions', async () => {
    const { id } = await api.optimize({ problem: await storeProblem(api, 'paper') });
    expect((await ofRun(id, 'recommendation { maxSpalling }')).recommendation.maxSpalling).toBe(0.3);
    const page = textOf(await html(`${id}.html`));
    expect(page).toMatch(/the spalled share of the deck[^]*Corroding, cracked[^]*1,000 m²/);
    expect(page).not.toMatch(/safe|poor/i);
  });
});

test.each([
  ['99999.html', 404, /no job/],
  ['PLAN.pdf', 404, /html or xlsx/],
  ['PLAN.html?units=imperial', 400, /us, metric/],
  ['PLAN.html?maxSpalling=0.1', 400, /is for a run/],
  ['RUN.html?schedule=AA', 400, /2 letters/],
  ['RUN.xlsx?cap=0.1', 400, /no key named "cap"/],
])('/reports/%s is refused', async (route, status, message) => {
  const response = await get(route.replace('PLAN', plan.id).replace('RUN', run.id));
  expect([response.status, JSON.parse(await response.text()).errors[0].message]).toEqual([
    status,
    expect.stringMatching(message),
  ]);
});

describe('bridges in sum', () => {
  const ask = (fields: string) => api.gql(`query ($filter: BridgeFilter) { ${fields} }`, { filter: ADDISON });

  test('the count that can be planned is what a plan takes', async () => {
    const { bridgeSummary } = await ask(
      'bridgeSummary(filter: $filter) { count goodCount fairCount poorCount plannableCount plannableArea medianRatingYear }',
    );
    expect(bridgeSummary).toEqual({
      count: 40,
      goodCount: 10,
      fairCount: 29,
      poorCount: 1,
      plannableCount: plan.deckCount,
      plannableArea: plan.deckArea,
      medianRatingYear: 2025,
    });
  });

  test("a part's choices go by the other parts", async () => {
    expect(
      await ask(
        'counties: bridgeChoices(of: COUNTY, filter: $filter) { value count } owners: bridgeChoices(of: OWNER, filter: $filter) { count }',
      ),
    ).toEqual({
      counties: [
        { value: 'Addison', count: 40 },
        { value: 'Orange', count: 4 },
      ],
      owners: [{ count: 36 }, { count: 4 }],
    });
  });

  test("the map has the worst first, and a plan's decks with their first work", async () => {
    const { all, planned } = await ask(`all: bridgeMap(filter: $filter) { totalCount locations { deckRating } }
      planned: bridgeMap(networkPlan: ${plan.id}) { totalCount locations { key plannedYear plannedTreatment } }`);
    expect([all.totalCount, all.locations.length, all.locations[0].deckRating, planned.totalCount]).toEqual([
      40, 39, 4, 39,
    ]);
    for (const { key, plannedYear, plannedTreatment } of planned.locations) {
      const first = plan.projects.nodes.find(({ bridge }) => bridge.key === key);
      expect([plannedYear, plannedTreatment]).toEqual([first?.calendarYear ?? null, first?.treatment ?? null]);
    }
  });
});

test('a refusal lists every field at fault, past the five that its message names', async () => {
  const input = {
    ...STARTER,
    annualBudgets: [1, -1],
    horizonYears: 0,
    startYear: 1,
    tailYears: -1,
    minProjectCost: -1,
    inflationRate: 9,
  };
  const { faults, message } = await api.refusal(
    'mutation ($input: NetworkInput!) { planNetwork(input: $input) { id } }',
    { input },
  );
  expect(message).toMatch(/and 1 more$/);
  expect(faults).toHaveLength(6);
  expect(faults).toContainEqual({ field: 'input.annualBudgets[1]', message: 'must be at least 0, not -1' });
});
