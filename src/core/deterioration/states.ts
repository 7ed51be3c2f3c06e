import type { State } from '../model/states';
import type { AgesReached } from './result';
import type { Point } from './scatter';
import { atDepth, CELLS } from './transport/grid';
import type { ChlorideHistory } from './transport/history';

const { ceil, max, min } = Math;

/** The shares of the deck that have begun to corrode, cracked and spalled by each age. None ever falls. */
export type Reached = readonly [initiated: number[], cracked: number[], spalled: number[]];

export interface WeightedHistory {
  readonly history: ChlorideHistory;
  readonly weight: number;
}

/** Averages over diffusivity and cover. Cracking follows initiation by half the propagation time, spalling by all. */
export function sharesReached(
  solves: readonly WeightedHistory[],
  covers: readonly Point[],
  chanceAt: (level: number) => number,
  propagationYears: (coverMm: number) => number,
): Reached {
  const months = solves[0].history.peak.length / CELLS - 1;
  const zeros = () => new Array<number>(months / 12 + 1).fill(0);
  const reached: Reached = [zeros(), zeros(), zeros()];
  const chances = new Float64Array(months + 1);
  for (const cover of covers) {
    const read = atDepth(cover.value);
    chances.fill(0);
    for (const { history, weight } of solves) {
      for (let month = 1, level = 0, chance = 0; month <= months; month++) {
        // The peak stands still between severe winters.
        const now = read(history.peak, month);
        if (now > level) chance = max(chance, chanceAt((level = now)));
        chances[month] += weight * chance;
      }
    }
    const halfMonths = 6 * propagationYears(cover.value);
    reached.forEach((shares, stage) => {
      for (let age = 1; age < shares.length; age++) {
        const month = 12 * age - stage * halfMonths;
        if (month <= 0) continue;
        const after = ceil(month);
        shares[age] += cover.weight * (chances[after] - (after - month) * (chances[after] - chances[after - 1]));
      }
    });
  }
  // Rounding must not put a later stage ahead of an earlier one, nor take a share back.
  reached.forEach((shares, stage) => {
    for (let age = 1; age < shares.length; age++) {
      shares[age] = min(max(shares[age], shares[age - 1]), stage ? reached[stage - 1][age] : 1);
    }
  });
  return reached;
}

export function statesOf([initiated, cracked, spalled]: Reached): State[] {
  return initiated.map((share, age) => [1 - share, share - cracked[age], cracked[age] - spalled[age], spalled[age]]);
}

export function agesReached(shares: readonly number[]): AgesReached {
  const ageAt = (target: number): number | null => {
    const age = shares.findIndex((share) => share >= target);
    return age < 0 ? null : age - (shares[age] - target) / (shares[age] - shares[age - 1]);
  };
  return { tenPercent: ageAt(0.1), median: ageAt(0.5), ninetyPercent: ageAt(0.9) };
}
