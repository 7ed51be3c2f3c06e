import * as Plot from '@observablehq/plot';
import { extent, max, scaleLinear } from 'd3';
import { useState } from 'react';
import { axisOf, Figure, valueAxis, type Chart } from '../shared/figure';
import { compact, exactPercent, money, percent, withUnit } from '../shared/format';
import { INK, type LegendEntry } from '../shared/palette';
import { versionsText } from '../shared/provenance';
import { currencyOf, isAcceptable, KEY_PLANS, type Choice, type Front, type Limits, type Point } from './front';
import { LimitLine } from './limit-line';
import type { Plan } from './plan';
import { PointPicker } from './point-picker';

const HEIGHT = 350;
const ACCEPTABLE = '#dff1e7';
const AT = { x: 'npvc', y: 'spalling' };
const HALO = { fill: INK, stroke: '#fff', strokeWidth: 4, fontWeight: 600 };

interface FrontChartProps {
  fronts: readonly Front[];
  limits: Limits;
  /** Plan 1, and plan 2 if there is one. */
  plans: readonly (Plan | null | undefined)[];
  onLimits: (limits: Partial<Limits>) => void;
  onChoose: (choice: Choice, compare: boolean) => void;
}

/** The points at least `gap` pixels apart. The line still runs through every one. */
function spaced(points: readonly Point[], gap: number, pixels: (point: Point) => number[]): Point[] {
  let last = [Infinity, Infinity];
  return points.filter((point) => {
    const here = pixels(point);
    const far = Math.hypot(here[0] - last[0], here[1] - last[1]) >= gap;
    if (far) last = here;
    return far;
  });
}

