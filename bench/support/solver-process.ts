import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import type { Problem } from '../../src/core/model/problem';
import type { Solution, SolveOptions } from '../../src/core/solvers/solve';
import { cacheFolder, measureNode, ROOT } from '../report';

/** Several problems are several climates. */
export type Job = SolveOptions & { readonly problem: Problem | readonly Problem[] };
export type TimedSolution = Solution & { readonly cpuSeconds: number };

/** Solves one job after another, as a worker of the server does. */
const SOLVE_JOBS = `
  const { solve } = require(process.argv[1] + '/solve');
  const { solveAcross } = require(process.argv[1] + '/across');
  const solutions = JSON.parse(require('node:fs').readFileSync(0, 'utf8')).map(({ problem, ...options }) => {
    const before = process.cpuUsage();
    const solution = (Array.isArray(problem) ? solveAcross : solve)(problem, options);
    const { user, system } = process.cpuUsage(before);
    return { ...solution, cpuSeconds: (user + system) / 1e6 };
  });
  console.log(JSON.stringify(solutions));`;

/** The solvers as the build emits them: tsx would add its own memory, and a getter to every imported constant. */
export function compileSolvers(): string {
  const folder = cacheFolder('solvers');
  const compilerOptions = {
    module: ts.ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2023,
    useDefineForClassFields: false,
  };
  for (const file of fs.readdirSync(path.join(ROOT, 'src'), { recursive: true, encoding: 'utf8' })) {
    if (!/^core.(plumbing|model|solvers)\b.*\.ts$/.test(file)) continue;
    const { outputText } = ts.transpileModule(fs.readFileSync(path.join(ROOT, 'src', file), 'utf8'), {
      compilerOptions,
    });
    const target = path.join(folder, file.replace(/ts$/, 'js'));
    fs.mkdirSync(path.dirname(target), { recursive: true });
    fs.writeFileSync(target, outputText);
  }
  return path.join(folder, 'core/solvers');
}

/** `solvers` is what `compileSolvers` returned. */
export function solveInChild(
  solvers: string,
  jobs: readonly Job[],
): { solutions: TimedSolution[]; peakMegabytes: number } {
  const { stdout, peakMegabytes } = measureNode(['-e', SOLVE_JOBS, solvers], JSON.stringify(jobs));
  return { solutions: JSON.parse(stdout) as TimedSolution[], peakMegabytes };
}
