// `npm run bench [NAME...]`. Every other .ts file in this folder is a suite, which exports `run()`; a suite's own
// helpers go in a subfolder.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

const NOT_SUITES = ['run.ts', 'report.ts'];

interface Suite {
  run(): void | Promise<void>;
}

async function main(asked: readonly string[]): Promise<void> {
  const suites = fs
    .readdirSync(__dirname)
    .filter((file) => file.endsWith('.ts') && !NOT_SUITES.includes(file))
    .map((file) => path.basename(file, '.ts'));
  const unknown = asked.find((name) => !suites.includes(name));
  if (unknown !== undefined) {
    console.error(`No benchmark is named "${unknown}". Choose from: ${suites.join(', ')}.`);
    process.exitCode = 2;
    return;
  }
  console.log(`${os.cpus()[0]?.model}, ${os.availableParallelism()} cores, ${os.type()}, Node ${process.version}`);
  for (const name of asked.length ? asked : suites) {
    console.log(`\n== ${name} ==`);
    try {
      const suite = (await import(pathToFileURL(path.join(__dirname, `${name}.ts`)).href)) as Suite;
      await suite.run();
    } catch (error) {
      // One broken suite should not hide the figures of the others.
      console.error(error);
      process.exitCode = 1;
    }
  }
}

void main(process.argv.slice(2));
