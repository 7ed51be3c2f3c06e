import { Command } from 'commander';
import { setFlagsFromString } from 'node:v8';
import { formatMoney } from '../core/model/constraints';
import { isRated, scaleOf } from '../core/model/scale';
import type { FundingLevel, Network, NetworkResult, NetworkYear } from '../core/solvers/network';
import { BASELINE_LABELS, failedWord, parseNetwork, solveNetwork } from '../core/solvers/network';
import { readJsonFile } from './json-file';
import { formatOption, numeric, type Format } from './options';
import { alignedTable, print, progressBar, warn, type Column } from './output';

interface NetworkOptions {
  readonly format: Format;
  readonly fundingCurve?: boolean;
  readonly timeLimit?: number;
}

function yearColumns(network: Network, { policies: [programme] }: NetworkResult): Column<NetworkYear>[] {
  const money = (name: 'budget' | 'spending' | 'unspent' | 'unfundedCost') => ({
    name,
    value: (row: NetworkYear) => row[name],
    decimals: 0,
  });
  const area = (name: string, key: 'goodArea' | 'fairArea' | 'failedArea') => ({
    name,
    value: (row: NetworkYear) => programme.years[row.year][key],
    decimals: 1,
  });
  return [
    { name: 'year', value: (row) => (network.startYear ?? 0) + row.year },
    ...(['budget', 'spending', 'unspent', 'unfundedCost'] as const).map(money),
    { name: 'marginalBenefit', value: (row) => row.marginalBenefit, decimals: 6 },
    ...(isRated(scaleOf(network)) ? [area('goodArea', 'goodArea'), area('fairArea', 'fairArea')] : []),
    area(`${failedWord(network)}Area`, 'failedArea'),
  ];
}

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
    { name: 'status', value: (deck) => result.decks[deck].status },
    { name: 'reason', value: (deck) => result.decks[deck].reason },
  ];
}

const percent = (share: number): string => `${(100 * share).toFixed(3)} %`;

function summarise(network: Network, result: NetworkResult) {
  const { objective, lowerBound, gap, baselines, years, fundingCurve, steadyBudget, target } = result;
  const comparisons = baselines.map((baseline) => {
    const saving = baseline.objective > 0 ? 1 - objective / baseline.objective : 0;
    return `Against ${BASELINE_LABELS[baseline.rule]} (${formatMoney(baseline.objective)}): ${percent(Math.abs(saving))} ${saving < 0 ? 'more' : 'less'}.`;
  });
  const funding = fundingCurve &&
    steadyBudget && [alignedTable(LEVEL_COLUMNS, fundingCurve), steadyBudget.explanation, ''];
  return [
    `Objective ${formatMoney(objective)} ${network.stateWeights ? 'weighted' : failedWord(network)} m²·years, lower bound ${formatMoney(lowerBound)}` +
      (gap === null ? '.' : `, gap ${percent(gap)}.`),
    ...comparisons,
    ...(target?.isMet ? [target.explanation] : []),
    '',
    alignedTable(yearColumns(network, result), years),
    '',
    ...(funding ?? []),
  ];
}

function planFile(file: string, { format, fundingCurve, timeLimit }: NetworkOptions): void {
  const startedAt = Date.now();
  // Left alone, V8 lets the heap grow to four times what a large file needed while it was read.
  setFlagsFromString('--heap-growing-percent=30');
  const network = readJsonFile(file, parseNetwork);
  const bar = progressBar('Planning');
  const result = solveNetwork(
    network,
    { fundingCurve, timeLimitSeconds: timeLimit, onProgress: bar.update },
    startedAt,
  );
  bar.done();
  warn(result.warnings);
  print(format, {
    json: result,
    summary: summarise(network, result),
    columns: deckColumns(network, result),
    rows: [...network.decks.keys()],
  });
}

export const networkCommand = new Command('network')
  .description('plan many decks under shared yearly budgets, with no database')
  .argument('<file>', 'JSON: {decks, budgets, …}; see docs/network-solver.md')
  .option('--funding-curve', "also find condition against funding, and the least budget that holds today's condition")
  .option('--time-limit <seconds>', 'by then it returns its best programme so far (default: 1800)', numeric)
  .addOption(formatOption())
  .action(planFile);
