// Fails if the sample data is beside the checkout and a test of it ran in none of the given jest reports.
import fs from 'node:fs';
import path from 'node:path';
import { root } from './steps.mjs';

const folder = path.resolve(process.env.DECKWISE_SAMPLE_DATA ?? path.join(root, '../shared/data'));
const tests = process.argv
  .slice(2)
  .flatMap((report) => JSON.parse(fs.readFileSync(report, 'utf8')).testResults)
  .flatMap((file) => file.assertionResults)
  .filter(({ fullName }) => fullName.includes('(sample data)'));
const passed = tests.filter(({ status }) => status === 'passed');
// A skipped group stands in a report as one test, so it has run if any test under the same titles has.
const ranElsewhere = ({ fullName, title, ancestorTitles }) =>
  passed.some((other) =>
    title.startsWith('skipped:') ? other.fullName.startsWith(ancestorTitles.join(' ')) : other.fullName === fullName,
  );
const skipped = tests.filter((test) => !ranElsewhere(test)).map(({ fullName }) => fullName);

if (!fs.existsSync(folder)) {
  console.log(`There is no sample data in ${folder}, so its tests were skipped.`);
} else if (skipped.length || !passed.length) {
  console.error(`There is sample data in ${folder}, but its tests did not all run:\n${skipped.join('\n')}`);
  process.exitCode = 1;
} else {
  console.log('Every test of the sample data ran.');
}
