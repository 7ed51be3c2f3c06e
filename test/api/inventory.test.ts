import { COSTS, storeProblem } from '../support/client';
import { nbiFile } from '../support/nbi-files';
import { startTestService } from '../support/service';

const SOCIETY = {
  closureDays: { minorMaintenance: 1, majorMaintenance: 10, replacement: 100 },
  detourCostPerVehicleKm: 0.2,
};
const MARYLAND = [
  { 8: 'A' },
  { 8: 'B', 22: 1, '5B': 1, '5D': 68, 104: 1, 58: 5, 106: 2012, 60: 4, 49: 0.3 },
  { 8: 'C', 3: 37, 7: 'GARRETT RD', 2: 10, '5B': 1, '5D': 270, 58: 8, 19: 159 },
  { 8: 'D', 3: 510, 22: 4, 2: 2, 58: 'N', 107: 'N', 59: 'N', '5D': 0 },
  { 8: 'E', 3: 5, '5B': 3, '5D': 68 },
];

let api, problem;
const importText = (text, options = {}) =>
  api.mutation('importText', 'ImportTextInput', 'warnings { message }')({ text, ...options });
const keysOf = async (filter) =>
  (
    await api.gql('query ($filter: BridgeFilter) { bridges(filter: $filter) { nodes { key } } }', { filter })
  ).bridges.nodes
    .map(({ key }) => key.split(':').at(-1))
    .join('');
const table = async (route) => JSON.parse(await (await fetch(`${api.url}/tables/${route}`)).text());
const evaluate = async (bridge, more = {}) =>
  (
    await api.gql(
      'query ($problem: ProblemInput!) { evaluatePlan(problem: $problem, schedule: "D") { warnings assumptions userCost } }',
      {
        problem: { ...problem, bridge, horizonYears: 1, ...more },
      },
    )
  ).evaluatePlan;

beforeAll(async () => {
  api = await startTestService();
  problem = await storeProblem(api, 'z');
  await api.publishCostTable({ name: 'z', ...COSTS, society: SOCIETY });
  await importText(nbiFile(2017, MARYLAND));
});

test.each([
  [{ county: 'garrett county' }, 'AB'],
  [{ county: '23' }, 'AB'],
  [{ county: '24023', owner: 'county' }, 'A'],
  [{ county: '25023' }, ''],
  [{ county: 'St Marys' }, 'C'],
  [{ county: 'Baltimore' }, 'E'],
  [{ county: 'Baltimore city' }, 'D'],
  [{ owner: '1' }, 'B'],
  [{ owner: 'city or municipal highway agency' }, 'D'],
  [{ district: '06' }, 'ABE'],
  [{ route: 'i 68' }, 'B'],
  [{ route: '068' }, 'BE'],
  [{ nhs: true }, 'B'],
  [{ hasDeck: false }, 'D'],
  [{ maxSubstructureRating: 4 }, 'B'],
  [{ minSuperstructureRating: 7, minDeckRating: 7 }, 'C'],
  [{ county: "%' OR TRUE --" }, ''],
])('the filter %j selects the same in GraphQL and the tables', async (filter, expected) => {
  expect(await keysOf(filter)).toBe(expected);
  const rows = await table(`bridges.json?${new URLSearchParams(filter)}`);
  expect(rows.map(({ structureNumber }) => structureNumber).join('')).toBe(expected);
});

test.each([
  ['DISTRICT', false, 'DABECz'],
  ['ROUTE', false, 'ABCEDz'],
  ['DECK_RATING', true, 'CAEBDz'],
  ['DECK_AREA', false, 'BACDEz'],
  ['COUNTY', true, 'CABDEz'],
  ['KEY', true, 'zEDCBA'],
])(
  'sorted by %s, descending %s, pages of one miss no bridge, and unknowns come last',
  async (orderBy, descending, expected) => {
    let [found, after] = ['', null];
    do {
      const { bridges } = await api.gql(
        `query ($after: String) { bridges(first: 1, after: $after, orderBy: ${orderBy}, descending: ${descending}) { nodes { key } pageInfo { endCursor } } }`,
        { after },
      );
      [found, after] = [found + (bridges.nodes[0]?.key.at(-1) ?? ''), bridges.pageInfo.endCursor];
      if (found.length === 1)
        expect((await api.refusal(`{ bridges(after: "${after}") { totalCount } }`)).field).toBe('after');
    } while (after);
    expect(found).toBe(expected);
  },
);

