// Tests two claims of the paper through the API, as a user would: optimize, then compareRuns.
import { figure, median, printTable } from './report';
import { withService, type Client } from './support/service';

const SEEDS = Array.from({ length: 30 }, (_, index) => index + 1);
const PROBLEM = {
  bridge: 'montreal-50mm',
  costTable: { name: 'montreal' },
  transitionModel: { name: 'paper-rcp45-50mm' },
  startYear: 2009,
  initialState: [1, 0, 0, 0],
};

interface Side {
  hypervolumeRatio: number;
  coverage: number;
}
interface Comparison {
  a: Side;
  b: Side;
  costDifference: number | null;
}

async function optimize(gql: Client, input: object): Promise<string> {
  const query = 'mutation ($input: OptimizeInput!) { optimize(input: $input, waitSeconds: 600) { id } }';
  return (await gql<{ optimize: { id: string } }>(query, { input: { problem: PROBLEM, ...input } })).optimize.id;
}

async function compare(gql: Client, a: string, b: string): Promise<Comparison> {
  const query = `{ compareRuns(a: ${a}, b: ${b}) { a { hypervolumeRatio coverage } b { hypervolumeRatio coverage } costDifference } }`;
  return (await gql<{ compareRuns: Comparison }>(query)).compareRuns;
}

/** Two-sided, for `wins` of `trials` tosses of a fair coin. */
function signTest(wins: number, trials: number): number {
  let ways = 1;
  let tail = 0;
  for (let k = 0; k <= Math.min(wins, trials - wins); ways = (ways * (trials - k)) / ++k) tail += ways;
  return Math.min(1, (2 * tail) / 2 ** trials);
}

async function solverRows(gql: Client, exact: string, preset: string): Promise<string[][]> {
  const results = [];
  for (const seed of SEEDS) {
    const mopso = await optimize(gql, { algorithm: 'MOPSO', seed, settings: { preset } });
    const nsga2 = await optimize(gql, { algorithm: 'NSGA2', seed, settings: { preset } });
    const duel = await compare(gql, mopso, nsga2);
    results.push([
      { ...(await compare(gql, exact, mopso)), covers: duel.a.coverage },
      { ...(await compare(gql, exact, nsga2)), covers: duel.b.coverage },
    ]);
  }
  const pairs = results;
  return ['MOPSO', 'NSGA-II'].map((name, side) => {
    const own = pairs.map((pair) => pair[side]);
    const wins = pairs.filter((pair) => pair[side].b.hypervolumeRatio > pair[1 - side].b.hypervolumeRatio).length;
    return [
      `${preset} ${name}`,
      figure(median(own.map(({ b }) => b.hypervolumeRatio)), 4),
      figure(median(own.map(({ covers }) => covers)), 2),
      figure(median(own.map(({ costDifference }) => costDifference ?? Infinity)), 0),
      `${wins} (p = ${signTest(wins, SEEDS.length).toPrecision(1)})`,
    ];
  });
}

async function budgetRow(gql: Client, exact: string, annualBudget: number): Promise<(string | number)[]> {
  const id = await optimize(gql, { problem: { ...PROBLEM, annualBudget } });
  const { b, costDifference } = await compare(gql, exact, id);
  type Found = { provenOptimal: boolean; front: { totalCount: number }; cheapest: { npvc: number } | null };
  const fields = (filter: string): string =>
    `provenOptimal front(filter: { ${filter} }) { totalCount } cheapest(maxSpalling: 0.3) { npvc }`;
  const { capped, free } = await gql<Record<string, Found>>(
    `{ capped: run(id: ${id}) { ${fields('')} } free: run(id: ${exact}) { ${fields(`maxAnnualCost: ${annualBudget}`)} } }`,
  );
  const counts = [capped.front.totalCount, free.front.totalCount];
  return [
    annualBudget,
    String(capped.provenOptimal),
    ...counts,
    figure(b.hypervolumeRatio, 4),
    figure(costDifference ?? NaN, 0),
  ];
}

export function run(): Promise<void> {
  return withService({ seed: true }, async ({ gql }) => {
    const exact = await optimize(gql, {});
    printTable(
      `MOPSO against NSGA-II: medians over ${SEEDS.length} seeds`,
      ['Solver', 'Hypervolume ratio', "Covers the other's", 'Extra NPVC at 30 %', 'Seeds won'],
      [...(await solverRows(gql, exact, 'PAPER')), ...(await solverRows(gql, exact, 'TUNED'))],
    );
    const rows = [];
    for (const budget of [3e6, 2e6, 1.5e6, 1e6, 5e5]) rows.push(await budgetRow(gql, exact, budget));
    printTable(
      'Yearly budgets',
      ['Budget', 'Proven', 'Plans', 'Free plans within it', 'Hypervolume ratio', 'Extra NPVC at 30 %'],
      rows,
    );
  });
}
