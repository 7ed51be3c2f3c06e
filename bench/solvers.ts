import { coverage, hypervolumeRatio } from '../src/core/model/comparison';
import type { Problem } from '../src/core/model/problem';
import { reference, referenceNames } from '../test/support/problems';
import { buildPagmoDriver, runPagmo } from './pagmo';
import { figure, median, printTable, printTargets, type Target } from './report';
import { compileSolvers, solveInChild, type TimedSolution } from './support/solver-process';

const SEEDS = [1, 2, 3];
const GROWTH_CASE = 'montreal-rcp45-50mm';
const GROWTH_YEARS = [25, 50, 75, 100, 150];
const PAPER_MUTATION = 0.1;

class SolverBench {
  private readonly solvers = compileSolvers();
  private readonly driver = buildPagmoDriver();
  private readonly cases = referenceNames
    .map((name) => ({ name, ...reference(name) }))
    .filter(({ problem }) => problem.horizonYears === 50)
    .map((entry) => ({ ...entry, pagmo: this.pagmo(entry.problem) }));
  private readonly summary: string[][] = [];
  readonly targets: Target[] = [];

  /** With the paper's mutation and with the usual 1/T. The faster of the two is the time to beat. */
  private pagmo(problem: Problem) {
    const { driver } = this;
    const runs = driver
      ? [PAPER_MUTATION, 1 / problem.horizonYears].map((rate) => runPagmo(driver, problem, rate, 1))
      : [];
    return { runs, seconds: driver ? Math.min(...runs.map((run) => run.cpuSeconds)) : NaN };
  }

  /** Adds a row to the summary. `runs` goes through the cases in order, once for each seed. */
  private summarise(name: string, runs: readonly Pick<TimedSolution, 'front' | 'cpuSeconds'>[], peakMegabytes = NaN) {
    const caseOf = (index: number) => this.cases[index % this.cases.length];
    const times = runs.map((run, index) => run.cpuSeconds / caseOf(index).pagmo.seconds);
    const qualities = runs.map((run, index) => hypervolumeRatio(run.front, caseOf(index).front));
    this.summary.push([
      name,
      figure(median(runs.map((run) => run.cpuSeconds)), 2),
      ...[median(times), Math.max(...times)].map((ratio) => figure(ratio, 2, '×')),
      ...[median(qualities), Math.min(...qualities)].map((ratio) => figure(ratio, 4)),
      figure(peakMegabytes, 0),
    ]);
    return { times, qualities };
  }

  exact(): void {
    const { cases } = this;
    const { solutions, peakMegabytes } = solveInChild(
      this.solvers,
      cases.map(({ problem }) => ({ problem })),
    );
    const { times } = this.summarise('EXACT', solutions, peakMegabytes);
    const complete = solutions.map((run, index) => run.provenOptimal && coverage(run.front, cases[index].front) === 1);
    printTable(
      'EXACT on the 50-year reference cases',
      ['Case', 'Plans', 'Proven, every point', 'CPU s', 'pagmo CPU s', 'Ratio'],
      solutions.map(({ front, cpuSeconds }, index) => [
        cases[index].name,
        front.length,
        complete[index] ? 'yes' : 'NO',
        ...[cpuSeconds, cases[index].pagmo.seconds, times[index]].map((value) => figure(value, 2)),
      ]),
    );
    this.targets.push(
      { name: 'EXACT, median time', measured: median(times), atMost: 1, unit: '×' },
      { name: 'EXACT, worst time', measured: Math.max(...times), atMost: 3, unit: '×' },
      { name: 'EXACT, cases complete', measured: complete.filter(Boolean).length, atLeast: cases.length, decimals: 0 },
      { name: 'EXACT, peak memory', measured: peakMegabytes, atMost: 500, decimals: 0, unit: ' MB' },
    );
  }

  heuristics(): void {
    for (const preset of ['TUNED', 'PAPER']) {
      for (const algorithm of ['NSGA2', 'MOPSO'] as const) {
        const { solutions, peakMegabytes } = solveInChild(
          this.solvers,
          SEEDS.flatMap((seed) =>
            this.cases.map(({ problem }) => ({ problem, algorithm, seed, settings: { preset } })),
          ),
        );
        const { times, qualities } = this.summarise(`${algorithm} ${preset}`, solutions, peakMegabytes);
        if (preset === 'PAPER') continue;
        this.targets.push(
          { name: `${algorithm}, median time`, measured: median(times), atMost: 0.25, unit: '×' },
          { name: `${algorithm}, median hypervolume ratio`, measured: median(qualities), atLeast: 0.99, decimals: 4 },
        );
      }
    }
  }

  printSummary(): void {
    if (this.driver) {
      [PAPER_MUTATION, '1/T'].forEach((rate, index) =>
        this.summarise(
          `pagmo, mutation ${rate}`,
          this.cases.map(({ pagmo }) => pagmo.runs[index]),
        ),
      );
    }
    printTable(
      `${this.cases.length} cases of 50 years; times against pagmo's NSGA-II at 300 × 300`,
      ['Solver', 'Median CPU s', 'Median time', 'Worst time', 'Median HV ratio', 'Worst HV ratio', 'Peak MB'],
      this.summary,
    );
  }

  growth(): void {
    const rows = GROWTH_YEARS.map((horizonYears) => {
      const problem = { ...reference(GROWTH_CASE).problem, horizonYears };
      const { solutions, peakMegabytes } = solveInChild(this.solvers, [{ problem }]);
      const [{ front, provenOptimal, cpuSeconds }] = solutions;
      const ratio = cpuSeconds / this.pagmo(problem).seconds;
      if (horizonYears === 100) {
        const measured = provenOptimal ? ratio : Infinity;
        this.targets.push({ name: 'EXACT, time to prove 100 years', measured, atMost: 30, unit: '×' });
      }
      const figures = [figure(cpuSeconds, 2), figure(ratio, 2, '×'), figure(peakMegabytes, 0)];
      return [horizonYears, front.length, provenOptimal ? 'yes' : 'no', ...figures];
    });
    printTable(
      `EXACT by horizon, on ${GROWTH_CASE}, each in a fresh process`,
      ['Years', 'Plans', 'Proven', 'CPU s', 'Against pagmo', 'Peak MB'],
      rows,
    );
  }
}

export function run(): void {
  const bench = new SolverBench();
  bench.heuristics();
  bench.exact();
  bench.printSummary();
  bench.growth();
  printTargets(bench.targets);
}
