import { coverage } from '../src/core/model/comparison';
import { paretoFront } from '../src/core/model/front';
import { ProblemSet } from '../src/core/model/problem-set';
import { solveAcross } from '../src/core/solvers/across';
import { solve } from '../src/core/solvers/solve';
import { reference } from '../test/support/problems';
import { figure, measureCpu, median, printTable, printTargets } from './report';

const CLIMATES = ['historical', 'rcp45', 'rcp85'];
const COVERS_MM = [25, 50, 70];
const ROUNDS = 3;

async function measureCover(coverMm: number) {
  const cases = CLIMATES.map((climate) => reference(`montreal-${climate}-${coverMm}mm`));
  const problems = cases.map(({ problem }) => problem);
  // This first run also warms the compiler up, for both kinds of solve.
  const { front, provenOptimal } = solveAcross(problems);
  const rounds: { one: number; all: number }[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const alone = await measureCpu(() => problems.map((problem) => solve(problem)));
    const together = await measureCpu(() => solveAcross(problems));
    rounds.push({ one: alone.cpuSeconds / problems.length, all: together.cpuSeconds });
  }
  const climates = new ProblemSet(problems);
  const pooled = paretoFront(
    cases.flatMap((own) =>
      own.front.map(({ schedule }: { schedule: string }) => climates.score(climates.parse(schedule))),
    ),
  );
  return {
    coverMm,
    plans: front.length,
    provenOptimal,
    oneSeconds: median(rounds.map(({ one }) => one)),
    allSeconds: median(rounds.map(({ all }) => all)),
    ratio: median(rounds.map(({ one, all }) => all / one)),
    pooledMatched: coverage(front, pooled),
    foundByPooling: coverage(pooled, front),
  };
}

export async function run(): Promise<void> {
  const results = [];
  for (const coverMm of COVERS_MM) results.push(await measureCover(coverMm));
  printTable(
    `One plan for three Montreal climates, 50 years (median of ${ROUNDS} rounds)`,
    ['Cover mm', 'Plans', 'Proven', 'Found by pooling', 'One climate, CPU s', 'All three, CPU s', 'Ratio'],
    results.map((result) => [
      result.coverMm,
      result.plans,
      result.provenOptimal ? 'yes' : 'no',
      figure(100 * result.foundByPooling, 0, ' %'),
      figure(result.oneSeconds, 2),
      figure(result.allSeconds, 2),
      figure(result.ratio, 1, '×'),
    ]),
  );
  const worstRatio = Math.max(...results.map(({ ratio }) => ratio));
  const leastMatched = Math.min(...results.map(({ pooledMatched }) => pooledMatched));
  const proven = results.filter(({ provenOptimal }) => provenOptimal).length;
  printTargets([
    { name: 'Worst time, against one exact solve', measured: worstRatio, atMost: 10, unit: '×' },
    { name: 'Pooled plans matched or beaten', measured: 100 * leastMatched, atLeast: 100, unit: ' %' },
    { name: 'Cases proven', measured: proven, atLeast: COVERS_MM.length, decimals: 0 },
  ]);
}
