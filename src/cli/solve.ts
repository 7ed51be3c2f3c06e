import { Command, Option } from 'commander';
import { formatMoney } from '../core/model/constraints';
import type { DescribedPoint } from '../core/model/front-description';
import { parseProblem, type Problem } from '../core/model/problem';
import { MAX_CLIMATES } from '../core/model/problem-set';
import { probabilitySchema } from '../core/model/states';
import { DeckwiseError } from '../core/plumbing/errors';
import { optional, parseInput } from '../core/plumbing/validation';
import { solveAcross, type PointAcross } from '../core/solvers/across';
import { withClimateNames } from '../core/solvers/across/names';
import { ALGORITHMS, type Algorithm } from '../core/solvers/solve';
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
  readonly weights?: number[];
}

const COLUMNS: Column<DescribedPoint>[] = [
  { name: 'npvc', value: (point) => point.npvc, decimals: 2 },
  { name: 'spalling', value: (point) => point.spalling, decimals: 6 },
  { name: 'schedule', value: (point) => point.schedule },
  { name: 'peakAnnualCost', value: (point) => point.peakAnnualCost, decimals: 2 },
  { name: 'region', value: (point) => point.region },
];

const SOCIETY_FIGURES = ['agencyNpvc', 'userCost', 'co2eKg'] as const;
const WORK_FIGURES = ['workCost', 'discountedWorkCost', 'residualValue'] as const;
const OUTCOME_FIGURES = ['npvc', 'spalling', 'regret'] as const;

/** Society's figures appear when a problem has them, and each climate's when there are several. */
function columnsFor(problems: readonly Problem[]): Column<PointAcross>[] {
  const society = problems.some((problem) => problem.society) ? SOCIETY_FIGURES : [];
  const outcomeColumns = (climate: number): Column<PointAcross>[] =>
    OUTCOME_FIGURES.map((figure) => ({
      name: `${figure}${climate + 1}`,
      value: (point) => point.outcomes[climate][figure],
      decimals: figure === 'spalling' ? 6 : 2,
    }));
  const [{ treatments }] = problems;
  const work: Column<PointAcross>[] = [
    ...WORK_FIGURES.map((name): Column<PointAcross> => ({ name, value: (point) => point[name], decimals: 2 })),
    ...(treatments ? [{ name: 'work', value: (point: PointAcross) => point.work }] : []),
  ];
  return [
    ...COLUMNS,
    ...society.map((name): Column<PointAcross> => ({ name, value: (point) => point[name], decimals: 2 })),
    ...(problems.length > 1 ? [...problems.keys()].flatMap(outcomeColumns) : []),
    ...work,
  ];
}

function treatmentLines({ treatments, initialState, failedStates = 1 }: Problem): string[] {
  if (!treatments) return [];
  const failed = failedStates === 1 ? 'the last' : `the last ${failedStates}`;
  return [
    `Letters: A nothing, ${treatments.map(({ code, name }) => `${code} ${name}`).join(', ')}.`,
    `"spalling" is the largest share in ${failed} of the ${initialState.length} states; "work" gives plan years, from 0.`,
  ];
}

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

function solveFiles(files: string[], options: SolveOptions): void {
  const {
    algorithm,
    seed,
    format,
    maxSpalling = 1,
    maxNpvc = Infinity,
    preset,
    timeLimit,
    population,
    weights,
    ...rest
  } = options;
  parseInput(optional(probabilitySchema), maxSpalling, '--max-spalling');
  if (files.length > MAX_CLIMATES) {
    throw new DeckwiseError('BAD_INPUT', `Give at most ${MAX_CLIMATES} problem files, not ${files.length}.`);
  }
  const problems = files.map(readProblem);
  const settings = { ...rest, preset: preset?.toUpperCase(), timeLimitSeconds: timeLimit, populationSize: population };
  const bar = progressBar('Solving');
  const result = withClimateNames(files, () =>
    solveAcross(problems, {
      algorithm: algorithm.toUpperCase() as Algorithm,
      seed,
      settings,
      weights,
      onProgress: bar.update,
    }),
  );
  bar.done();
  const whole = result.front;
  const front = whole.filter((point) => (maxSpalling === 1 || point.spalling <= maxSpalling) && point.npvc <= maxNpvc);
  warn([...result.warnings, ...(front.length ? [] : [nearestPlans(whole)])]);
  const standing = result.provenOptimal ? 'proven optimal' : `not proven optimal (seed ${result.seed})`;
  print(format, {
    json: { ...result, front },
    summary: [
      `${front.length} of ${whole.length} plans by ${result.algorithm} in ${result.solveSeconds.toFixed(2)} s, ${standing}.`,
      ...treatmentLines(problems[0]),
      ...(files.length > 1
        ? files.map((file, at) => `Climate ${at + 1}, weight ${+result.weights[at].toPrecision(4)}: ${file}`)
        : []),
    ],
    columns: columnsFor(problems),
    rows: front,
  });
}

const lowerCase = (option: Option, choices: readonly string[]): Option =>
  option.choices(choices.map((choice) => choice.toLowerCase()));

export const solveCommand = new Command('solve')
  .description('find the front of a problem file, or one front for several, with no database')
  .argument('<files...>', 'a problem for each climate as JSON, bare or under a "problem" key; see docs/model.md')
  .option('--weights <list>', 'one for each file, as 1,2,1 (default: equal)', (text) =>
    text.split(',').map((weight) => numeric(weight.trim())),
  )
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
  .action(solveFiles);
