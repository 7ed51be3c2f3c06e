import fs from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Argument, Command, Option } from 'commander';
import type { Download } from '../exports/exports';
import { lazy } from './lazy';
import { callServer, queryString, serverOf, withApp, withTargetOptions, type TargetOptions } from './target';

interface ExportOptions extends TargetOptions {
  readonly format?: string;
  readonly output?: string;
  readonly datasetVersion?: string;
}

/** A file gets its name only once it is whole. */
export async function save(body: Download['body'], file?: string): Promise<void> {
  if (!file) return pipeline(body, process.stdout, { end: false });
  const unfinished = `${file}.${process.pid}.part`;
  try {
    await pipeline(body, fs.createWriteStream(unfinished, { flush: true }));
    fs.renameSync(unfinished, file);
  } finally {
    fs.rmSync(unfinished, { force: true });
  }
}

async function exportData(kind: string, name: string, options: ExportOptions): Promise<void> {
  const { output, datasetVersion: version } = options;
  const format = options.format ?? (path.extname(output ?? '').slice(1) || 'csv');
  const server = serverOf(options);
  if (server)
    return save(
      await callServer(server, `/datasets/${kind}/${encodeURIComponent(name)}.${format}?${queryString({ version })}`),
      output,
    );
  await withApp(options, async ({ db }) =>
    save((await lazy.exports().datasetDownload(db, { kind, name, version, format })).body, output),
  );
}

export const exportCommand = withTargetOptions(new Command('export'))
  .description('write a dataset as a file that imports back to the same hash')
  .addArgument(new Argument('<what>').choices(['cost-table', 'transition-model']))
  .argument('<name>', "the dataset's name")
  .option('--dataset-version <n>', 'the latest by default')
  .addOption(
    new Option('--format <format>', "by default the output's extension, else csv").choices(['csv', 'json', 'xlsx']),
  )
  .option('-o, --output <file>', 'standard output by default')
  .action(exportData);
