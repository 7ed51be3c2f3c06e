import { MEAN_MONTH_DAYS } from '../../weather/climate-normals';

const neighbour = (month: number, step: number) => (month + step + 12) % 12;

/** The share of a month's value that the month beside it has at their common edge. */
function edgeShare(month: number, step: number): number {
  const length = MEAN_MONTH_DAYS[month];
  return length / (length + MEAN_MONTH_DAYS[neighbour(month, step)]);
}

/**
 * A yearly curve, straight between the middles of months, that keeps each month's mean. Joining the means themselves
 * would make winter too mild. It takes the month (0 to 11) and the share of it that has passed.
 */
export function seasonalCycle(means: readonly number[]): (month: number, share: number) => number {
  const middles = [...means];
  const at = (month: number, share: number) => {
    const step = share < 0.5 ? -1 : 1;
    const rise = middles[neighbour(month, step)] - middles[month];
    return middles[month] + Math.abs(2 * share - 1) * edgeShare(month, step) * rise;
  };
  // Each sweep at least halves the error.
  for (let sweep = 0; sweep < 40; sweep++) {
    means.forEach((mean, month) => (middles[month] += mean - (at(month, 0.25) + at(month, 0.75)) / 2));
  }
  return at;
}