test('tags are added by filter, by file and by hand, and an import takes none away', async () => {
  const tag = (input) => api.request('mutation ($input: TagBridgesInput!) { tagBridges(input: $input) }', { input });
  expect((await tag({ bridges: { county: 'Garrett' }, add: ['Bus Route', 'old'] })).data).toEqual({ tagBridges: 2 });
  await importText('Key,Deck area (m2),Tags\nUS-MD:A,,flood\n');
  await importText(nbiFile(2017, MARYLAND));
  await tag({ bridges: { tags: ['OLD'] }, remove: ['old'] });
  expect([await keysOf({ tags: ['bus route'] }), await keysOf({ tags: ['bus route', 'flood'] })]).toEqual(['AB', 'A']);
  expect((await table('bridges.json?tags=flood'))[0].tags).toBe('bus route; flood');
  const many = Array.from({ length: 49 }, (_, index) => `t${index}`);
  expect((await tag({ bridges: {}, add: many })).errors[0].message).toMatch(/US-MD:A.*more than 50 tags/);
  expect(await keysOf({ tags: ['t0'] })).toBe('');
  expect(
    await api.saveBridge({ key: 'US-MD:A', tags: null, county: '001', owner: 'town' }, 'tags county ownerCode'),
  ).toEqual({
    tags: [],
    county: 'Allegany',
    ownerCode: '03',
  });
});

test('the table of bridges imports back to the same places and owners', async () => {
  await api.saveBridge({ key: 'US-MD:A', condition: { year: 2020, stateProbabilities: [1, 0, 0, 0] } });
  const before = await table('bridges.json?agency=US-MD');
  const csv = await (await fetch(`${api.url}/tables/bridges.csv?agency=US-MD`)).text();
  await importText(csv.replaceAll('US-MD:', 'copy-'));
  const kept = [
    'countyCode',
    'county',
    'ownerCode',
    'owner',
    'district',
    'route',
    'nhs',
    'substructureRating',
    'hasDeck',
    'tags',
    'deckRating',
    'deckRatingYear',
  ];
  const of = (rows) => rows.map((row) => kept.map((name) => row[name]));
  expect(of(await table('bridges.json?search=copy-'))).toEqual(of(before));
  await api.db.bridge.deleteMany({ where: { key: { startsWith: 'copy-' } } });
});

test('a top code prices no detour, even as the first format stored it, and importing again fills in the rest', async () => {
  const unknown = { userCost: null, warnings: [expect.stringMatching(/159 of NBI item 19 is a top code/)] };
  expect(await evaluate('US-MD:C')).toMatchObject(unknown);
  await api.db.bridge.update({
    where: { key: 'US-MD:C' },
    data: { detourKm: 159, detourCode: null, county: null, countyCode: null, hasDeck: null },
  });
  expect(await evaluate('US-MD:C')).toMatchObject(unknown);
  await importText(nbiFile(2017, MARYLAND));
  await importText(nbiFile(2007, [{ 8: 'C', 3: 1, 19: 7 }]));
  expect(await table('bridges.json?bridge=US-MD:C')).toMatchObject([
    { detourKm: null, detourCode: 159, county: "St. Mary's", hasDeck: true },
  ]);
  await api.saveBridge({ key: 'US-MD:C', detourKm: 3 });
  expect((await evaluate('US-MD:C')).userCost).toBeCloseTo(100 * 1000 * 3 * 0.2);
});

