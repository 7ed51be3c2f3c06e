import { Command, Option } from 'commander';
import fs from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { fitOptionsShape, historyOf, SPLITS } from '../core/deterioration/fitting/inputs';
import type { InspectionFit, PredictionScores } from '../core/deterioration/fitting/result';
import { inventoryOptionsShape } from '../core/formats/inventory/options';
import { readOptionsSchema } from '../core/formats/options';
import type { ReadingSummary } from '../core/formats/summary';
import { tableOptionsShape } from '../core/formats/table/options';
import { isOtherThanConcrete } from '../core/model/bridge-facts';
import { NBI_SCALE } from '../core/model/scale';
import { fieldError, messageOf } from '../core/plumbing/errors';
import { parseInput, quote } from '../core/plumbing/validation';
import { lazy } from './lazy';
import { formatOption, numeric, type Format } from './options';
import { print, progressBar, warn, type Column } from './output';
import { addFlags, parseFlags, warningLines } from './reading';
import { loadSourceFiles } from './source-files';

interface Flags {
  readonly scale: string;
  readonly families?: string[];
  readonly holdOutShare?: number;
  readonly seed?: number;
  readonly out?: string;
  readonly format: Format;
}

type Scored = PredictionScores & { readonly decks: string };

const FIGURES = [
  'rankedProbabilityScore',
  'skill',
  'skillLow',
  'skillHigh',
  'predictedFailed',
  'observedFailed',
] as const;
const COLUMNS: Column<Scored>[] = [
  { name: 'decks', value: (row) => row.decks },
  { name: 'years', value: (row) => row.years ?? 'next' },
  { name: 'model', value: (row) => row.name },
  { name: 'forecasts', value: (row) => row.pairs },
  ...FIGURES.map((name) => ({ name, value: (row: Scored) => row[name], decimals: 4 })),
];

/** Gathers `--families owner,age` and a repeated flag alike. */
function addSplits(text: string, earlier: string[] = []): string[] {
  const splits = text.split(',').map((word) => word.trim().toUpperCase());
  const unknown = splits.find((split) => !SPLITS.some((known) => known === split));
  if (unknown === undefined) return [...new Set([...earlier, ...splits])];
  throw fieldError('--families', `takes ${SPLITS.join(', ').toLowerCase()}, not ${quote(unknown.toLowerCase())}`);
}

const findingsOf = ({ ratings, probabilities }: InspectionFit): readonly string[] =>
  ratings?.summary ??
  probabilities.map(
    ({ fromState, toState, probability, low, high }) =>
      `State ${fromState} to ${toState}: ${probability.toFixed(4)} a year (95 % interval: ${low.toFixed(4)} to ${high.toFixed(4)}).`,
  );

/** As `deckwise import` reads it. An existing file is never overwritten, since it may be one of the inputs. */
function writeModel(file: string, { model, assumptions }: InspectionFit, { files }: ReadingSummary): void {
  const source = `Fitted to ${files.map(({ name, sha256 }) => `${name} (SHA-256 ${sha256})`).join(', ')}`;
  const content = { name: path.parse(file).name, source: source.slice(0, 2000), assumptions, ...model };
  try {
    fs.writeFileSync(file, `${JSON.stringify(content, null, 2)}\n`, { flag: 'wx' });
  } catch (error) {
    throw fieldError('--out', `cannot write a new file: ${messageOf(error)}`);
  }
}

async function fit(paths: string[], { scale, out, format, ...flags }: Flags): Promise<void> {
  const settings = parseInput(z.object(fitOptionsShape), flags);
  const options = parseFlags(readOptionsSchema, flags);
  const reading = await lazy.read().readFiles({ files: loadSourceFiles(paths), kind: 'bridges', options });
  if (reading.kind !== 'bridges') return;
  const report = lazy.summary().summariseReading(reading);
  // They may say why there is nothing to fit.
  warn(warningLines(report));
  const bridges = reading.value.bridges.filter((bridge) => !isOtherThanConcrete(bridge));
  const others = reading.value.bridges.length - bridges.length;
  const bar = progressBar('Fitting');
  const found = lazy.fitting().fitTransitionModel(
    bridges.map((bridge) => historyOf(bridge, bridge.inspections)),
    { ...settings, scale: scale === 'nbi' ? NBI_SCALE : undefined },
    bar.update,
  );
  bar.done();
  const warnings = [
    ...(others ? [`Decks that are not concrete are left out of the fit: ${others}.`] : []),
    ...found.warnings,
  ];
  warn(warnings);
  if (out !== undefined) writeModel(out, found, report);
  const { ratings, ...rest } = found;
  const json = { scale, tpm: found.model.tpms[0], ...ratings, ...rest, warnings, files: report.files };
  const rows = Object.entries({ all: found.validationWithRepairs, unrepaired: found.validation }).flatMap(
    ([decks, scores]) => scores.map((row) => ({ ...row, decks })),
  );
  const summary = [...findingsOf(found), ...found.assumptions.map((line) => `Assumed: ${line}`), ''];
  print(format, { json, summary, columns: COLUMNS, rows });
}

const { wholeInventory: _storedOnly, ...inventoryFlags } = inventoryOptionsShape;

export const fitCommand = new Command('fit')
  .description('fit a transition model to inspection histories and test its forecasts, with no database')
  .argument('<files...>', 'inventories of several years, or a table with a row for each inspection')
  .addOption(
    new Option('--scale <scale>', 'the deck ratings themselves, or the corrosion states that they are mapped to')
      .choices(['nbi', 'corrosion'])
      .argParser((text) => parseInput(z.enum(['nbi', 'corrosion']), text.toLowerCase(), '--scale'))
      .default('nbi'),
  )
  .option('--families <splits>', 'on ratings, splits to try: any of protection, owner and age, with commas', addSplits)
  .option('--hold-out-share <share>', 'on the corrosion scale, the share of bridges kept for the test', numeric)
  .option('--seed <seed>', 'of that share, and of the resampling for intervals (default: 1)', numeric)
  .option('--out <file>', 'also write the model for all the decks, as JSON that `deckwise import` reads')
  .addOption(formatOption())
  .action(fit);

addFlags(fitCommand, { ...tableOptionsShape, ...inventoryFlags });
