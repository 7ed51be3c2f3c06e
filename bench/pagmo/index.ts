import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseSchedule } from '../../src/core/model/actions';
import { MATCH_TOLERANCE } from '../../src/core/model/comparison';
import { Evaluator } from '../../src/core/model/evaluator';
import { paretoFront, type FrontPoint } from '../../src/core/model/front';
import type { Problem } from '../../src/core/model/problem';
import { cacheFolder } from '../report';

const SOURCE = path.join(__dirname, 'driver.cpp');
const POPULATION_SIZE = 300;
const GENERATIONS = 300;
const CROSSOVER_PROBABILITY = 0.8;
/** C++ streams do not read "Infinity". */
const NO_LIMIT = 1e300;

export interface PagmoRun {
  readonly cpuSeconds: number;
  readonly front: FrontPoint[];
}

/** The path of the compiled driver; or null, after saying why, where it cannot be built. */
export function buildPagmoDriver(): string | null {
  const driver = path.join(cacheFolder('pagmo'), 'driver');
  if (fs.existsSync(driver) && fs.statSync(driver).mtimeMs > fs.statSync(SOURCE).mtimeMs) return driver;
  const flags = ['-std=c++17', '-O2', SOURCE, '-o', driver, '-lpagmo', '-lboost_serialization'];
  const { status, error, stderr } = spawnSync('g++', flags, { encoding: 'utf8' });
  if (status === 0) return driver;
  const cause = error?.message ?? stderr.split('\n').find((line) => line.includes('error'));
  console.log(`No times against pagmo: its driver needs g++ and libpagmo-dev (${cause}).`);
  return null;
}

/** Throws if the driver's model and the Evaluator disagree on any plan that it returns. */
export function runPagmo(driver: string, problem: Problem, mutationPerYear: number, seed: number): PagmoRun {
  const evaluator = new Evaluator(problem);
  const input = [
    ...[POPULATION_SIZE, GENERATIONS, CROSSOVER_PROBABILITY, mutationPerYear, seed],
    ...[problem.horizonYears, problem.replacementTpms ? 1 : 0],
    ...evaluator.start().state,
    ...evaluator.discountFactors,
    ...evaluator.deckCosts,
    ...evaluator.residualValues,
    ...evaluator.costLimits.map((limit) => Math.min(limit, NO_LIMIT)),
    ...evaluator.matrices,
  ].join(' ');
  const [seconds, ...lines] = execFileSync(driver, { input, encoding: 'utf8' }).trim().split('\n');
  const plans = lines.map((line) => {
    const [schedule, theirNpvc, theirSpalling] = line.split(' ');
    const { npvc, spalling, withinBudget } = evaluator.score(parseSchedule(schedule, evaluator.letters));
    const agrees =
      Math.abs(npvc - Number(theirNpvc)) <= MATCH_TOLERANCE.npvc &&
      Math.abs(spalling - Number(theirSpalling)) <= MATCH_TOLERANCE.spalling;
    if (!agrees || !withinBudget) throw new Error(`The pagmo driver and the Evaluator disagree on ${line}`);
    return { npvc, spalling, schedule };
  });
  return { cpuSeconds: Number(seconds), front: paretoFront(plans) };
}
