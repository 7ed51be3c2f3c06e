import fs from 'node:fs';
import path from 'node:path';
import { runCli } from '../support/cli';
import { expectSameFront, reference, REFERENCE_DIR } from '../support/problems';
import { tempDir } from '../support/storage';

const FILE = path.join(REFERENCE_DIR, 'ten-years.json');
const { problem, front } = reference('ten-years');

function saved(content) {
  const file = path.join(tempDir(), 'problem.json');
  fs.writeFileSync(file, content);
  return file;
}

test('prints the proven front as JSON, for a bare problem saved as UTF-16 too', async () => {
  const { code, stdout } = await runCli([
    'solve',
    saved(Buffer.from(`\ufeff${JSON.stringify(problem)}`, 'utf16le')),
    '--format',
    'json',
  ]);
  expect([code, JSON.parse(stdout).provenOptimal]).toEqual([0, true]);
  expectSameFront(JSON.parse(stdout).front, front);
});

test('filters by cap, in CSV and as an aligned table', async () => {
  const cap = front[4].spalling + 1e-10;
  const csv = (await runCli(['solve', FILE, '--max-spalling', String(cap), '--format', 'csv'])).stdout
    .trim()
    .split('\n');
  expect(csv[0]).toMatch(/^npvc,spalling,schedule/);
  expect(parseFloat(csv[1])).toBeCloseTo(front[4].npvc, 2);
  const lines = (await runCli(['solve', FILE])).stdout.trim().split('\n').slice(2);
  expect(new Set(lines.map((line) => line.search(/[A-D]{10}/))).size).toBe(1);
});

test.each([
  [JSON.stringify({ ...problem, deckArea: -1 }), /problem.json: deckArea: must be above 0/],
  ['{"deckArea": NaN}', /problem.json: is not JSON/],
])('refuses a bad file by name', async (content, message) => {
  expect(await runCli(['solve', saved(content)])).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});
