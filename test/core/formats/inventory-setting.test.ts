import { readFiles } from '../../../src/core/formats/read';
import { nbiFile } from '../../support/nbi-files';

async function read(...texts: string[]) {
  const files = texts.map((text, index) => ({ name: `${index}.csv`, bytes: Buffer.from(text) }));
  const { value, report } = await readFiles({ files, kind: 'bridges', options: {} });
  const rowsOf = (pattern) =>
    [...report.warnings, ...report.assumed, ...report.skipped].find(({ message }) => pattern.test(message))?.rows;
  return { bridges: value.bridges, rowsOf, column: (name) => value.bridges.map((bridge) => bridge[name]) };
}
const federal = (...rows) =>
  read(
    nbiFile(
      2017,
      rows.map((row, index) => ({ 8: `B${index}`, ...row })),
    ),
  );

test('an NBI row gives its county, owner, district, route, NHS and other ratings', async () => {
  const { bridges, column, rowsOf } = await federal(
    {},
    { 3: 510, 22: 1, 2: '00', '5B': 1, '5D': '0895B', 104: 1, 59: 'N' },
    { 3: 5, 22: 57, '5B': 3, '5D': 135 },
    { 3: 777, '5D': '00000' },
  );
  expect(bridges[0]).toMatchObject({
    countyCode: '023',
    county: 'Garrett',
    ownerCode: '02',
    owner: 'County Highway Agency',
  });
  expect(bridges[0]).toMatchObject({
    district: '6',
    nhs: false,
    superstructureRating: 7,
    substructureRating: 6,
    hasDeck: true,
  });
  expect(bridges[1]).toMatchObject({ district: null, nhs: true, superstructureRating: null, ownerCode: '01' });
  expect(column('county')).toEqual(['Garrett', 'Baltimore City', 'Baltimore', null]);
  expect(column('route')).toEqual(['County road 110', 'I-895B', 'MD 135', null]);
  expect([bridges[2].owner, bridges[3].countyCode, rowsOf(/county code/)]).toEqual(['57', '777', [5]]);
});

test("InfoBridge's words read as the codes do", async () => {
  const { bridges } = await read(
    '1 - State Name,8 - Structure Number,3 - County Name,22 - Owner Agency,104 - Inventory Route NHS,5B - Route Signing Prefix,5D - Route Number,' +
      '19 - Bypass or Detour Length (miles),CAT29 - Deck Area (sq. ft.)\n' +
      'Maryland,1,Garrett County,County Highway Agency,Inventory Route is not on the NHS,U.S. Numbered Highway,40,124,1000\n' +
      'Virginia,2,Richmond city,State Toll Authority,Inventory Route is on the NHS,Interstate Highway,95,98,1000\n',
  );
  expect(bridges).toMatchObject([
    {
      countyCode: '023',
      county: 'Garrett',
      ownerCode: '02',
      nhs: false,
      route: 'US 40',
      detourKm: null,
      detourCode: 199,
    },
    { countyCode: '760', county: 'Richmond City', ownerCode: '31', nhs: true, route: 'I-95', detourKm: 157.715712 },
  ]);
});

test('a plain table keeps its own words, and what it cannot read of them stops nothing', async () => {
  const { bridges, rowsOf } = await read(
    'Agency,Structure number,Deck area (m2),County no,County,Owner,Owner name,On NHS,Substructure rating,Tags\n' +
      'MD,1,100,11,Garrett Co.,county,x,Yes,4,"Bus route; FLOOD,flood"\n' +
      'Ours,2,100,7,Lakes,Mill Trust,x,perhaps,poor,\n',
  );
  expect(bridges).toMatchObject([
    // Maryland's own number for Garrett is Caroline's FIPS code.
    {
      countyCode: '023',
      county: 'Garrett',
      ownerCode: '02',
      nhs: true,
      substructureRating: 4,
      tags: ['bus route', 'flood'],
    },
    {
      countyCode: '7',
      county: 'Lakes',
      ownerCode: null,
      owner: 'Mill Trust',
      nhs: null,
      substructureRating: null,
      tags: [],
    },
  ]);
  expect([rowsOf(/NHS is neither/), rowsOf(/substructure's rating/), rowsOf(/"Owner name" is not read/)]).toEqual([
    [3],
    [3],
    [],
  ]);
});

test('only N in both items 58 and 107 means no deck', async () => {
  const { column, rowsOf } = await federal({ 58: 'N', 107: 'N' }, { 58: 'N' }, { 107: 'N' }, { 58: 'N', 107: '' });
  expect([column('hasDeck'), rowsOf(/has no deck \(/)]).toEqual([[false, true, true, null], [2]]);
});

test("item 19's top codes are unknown, and a newer one clears an older distance", async () => {
  const { column, rowsOf } = await federal(...[159, 199, 999, 99, 124, 160].map((km) => ({ 19: km })));
  expect(column('detourKm')).toEqual([null, null, null, 99, 124, 160]);
  expect([column('detourCode').slice(0, 4), rowsOf(/top code/)]).toEqual([
    [159, 199, 999, null],
    [2, 3, 4],
  ]);
  const miles = await read('Agency,ID,Deck area (ft2),Detour (mi)\nVT,1,9,99\nVT,2,9,124\nON,3,9,99\n');
  expect(miles.column('detourKm')).toEqual([null, null, 159.325056]);
  const merged = await read(nbiFile(2017, [{ 19: 159 }]), nbiFile(2007, [{ 19: 8 }]));
  expect(merged.bridges).toMatchObject([{ detourKm: null, detourCode: 159 }]);
});

test('item 106 is assumed to be a new deck, and doubted where a young deck rates 5 or less', async () => {
  const { rowsOf, bridges } = await federal(
    { 106: 2008, 58: 5 },
    { 106: 2007, 58: 5 },
    { 106: 2012, 58: 6 },
    { 58: 4 },
  );
  expect([rowsOf(/item 106.*assumed/), rowsOf(/under 10 years old/)]).toEqual([[2, 3, 4], [2]]);
  expect(bridges.map(({ inspections }) => inspections[0].deckYear)).toEqual([2008, 2007, 2012, 1970]);
});
