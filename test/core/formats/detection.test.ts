import excel from 'exceljs';
import fs from 'node:fs';
import { readFiles } from '../../../src/core/formats/read';
import { describeAtLengthWithSampleData, samplePath } from '../../support/shared-data';

const read = (...files) =>
  readFiles({ files: files.map(([name, text]) => ({ name, bytes: Buffer.from(text) })), options: {} });
const DAY = 'date,min temp (C),max temp (C)\n2020-01-01,-5,2\n';

test('a read-me beside the data is skipped, and any other unknown file stops the import', async () => {
  expect((await read(['README.txt', 'Hello'], ['a.csv', DAY])).report.skipped).toMatchObject([{ file: 'README.txt' }]);
  await expect(read(['a.csv', DAY], ['b.csv', 'x,y\n1,2'])).rejects.toThrow(/b.csv: has no layout/);
});

describe('a workbook laid out by hand', () => {
  async function readBook(sheets, merges = []) {
    const book = new excel.Workbook();
    for (const [name, rows] of Object.entries(sheets)) book.addWorksheet(name).addRows(rows);
    for (const range of merges) book.worksheets[0].mergeCells(range);
    return read(['a.xlsx', await book.xlsx.writeBuffer()]);
  }
  const COSTS = [['Our costs'], ['Action', 1, 2, 3, 4], ['B', 2, 4, 8, 8], ['C', 8, 10, 12, 18], ['D', 26, 26, 26, 26]];
  const RATES = [
    ['Discount rate', '3%'],
    ['Inflation rate', '2%'],
  ];
  const CONTENT = { unitCosts: { replacement: [26, 26, 26, 26] }, discountRates: [0.03], inflationRate: 0.02 };

  test('a cost merged across holds for each state, while a title and a rate stay one', async () => {
    const { value } = await readBook({ a: [...COSTS, ...RATES] }, ['A1:E1', 'B5:E5', 'B6:E6', 'B7:E7']);
    expect(value.content).toMatchObject(CONTENT);
  });

  test('the rates may have a sheet of their own, but not two', async () => {
    expect((await readBook({ Rates: RATES, Costs: COSTS, About: [['Hello']] })).value.content).toMatchObject(CONTENT);
    await expect(readBook({ Costs: [...COSTS, ...RATES], Rates: RATES })).rejects.toThrow(
      'a.xlsx [Rates], row 1: "Discount rate" is already given in a.xlsx [Costs]',
    );
  });

  test('a sheet of work or of treatments gives way to an inventory, with a warning', async () => {
    const { kind, report } = await readBook({
      Work: [
        ['Key', 'Year', 'Work'],
        ['x', 2019, 'Seal'],
      ],
      Prices: [
        ['Treatment', 'Cost'],
        ['Seal', 2],
      ],
      Bridges: [
        ['Key', 'Deck area (m2)'],
        ['x', 400],
      ],
    });
    expect([kind, ...report.warnings.map(({ file }) => file)]).toEqual(['bridges', 'a.xlsx [Work]', 'a.xlsx [Prices]']);
  });

  test('a bridge merged down keeps all its inspections', async () => {
    const rows = [
      ['Key', 'Year', 'Rating'],
      ['x', 2019, 7],
      [null, 2021, 6],
      [null, 2023, 5],
    ];
    const { value, report } = await readBook({ a: rows, Rates: RATES }, ['A2:A3']);
    expect(value.bridges[0].inspections.map(({ year }) => year)).toEqual([2021, 2019]);
    expect(report.assumed).toContainEqual(
      expect.objectContaining({ message: expect.stringContaining('merged'), rows: [3] }),
    );
  });
});

describeAtLengthWithSampleData('the kind of each real file is detected', () => {
  test.each([
    [
      'weather',
      [
        'eccc-daily/french',
        'eccc-daily/old-layout',
        'eccc-hourly/new-layout',
        'eccc-hourly/old-layout',
        'geomet',
        'noaa',
        'epw',
      ],
    ],
    ['projection', ['climatedata-ca', 'usgs-nex-dcp30']],
    ['bridges', ['nbi', 'infobridge', 'nbe', 'ontario-mto', 'quebec-mtq']],
    ['discount-rates', ['yield-curves']],
  ])('%s', async (kind, folders) => {
    for (const file of folders.flatMap((folder) =>
      fs.readdirSync(samplePath(folder)).map((name) => samplePath(folder, name)),
    )) {
      expect([file, (await read(['upload', fs.readFileSync(file)])).kind]).toEqual([file, kind]);
    }
  });
});
