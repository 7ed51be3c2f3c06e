import { tickStep, type ScaleLinear } from 'd3';
import { useRef, type KeyboardEvent, type PointerEvent } from 'react';

/** Less than this is a click, meant for a plan under the line. */
const DRAG_PX = 3;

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

  const gesture = useRef<{ from?: number; value?: number; dragged?: boolean }>({});
  function move(raw: number) {
    gesture.current.value = snap(raw);
    onDrag(gesture.current.value);
  }
  // Only a gesture's end reaches the URL, since browsers limit how often it may change.
  function settle() {
    if (gesture.current.value === undefined) return;
    onChange(gesture.current.value);
    onDrag(undefined);
    gesture.current.value = undefined;
  }
  function pixelOf({ currentTarget, clientX, clientY }: PointerEvent): number {
    const { left, top } = currentTarget.parentElement!.getBoundingClientRect();
    return along === 'x' ? clientX - left : clientY - top;
  }
  function grab(event: PointerEvent) {
    gesture.current = { from: pixelOf(event) };
    event.currentTarget.setPointerCapture(event.pointerId);
  }
  function drag(event: PointerEvent) {
    if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
    gesture.current.dragged ||= Math.abs(pixelOf(event) - gesture.current.from!) >= DRAG_PX;
    if (gesture.current.dragged) move(scale.invert(pixelOf(event)));
  }
  function press(event: KeyboardEvent) {
    if (!Object.hasOwn(KEY_STEPS, event.key)) return;
    event.preventDefault();
    move(within(value) + KEY_STEPS[event.key] * step);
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
      onKeyUp={settle}
      onBlur={settle}
      onPointerDown={grab}
      onPointerMove={drag}
      onLostPointerCapture={settle}
      onClick={(event) => gesture.current.dragged && event.stopPropagation()}
    />
  );
}