test('a run warns of no deck, of a young deck rated low and of a poor substructure, and says what item 106 is taken for', async () => {
  expect((await evaluate('US-MD:D')).warnings[0]).toMatch(/has no deck \(NBI items 58 and 107/);
  const { warnings, assumptions } = await evaluate('US-MD:B');
  expect(warnings).toEqual([
    expect.stringMatching(/of 2012, yet it was rated 5 in 2017.*widening/),
    expect.stringMatching(/substructure is rated 4/),
  ]);
  expect(assumptions.join()).toMatch(/item 106.*assumed/);
  expect(await evaluate('US-MD:E')).toMatchObject({
    warnings: [],
    assumptions: [expect.not.stringMatching(/item 106/)],
  });
});

describe('a bridge that the newest whole inventory lacks', () => {
  const list = (state, year, numbers) =>
    nbiFile(
      year,
      [...numbers].map((number) => ({ 1: state, 8: number })),
    );
  const FILES = [
    [2007, 'ABCDEFGHIJ'],
    [2017, 'ABCDEFGHK'],
    [2023, 'AB'],
  ];

  test.each([
    ['DE', [0, 1, 2]],
    ['VT', [2, 1, 0]],
    ['NH', [1, 2, 0]],
  ])('is found in %s, imported in the order %j', async (state, order) => {
    for (const file of order) await importText(list(state, ...FILES[file]));
    expect(await keysOf({ agency: `US-${state}`, missing: true })).toBe('IJ');
  });

  test("is reported; a user's word overrules the size of a list; and a later table vouches for it", async () => {
    const missing = () => keysOf({ agency: 'US-DE', missing: true });
    const said = async (...args) => (await importText(...args)).warnings.map(({ message }) => message).join();
    expect(await said(list('DE', ...FILES[2]))).toMatch(
      /list of 2017 is taken as US-DE's newest whole.*: 2\..*2023 is taken as an extract/,
    );
    await importText(list('DE', ...FILES[2]), { wholeInventory: true });
    expect(await missing()).toBe('CDEFGHIJK');
    await importText(list('DE', ...FILES[2]), { wholeInventory: false });
    await importText('Agency,ID,Inspection year,NBI rating\nDE,I,2020,6\nDE,SHORT,2001,6\n');
    expect(await missing()).toBe('J');
    await expect(importText('Key,Year built\nq,1990\n', { wholeInventory: true })).rejects.toThrow(
      /one agency and year/,
    );
    expect(await keysOf({ keys: ['q'] })).toBe('');
  });

  test('is not found by an extract of another county, nor lost by a word on an extract of the same year', async () => {
    await importText(list('RI', 2007, 'AB'));
    await importText(list('RI', 2017, 'CDEFG'));
    expect(await keysOf({ agency: 'US-RI', missing: true })).toBe('');
    await importText(list('NH', 2017, 'AB'), { wholeInventory: false });
    expect(await keysOf({ agency: 'US-NH', missing: true })).toBe('IJ');
  });

  test('is left out of networks and filtered grids with its reason, as is a structure with no deck, and a run on it warns', async () => {
    const { costTable, transitionModel } = problem;
    const keys = ['US-VT:A', 'US-VT:J', 'US-MD:D'];
    const network = await api.mutation(
      'planNetwork',
      'NetworkInput',
      'deckCount warnings leftOut { nodes { bridge reason } }',
    )({
      ...{ bridges: { keys }, costTable, transitionModel },
      ...{ annualBudgets: [1e5], horizonYears: 2, fundingCurve: false },
    });
    expect([network.deckCount, network.warnings[0]]).toEqual([1, expect.stringMatching(/no deck or missing/)]);
    expect(network.leftOut.nodes).toEqual([
      { bridge: 'US-MD:D', reason: expect.stringMatching(/has no deck/) },
      { bridge: 'US-VT:J', reason: expect.stringMatching(/missing from US-VT's inventory of 2017/) },
    ]);
    const grid = await api.mutation(
      'optimizeGrid',
      'GridInput',
      'runCount warnings',
    )({
      ...{ bridgeFilter: { keys }, costTables: [costTable], transitionModels: [transitionModel] },
      planning: { horizonYears: 2 },
    });
    expect([grid.runCount, grid.warnings.length]).toEqual([1, 2]);
    expect((await evaluate('US-VT:J')).warnings[0]).toMatch(/missing from US-VT's inventory of 2017/);
  });
});
