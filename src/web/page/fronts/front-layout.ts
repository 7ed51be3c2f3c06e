import { extent, max, scaleLinear } from 'd3';
import type { Front, Point } from './front';

/** The plot's usual size in pixels, by which points count as near. */
const SIZE = { width: 1000, height: 280 };
const LINE_GAP_PX = 1.5;

/** The axes, from 0 to 1, and as many of each front's points as the eye can tell apart. `others` must fit too. */
export function layOut(fronts: readonly Front[], others: readonly Point[]) {
  const ends = [...fronts.flatMap(({ points }) => [points[0], points.at(-1)!]), ...others];
  const [cheapest = 0, dearest = 0] = extent(ends, (point) => point.npvc);
  const margin = (dearest - cheapest || Math.abs(dearest) || 1) * 0.03;
  const x = scaleLinear([cheapest - margin, dearest + margin], [0, 1]).clamp(true);
  const y = scaleLinear([0, max(ends, (point) => point.spalling) || 1], [0, 1])
    .nice()
    .clamp(true);
  const apart = (a: Point, b: Point): number =>
    Math.hypot((x(a.npvc) - x(b.npvc)) * SIZE.width, (y(a.spalling) - y(b.spalling)) * SIZE.height);

  function spaced(points: readonly Point[], gap: number): Point[] {
    const kept = [points[0]];
    for (const point of points) if (apart(point, kept.at(-1)!) >= gap) kept.push(point);
    return kept;
  }
  const series = fronts.map((front) => ({
    front,
    line: [...spaced(front.points, LINE_GAP_PX), front.points.at(-1)!],
    marked: spaced(front.points, fronts.length > 2 ? 75 : 10),
  }));
  return { x, y, series };
}
