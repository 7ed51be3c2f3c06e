import { buildSchema, isEnumType, isScalarType } from 'graphql';
import fs from 'node:fs';
import path from 'node:path';
import { printApiSchema } from '../../src/api/graphql/schema';

const read = (file) => fs.readFileSync(path.join(__dirname, file), 'utf8').replaceAll('\r\n', '\n');
const schema = buildSchema(printApiSchema());

test('schema.graphql is what the code generates (run `npm run schema` if not)', () => {
  expect(read('../../schema.graphql')).toBe(printApiSchema());
});

test('every type, field, argument and enum value is described', () => {
  const roots = ['Query', 'Mutation', 'Subscription'];
  const parts = Object.values(schema.getTypeMap())
    .filter((type) => !type.name.startsWith('__') && !isScalarType(type))
    .flatMap((type) => {
      const members = isEnumType(type) ? type.getValues() : Object.values(type.getFields());
      return [
        [type.name, type.description || roots.includes(type.name)],
        ...members.flatMap((member) =>
          [member, ...(member.args ?? [])].map((part) => [`${type.name}.${part.name}`, part.description]),
        ),
      ];
    });
  expect(parts.length).toBeGreaterThan(300);
  expect(parts.filter(([, description]) => !description)).toEqual([]);
});
