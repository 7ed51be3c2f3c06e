// Whole `deckwise network` commands on Maryland's ratings with `us-starter`, and the simplex method against HiGHS.
import type { Network } from '../src/core/solvers/network';
import { plainAim } from '../src/core/solvers/network/aim';
import { runHighs } from '../src/core/solvers/network/choice/highs';
import { integerModelOf, wholeOnly } from '../src/core/solvers/network/choice/integer-model';
import { Clock } from '../src/core/solvers/network/clock';
import { stockOf, sum } from '../src/core/solvers/network/groups';
import { Master } from '../src/core/solvers/network/master';
import { FULL_CARE, plan } from '../src/core/solvers/network/plan';
import { relax } from '../src/core/solvers/network/relaxation';
import { contextOf, taskOf, type Task } from '../src/core/solvers/network/task';
import { measureCommand } from './network/command';
import { ratedNetwork, type RatedCase } from './network/rated';
import { figure, measureCpu, printTable, printTargets } from './report';
import { conditions, sized } from './support/conditions';
import { builtCli, sampleFolder } from './support/product';
import { withTempDir } from './support/service';

const GARRETT: RatedCase = { horizonYears: 10, dollars: 1e6, countyCode: '023' };
const STATE: RatedCase = { horizonYears: 20, dollarsPerM2: 20 };
const TIME_LIMIT_SECONDS = 30;

function taskFor(network: Network): Task {
  const stock = stockOf(network);
  return taskOf(contextOf(stock, plainAim(stock), new Clock(3600)), 'OBJECTIVE', network.budgets ?? []);
}

/** Both solve the last linear programme of a relaxation from cold, and then a plan is made with and without HiGHS. */
async function againstHighs(name: string, network: Network): Promise<(string | number)[]> {
  const task = taskFor(network);
  const { blocks: byDeck, bound } = relax(task, FULL_CARE.tolerance);
  const blocks = [...new Set(byDeck)].map((block) => ({ ...block, key: block.columns[0] }));
  const model = wholeOnly(integerModelOf(task, blocks, bound).model, []);
  const master = new Master(task, blocks);
  const ours = await measureCpu(() => master.settle(master.firstPrices()));
  const theirs = await measureCpu(() => runHighs('PLACE', model, task.clock));
  const gaps = [false, true].map((usesHighs) => {
    const planned = plan(taskFor(network), { ...FULL_CARE, usesHighs });
    return figure(100 * ((planned.programme?.score ?? NaN) / planned.bound - 1), 2, ' %');
  });
  const columns = sum(blocks.map((block) => block.columns.length));
  return [name, columns, figure(ours.cpuSeconds, 3), figure(theirs.cpuSeconds / ours.cpuSeconds, 1, '×'), ...gaps];
}

export async function run(): Promise<void> {
  const samples = sampleFolder();
  if (!samples) return;
  const cli = builtCli();
  await withTempDir(async (folder) => {
    const rows: (string | number)[][] = [];
    const measure = async (planned: RatedCase, ...flags: string[]) => {
      const row = measureCommand(cli, folder, await ratedNetwork(samples, planned), flags);
      rows.push([
        row.decks,
        planned.horizonYears,
        planned.dollars ? `$${planned.dollars}` : `$${planned.dollarsPerM2}/m²`,
        flags.join(' '),
        figure(row.wallSeconds, 1),
        figure(row.peakMegabytes, 0),
        ...[row.gap, row.savings[0] ?? NaN, row.savings[1] ?? NaN].map((share) => figure(share, 2, ' %')),
      ]);
      return row;
    };
    const state: Awaited<ReturnType<typeof measure>>[] = [];
    for (const dollarsPerM2 of [5, 10, 20, 40]) state.push(await measure({ ...STATE, dollarsPerM2 }));
    const curved = await measure(STATE, '--funding-curve');
    await measure({ ...STATE, horizonYears: 30 });
    const county = await measure(GARRETT);
    const [small, large] = [
      await measure({ ...STATE, decks: sized(10_000) }),
      await measure({ ...STATE, decks: sized(40_000) }),
    ];
    const hurried = await measure({ ...STATE, decks: sized(89_870) }, '--time-limit', String(TIME_LIMIT_SECONDS));
    const head = [
      'Decks',
      'Years',
      'A year',
      'Flags',
      'Seconds',
      'MB',
      'Gap',
      'Under worst first',
      'Under benefit/cost',
    ];
    printTable(`Maryland's ratings on us-starter ${conditions()}`, head, rows);

    const most = (key: 'wallSeconds' | 'peakMegabytes' | 'gap'): number =>
      Math.max(...[...state, curved].map((row) => row[key]));
    printTargets([
      { name: 'Maryland: slowest', measured: most('wallSeconds'), atMost: 60, unit: ' s' },
      { name: 'Maryland: most memory', measured: most('peakMegabytes'), atMost: 1000, unit: ' MB', decimals: 0 },
      { name: 'Maryland: widest gap', measured: most('gap'), atMost: 1, unit: ' %' },
      { name: 'Garrett: gap', measured: county.gap, atMost: 2, unit: ' %' },
      { name: '40,000 decks: time', measured: large.wallSeconds, atMost: 120, unit: ' s' },
      { name: '40,000 decks: memory', measured: large.peakMegabytes, atMost: 1000, unit: ' MB', decimals: 0 },
      {
        name: 'Time for each deck, at four times the decks',
        measured: large.wallSeconds / small.wallSeconds / 4,
        atMost: 1.3,
        unit: '×',
      },
      {
        name: 'Time taken, over the limit given',
        measured: hurried.wallSeconds / TIME_LIMIT_SECONDS,
        atMost: 1.1,
        unit: '×',
      },
    ]);
  });

  const compared = [];
  // The first is there to start HiGHS's thread and warm both up.
  for (const [name, planned] of [
    ['', GARRETT],
    ['Garrett', GARRETT],
    ['Maryland', STATE],
  ] as const)
    compared.push(await againstHighs(name, await ratedNetwork(samples, planned)));
  const head = ['Network', 'Columns', 'Our simplex, CPU s', "HiGHS's time", 'Gap without HiGHS', 'Gap with it'];
  printTable(`Our simplex method against HiGHS ${conditions()}`, head, compared.slice(1));
}
