// Whole `deckwise network` commands on Maryland's decks with the paper's actions, and on larger networks drawn from them.
import { measureCommand } from './network/command';
import { maryland, type Case } from './network/maryland';
import { figure, printTable, printTargets } from './report';
import { conditions, sized } from './support/conditions';
import { builtCli, sampleFolder } from './support/product';
import { withTempDir } from './support/service';

const BUDGETS = [20, 40, 80];
const SIZES = [2500, 10_000, 40_000];

async function measure(cli: string, samples: string, folder: string, planned: Case, flags: string[]) {
  return { ...planned, ...measureCommand(cli, folder, await maryland(samples, planned), flags) };
}

type Measured = Awaited<ReturnType<typeof measure>>;

function report(title: string, rows: readonly Measured[]): void {
  printTable(
    `${title} ${conditions()}`,
    ['Decks', 'Model', 'Tail', '$/m²', 'CPU s', 'MB', 'Gap', 'Under worst first', 'Under benefit/cost', 'Steady $/m²'],
    rows.map((row) => [
      row.decks,
      row.varied ? 'by age' : 'paper',
      row.tailYears,
      row.dollarsPerM2,
      figure(row.cpuSeconds, 1),
      figure(row.peakMegabytes, 0),
      ...[row.gap, ...row.savings].map((share) => figure(share, 4, ' %')),
      Number.isNaN(row.steady[1]) ? '-' : row.steady.map((dollars) => figure(dollars, 1)).join(' to '),
    ]),
  );
}

export async function run(): Promise<void> {
  const samples = sampleFolder();
  if (!samples) return;
  const cli = builtCli();
  await withTempDir(async (folder) => {
    const real: Measured[] = [];
    for (const variant of [{ tailYears: 10 }, { tailYears: 0 }, { tailYears: 10, varied: true }]) {
      for (const dollarsPerM2 of BUDGETS) {
        real.push(await measure(cli, samples, folder, { ...variant, dollarsPerM2 }, ['--funding-curve']));
      }
    }
    report('Maryland over 20 years, with the funding curve', real);
    const drawn: Measured[] = [];
    for (const decks of SIZES) {
      drawn.push(await measure(cli, samples, folder, { tailYears: 10, dollarsPerM2: 40, decks: sized(decks) }, []));
    }
    report('No two decks alike, without the funding curve', drawn);

    const most = (pick: (row: Measured) => number): number => Math.max(...real.map(pick));
    const [middle, largest] = drawn.slice(1).map(({ cpuSeconds, decks }) => cpuSeconds / decks);
    const wins = real.filter(({ savings }) => savings.length === 2 && savings.every((saving) => saving > 0));
    printTargets([
      { name: 'Slowest', measured: most((row) => row.cpuSeconds), atMost: 60, unit: ' s' },
      { name: 'Most memory', measured: most((row) => row.peakMegabytes), atMost: 1000, unit: ' MB', decimals: 0 },
      { name: 'Widest gap', measured: most((row) => row.gap), atMost: 1, unit: ' %', decimals: 3 },
      { name: 'Cases that beat both baselines', measured: wins.length, atLeast: real.length, decimals: 0 },
      { name: 'Time for each deck, at four times the decks', measured: largest / middle, atMost: 1.3, unit: '×' },
    ]);
  });
}
