import * as Plot from '@observablehq/plot';
import { sort } from 'd3';
import { useMemo, useState } from 'react';
import { axisOf, Figure, valueAxis, type Chart } from '../shared/figure';
import { compact, exactPercent, money, percent, unique, withUnit } from '../shared/format';
import { INK, type LegendEntry } from '../shared/palette';
import { versionsText } from '../shared/provenance';
import { riskWords } from '../shared/risk';
import {
  currencyOf,
  hasClimates,
  isAcceptable,
  keyPlansOf,
  pricesSociety,
  scalesOf,
  type Choice,
  type Front,
  type Limits,
} from './front';
import { layOut } from './front-layout';
import { LimitLine } from './limit-line';
import type { Plan } from './plan';
import { PointPicker } from './point-picker';
import { workText } from './schedule';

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

export function FrontChart({ fronts, limits: settled, plans, onLimits, onChoose }: FrontChartProps) {
  const [dragged, setDragged] = useState<Partial<Limits>>({});
  const limits = { cap: dragged.cap ?? settled.cap, budget: dragged.budget ?? settled.budget };
  const { cap, budget } = limits;
  const keyPlans = keyPlansOf(limits);
  const currency = currencyOf(fronts);
  const risk = riskWords(...scalesOf(fronts));
  // Dragging changes neither, so it does not go through thousands of points again.
  const chosen = useMemo(
    () => plans.flatMap((plan, index) => (plan ? [{ ...plan, number: String(index + 1) }] : [])),
    [plans],
  );
  const { x, y, series } = useMemo(() => layOut(fronts, chosen), [fronts, chosen]);
  const corner = { npvc: x.invert(x(budget ?? x.domain()[1])), spalling: y.invert(y(cap)) };
  const texts = { cap: exactPercent(cap), budget: money(budget ?? 0, currency, compact) };
  // A limit beyond the chart gets no line, which at the edge would be read off the axis as another figure.
  const isCapShown = cap <= y.domain()[1];
  const isBudgetShown = budget !== undefined && budget >= x.domain()[0] && budget <= x.domain()[1];

  const frontMarks = series.map(({ front: { color, dash, shape }, line, marked }) => [
    // Steps, since no plan lies between two neighbours.
    Plot.line(line, { ...AT, curve: 'step-after', stroke: color, strokeDasharray: dash, strokeWidth: 1.5 }),
    Plot.dot(marked, { ...AT, symbol: shape, fill: color, r: 2.6 }),
  ]);

  // The marks of plan 1's run are bold, and drawn last.
  const leads = (front: Front): number => Number(front.id === chosen[0]?.front.id);
  function keyMarksOf(front: Front): Plot.Markish[] {
    const style = leads(front)
      ? { r: 6, stroke: INK, strokeWidth: 1.8 }
      : { r: 4, stroke: front.color, strokeWidth: 1.3 };
    return keyPlans.map(({ shape, of }) => {
      const point = of(front, limits);
      return point && Plot.dot([point], { ...AT, ...style, symbol: shape, fill: '#fff' });
    });
  }

  /** An axis says what holds for all the runs, or for some. */
  const where = (holds: (front: Front) => boolean, text: string) =>
    fronts.every(holds) ? `, ${text}` : fronts.some(holds) ? `, ${text} in some runs` : '';
  const costLabel =
    'Net present cost: the work less the deck’s residual value' +
    where(pricesSociety, 'plus society’s costs') +
    where(hasClimates, 'mean of the climates');
  const riskLabel = risk.axis + where(hasClimates, 'worst of the climates');

  const plot = (): Plot.PlotOptions => ({
    height: HEIGHT,
    marginTop: 40,
    marginBottom: 42,
    x: valueAxis(withUnit(costLabel, currency), {
      domain: x.domain(),
      nice: false,
      tickFormat: compact,
      labelAnchor: 'center',
    }),
    y: valueAxis(riskLabel, { domain: y.domain(), nice: false, tickFormat: percent, ticks: 6 }),
    marks: [
      Plot.rect([corner], { x1: x.domain()[0], x2: 'npvc', y1: 0, y2: 'spalling', fill: ACCEPTABLE }),
      Plot.ruleY([0], { strokeOpacity: 0.4 }),
      Plot.ruleY(isCapShown ? [cap] : [], { strokeWidth: 1.5 }),
      Plot.ruleX(isBudgetShown ? [budget] : [], { strokeWidth: 1.5 }),
      frontMarks,
      fronts.toSorted((a, b) => leads(a) - leads(b)).map(keyMarksOf),
      Plot.text([`Cap ${texts.cap}${isCapShown ? '' : ' is above this chart'}`], {
        ...HALO,
        y: corner.spalling,
        frameAnchor: 'right',
        dx: -26,
        dy: -10,
      }),
      Plot.text(budget === undefined ? [] : [`Budget ${texts.budget}${isBudgetShown ? '' : ' is beyond this chart'}`], {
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
    const line = (key: keyof Limits, value: number, label: string, along: 'x' | 'y') => (
      <LimitLine
        label={label}
        text={texts[key]}
        value={value}
        along={along}
        scale={axes[along]}
        span={axes[along === 'x' ? 'y' : 'x'].range()}
        onDrag={(value) => setDragged({ [key]: value })}
        onChange={(value) => onLimits({ [key]: value })}
      />
    );
    return (
      <PointPicker fronts={fronts} {...axes} onChoose={onChoose}>
        {line('cap', cap, `${risk.cap} line`, 'y')}
        {budget !== undefined && line('budget', budget, 'Budget line', 'x')}
      </PointPicker>
    );
  }

  const legend: LegendEntry[] = [
    ...fronts.map(({ name, color, dash, shape }) => ({ label: name, color, dash, shape })),
    ...keyPlans.map(({ label, shape }) => ({ label, shape, color: INK, hollow: true })),
    { label: budget === undefined ? 'Within the cap' : 'Meets both limits', color: ACCEPTABLE },
    ...chosen.map(({ number, front, workCost, spalling }) => ({
      label: `Plan ${number}: work of ${money(workCost, front.problem.currency, compact)}, ${percent(spalling)}`,
      color: INK,
      shape: 'circle' as const,
      hollow: true,
    })),
  ];

  const rows = () =>
    fronts.flatMap((front) => {
      const keyPoints = keyPlans.map(({ of }) => of(front, limits));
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
        cap,
        budget: budget ?? null,
        meetsBothLimits: isAcceptable(point, limits),
        marked: [
          ...keyPlans.filter((_, key) => keyPoints[key] === point).map(({ label }) => label),
          ...own.filter((plan) => plan.schedule === point.schedule).map((plan) => `Plan ${plan.number}`),
        ].join(', '),
        dataVersions,
        scale: front.problem.scale.name,
        spallingMeans: riskWords(front.problem.scale).axis,
        work: workText({ front, schedule: point.schedule }),
      }));
    });

  const listed = (key: 'horizonYears' | 'startYear') =>
    sort(unique(fronts.map(({ problem }) => problem[key]))).join(' or ');
  const note = `${listed('horizonYears')} years from ${listed('startYear')}, in first-year money.`;

  return (
    <Figure title="What each level of risk costs" note={note} sources={fronts} {...{ plot, overlay, legend, rows }} />
  );
}
