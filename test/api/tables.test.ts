import excel from 'exceljs';
import fs from 'node:fs';
import path from 'node:path';
import { environmentOf, runCli } from '../support/cli';
import { COSTS, storeProblem, TPM } from '../support/client';
import { startTestService } from '../support/service';
import { POSTGRES_URL, sqlOn, tempDir } from '../support/storage';
import { expectRoutesToMatchViews, near } from '../support/tables';

const NAME = '=HYPERLINK("x"), pont Île-aux-Tourtes\'; "nord"';
const manual = fs.readFileSync(path.join(__dirname, '../../docs/tables.md'), 'utf8');
const { normals } = JSON.parse(fs.readFileSync(path.join(__dirname, '../../seeds/normals/montreal.json'), 'utf8'));
const SPECK = 1e-200;

let api, plain, aged, tables;
const get = (route) => fetch(`${api.url}/${route}`);
const rowsOf = async (route) => JSON.parse(await (await get(`tables/${route}`)).text());

beforeAll(async () => {
  api = await startTestService();
  const condition = { year: 2028, stateProbabilities: [0.333333, 0.333333, 0.333333, 0] };
  const problem = await storeProblem(api, 'deck', { name: NAME, yearBuilt: 2025, condition });
  await api.publishCostTable({ name: 'curve', ...COSTS, currency: 'CAD', discountRates: [0.01, -0.02, 0.04] });
  const fast = [[SPECK, 0.6, 0.3, 0.1], [0, 0.333333, 0.333333, 0.333333], ...TPM.slice(2)];
  await api.publishTransitionModel({
    name: 'by-age',
    indexedBy: 'DECK_AGE',
    tpms: [...Array(7).fill(TPM), fast],
    replacementTpms: [TPM, TPM, fast],
  });
  plain = await api.optimize({ problem, label: '+plain' });
  aged = await api.optimize({
    problem: { ...problem, costTable: { name: 'curve' }, transitionModel: { name: 'by-age' } },
  });
  await api.mutation(
    'generateClimateScenario',
    'GeneratedClimateInput',
    'name',
  )({ name: 'past', normals, generation: { firstYear: 2001, years: 3 } });
  await api.mutation(
    'deriveTransitionModel',
    'DerivationInput',
    'id',
  )({
    name: 'derived',
    climateScenario: { name: 'past' },
    parameters: { mode: 'FICK', coverMm: 30, kt: 1, years: 120 },
    alternatives: [{ name: 'derived-thick', coverMm: 90 }],
  });
  tables = JSON.parse(await (await get('tables')).text());
});

test('every view has a route, with the same columns and values as JSON and as CSV, and is in the manual', async () => {
  const views = await api.db.$queryRaw`SELECT viewname::text AS name FROM pg_views WHERE schemaname = 'reporting'`;
  expect(tables.map(({ name }) => name).sort()).toEqual(views.map(({ name }) => name).sort());
  await expectRoutesToMatchViews(
    api,
    tables.map(({ name }) => name),
  );
  for (const { name, columns } of tables) {
    const names = columns.map((column) => column.name);
    const entry = manual.split('\n').find((line) => line.startsWith(`| \`${name}\``));
    expect(names.filter((column) => !entry.includes(`\`${column}\``))).toEqual([]);
  }
  expect((await rowsOf(`plan_years.json?run=${aged.id}&maxSpalling=0.2`)).map((row) => row.action)).toContain(
    'REPLACEMENT',
  );
});

test('filters, figures and keys agree with GraphQL', async () => {
  const { run, transitionModel, climateScenario } = await api.gql(`{
    run(id: ${aged.id}) { front(filter: { maxSpalling: 0.5, maxNpvc: 6e6 }) { nodes {
      id npvc actionCounts { replacement } plan { interventions { action calendarYear } years { calendarYear cost } } } } }
    transitionModel(name: "derived-thick") { stateCurves(years: 120) outcome { states } }
    climateScenario(name: "past") { years { meanTemperatureC } } }`);
  const filter = `run=${aged.id}&maxSpalling=0.5&maxNpvc=6000000`;
  expect(run.front.nodes.length).toBeGreaterThan(1);
  expect(await rowsOf(`solutions.json?${filter}`)).toMatchObject(
    run.front.nodes.map(
      ({
        id,
        npvc,
        actionCounts,
        plan: {
          interventions: [first],
        },
      }) => ({
        solutionId: id,
        npvc,
        currency: 'CAD',
        replacementCount: actionCounts.replacement,
        firstAction: first?.action ?? null,
        firstActionYear: first?.calendarYear ?? null,
      }),
    ),
  );
  expect(await rowsOf(`plan_years.json?${filter}`)).toMatchObject(run.front.nodes.flatMap(({ plan }) => plan.years));
  expect(await rowsOf('runs.json?costTable=curve')).toMatchObject([
    { runId: Number(aged.id), costTableVersion: 1, transitionModel: 'by-age', startDate: '2030-01-01' },
  ]);
  expect(await rowsOf('state_curves.json?name=derived-thick')).toMatchObject(
    transitionModel.stateCurves.map((state, age) =>
      near({ age, spalled: state[3], derivedSpalled: transitionModel.outcome.states[age][3] }),
    ),
  );
  expect(await rowsOf('climate_years.json')).toMatchObject(climateScenario.years);
  expect(await rowsOf('bridges.json?minDeckArea=1001')).toEqual([]);
  expect(await rowsOf(`plan_years.json?run=${plain.id}&run=${aged.id}&limit=7`)).toHaveLength(7);
});

