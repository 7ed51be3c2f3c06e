// A 50-year coupled derivation against the same three solves done directly.
import path from 'node:path';
import { clipRecord, deriveDeterioration, forgetSolves, type DeteriorationRequest } from '../src/core/deterioration';
import { DEFAULTS } from '../src/core/deterioration/inputs';
import { diffusivityFactors } from '../src/core/deterioration/scatter';
import { solveTransport } from '../src/core/deterioration/transport/solves';
import { largestDifference, solveDirectly } from '../test/core/deterioration/direct-transport';
import { coupledProblem, madeUpRecord, readRecord } from '../test/core/deterioration/records';
import { figure, measureCpu, median, printTable, printTargets } from './report';
import { sampleFolder } from './support/product';

const ROUNDS = 3;
const REFERENCE = { coverMm: 70, kt: 1.64 };

export async function run(): Promise<void> {
  const samples = sampleFolder();
  if (!samples) console.log('Made-up weather stands in for the Montreal record.');
  const record = samples
    ? clipRecord(await readRecord(path.join(samples, 'eccc-daily/montreal-trudeau')), 1959, 50)
    : madeUpRecord(1959, 50);
  const derive = (changed: Partial<DeteriorationRequest>) =>
    deriveDeterioration({ record }, { ...REFERENCE, ...changed });
  const problem = coupledProblem({ record }, REFERENCE);
  const factors = diffusivityFactors(DEFAULTS.diffusivityScatter).map(({ value }) => value);

  async function measureRound() {
    forgetSolves();
    return {
      direct: await measureCpu(() => factors.map((factor) => solveDirectly(problem, factor))),
      whole: await measureCpu(() => derive({})),
      again: await measureCpu(() => derive({ coverMm: 50, steel: 'ORDINARY' })),
      fick: await measureCpu(() => derive({ mode: 'FICK' })),
    };
  }
  const timed: Awaited<ReturnType<typeof measureRound>>[] = [];
  while (timed.length < ROUNDS) timed.push(await measureRound());
  const seconds = (name: keyof (typeof timed)[number]) => median(timed.map((round) => round[name].cpuSeconds));
  const row = (title: string, name: Parameters<typeof seconds>[0]) => [
    title,
    figure(seconds(name), 2),
    figure(seconds(name) / seconds('direct'), 2),
  ];
  printTable(
    `50 years, median of ${ROUNDS}`,
    ['Work', 'CPU s', 'Over direct'],
    [
      row('Three direct solves, and nothing else', 'direct'),
      row('Whole coupled derivation', 'whole'),
      row('Another cover and steel', 'again'),
      row('Whole Fick derivation', 'fick'),
    ],
  );
  const { histories } = solveTransport(problem, factors);
  const differences = histories.map(({ peak }, lane) => largestDifference(peak, timed[0].direct.result[lane].peak));
  printTargets([
    { name: 'Coupled derivation over direct solves', measured: seconds('whole') / seconds('direct'), atMost: 0.5 },
    { name: 'Solves for another cover and steel', measured: timed[0].again.result.solves, decimals: 0, atMost: 0 },
    { name: 'Largest difference from direct', measured: 1e6 * Math.max(...differences), unit: ' ppm', atMost: 10 },
  ]);
}
