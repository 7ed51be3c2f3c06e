import { ratingOfState } from '../../../model/scale';
import { mathjs } from '../../../plumbing/mathjs';
import { resamples, spanOf } from '../resampling';
import type { FittedProbability } from '../result';
import { Z_95 } from '../uncertainty';
import { fallOf, fitChain, N, tallyOf, USUAL_PRIOR, USUAL_YEARS, type Chain } from './chain';
import type { Span } from './spans';

const RESAMPLES = 200;

/** Wilson's interval for a chance seen in so many trials. */
function wilson(chance: number, trials: number): number[] {
  const added = Z_95 ** 2 / trials;
  const margin = Z_95 * Math.sqrt((chance * (1 - chance) + added / 4) / trials);
  return [-1, 1].map((sign) => (chance + added / 2 + sign * margin) / (1 + added));
}

/**
 * The yearly chance that each rating falls, in `tpm`. Resampling the bridges cannot show how little is known where few
 * decks fell, so an interval is never narrower than the years spent at that rating allow.
 */
export function fallChances(
  decks: readonly (readonly Span[])[],
  chain: Chain,
  tpm: readonly (readonly number[])[],
  seed: number,
): FittedProbability[] {
  const refits: Chain[] = [];
  for (const times of resamples(decks.length, RESAMPLES, seed))
    refits.push(fitChain(tallyOf(decks, times), USUAL_PRIOR, chain.matrix, 1e-6));
  return tpm.slice(0, N - 1).map((row, from) => {
    const probability = Number((1 - row[from]).toFixed(8));
    const move = { fromState: from + 1, toState: from + 2, rating: ratingOfState(from), probability };
    if (chain.exposure[from] < USUAL_YEARS) return { ...move, standardError: null, low: 0, high: 1, identified: false };
    const falls = refits.map(({ matrix }) => fallOf(matrix, from));
    const ends = [...spanOf(falls), ...wilson(probability, chain.exposure[from])];
    const standardError = Number(mathjs().std(falls, 'unbiased'));
    return { ...move, standardError, low: Math.min(...ends), high: Math.max(...ends), identified: true };
  });
}