test('a front longer than a chunk comes whole and in order', async () => {
  const { id } = await api.optimize({ problem: await storeProblem(api, 'long') });
  await api.db.$executeRaw`
    INSERT INTO "Solution" ("runId", position, npvc, spalling, "peakAnnualCost", schedule, "isKnee", "agencyNpvc")
    SELECT ${Number(id)}, n, n, 0, 0, 'AAAAAAAAAAAA', FALSE, n FROM generate_series(1000, 5500) n`;
  const positions = (await rowsOf(`solutions.json?run=${id}`)).map((row) => row.position).filter((at) => at >= 1000);
  expect(positions).toEqual(Array.from({ length: 4501 }, (_, at) => at + 1000));
  await api.gql(`mutation { deleteRun(id: ${id}) }`);
});

test('CSV keeps accents and formulas as text for Excel, with decimal commas on request', async () => {
  const bytes = Buffer.from(await (await get('tables/bridges.csv?bridge=deck')).arrayBuffer());
  expect([...bytes.subarray(0, 3)]).toEqual([0xef, 0xbb, 0xbf]);
  expect(bytes.toString()).toContain(`\r\ndeck,"'${NAME.replaceAll('"', '""')}",`);
  expect(await (await get('tables/bridges.csv?decimalComma=true')).text()).toContain(';2028;0,333333;');
});

test.each([
  ['tables/nothing.csv', 404, /bridges, inspections/],
  ['tables/constructor.json', 404, /no table/],
  ['tables/solutions.csv?maxspalling=0.3', 400, /no filter "maxspalling".*maxSpalling/],
  ['tables/solutions.csv?maxSpalling=30', 400, /write 30 % as 0.3/],
  ['tables/runs.json?run=1;DROP', 400, /must be an id/],
  ['runs/999.xlsx', 404, /no run/],
])('%s is refused', async (route, status, message) => {
  const response = await get(route);
  expect([response.status, JSON.parse(await response.text()).errors[0].message]).toEqual([
    status,
    expect.stringMatching(message),
  ]);
});

test("a run's workbook has its versions, its plans and real dates", async () => {
  const book = await new excel.Workbook().xlsx.load(
    Buffer.from(await (await get(`runs/${plain.id}.xlsx?maxSpalling=0.3`)).arrayBuffer()),
  );
  const solutions = await rowsOf(`solutions.json?run=${plain.id}&maxSpalling=0.3`);
  const about = book.getWorksheet('Run').getSheetValues().flat();
  expect(about).toEqual(expect.arrayContaining(['+plain', expect.stringMatching(/^deck, version 1: [0-9a-f]{64}$/)]));
  expect(book.getWorksheet('Solutions').getColumn(5).values.slice(2)).toEqual(solutions.map((row) => row.npvc));
  expect(book.getWorksheet('Plan years').rowCount).toBe(1 + 12 * solutions.length);
  expect(book.getWorksheet('Plan years').getCell('G2').value.toISOString()).toMatch(/^2030-01-01T00/);
});

test('the parts of a front cover it, and the cheapest plans of runs are set side by side', async () => {
  const { run, compareCheapest } = await api.gql(`{
    run(id: ${plain.id}) { front { totalCount } parts { region count marginalCost } }
    compareCheapest(runs: [${plain.id}, ${plain.id}, ${aged.id}], maxSpalling: 0.2) {
      cheapest { npvc } run { cheapest(maxSpalling: 0.2) { npvc } } extraCost problemDifferences } }`);
  expect(run.parts.map((part) => part.region)).toEqual(['STEEP', 'KNEE', 'FLAT']);
  expect(run.parts.reduce((sum, part) => sum + part.count, 0)).toBe(run.front.totalCount);
  expect(run.parts[2].marginalCost).toBeGreaterThan(run.parts[0].marginalCost);
  expect(compareCheapest.map((plan) => plan.cheapest)).toEqual(compareCheapest.map((plan) => plan.run.cheapest));
  expect(compareCheapest.map((plan) => plan.extraCost)).toEqual([0, 0, null]);
  expect(compareCheapest[2].problemDifferences).toEqual(expect.arrayContaining(['currency', 'tpms']));
});

(POSTGRES_URL ? test : test.skip)("the manual's read-only role reads every view, and nothing else", async () => {
  const role = `reader_${process.pid}`;
  const { databaseUrl } = api.storage;
  await sqlOn(databaseUrl, /```sql\n([^]*?)```/.exec(manual)[1].replaceAll('deckwise_reader', role));
  const url = Object.assign(new URL(databaseUrl), { username: role, password: 'choose one' }).href;
  try {
    for (const { name } of tables)
      expect(await sqlOn(url, `SELECT * FROM reporting.${name}`)).toHaveLength((await rowsOf(`${name}.json`)).length);
    await expect(sqlOn(url, 'SELECT * FROM "Bridge"')).rejects.toThrow(/permission denied/);
  } finally {
    await sqlOn(databaseUrl, `DROP OWNED BY ${role}; DROP ROLE ${role}`);
  }
});

test('deckwise export writes the same table through a server and from a stopped one', async () => {
  const args = ['export', 'solutions', '--run', plain.id, '--max-spalling', '0.3'];
  const expected = Buffer.from(await (await get(`tables/solutions.csv?run=${plain.id}&maxSpalling=0.3`)).arrayBuffer());
  const { stdout } = await runCli([...args, '--server', api.url, '--format', 'table']);
  const [header, first] = stdout.split('\n');
  expect(first.slice(header.indexOf('schedule'))).toMatch(/^[A-D]{12} /);
  await api.stop();
  const file = path.join(tempDir(), 'front.csv');
  expect(await runCli([...args, '-o', file], environmentOf(api.storage))).toMatchObject({ code: 0 });
  expect(fs.readFileSync(file).equals(expected)).toBe(true);
});
