// The page's chart library needs a browser's DOM, which the server and the command line do not have.
import { compact, exactPercent } from '../../core/plumbing/number-words';
import type { Chart, Series } from './document';
import { markup, type Markup } from './markup';

const [WIDTH, HEIGHT] = [700, 250];
const FRAME = { left: 48, right: WIDTH - 16, top: 26, bottom: HEIGHT - 38 };
const MOST_DOTS = 20;

/** Round values, from 0 or the first year to `most` or just past it. */
function ticksFor(least: number, most: number, wanted: number, finest = 0): number[] {
  const rough = (most - least || 1) / wanted;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(finest, power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10));
  const [first, last] = [Math.ceil(least / step), Math.ceil(most / step - 1e-9)];
  return Array.from({ length: Math.max(2, last - first + 1) }, (_, index) => (first + index) * step);
}

const linear = (from: number, to: number, start: number, end: number) => (value: number) =>
  Number((start + ((value - from) / (to - from)) * (end - start)).toFixed(1));

function legendOf({ bars, lines }: Chart): Markup {
  const entry = (swatch: Markup, { label }: Series): Markup =>
    markup`<li><svg width="26" height="12" aria-hidden="true">${swatch}</svg>${label}</li>`;
  return markup`<ul class="legend">${[
    bars.toReversed().map((bar) => entry(markup`<rect x="10" width="14" height="12" fill="${bar.color}"/>`, bar)),
    lines.map((line) =>
      entry(
        line.isDotsAlone
          ? markup`<circle cx="18" cy="6" r="3" fill="${line.color}"/>`
          : markup`<path d="M0 6H24" stroke="${line.color}" stroke-width="2" stroke-dasharray="${line.dash ?? 'none'}"/>`,
        line,
      ),
    ),
  ]}</ul>`;
}

export function chartMarkup(chart: Chart, title: string): Markup {
  const { across, bars, lines, mark } = chart;
  const points = [...bars, ...lines].flatMap((series) => series.points);
  const xs = [...points.map(([x]) => x), ...(mark ? [mark.x] : [])];
  const [least, most] = [Math.min(...xs), Math.max(...xs)];
  const xTicks =
    across === 'years' ? ticksFor(least, most, 12, 1).filter((year) => year <= most) : ticksFor(0, most, 7);
  const yTicks = ticksFor(0, bars.length ? 1 : Math.max(...points.map(([, share]) => share)), 5);
  const [from, to] = across === 'years' ? [least - 0.5, most + 0.5] : [0, xTicks[xTicks.length - 1]];
  const x = linear(from, to, FRAME.left, FRAME.right);
  const y = linear(0, yTicks[yTicks.length - 1], FRAME.bottom, FRAME.top);

  const stacked = bars.map(({ color, points }, layer) =>
    points.map(([year, share], index) => {
      const top = bars.slice(0, layer + 1).reduce((sum, bar) => sum + bar.points[index][1], 0);
      return markup`<path d="M${x(year - 0.46)} ${y(top)}H${x(year + 0.46)}V${y(top - share)}H${x(year - 0.46)}Z" fill="${color}"/>`;
    }),
  );
  const drawn = lines.map(({ color, dash, points, isDotsAlone }) => [
    !isDotsAlone &&
      markup`<polyline points="${points.map(([at, share]) => `${x(at)},${y(share)}`).join(' ')}" fill="none" stroke="${color}" stroke-width="2" stroke-dasharray="${dash ?? 'none'}"/>`,
    !dash &&
      points.length <= MOST_DOTS &&
      points.map(([at, share]) => markup`<circle cx="${x(at)}" cy="${y(share)}" r="3" fill="${color}"/>`),
  ]);
  const isRight = mark && x(mark.x) > WIDTH / 2;
  return markup`<figure><svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${title}" font-size="11.5">
${yTicks.map((tick) => markup`<path d="M${FRAME.left} ${y(tick)}H${FRAME.right}" stroke="#d9dfe5"/><text x="${FRAME.left - 6}" y="${y(tick) + 4}" text-anchor="end">${exactPercent(tick)}</text>`)}
${xTicks.map((tick) => markup`<text x="${x(tick)}" y="${FRAME.bottom + 16}" text-anchor="middle">${across === 'years' ? tick : compact(tick)}</text>`)}
<text y="12">${chart.yLabel}</text><text x="${WIDTH / 2}" y="${HEIGHT - 4}" text-anchor="middle">${chart.xLabel}</text>
${stacked}${drawn}
${mark && markup`<path d="M${x(mark.x)} ${FRAME.top}V${FRAME.bottom}" stroke="#55626f"/><text x="${x(mark.x) + (isRight ? -6 : 6)}" y="${FRAME.top + 13}" text-anchor="${isRight ? 'end' : 'start'}" font-weight="600">${mark.label}</text>`}
</svg>${legendOf(chart)}</figure>`;
}
