// A program written against a release keeps working in every later one.
import { buildSchema, findBreakingChanges, findDangerousChanges } from 'graphql';
import fs from 'node:fs';
import path from 'node:path';
import * as library from '../../src';
import { printApiSchema } from '../../src/api/graphql/schema';
import * as settings from '../../src/app/settings';
import { ENTRY, ROOT } from '../support/cli';
import { startTestService } from '../support/service';
import { tempDir } from '../support/storage';
import { RELEASES_DIR, surfaceOf } from '../support/surface';

const schema = buildSchema(printApiSchema());
let surface;

beforeAll(async () => {
  const { url } = await startTestService();
  const load = (module) => ({ index: library, 'app/settings': settings })[module];
  surface = new Set(await surfaceOf({ root: ROOT, entry: ENTRY, url, load, scratchDir: tempDir() }));
});

describe.each(fs.readdirSync(RELEASES_DIR))('the release %s', (release) => {
  const read = (file) => fs.readFileSync(path.join(RELEASES_DIR, release, file), 'utf8');
  const released = buildSchema(read('schema.graphql'));

  test('no type, field, argument or enum value of its schema is broken', () => {
    expect(findBreakingChanges(released, schema)).toEqual([]);
  });

  test('no default changes, and Action, which clients switch on, gains no value', () => {
    const changes = findDangerousChanges(released, schema).filter(
      ({ type, description }) => type === 'ARG_DEFAULT_VALUE_CHANGE' || description.endsWith('enum type Action.'),
    );
    expect(changes).toEqual([]);
  });

  test('its flags, variables, JSON output, routes, library exports and view columns are all still there', () => {
    const facts = read('surface.txt').trim().split(/\r?\n/);
    expect(facts.length).toBeGreaterThan(500);
    expect(facts.filter((fact) => !surface.has(fact))).toEqual([]);
  });
});
