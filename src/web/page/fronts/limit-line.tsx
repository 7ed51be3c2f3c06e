import { tickStep, type ScaleLinear } from 'd3';
import type { KeyboardEvent, PointerEvent } from 'react';

const KEY_STEPS: Record<string, number> = {
  ArrowUp: 1,
  ArrowRight: 1,
  ArrowDown: -1,
  ArrowLeft: -1,
  PageUp: 10,
  PageDown: -10,
  Home: -Infinity,
  End: Infinity,
};

interface LimitLineProps {
  label: string;
  text: string;
  value: number;
  /** The axis that it moves along. */
  along: 'x' | 'y';
  scale: ScaleLinear<number, number>;
  /** The line's ends on the other axis, in pixels. */
  span: number[];
  onDrag: (value: number | undefined) => void;
  onChange: (value: number) => void;
}

/** The grip of a limit's line: a slider for pointer and keyboard. The chart draws the line itself. */
export function LimitLine({ label, text, value, along, scale, span, onDrag, onChange }: LimitLineProps) {
  const [min, max] = scale.domain();
  const step = tickStep(min, max, 150);
  const within = (raw: number) => Math.min(max, Math.max(min, raw));
  const snap = (raw: number) => Number(within(Math.round(raw / step) * step).toPrecision(12));

  function drag(event: PointerEvent) {
    if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
    const { left, top } = event.currentTarget.parentElement!.getBoundingClientRect();
    onDrag(snap(scale.invert(along === 'x' ? event.clientX - left : event.clientY - top)));
  }
  function press(event: KeyboardEvent) {
    if (!Object.hasOwn(KEY_STEPS, event.key)) return;
    event.preventDefault();
    onChange(snap(within(value) + KEY_STEPS[event.key] * step));
  }

  const [start, length] = [Math.min(...span), Math.abs(span[1] - span[0])];
  return (
    <div
      className={`limit ${along}`}
      style={
        along === 'x'
          ? { left: scale(value), top: start, height: length }
          : { top: scale(value), left: start, width: length }
      }
      role="slider"
      tabIndex={0}
      aria-label={label}
      aria-orientation={along === 'x' ? 'horizontal' : 'vertical'}
      aria-valuemin={min}
      aria-valuemax={max}
      aria-valuenow={within(value)}
      aria-valuetext={text}
      onKeyDown={press}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={drag}
      onLostPointerCapture={() => (onChange(value), onDrag(undefined))}
    />
  );
}
