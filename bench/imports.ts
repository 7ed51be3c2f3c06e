// Whole `deckwise import` commands on the embedded database, at real size and at ten times it.
import fs from 'node:fs';
import path from 'node:path';
import { figure, measureNode, printTable, printTargets } from './report';
import { builtCli, sampleFolder } from './support/product';
import { withTempDir } from './support/service';

const COPIES = 10;

/** The record ten times over, end to end. Shifts of 80 years keep most leap days; the rest are dropped. */
function longerRecord(source: string, folder: string): string {
  fs.mkdirSync(folder);
  for (const name of fs.readdirSync(source)) {
    const text = fs.readFileSync(path.join(source, name), 'utf8');
    for (let copy = 0; copy < COPIES; copy++) {
      const shifted = text.replace(/"(\d{4})(-\d\d-\d\d)","\d{4}"/g, (_, year: string, day: string) => {
        const moved = Number(year) + 80 * (copy - 4);
        return `"${moved}${day}","${moved}"`;
      });
      const withoutFalseLeapDays = shifted.replace(/^.*"(17|18|19|21|22|23)00-02-29".*\r?\n/gm, '');
      fs.writeFileSync(path.join(folder, `${copy}-${name}`), withoutFalseLeapDays);
    }
  }
  return folder;
}

function largerInventory(source: string, file: string): string {
  const [header, ...rows] = fs.readFileSync(source, 'latin1').trimEnd().split('\r\n');
  const renumbered = (copy: number): string[] =>
    rows.map((row) =>
      row.replace(/^(\d+),([^,]*)/, (_, state: string, id: string) => `${state},${copy + 1}${id.trim()}`),
    );
  fs.writeFileSync(
    file,
    [header, ...Array.from({ length: COPIES }, (_, copy) => renumbered(copy)).flat()].join('\r\n'),
    'latin1',
  );
  return file;
}

export async function run(): Promise<void> {
  const samples = sampleFolder();
  if (!samples) return;
  const cli = builtCli();
  await withTempDir((work) => {
    const template = path.join(work, 'template');
    const importInto = (data: string, source: string) => measureNode([cli, 'import', source, '--data', data]);
    importInto(template, 'seeds/cost-tables/montreal.json');
    const [montreal, maryland] = ['eccc-daily/montreal-trudeau', 'nbi/MD17.txt'].map((part) =>
      path.join(samples, part),
    );
    const sources = [
      ['Montreal, 81 files', montreal, longerRecord(montreal, path.join(work, 'long'))],
      ['Maryland 2017', maryland, largerInventory(maryland, path.join(work, 'MD17.txt'))],
    ];
    const cases = sources.flatMap(([files, ...sizes]) =>
      ['existing', 'new'].map((database) => {
        const [real, large] = sizes.map((source) => {
          const data = fs.mkdtempSync(path.join(work, 'data-'));
          if (database === 'existing') fs.cpSync(template, data, { recursive: true });
          return importInto(data, source);
        });
        return { name: `${files}, ${database} database`, real, large };
      }),
    );
    printTable(
      'Import',
      ['Files', 'Seconds', 'MB', 'Ten times: seconds', 'MB'],
      cases.map(({ name, real, large }) => [
        name,
        ...[real, large].flatMap((one) => [figure(one.wallSeconds, 1), figure(one.peakMegabytes, 0)]),
      ]),
    );
    printTargets(
      cases.flatMap(({ name, real, large }) => [
        { name, measured: real.wallSeconds, atMost: 15, unit: ' s' },
        { name: 'ten times: time', measured: large.wallSeconds / real.wallSeconds, atMost: 11, unit: '×' },
        { name: 'ten times: memory', measured: large.peakMegabytes, atMost: 1000, unit: ' MB', decimals: 0 },
      ]),
    );
    return Promise.resolve();
  });
}
