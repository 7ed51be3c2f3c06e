import fs from 'node:fs';
import { Report } from '../../../src/core/formats/report';
import { openDocuments } from '../../../src/core/formats/table';
import { samplePath } from '../../support/shared-data';

/** Reads texts (named a.csv, b.csv, ...) or files with one family. */
export async function readWith(family, inputs, options = {}) {
  const report = new Report();
  const files = [inputs]
    .flat()
    .map((input, index) =>
      typeof input === 'string'
        ? { name: `${String.fromCharCode(97 + index)}.csv`, bytes: Buffer.from(`${input}\n`) }
        : input,
    );
  const { documents } = await openDocuments(files, options, report);
  const layouts = documents.map((document) => family.layoutOf(document));
  const result = layouts.includes(null) ? null : family.read(documents, { options, report, onProgress() {} });
  const { rowsRead, ...remarks } = report.summary();
  return {
    result,
    layouts,
    rowsRead,
    ...remarks,
    said: Object.values(remarks)
      .flat()
      .map(({ message }) => message)
      .join('\n'),
  };
}

export const sampleFile = (name) => ({ name, bytes: fs.readFileSync(samplePath(name)) });
export const expectedFacts = () => JSON.parse(fs.readFileSync(samplePath('expected.json'), 'utf8'));

/** Within one unit of the last place given; null matches null alone. */
export function expectNear(actual, expected, unit) {
  if (expected == null) expect(actual).toBeNull();
  else expect(Math.abs((actual ?? NaN) - expected)).toBeLessThanOrEqual(unit);
}
