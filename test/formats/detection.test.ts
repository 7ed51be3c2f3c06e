import fs from 'node:fs';
import { readFiles } from '../../src/formats/read';
import { describeWithSampleData, samplePath } from '../support/shared-data';

const read = (...files) =>
  readFiles({ files: files.map(([name, text]) => ({ name, bytes: Buffer.from(text) })), options: {} });
const DAY = 'date,min temp (C),max temp (C)\n2020-01-01,-5,2\n';

test('a read-me beside the data is skipped, and any other unknown file stops the import', async () => {
  expect((await read(['README.txt', 'Hello'], ['a.csv', DAY])).report.skipped).toMatchObject([{ file: 'README.txt' }]);
  await expect(read(['a.csv', DAY], ['b.csv', 'x,y\n1,2'])).rejects.toThrow(/b.csv: has no layout/);
});

describeWithSampleData('the kind of each real file is detected', () => {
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
