import type { Series } from '../weather/weather';

/** Straight lines across gaps of up to `longest` entries; with no limit, the nearest value at both ends too. */
export function interpolated(series: Series, longest = Infinity): Series {
  const filled = series.slice();
  let last = -1;
  series.forEach((value, index) => {
    if (value === null) return;
    if (last < 0) {
      if (longest === Infinity) filled.fill(value, 0, index);
    } else if (index - last - 1 <= longest) {
      const before = series[last] as number;
      for (let at = last + 1; at < index; at++) filled[at] = before + ((value - before) * (at - last)) / (index - last);
    }
    last = index;
  });
  return last >= 0 && longest === Infinity ? filled.fill(series[last], last) : filled;
}

export const countKnown = (series: Series): number =>
  series.reduce<number>((count, value) => (value === null ? count : count + 1), 0);
