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

test('a problem with treatments prints their names, and the cost of the work', async () => {
  const file = path.join(REFERENCE_DIR, 'treatments/rated-6.json');
  const { stdout } = await runCli(['solve', file, '--max-spalling', '0.008', '--format', 'csv']);
  const [header, ...plans] = stdout.trim().split(/\r?\n/);
  expect(header).toMatch(/,workCost,discountedWorkCost,residualValue,work$/);
  expect(plans.at(-1)).toContain('1 Rigid overlay; 13 Deck replacement; 18 Thin polymer overlay');
});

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

test('finds one front for several files, with each climate beside it', async () => {
  const society = { userCosts: [0, 1e4, 5e4, 2e5] };
  const other = saved(JSON.stringify({ ...problem, initialState: [0.2, 0.5, 0.3, 0], society }));
  const json = JSON.parse((await runCli(['solve', FILE, other, '--weights', '3,1', '--format', 'json'])).stdout);
  expect(json).toMatchObject({ provenOptimal: true, weights: [0.75, 0.25] });
  const [{ npvc, outcomes }] = json.front;
  expect(npvc).toBeCloseTo(0.75 * outcomes[0].npvc + 0.25 * outcomes[1].npvc, 6);
  const { stdout } = await runCli(['solve', FILE, other]);
  expect(stdout).toContain(`Climate 2, weight 0.5: ${other}`);
  expect(stdout).toMatch(/userCost +co2eKg +npvc1 +spalling1 +regret1 +npvc2/);
});

test('names the file and the key on which two files disagree', async () => {
  const other = saved(JSON.stringify({ ...problem, horizonYears: 9 }));
  const { code, stderr } = await runCli(['solve', FILE, other]);
  expect([code, stderr]).toEqual([1, expect.stringContaining(`${other}: horizonYears: is 9, but 10 in ${FILE}`)]);
});
