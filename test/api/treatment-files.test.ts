import fs from 'node:fs';
import { startTestService } from '../support/service';
import { describeWithSampleData, samplePath } from '../support/shared-data';

let api;
beforeAll(async () => {
  api = await startTestService();
  await post('auto', { name: 'mine' }, fs.readFileSync('seeds/templates/treatments.csv'));
  await post('bridges', {}, 'Agency,Structure number,Year built\nVT,17,1974\nVT,18,1980\n');
});

async function post(kind, options, body) {
  const response = await fetch(`${api.url}/import/${kind}?${new URLSearchParams(options)}`, { method: 'POST', body });
  return JSON.parse(await response.text());
}
const download = async (path) => Buffer.from(await (await fetch(`${api.url}/${path}`)).arrayBuffer());
const said = (remarks) => remarks.map(({ message }) => message).join('\n');
const history = async () =>
  (await download('tables/work_history.csv'))
    .toString()
    .split(/\r?\n/)
    .filter((line) => line.startsWith('US-VT'))
    .map((line) =>
      line
        .split(',')
        .filter((_, at) => [0, 1, 2, 4, 5].includes(at))
        .join(),
    );

test('the templates are stored, and their downloads hold nothing new', async () => {
  await post('auto', { name: 'mine' }, fs.readFileSync('seeds/templates/ratings.csv'));
  for (const kind of ['cost-table', 'transition-model']) {
    for (const format of ['csv', 'xlsx', 'json']) {
      const again = await post('auto', {}, await download(`datasets/${kind}/mine.${format}`));
      expect(again).toMatchObject({ kind, created: false, version: { name: 'mine' } });
    }
  }
});

test('what a sheet leaves out becomes assumptions of the version', async () => {
  const input = {
    text: 'Treatment,Cost,Lasts\nSealer,2,5\n',
    areaUnit: 'ft2',
    scale: 'NBI',
    discountRate: '2%',
    inflationRate: '0',
  };
  const result = await api.mutation('importText', 'ImportTextInput', 'understood version { assumptions }')(input);
  expect(result.understood[1]).toContain('2 per ft²');
  expect(result.version.assumptions).toContain('"Sealer" slows wear by 50 % for the 5 years that it lasts.');
});

describe('a history of work', () => {
  const text = 'Structure number,Date,Work\n0017,2009-06-30,LMC\n17,1974,built\n18,2015,sealer\n99,2001,LMC\n';
  const options = { agency: 'US-VT', costTable: 'mine' };

  test('is refused whole for an unknown name, or if no bridge is stored', async () => {
    const unknown = await post('auto', { ...options, treatments: 'LMC=Latex' }, text);
    expect(said(unknown.errors)).toContain('no treatment named "Latex"; it has "Sealer", "Thin overlay"');
    expect(said((await post('auto', {}, text)).errors)).toContain('set agency (--agency) to US-VT');
    const long = Array.from({ length: 501 }, (_, at) => `18,2000,job ${at}\n`).join('');
    expect(said((await post('work', options, text + long)).errors)).toContain('limit of 500 lines');
    const dry = await post('auto', { ...options, dryRun: true }, text);
    expect(dry.understood).toContain('"sealer", 1 row: stored as "Sealer".');
    expect(dry.skipped).toMatchObject([{ message: 'The bridge is not stored.', rows: [5] }]);
    expect(await history()).toEqual([]);
  });

  test('is replaced, not doubled, by other matches, and its table reads back', async () => {
    const first = await post('auto', { ...options, treatments: 'lmc=thin OVERLAY' }, text);
    expect([first.workAdded, said(first.warnings)]).toEqual([3, expect.stringMatching(/that name: "built"\./)]);
    const input = { ...options, text, treatments: 'LMC=Rigid overlay; built=skip' };
    expect(await api.mutation('importText', 'ImportTextInput', 'workAdded')(input)).toEqual({ workAdded: 1 });
    const lines = ['US-VT:17,2009,Rigid overlay,2009-06-30,LMC', 'US-VT:18,2015,Sealer,,sealer'];
    expect(await history()).toEqual(lines);
    expect(await post('auto', {}, await download('tables/work_history.csv'))).toMatchObject({ workAdded: 0 });
    expect(await history()).toEqual(lines);
  });
});

describeWithSampleData("Nebraska's history of work", () => {
  test('finds its bridges', async () => {
    const file = (name) => fs.readFileSync(samplePath('histories', `nebraska-${name}.csv.gz`));
    await post('auto', { ratingScale: 'nbi' }, file('1992-2018'));
    const treatments = 'concrete overlay=Rigid overlay; redeck=Deck replacement; original construction=skip';
    const result = await post('auto', { agency: 'Nebraska', costTable: 'mine', treatments }, file('work'));
    expect(result).toMatchObject({ kind: 'work', rowsRead: 3515, workAdded: 249 });
    expect(result.understood).toContain('"redeck", 92 rows: stored as "Deck replacement".');
  });
});
