import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from '../report';

/** The built command, brought up to date. */
export function builtCli(): string {
  execFileSync(process.execPath, ['scripts/build.mjs'], { cwd: ROOT, stdio: 'inherit' });
  return path.join(ROOT, 'dist/cli/main.js');
}

/** The folder of real agency files, which are not ours to ship; says so when it is absent. */
export function sampleFolder(): string | null {
  const folder = path.resolve(process.env.DECKWISE_SAMPLE_DATA ?? path.join(ROOT, '../shared/data'));
  if (fs.existsSync(path.join(folder, 'expected.json'))) return folder;
  console.log(`Skipped: there is no sample data in ${folder}. Set DECKWISE_SAMPLE_DATA.`);
  return null;
}
