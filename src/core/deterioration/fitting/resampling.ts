import { mathjs } from '../../plumbing/mathjs';
import { Random } from '../../plumbing/random';

/** How often each bridge is drawn, in each of `rounds` draws with replacement. One array is used again for each. */
export function* resamples(bridges: number, rounds: number, seed: number): Generator<Uint32Array> {
  const random = new Random(seed);
  const times = new Uint32Array(bridges);
  for (let round = 0; round < rounds; round++) {
    times.fill(0);
    for (let draw = 0; draw < bridges; draw++) times[random.below(bridges)]++;
    yield times;
  }
}

/** The middle 95 % of the values. */
export const spanOf = (values: number[]): number[] => mathjs().quantileSeq(values, [0.025, 0.975]) as number[];
