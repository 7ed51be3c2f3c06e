import type * as MathJs from 'mathjs';

let loaded: typeof MathJs | undefined;

/** mathjs on first use, from its single-file build, which loads in a tenth of the time of its main entry. */
export function mathjs(): typeof MathJs {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- a static import would load it for every command
  return (loaded ??= require('mathjs/lib/browser/math.js') as typeof MathJs);
}
