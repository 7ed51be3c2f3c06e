// Records what a built checkout promises to programs: `npm run record-release -- NAME [CHECKOUT]`.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { RELEASES_DIR, surfaceOf } from '../test/support/surface';

async function main([name, checkout = '.']: string[]) {
  if (!name) throw new Error('Usage: npm run record-release -- NAME [CHECKOUT]');
  const root = path.resolve(checkout);
  const load = (module: string) => createRequire(__filename)(path.join(root, 'dist', module));
  const scratchDir = fs.mkdtempSync(path.join(os.tmpdir(), 'deckwise-release-'));
  const given = { dataDir: path.join(scratchDir, 'data'), port: 0, seed: false, threads: 1, logLevel: 'warn' };
  const service = await load('api/service').startService(load('app/settings').readSettings(given, {}));
  try {
    const facts = await surfaceOf({ root, entry: ['dist/cli/main.js'], url: service.url, load, scratchDir });
    const folder = path.join(RELEASES_DIR, name);
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(path.join(folder, 'surface.txt'), `${facts.join('\n')}\n`);
    fs.copyFileSync(path.join(root, 'schema.graphql'), path.join(folder, 'schema.graphql'));
    console.log(`Wrote ${facts.length} facts and the schema to ${path.relative('.', folder)}.`);
  } finally {
    await service.stop();
    fs.rmSync(scratchDir, { recursive: true });
  }
}

void main(process.argv.slice(2));
