import { Command, Option } from 'commander';
import { formatMoney } from '../model/constraints';
import { describeFront, type DescribedPoint } from '../model/front-description';
import { parseProblem, probabilitySchema, type Problem } from '../model/problem';
import { optional, parseInput } from '../model/validation';
import { ALGORITHMS, solve, type Algorithm } from '../solvers/solve';
import { readJsonFile } from './json-file';
import { formatOption, numeric, type Format } from './options';
import { print, progressBar, warn, type Column } from './output';

interface SolveOptions {
  readonly algorithm: string;
  readonly seed?: number;
  readonly format: Format;
  readonly maxSpalling?: number;
  readonly maxNpvc?: number;
  readonly preset?: string;
  readonly timeLimit?: number;
  readonly population?: number;
}

const COLUMNS: Column<DescribedPoint>[] = [
  { name: 'npvc', value: (point) => point.npvc, decimals: 2 },
  { name: 'spalling', value: (point) => point.spalling, decimals: 6 },
  { name: 'schedule', value: (point) => point.schedule },
  { name: 'peakAnnualCost', value: (point) => point.peakAnnualCost, decimals: 2 },
  { name: 'region', value: (point) => point.region },
];

function readProblem(file: string): Problem {
  return readJsonFile(file, (value) =>
    typeof value === 'object' && value && 'problem' in value
      ? parseProblem(value.problem, 'problem')
      : parseProblem(value),
  );
}

function nearestPlans(front: readonly DescribedPoint[]): string {
  const figures = ({ npvc, spalling }: DescribedPoint): string =>
    `NPVC ${formatMoney(npvc)} at spalling ${+spalling.toPrecision(6)}`;
  return `No plan meets the caps. The front runs from ${figures(front[0])} to ${figures(front[front.length - 1])}.`;
}

function solveFile(file: string, options: SolveOptions): void {
  const {
    algorithm,
    seed,
    format,
    maxSpalling = 1,
    maxNpvc = Infinity,
    preset,
    timeLimit,
    population,
    ...rest
  } = options;
  parseInput(optional(probabilitySchema), maxSpalling, '--max-spalling');
  const problem = readProblem(file);
  const settings = { ...rest, preset: preset?.toUpperCase(), timeLimitSeconds: timeLimit, populationSize: population };
  const bar = progressBar('Solving');
  const result = solve(problem, {
    algorithm: algorithm.toUpperCase() as Algorithm,
    seed,
    settings,
    onProgress: bar.update,
  });
  bar.done();
  const whole = describeFront(problem, result.front);
  const front = whole.filter((point) => (maxSpalling === 1 || point.spalling <= maxSpalling) && point.npvc <= maxNpvc);
  warn([...result.warnings, ...(front.length ? [] : [nearestPlans(whole)])]);
  const standing = result.provenOptimal ? 'proven optimal' : `not proven optimal (seed ${result.seed})`;
  print(format, {
    json: { ...result, front },
    summary: [
      `${front.length} of ${whole.length} plans by ${result.algorithm} in ${result.solveSeconds.toFixed(2)} s, ${standing}.`,
    ],
    columns: COLUMNS,
    rows: front,
  });
}

const lowerCase = (option: Option, choices: readonly string[]): Option =>
  option.choices(choices.map((choice) => choice.toLowerCase()));

export const solveCommand = new Command('solve')
  .description('find the front of a problem file, with no database')
  .argument('<file>', 'a problem as JSON, bare or under a "problem" key; see docs/model.md')
  .addOption(lowerCase(new Option('--algorithm <name>', 'the solver'), ALGORITHMS).default('exact'))
  .option('--seed <n>', 'for nsga2 and mopso; drawn if omitted', numeric)
  .option('--max-spalling <share>', 'print only plans at or under this spalling, from 0 to 1', numeric)
  .option('--max-npvc <money>', 'print only plans at or under this NPVC', numeric)
  .addOption(formatOption())
  .option('--time-limit <seconds>', 'exact: then it returns its best front, unproven (default: 60)', numeric)
  .addOption(
    lowerCase(new Option('--preset <name>', 'nsga2, mopso: the operators (default: tuned)'), ['TUNED', 'PAPER']),
  )
  .option('--population <n>', 'nsga2, mopso (default: 300)', numeric)
  .option('--generations <n>', 'nsga2, mopso (default: 300)', numeric)
  .option('--mutation-probability <p>', 'nsga2, mopso', numeric)
  .option('--crossover-probability <p>', 'nsga2 (default: 0.8)', numeric)
  .option('--inertia <weight>', 'mopso (default: 0.5)', numeric)
  .option('--cognitive-weight <c1>', 'mopso (default: 2)', numeric)
  .option('--social-weight <c2>', 'mopso (default: 2)', numeric)
  .option('--speed-limit <v>', 'mopso (default: 4)', numeric)
  .action(solveFile);
