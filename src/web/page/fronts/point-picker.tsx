import { least, type ScaleLinear } from 'd3';
import { useState, type MouseEvent, type ReactNode } from 'react';
import { money, percent } from '../shared/format';
import type { Choice, Front, Point } from './front';

const REACH_PX = 30;

interface PointPickerProps {
  fronts: readonly Front[];
  x: ScaleLinear<number, number>;
  y: ScaleLinear<number, number>;
  onChoose: (choice: Choice, compare: boolean) => void;
  children: ReactNode;
}

/** Finds the plan nearest the pointer among all plans, since the chart has room to mark only some. */
export function PointPicker({ fronts, x, y, onChoose, children }: PointPickerProps) {
  const [hover, setHover] = useState<{ front: Front; point: Point }>();
  function nearest(event: MouseEvent) {
    const { left, top } = event.currentTarget.getBoundingClientRect();
    const distance = ({ npvc, spalling }: Point) =>
      Math.hypot(x(npvc) - event.clientX + left, y(spalling) - event.clientY + top);
    const candidates = fronts.map((front) => ({ front, point: least(front.points, distance)! }));
    const best = least(candidates, ({ point }) => distance(point));
    return best && distance(best.point) <= REACH_PX ? best : undefined;
  }
  function choose(event: MouseEvent) {
    const found = nearest(event);
    if (found) onChoose({ front: found.front, schedule: found.point.schedule }, event.shiftKey);
  }
  return (
    <div
      className="picker"
      style={{ cursor: hover && 'pointer' }}
      onMouseMove={(event) => setHover(event.buttons ? undefined : nearest(event))}
      onMouseLeave={() => setHover(undefined)}
      onClick={choose}
    >
      {children}
      {hover && (
        <div className="hover" style={{ left: x(hover.point.npvc), top: y(hover.point.spalling) }}>
          <div className={x(hover.point.npvc) > x.range()[1] * 0.7 ? 'leftward' : undefined}>
            <strong>{hover.front.name}</strong>
            <br />
            {money(hover.point.npvc, hover.front.problem.currency)} · {percent(hover.point.spalling)}{' '}
            {hover.front.problem.scale.failedWord}
          </div>
        </div>
      )}
    </div>
  );
}
