// What a release stored means the same in every later one. test/durability/upgrade.test.ts opens it.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { parseProblem } from '../../src/core/model/problem';
import { JobKind } from '../../src/database/generated/prisma/enums';
import { DATASET_KINDS } from '../../src/services/datasets/kinds';
import { hashContent } from '../../src/services/datasets/publish';
import { COSTS, TPM } from '../support/client';
import { FIXTURES_DIR } from '../support/sample-database';
import { RELEASES_DIR } from '../support/surface';

const formats = fs.readdirSync(FIXTURES_DIR);
const sha256 = (file) => createHash('sha256').update(fs.readFileSync(file)).digest('hex');

function rowsOf(format, table) {
  const text = gunzipSync(fs.readFileSync(path.join(FIXTURES_DIR, format, 'backup.jsonl.gz'))).toString();
  const lines = text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const start = lines.findIndex((line) => line.table === `public."${table}"`);
  const end = lines.findIndex((line, index) => index > start && !Array.isArray(line));
  const columns = lines[start].columns.map((column) => column.replaceAll('"', ''));
  return lines.slice(start + 1, end).map((row) => Object.fromEntries(columns.map((name, at) => [name, row[at]])));
}

/** The values that an enum had in a format: in its release's schema, or today's if it is not yet released. */
function kindsIn(format, type, today) {
  const file = path.join(RELEASES_DIR, format, 'schema.graphql');
  if (!fs.existsSync(file)) return today;
  return new RegExp(`^enum ${type} \\{([^}]*)`, 'm')
    .exec(fs.readFileSync(file, 'utf8'))![1]
    .match(/^ {2}[A-Z_]+$/gm)!
    .map((name) => name.trim());
}

test('the released fixture is as it was released', () => {
  expect(sha256(path.join(FIXTURES_DIR, '0001_initial/backup.jsonl.gz'))).toBe(
    '6aed4b63783645988853e874b25938e96cbf9ae3c1836842a48d803280e72dcb',
  );
  expect(sha256(path.join(FIXTURES_DIR, '0001_initial/answers.json'))).toBe(
    'c76f8a83f753a517c468ecf30b444808d1fd3542ef0925984a2d8dbb39b7e3a2',
  );
});

describe.each(formats)('the fixture of %s', (format) => {
  const versions = rowsOf(format, 'DatasetVersion');

  test('holds a finished job of every kind, and a dataset of every kind', () => {
    const finished = rowsOf(format, 'Job').filter(({ status }) => status === 'SUCCEEDED');
    const kinds = (rows) => new Set(rows.map(({ kind }) => kind));
    expect(kinds(finished)).toEqual(new Set(kindsIn(format, 'JobKind', Object.values(JobKind))));
    expect(kinds(versions)).toEqual(new Set(kindsIn(format, 'DatasetKind', Object.keys(DATASET_KINDS))));
  });

  test("its datasets keep their hashes under today's rules, so no default has entered them", () => {
    const today = versions.map(({ kind, content }) =>
      hashContent(DATASET_KINDS[kind].schema.parse(JSON.parse(content))),
    );
    expect(today).toEqual(versions.map(({ contentHash }) => contentHash));
  });

  test("its runs' problems read as they were pinned", () => {
    const problems = rowsOf(format, 'Run').map(({ pinned }) => JSON.parse(pinned).problem);
    expect(problems.length).toBeGreaterThan(3);
    expect(problems.map((problem) => parseProblem(problem))).toEqual(problems);
  });
});

test('input that leaves out every optional field has the hash that it had', () => {
  const hashOf = (name) =>
    rowsOf('0001_initial', 'DatasetVersion')
      .filter((row) => row.name === name)
      .map((row) => row.contentHash);
  expect(hashOf('plain')).toContain(hashContent(DATASET_KINDS.COST_TABLE.schema.parse(COSTS)));
  expect(hashOf('plain')).toContain(hashContent(DATASET_KINDS.TRANSITION_MODEL.schema.parse({ tpms: [TPM] })));
});
