import fs from 'node:fs';
import path from 'node:path';
import { seedDatabase } from '../../src/app/seed';
import { EXAMPLES } from '../../src/web/graphiql/examples';
import { describeWithBrowser, openPage } from '../support/browser';
import { expectSameFront, reference } from '../support/problems';
import { startTestService, until } from '../support/service';
import { describeInFullPass, POSTGRES_URL } from '../support/storage';

let api;
beforeAll(async () => {
  api = await startTestService({ seed: true });
  const { jobs } = await api.gql('{ jobs(kind: DERIVATION) { nodes { id } } }');
  // The derivations take half of the time, and only the full pass reads them.
  const cancelled = POSTGRES_URL ? [] : jobs.nodes;
  for (const { id } of cancelled) await api.gql(`mutation { cancelJob(id: ${id}) { id } }`);
  const succeeded = async () => (await api.gql('{ jobs(status: SUCCEEDED) { totalCount } }')).jobs.totalCount;
  await until(async () => (await succeeded()) === 12 - cancelled.length, 110);
});

test("the README's first query gives the Montreal front and its boundary plans", async () => {
  const readme = fs.readFileSync(path.join(__dirname, '../../README.md'), 'utf8');
  const [run] = (await api.gql(/```graphql\n([^]*?)```/.exec(readme)[1])).runs.nodes;
  expect(run.cheapest.npvc).toBeCloseTo(3687101.39, 2);
  expect(run.safest.spalling).toBeCloseTo(0.1912, 4);
  expect(run.cheapest.plan.years).toHaveLength(50);
  expectSameFront(run.front.nodes, reference('montreal-rcp45-50mm').front);
});

test('the nine runs give the reference fronts, and say what is assumed', async () => {
  const { runs } = await api.gql(
    '{ runs { nodes { provenOptimal assumptions transitionModel { name } front { nodes { npvc spalling } } } } }',
  );
  expect(runs.nodes).toHaveLength(9);
  for (const run of runs.nodes) {
    expectSameFront(run.front.nodes, reference(run.transitionModel.name.replace('paper', 'montreal')).front);
    expect(run.provenOptimal).toBe(true);
    expect(run.assumptions.join(' ')).toMatch(/assumed.*fitted/);
  }
});

describeInFullPass('the seeded derivations', () => {
  test('nine models are derived from generated weather, and say so', async () => {
    const { transitionModels } = await api.gql(`{ transitionModels { nodes {
    name assumptions climateScenario { name } derivation { parameters { kt } } outcome { coverMm states } } } }`);
    const derived = transitionModels.nodes.filter((model) => model.derivation);
    expect(derived).toHaveLength(9);
    for (const { name, assumptions, climateScenario, outcome } of derived) {
      expect(name).toBe(`${climateScenario.name.replace('montreal', 'derived')}-${outcome.coverMm}mm`);
      expect(assumptions.join(' ')).toMatch(/generated from monthly statistics/);
      expect(outcome.states).toHaveLength(51);
    }
  });
});

test('seeding again adds nothing', async () => {
  const counts = () => Promise.all([api.db.job.count(), api.db.datasetVersion.count(), api.db.bridge.count()]);
  const before = await counts();
  expect(await seedDatabase(api.app)).toBe(false);
  expect(await counts()).toEqual(before);
});

test('the number of SQL statements does not grow with the rows returned', async () => {
  const statementsFor = async (first) => {
    api.statements.length = 0;
    const { runs } = await api.gql(`{ runs(first: ${first}) { totalCount nodes {
      bridge { key condition { year } runs { totalCount nodes { id } } }
      inputs { name }
      costTable { unitCosts { replacement } archived versions { nodes { version } } }
      transitionModel { tpms climateScenario { pathway runs { totalCount } } }
      cheapest(maxSpalling: 0.3) { npvc } knee { plan { npvc } }
      none: front(filter: { maxNpvc: -1e9 }) { emptyReason }
      front(first: ${first * 10}) { totalCount nodes { run { label } plan { peakAnnualCost } } } } } }`);
    expect(runs.nodes).toHaveLength(first);
    // Less those of the queue's timers.
    return api.statements.filter((sql) => !/pgboss|heartbeatAt|'GRID'|^(BEGIN|COMMIT|-- Implicit)/.test(sql)).length;
  };
  const forOne = await statementsFor(1);
  expect(forOne).toBeGreaterThan(5);
  expect(await statementsFor(9)).toBeLessThanOrEqual(forOne);
});

describe('a start with no data', () => {
  const STARTER = { costTable: { name: 'us-starter' }, transitionModel: { name: 'us-starter' } };

  test.each([
    [7, 2016, '2041 Rigid overlay; 2068 Rigid overlay'],
    [5, 2016, '2027 Rigid overlay; 2053 Rigid overlay'],
    [9, 2024, expect.stringMatching(/^\d+ (Sealer|Thin overlay); /)],
    [4, 2024, expect.stringMatching(/^2027 Deck replacement; /)],
  ])(
    'us-starter keeps a deck rated %i in %i under a 10 %% chance of poor as an engineer would',
    async (rating, year, work) => {
      await api.saveBridge({ key: `rated-${rating}`, deckArea: 1000, condition: { year, rating } });
      const run = await api.optimize(
        { problem: { bridge: `rated-${rating}`, ...STARTER, startYear: 2027 } },
        'provenOptimal warnings assumptions cheapest(maxSpalling: 0.1) { work } least: cheapest(maxSpalling: 1) { work }',
      );
      expect(run).toMatchObject({ provenOptimal: true, cheapest: { work }, least: { work: null } });
      expect(run.warnings.join()).not.toMatch(/worth at the horizon/);
      expect(run.assumptions.join()).toMatch(/fixed costs.*assumed.*Massachusetts/);
    },
  );

  test('the example county says that it is invented, and stays out of plans and fits of other bridges', async () => {
    const { bridges } = await api.gql('{ bridges(filter: { agency: "EXAMPLE" }) { nodes { name tags } } }');
    expect(bridges.nodes).toEqual(Array(36).fill({ name: expect.stringMatching(/\(invented\)$/), tags: ['invented'] }));
    const run = await api.optimize({ problem: { bridge: 'EXAMPLE:101', ...STARTER } }, 'assumptions');
    expect(run.assumptions.join()).toMatch(/invented/);
    const fit = (filter) =>
      api.mutation(
        'fitTransitionModel',
        'ModelFitInput',
        'error { message } assumptions',
      )({ name: 'ours', scale: { name: 'NBI' }, bridges: filter });
    expect((await fit({})).error.message).toMatch(/nothing to fit: of 7 chosen/);
    expect(await fit({ county: 'Example' })).toMatchObject({
      error: null,
      assumptions: expect.arrayContaining([expect.stringMatching(/invented/)]),
    });
  });
});

describeInFullPass('the explorer', () => {
  describeWithBrowser('GraphiQL', () => {
    test('opens with an example that runs, and asks no other host for anything', async () => {
      const { page, faults } = await openPage(api.url);
      await page.goto(`${api.url}/graphiql`);
      await page.getByText('MontrealFront').first().waitFor();
      await page.locator('.monaco-editor .view-line', { hasText: 'provenOptimal' }).first().waitFor();
      await page
        .getByRole('button', { name: /execute|run/i })
        .first()
        .click();
      await page.getByText('SUCCEEDED').first().waitFor();
      expect(faults).toEqual([]);
    });
  });
});

test.each(EXAMPLES.filter((query) => !query.startsWith('subscription')))(
  "the explorer's example %# runs",
  async (query) => {
    expect((await api.request(query)).errors).toBeUndefined();
  },
);
