import { DO_NOTHING } from '../../../model/actions';
import type { Dynamics } from './dynamics';
import { stepsOf } from './tail-map';

/** What the years from one on can add to the NPVC, as weights on the tails at that year's start. */
export interface Outlook {
  /** No continuation costs less. */
  readonly bound: number[];
  /** In no continuation does a unit of a tail cost less. Negative where a worse deck can be the cheaper one. */
  readonly charges: number[];
}

const lowest = (options: readonly number[][]): number[] =>
  options.reduce((least, option) => least.map((value, at) => Math.min(value, option[at])));

/** Each state takes the option that is cheapest for it, which no one choice for the whole deck can beat. */
function lowestByState(options: readonly number[][]): number[] {
  const byState = (weights: readonly number[], sum = 0): number[] => weights.map((weight) => (sum += weight));
  return stepsOf(lowest(options.map((option) => byState(option))));
}

/** For each year up to the horizon. Any protection and any age count as free to take, and waits and counts as absent. */
export function outlooksOf(dynamics: Dynamics, masks: Uint16Array): Outlook[] {
  const outlooks: Outlook[] = [];
  outlooks[masks.length] = { bound: dynamics.finalCost, charges: dynamics.finalCost };
  for (let year = masks.length - 1; year >= 0; year--) {
    const wears = dynamics.wearsIn(year);
    const before = (later: number[], least: typeof lowest): number[] => {
      const worn = least(wears.map((wear) => wear.pullBack(later)));
      return least(
        dynamics.effects.flatMap((effect, action) => {
          if (!(masks[year] & (1 << action))) return [];
          const cost = dynamics.presentCost(year, action);
          return [action === DO_NOTHING ? worn : effect.pullBack(worn).map((weight, at) => weight + cost[at])];
        }),
      );
    };
    const { bound, charges } = outlooks[year + 1];
    outlooks[year] = { bound: before(bound, lowestByState), charges: before(charges, lowest) };
  }
  return outlooks;
}
