import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const ROOT = path.join(__dirname, '../..');

const MISTAKES = [
  ['{ bridges { nodes { colour } } }', 'Cannot query field "colour"'],
  ['fragment Shape on Bridge { shape }', 'Cannot query field "shape"'],
  ['{ bridges(last: 1) { totalCount } }', 'Unknown argument "last"'],
  ['query ($key: Int!) { bridge(key: $key) { name } }', 'Variable "$key" of type "Int!"'],
  ['{ run(id: $id) { label } }', 'Variable "$id" is not defined'],
  ['{ jobs { nodes { ...Job } } }', 'Unknown fragment "Job"'],
];

// TypeScript alone lets these through unless their results are read.
test('the query check of `npm run typecheck` refuses what does not fit the schema', () => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'deckwise-queries-'));
  try {
    const lines = [
      `import { graphql } from ${JSON.stringify(path.join(ROOT, 'src/web/page/shared/graphql'))};`,
      ...MISTAKES.map(([text]) => `graphql(\`${text}\`);`),
    ];
    fs.writeFileSync(path.join(folder, 'mistakes.ts'), lines.join('\n'));
    const config = JSON.parse(fs.readFileSync(path.join(ROOT, 'src/web/tsconfig.json'), 'utf8'));
    const [plugin] = config.compilerOptions.plugins;
    plugin.schema = path.join(ROOT, 'src/web', plugin.schema);
    fs.writeFileSync(path.join(folder, 'tsconfig.json'), JSON.stringify(config));

    const command = ['node_modules/gql.tada/bin/cli.js', 'check', '--tsconfig', path.join(folder, 'tsconfig.json')];
    const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd: ROOT, encoding: 'utf8' });
    for (const [, message] of MISTAKES) expect(stdout + stderr).toContain(message);
    expect(status).toBe(1);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
});