export function FrontChart({ fronts, limits: settled, plans, onLimits, onChoose }: FrontChartProps) {
  const [dragged, setDragged] = useState<Partial<Limits>>({});
  const limits = { cap: dragged.cap ?? settled.cap, budget: dragged.budget ?? settled.budget };
  const currency = currencyOf(fronts);
  const chosen = plans.flatMap((plan, index) => (plan ? [{ ...plan, number: String(index + 1) }] : []));
  const points = [...fronts.flatMap((front) => front.points), ...chosen];
  const [cheapest = 0, dearest = 0] = extent(points, (point) => point.npvc);
  const margin = (dearest - cheapest || Math.abs(dearest) || 1) * 0.03;
  const x = scaleLinear([cheapest - margin, dearest + margin], [0, 1]).clamp(true);
  const y = scaleLinear([0, max(points, (point) => point.spalling) || 1], [0, 1])
    .nice()
    .clamp(true);
  // A limit beyond the chart is drawn at its edge.
  const corner = { npvc: x.invert(x(limits.budget)), spalling: y.invert(y(limits.cap)) };
  const texts = { cap: exactPercent(limits.cap), budget: money(limits.budget, currency, compact) };

  function marksOf(front: Front, width: number): Plot.Markish[] {
    const { color, dash, shape } = front;
    const gap = fronts.length > 2 ? 70 : 9;
    const marked = spaced(front.points, gap, (point) => [x(point.npvc) * width, y(point.spalling) * HEIGHT]);
    return [
      // Steps, since no plan lies between two neighbours.
      Plot.line(front.points, { ...AT, curve: 'step-after', stroke: color, strokeDasharray: dash, strokeWidth: 1.5 }),
      Plot.dot(marked, { ...AT, symbol: shape, fill: color, r: 2.6 }),
    ];
  }

  // The marks of plan 1's run are bold, and drawn last.
  const leads = (front: Front): number => Number(front.id === chosen[0]?.front.id);
  function keyMarksOf(front: Front): Plot.Markish[] {
    const style = leads(front)
      ? { r: 6, stroke: INK, strokeWidth: 1.8 }
      : { r: 4, stroke: front.color, strokeWidth: 1.3 };
    return KEY_PLANS.map(({ shape, of }) => {
      const point = of(front, limits);
      return point && Plot.dot([point], { ...AT, ...style, symbol: shape, fill: '#fff' });
    });
  }

  const plot = (width: number): Plot.PlotOptions => ({
    height: HEIGHT,
    marginTop: 40,
    marginBottom: 42,
    x: valueAxis(withUnit('Net present cost: the work less the deck’s residual value', currency), {
      domain: x.domain(),
      nice: false,
      tickFormat: compact,
      labelAnchor: 'center',
    }),
    y: valueAxis('Spalled share of the deck in its worst year', { domain: y.domain(), tickFormat: percent, ticks: 6 }),
    marks: [
      Plot.rect([corner], { x1: x.domain()[0], x2: 'npvc', y1: 0, y2: 'spalling', fill: ACCEPTABLE }),
      Plot.ruleY([0], { strokeOpacity: 0.4 }),
      Plot.ruleY([corner.spalling], { strokeWidth: 1.5 }),
      Plot.ruleX([corner.npvc], { strokeWidth: 1.5 }),
      fronts.map((front) => marksOf(front, width)),
      fronts.toSorted((a, b) => leads(a) - leads(b)).map(keyMarksOf),
      Plot.text([`Cap ${texts.cap}`], { ...HALO, y: corner.spalling, frameAnchor: 'right', dx: -26, dy: -10 }),
      Plot.text([`Budget ${texts.budget}`], {
        ...HALO,
        x: corner.npvc,
        frameAnchor: 'top',
        dy: 4,
        ...(x(corner.npvc) > 0.75 ? { textAnchor: 'end', dx: -12 } : { textAnchor: 'start', dx: 12 }),
      }),
      Plot.dot(chosen, { ...AT, r: 11, stroke: INK, strokeWidth: 2 }),
      Plot.dot(chosen, { ...AT, r: 1.5, fill: INK }),
      Plot.dot(chosen, { ...AT, r: 8, fill: INK, dx: 13, dy: -14 }),
      Plot.text(chosen, { ...AT, text: 'number', fill: '#fff', fontWeight: 700, dx: 13, dy: -14 }),
    ],
  });

  function overlay(chart: Chart) {
    const axes = { x: axisOf(chart, 'x'), y: axisOf(chart, 'y') };
    const line = (key: keyof Limits, label: string, along: 'x' | 'y') => (
      <LimitLine
        label={label}
        text={texts[key]}
        value={limits[key]}
        along={along}
        scale={axes[along]}
        span={axes[along === 'x' ? 'y' : 'x'].range()}
        onDrag={(value) => setDragged({ [key]: value })}
        onChange={(value) => onLimits({ [key]: value })}
      />
    );
    return (
      <PointPicker fronts={fronts} {...axes} onChoose={onChoose}>
        {line('cap', 'Spalling cap line', 'y')}
        {line('budget', 'Budget line', 'x')}
      </PointPicker>
    );
  }

  const legend: LegendEntry[] = [
    ...fronts.map(({ name, color, dash, shape }) => ({ label: name, color, dash, shape })),
    ...KEY_PLANS.map(({ label, shape }) => ({ label, shape, color: INK, hollow: true })),
    { label: 'Meets both limits', color: ACCEPTABLE },
  ];

  const rows = () =>
    fronts.flatMap((front) => {
      const keyPoints = KEY_PLANS.map(({ of }) => of(front, limits));
      const own = chosen.filter((plan) => plan.front.id === front.id);
      const edited = own.filter((plan) => !front.points.some((point) => point.schedule === plan.schedule));
      const dataVersions = versionsText([front]);
      return [...front.points, ...edited].map((point, index) => ({
        run: front.id,
        label: front.name,
        bridge: front.bridge.name,
        npvc: point.npvc,
        currency: front.problem.currency,
        spalling: point.spalling,
        schedule: point.schedule,
        onFront: index < front.points.length,
        ...limits,
        meetsBothLimits: isAcceptable(point, limits),
        marked: [
          ...KEY_PLANS.filter((_, key) => keyPoints[key] === point).map(({ label }) => label),
          ...own.filter((plan) => plan.schedule === point.schedule).map((plan) => `Plan ${plan.number}`),
        ].join(', '),
        dataVersions,
      }));
    });

  return <Figure title="What each level of safety costs" sources={fronts} {...{ plot, overlay, legend, rows }} />;
}
