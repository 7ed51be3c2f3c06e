import fs from 'node:fs';
import path from 'node:path';
import type { Network, NetworkResult } from '../../src/core/solvers/network';
import { measureNode } from '../report';

/** One whole `deckwise network` command, on a file that spells out every deck. Shares are in per cent. */
export function measureCommand(cli: string, folder: string, network: Network, flags: readonly string[] = []) {
  const file = path.join(folder, 'network.json');
  const { tpmsWithRepairs, ...rest } = network;
  fs.writeFileSync(file, JSON.stringify({ ...rest, tpmsWithRepairs: tpmsWithRepairs?.slice(0, 1) }));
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
