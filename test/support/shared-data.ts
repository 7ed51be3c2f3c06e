import fs from 'node:fs';
import path from 'node:path';
import { describeInFullPass } from './storage';

/** Real agency files, which are not ours to ship. */
export const SAMPLE_DATA = path.resolve(
  process.env.DECKWISE_SAMPLE_DATA ?? path.join(__dirname, '../../../shared/data'),
);
export const hasSampleData = fs.existsSync(path.join(SAMPLE_DATA, 'expected.json'));
export const samplePath = (...parts: string[]) => path.join(SAMPLE_DATA, ...parts);

/** The mark in the title lets the unit pass leave these out, and CI check that they ran. */
export function describeWithSampleData(subject: string, body: () => void) {
  const title = `${subject} (sample data)`;
  if (hasSampleData) return describe(title, body);
  process.stderr.write(`Skipped "${title}": there is no sample data in ${SAMPLE_DATA}.\n`);
  describe(title, () => test.skip(`skipped: there is no sample data in ${SAMPLE_DATA}`, body));
}

/** For what takes more than a few seconds. */
export const describeAtLengthWithSampleData = (subject: string, body: () => void) =>
  describeWithSampleData(subject, () => describeInFullPass('at length', body));
