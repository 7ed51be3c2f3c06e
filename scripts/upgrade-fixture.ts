// Records a small database of today's format, and its answers, for the upgrade test. Earlier formats' fixtures stay.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { startService } from '../src/api/service';
import { readSettings } from '../src/app/settings';
import { JobKind } from '../src/database/generated/prisma/enums';
import { readMigrations } from '../src/database/migrate';
import { dump } from '../src/services/backup/dump';
import { checkBackup } from '../src/services/backup/format';
import { answersOf, fillSample, FIXTURES_DIR } from '../test/support/sample-database';

async function main() {
  const folder = path.join(FIXTURES_DIR, readMigrations().at(-1)!.name);
  const backup = path.join(folder, 'backup.jsonl.gz');
  const dataDir = fs.mkdtempSync(path.join(os.tmpdir(), 'deckwise-fixture-'));
  const service = await startService(readSettings({ dataDir, port: 0, seed: false, threads: 0, logLevel: 'warn' }, {}));
  try {
    const sample = await fillSample(service);
    const answers = await answersOf(service.url, sample.secret);
    fs.mkdirSync(folder, { recursive: true });
    await dump(service.app.database.connection, (body) => pipeline(body, fs.createWriteStream(backup)));
    fs.writeFileSync(path.join(folder, 'answers.json'), `${JSON.stringify({ ...sample, answers })}\n`);

    const jobs = await service.app.db.job.findMany({ select: { kind: true } });
    const { rowCounts } = await checkBackup(backup);
    const absent = [
      ...Object.keys(rowCounts).filter((table) => !rowCounts[table]),
      ...Object.values(JobKind).filter((kind) => !jobs.some((job) => job.kind === kind)),
    ];
    console.log(`Wrote ${path.relative('.', folder)}.`);
    if (absent.length)
      console.error(`It has nothing of ${absent.join(', ')}: add some in test/support/sample-database.ts.`);
    process.exitCode = absent.length ? 1 : 0;
  } finally {
    await service.stop();
    fs.rmSync(dataDir, { recursive: true });
  }
}

void main();
