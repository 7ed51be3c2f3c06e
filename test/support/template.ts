import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { readMigrations } from '../../src/database/migrate';

const ROOT = path.join(__dirname, '../..');
const checksums = readMigrations().map((migration) => migration.checksum.slice(0, 12));

/** A migrated, empty embedded database. Copying it takes a twentieth of the time of making one. */
export const TEMPLATE_DIR = path.join(os.tmpdir(), `deckwise-template-${process.getuid?.()}-${checksums.join('-')}`);

export default function makeTemplate() {
  if (fs.existsSync(TEMPLATE_DIR)) return;
  const folder = fs.mkdtempSync(`${TEMPLATE_DIR}.`);
  const script = `
    const settings = require('./src/app/settings').readSettings({ dataDir: process.argv[1] }, {});
    require('./src/app/app').openApp(settings).then((app) => app.close());`;
  execFileSync(process.execPath, ['--require', 'tsx/cjs', '-e', script, folder], { cwd: ROOT, stdio: 'inherit' });
  if (fs.existsSync(TEMPLATE_DIR)) fs.rmSync(folder, { recursive: true });
  else fs.renameSync(folder, TEMPLATE_DIR);
}
