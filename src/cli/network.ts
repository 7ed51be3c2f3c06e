import { Command } from 'commander';
import { formatMoney } from '../core/model/constraints';
import type { FundingLevel, Network, NetworkResult, NetworkYear } from '../core/solvers/network';
import { BASELINE_LABELS, parseNetwork, solveNetwork } from '../core/solvers/network';
import { readJsonFile } from './json-file';
import { formatOption, numeric, type Format } from './options';
import { alignedTable, print, progressBar, warn, type Column } from './output';

interface NetworkOptions {
  readonly format: Format;
  readonly fundingCurve?: boolean;
  readonly timeLimit?: number;
}

const YEAR_COLUMNS: Column<NetworkYear>[] = [
  { name: 'year', value: (row) => row.year },
  { name: 'budget', value: (row) => row.budget, decimals: 0 },
  { name: 'spending', value: (row) => row.spending, decimals: 0 },
  { name: 'marginalBenefit', value: (row) => row.marginalBenefit, decimals: 6 },
  { name: 'spalledArea', value: (row) => row.areas[3], decimals: 1 },
];

const LEVEL_COLUMNS: Column<FundingLevel>[] = (
  ['yearlyBudget', 'objective', 'lowerBound', 'meanSpalledArea', 'finalSpalledArea'] as const
).map((name) => ({ name, value: (level) => level[name], decimals: name === 'yearlyBudget' ? 0 : 1 }));

function deckColumns({ decks, names }: Network, result: NetworkResult): Column<number>[] {
  const spending = (deck: number): number => result.decks[deck].work.reduce((total, { cost }) => total + cost, 0);
  return [
    { name: 'deck', value: (deck) => names?.[deck] ?? deck },
    { name: 'deckArea', value: (deck) => decks[deck].deckArea, decimals: 1 },
    { name: 'schedule', value: (deck) => result.schedules[deck] },
    { name: 'workCost', value: spending, decimals: 0 },
    { name: 'objective', value: (deck) => result.decks[deck].objective, decimals: 1 },
  ];
}

const percent = (share: number): string => `${(100 * share).toFixed(3)} %`;

function summarise({ objective, lowerBound, gap, baselines, years, fundingCurve, steadyBudget }: NetworkResult) {
  const comparisons = baselines.map((baseline) => {
    const saving = baseline.objective > 0 ? 1 - objective / baseline.objective : 0;
    return `Against ${BASELINE_LABELS[baseline.rule]} (${formatMoney(baseline.objective)}): ${percent(saving)} less.`;
  });
  const funding = fundingCurve &&
    steadyBudget && [alignedTable(LEVEL_COLUMNS, fundingCurve), steadyBudget.explanation, ''];
  return [
    `Objective ${formatMoney(objective)} spalled m²·years, lower bound ${formatMoney(lowerBound)}` +
      (gap === null ? '.' : `, gap ${percent(gap)}.`),
    ...comparisons,
    '',
    alignedTable(YEAR_COLUMNS, years),
    '',
    ...(funding ?? []),
  ];
}

function planFile(file: string, { format, fundingCurve, timeLimit }: NetworkOptions): void {
  const network = readJsonFile(file, parseNetwork);
  const bar = progressBar('Planning');
  const result = solveNetwork(network, { fundingCurve, timeLimitSeconds: timeLimit, onProgress: bar.update });
  bar.done();
  warn(result.warnings);
  print(format, {
    json: result,
    summary: summarise(result),
    columns: deckColumns(network, result),
    rows: [...network.decks.keys()],
  });
}

export const networkCommand = new Command('network')
  .description('plan many decks under shared yearly budgets, with no database')
  .argument('<file>', 'JSON: {decks, budgets, tailYears?, weights?, names?}; see docs/network-solver.md')
  .option('--funding-curve', "also find condition against funding, and the least budget that holds today's condition")
  .option('--time-limit <seconds>', 'then it returns its best programme so far (default: 1800)', numeric)
  .addOption(formatOption())
  .action(planFile);
