import fs from 'node:fs';
import path from 'node:path';
import type { Network, NetworkResult } from '../../src/core/solvers/network';
import { measureNode } from '../report';

/** A larger network must have one model and one cost table. */
const MOST_SPELLED_OUT = 50_000;

/** One whole `deckwise network` command, on a file that spells out every deck unless that would be too large. Shares are in per cent. */
export function measureCommand(cli: string, folder: string, network: Network, flags: readonly string[] = []) {
  const file = path.join(folder, 'network.json');
  const { tpmsWithRepairs, ...rest } = network;
  const [common] = network.decks;
  const decks = network.decks.map(({ deckArea, initialState }) => ({ deckArea, initialState }));
  const short = network.decks.length > MOST_SPELLED_OUT && { common, decks };
  fs.writeFileSync(file, JSON.stringify({ ...rest, ...short, tpmsWithRepairs: tpmsWithRepairs?.slice(0, 1) }));
  const { stdout, ...usage } = measureNode([cli, 'network', file, '--format', 'json', ...flags]);
  const { objective, gap, baselines, schedules, initialAreas, steadyBudget } = JSON.parse(stdout) as NetworkResult;
  const area = initialAreas.reduce((total, part) => total + part);
  return {
    ...usage,
    decks: schedules.length,
    gap: 100 * (gap ?? Infinity),
    savings: baselines.map((baseline) => 100 * (1 - objective / baseline.objective)),
    steady: [steadyBudget?.lowerBound, steadyBudget?.yearlyBudget].map((budget) => (budget ?? NaN) / area),
  };
}
