// Fits half of Maryland's concrete decks and predicts the other half. docs/fitting.md reports the result.
import fs from 'node:fs';
import path from 'node:path';
import {
  fitTransitionModel,
  historyOf,
  type InspectionHistory,
  type PredictionScores,
} from '../src/core/deterioration/fitting';
import { readFiles } from '../src/core/formats/read';
import { transitionModelSchema } from '../src/core/model/transition-model';
import { figure, median, printTable, ROOT } from './report';
import { sampleFolder } from './support/product';

const FILES = ['MD07.txt', 'MD17.txt'];
const SEEDS = Array.from({ length: 20 }, (_, index) => index + 1);
const MODELS = path.join(ROOT, 'seeds/transition-models');

/** Concrete decks with a rating from each file. */
async function readDecks(folder: string): Promise<InspectionHistory[]> {
  const files = FILES.map((name) => ({ name, bytes: fs.readFileSync(path.join(folder, 'nbi', name)) }));
  const reading = await readFiles({ files, kind: 'bridges', options: {} });
  if (reading.kind !== 'bridges') throw new Error(`The files hold ${reading.kind}`);
  return reading.value.bridges
    .filter(({ deckMaterial }) => deckMaterial === 'CONCRETE')
    .filter(({ inspections }) => FILES.every((name) => inspections.some(({ file }) => file === name)))
    .map((bridge) => historyOf(bridge, bridge.inspections));
}

function printScores(title: string, scores: readonly PredictionScores[]): void {
  const [{ bridges, observedShares }] = scores;
  printTable(
    `${title}: ${bridges} decks, ${figure(100 * observedShares[3], 1, ' %')} spalled at the later inspection`,
    ['Model', 'Ranked probability', 'Above the fit (95 %)', 'Brier', 'State error', 'Spalled'],
    scores.map((row) => [
      row.name,
      figure(row.rankedProbabilityScore, 4),
      `${figure(row.scoreAboveFit, 4)} (${figure(row.scoreAboveFitLow ?? NaN, 4)} to ${figure(row.scoreAboveFitHigh ?? NaN, 4)})`,
      figure(row.brierScore, 4),
      figure(row.meanAbsoluteError, 3),
      figure(100 * row.predictedShares[3], 1, ' %'),
    ]),
  );
}

export async function run(): Promise<void> {
  const folder = sampleFolder();
  if (!folder) return;
  const decks = await readDecks(folder);
  const rivals = fs
    .readdirSync(MODELS)
    .filter((file) => file.startsWith('paper-'))
    .map((file) => ({
      name: path.basename(file, '.json'),
      model: transitionModelSchema.strip().parse(JSON.parse(fs.readFileSync(path.join(MODELS, file), 'utf8'))),
    }));
  const fits = SEEDS.map((seed) => fitTransitionModel(decks, { holdOutShare: 0.5, seed, rivals }));
  const [fit] = fits;
  printTable('Counts, seed 1', ['What', 'Count'], Object.entries(fit.counts));
  printTable(
    'Yearly probabilities, seed 1',
    ['Move', 'Probability', '95 % interval'],
    fit.probabilities.map(({ fromState, toState, probability, low, high }) => [
      `${fromState} to ${toState}`,
      figure(probability, 4),
      `${figure(low, 4)} to ${figure(high, 4)}`,
    ]),
  );
  printScores('Unrepaired held-out decks', fit.validation);
  printScores('All held-out decks', fit.validationWithRepairs);
  printTable(
    `The same over ${SEEDS.length} splits, by ranked probability score`,
    [
      'Held-out decks',
      'Median of "no change" above the fit',
      'Splits: fit beats "no change"',
      'Splits: fit beats all seeded',
    ],
    (['validation', 'validationWithRepairs'] as const).map((list) => [
      list === 'validation' ? 'Unrepaired' : 'All',
      figure(median(fits.map((one) => one[list][1].scoreAboveFit)), 4),
      fits.filter((one) => one[list][1].scoreAboveFit > 0).length,
      fits.filter((one) => one[list].slice(2).every(({ scoreAboveFit }) => scoreAboveFit > 0)).length,
    ]),
  );
  console.log(fit.warnings.join('\n'));
}
