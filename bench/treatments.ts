import { coverage, hypervolumeRatio } from '../src/core/model/comparison';
import { reference, treatmentReferenceNames } from '../test/support/problems';
import { figure, median, printTable, printTargets, type Target } from './report';
import { hardCases } from './support/hard-treatments';
import { compileSolvers, solveInChild, type Job } from './support/solver-process';

const SEEDS = [1, 2, 3];
const YARDSTICK = 'montreal-rcp45-50mm';

/** Each round is a fresh process, so that no case gains from the warming of another. */
function timed(solvers: string, job: Job, rounds: number) {
  const runs = Array.from({ length: rounds }, () => solveInChild(solvers, [job]));
  return {
    ...runs[0].solutions[0],
    cpuSeconds: median(runs.map(({ solutions }) => solutions[0].cpuSeconds)),
    peakMegabytes: Math.max(...runs.map((run) => run.peakMegabytes)),
  };
}

export function run(): void {
  const solvers = compileSolvers();
  const yardstick = timed(solvers, { problem: reference(YARDSTICK).problem }, 5).cpuSeconds;
  const targets: Target[] = [];
  const costs = ({ cpuSeconds, peakMegabytes }: ReturnType<typeof timed>): string[] => [
    figure(cpuSeconds, 2),
    figure(cpuSeconds / yardstick, 2, '×'),
    figure(peakMegabytes, 0),
  ];

  const rows = treatmentReferenceNames.map((path) => {
    const name = path.split('/')[1];
    const { problem, front } = reference(path);
    const exact = timed(solvers, { problem }, 3);
    const isComplete = exact.provenOptimal && coverage(exact.front, front) === 1;
    const measured = isComplete ? exact.cpuSeconds / yardstick : Infinity;
    targets.push(
      { name: `${name}, time to prove`, measured, atMost: problem.replacementTpms ? 5 : 2, unit: '×' },
      { name: `${name}, memory`, measured: exact.peakMegabytes, atMost: 500, decimals: 0, unit: ' MB' },
    );
    const qualities = (['NSGA2', 'MOPSO'] as const).map((algorithm) => {
      const { solutions } = solveInChild(
        solvers,
        SEEDS.map((seed) => ({ problem, algorithm, seed })),
      );
      const worst = Math.min(...solutions.map((found) => hypervolumeRatio(found.front, front)));
      targets.push({ name: `${name}, ${algorithm} hypervolume`, measured: worst, atLeast: 0.99, decimals: 4 });
      return figure(worst, 4);
    });
    return [name, exact.front.length, isComplete ? 'yes' : 'NO', ...costs(exact), ...qualities];
  });
  printTable(
    `The reference cases with treatments, against ${figure(yardstick, 2)} CPU s for the paper's ${YARDSTICK}`,
    ['Case', 'Plans', 'Proven, every point', 'CPU s', 'Ratio', 'Peak MB', 'NSGA2, worst HV', 'MOPSO, worst HV'],
    rows,
  );

  printTable(
    'Harder cases, with the default time limit',
    ['Case', 'Plans', 'Proven', 'CPU s', 'Ratio', 'Peak MB', "Gap, of the front's NPVC range", 'NSGA2, HV against it'],
    Object.entries(hardCases()).map(([name, problem]) => {
      const exact = timed(solvers, { problem }, 1);
      const { front, gap } = exact;
      const rival = timed(solvers, { problem, algorithm: 'NSGA2', seed: 1 }, 1);
      const share = gap ? (100 * gap.maxNpvcSaving) / (front[front.length - 1].npvc - front[0].npvc) : NaN;
      const quality = figure(hypervolumeRatio(rival.front, front), 4);
      return [name, front.length, exact.provenOptimal ? 'yes' : 'no', ...costs(exact), figure(share, 0, ' %'), quality];
    }),
  );
  printTargets(targets);
}
