import { createHash } from 'node:crypto';
import { solveCoupled, type CoupledProblem } from './coupled';
import { solveFick, type FickProblem } from './fick';
import type { ChlorideHistory } from './history';

/** About twenty 50-year derivations, and more than the largest single one. */
export const MEMO_BYTES = 48e6;

export type TransportProblem = CoupledProblem | FickProblem;

/** Least recently used first. Keys are hashes of all that a solve reads, so an entry is never stale. */
const memo = new Map<string, ChlorideHistory>();

export const forgetSolves = (): void => memo.clear();

export function rememberedBytes(): number {
  return [...memo.values()].reduce((bytes, { peak }) => bytes + 3 * peak.byteLength, 0);
}

function hashOf(problem: TransportProblem): string {
  const hash = createHash('sha256').update(JSON.stringify({ ...problem, surface: undefined }));
  for (const year of 'surface' in problem ? problem.surface : []) {
    hash.update(year.temperatureC).update(year.humidity).update(year.chlorideKgM3).update(year.wet);
  }
  return hash.digest('hex');
}

/** A history for each factor on the diffusivity, and how many of them had to be solved. Callers must not change them. */
export function solveTransport(
  problem: TransportProblem,
  factors: readonly number[],
  onProgress?: (share: number) => void,
): { histories: ChlorideHistory[]; solves: number } {
  const hash = hashOf(problem);
  const keyOf = (factor: number) => `${hash} ${factor}`;
  const missing = factors.filter((factor) => !memo.has(keyOf(factor)));
  const solved =
    'surface' in problem
      ? missing.length
        ? solveCoupled(problem, missing, onProgress)
        : []
      : missing.map((factor) => solveFick(problem, factor));
  const histories = factors.map((factor) => memo.get(keyOf(factor)) ?? solved[missing.indexOf(factor)]);
  factors.forEach((factor, index) => {
    memo.delete(keyOf(factor));
    memo.set(keyOf(factor), histories[index]);
  });
  for (const key of memo.keys()) {
    if (rememberedBytes() <= MEMO_BYTES) break;
    memo.delete(key);
  }
  onProgress?.(1);
  return { histories, solves: missing.length };
}
