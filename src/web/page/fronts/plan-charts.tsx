import * as Plot from '@observablehq/plot';
import { greatest, sum } from 'd3';
import { actionOf, legendOf, NOTHING } from '../shared/actions';
import { Figure, marginFor, valueAxis, yearAxis } from '../shared/figure';
import { compact, exactPercent, money, percent, shortened, withUnit } from '../shared/format';
import { INK, seriesStyle } from '../shared/palette';
import { isCorrosion, isRated, shareName, statesOf } from '../shared/scale';
import type { Plan, PlanYear } from './plan';

const SPAN = { x1: (d: PlanYear) => d.calendarYear - 0.5, x2: (d: PlanYear) => d.calendarYear + 0.5 };

export interface PlanProps {
  name: string;
  plan: Plan;
}

type ChartProps = PlanProps & { years: PlanYear[] };

export function StateShares({ name, plan, years, cap }: ChartProps & { cap: number }) {
  const { scale } = plan.front.problem;
  const states = statesOf(scale);
  // The failed states lie together at the bottom, to be read against the cap.
  const below = (d: PlanYear, state: number) => sum(d.stateProbabilities.slice(state + 1));
  const inner = years.slice(Math.floor(years.length * 0.1), Math.ceil(years.length * 0.88));
  const marks = states.map(({ color }, state) =>
    Plot.rect(years, {
      ...SPAN,
      y1: (d: PlanYear) => below(d, state),
      y2: (d: PlanYear) => below(d, state - 1),
      fill: color,
      shapeRendering: 'crispEdges',
      title: (d: PlanYear) => `${d.calendarYear}: ${percent(d.stateProbabilities[state])} ${states[state].inline}`,
    }),
  );
  const numbers = states.map(({ text, mark }, state) => {
    const widest = greatest(inner, (d) => d.stateProbabilities[state])!;
    const share = widest.stateProbabilities[state];
    return share < 0.12
      ? null
      : Plot.text([mark], {
          x: widest.calendarYear,
          y: below(widest, state) + share / 2,
          fill: text,
          fontWeight: 600,
        });
  });
  // With several failed states, it is their sum that the cap limits.
  const failed =
    scale.failedStates > 1 ? [{ label: `Chance of being ${scale.failedWord}`, color: INK, dash: 'none' }] : [];
  const edge = years.flatMap((d) => [SPAN.x1(d), SPAN.x2(d)].map((x) => [x, d.failedShare]));
  // The cap's halo goes under that line, which it would hide at a low cap.
  const lines = [
    Plot.ruleY([cap], { stroke: '#fff', strokeWidth: 3, strokeOpacity: 0.7 }),
    failed.map(() => Plot.line(edge, { strokeWidth: 1.5 })),
    Plot.ruleY([cap], { strokeDasharray: '5 3' }),
  ];
  return (
    <Figure
      title={`${name}: condition`}
      sources={[plan.front]}
      legend={[
        ...states.map(({ legend, color }) => ({ label: legend, color })),
        ...failed,
        { label: `Cap ${exactPercent(cap)}`, color: INK, dash: '5 3' },
      ]}
      plot={() => ({
        x: yearAxis(),
        y: valueAxis(`${shareName(scale)} at year end`, { domain: [0, 1], tickFormat: percent }),
        marks: [marks, lines, numbers],
      })}
      rows={() =>
        years.map(({ calendarYear, stateProbabilities, failedShare }) => ({
          calendarYear,
          ...Object.fromEntries(states.map(({ label }, state) => [label.toLowerCase(), stateProbabilities[state]])),
          ...(!isCorrosion(scale) && { failedShare }),
        }))
      }
    />
  );
}

export function ExpectedState({ name, plan, years }: ChartProps) {
  const { scale } = plan.front.problem;
  const rated = isRated(scale);
  const labels = statesOf(scale).map(
    ({ label, legend, mark }) => shortened(label, 16) + (legend === label ? '' : ` ${mark}`),
  );
  return (
    <Figure
      title={`${name}: expected state`}
      sources={[plan.front]}
      plot={() => ({
        marginLeft: marginFor(labels, 84),
        x: yearAxis(),
        y: valueAxis(`Mean ${rated ? 'rating' : 'state'} at year end`, {
          domain: [1, labels.length],
          // Ratings are read with 9 at the top.
          reverse: rated,
          nice: false,
          ticks: labels.map((_, state) => state + 1),
          tickFormat: (state: number) => labels[state - 1],
        }),
        marks: [
          Plot.line(years, {
            x: 'calendarYear',
            y: 'expectedState',
            stroke: seriesStyle(0).color,
            strokeWidth: 2,
            marker: years.length < 2 && 'dot',
          }),
        ],
      })}
      rows={() =>
        years.map(({ calendarYear, expectedState }) => ({
          calendarYear,
          expectedState,
          ...(rated && { expectedRating: 10 - expectedState }),
        }))
      }
    />
  );
}

export function Spending({ name, plan, years, ceiling }: ChartProps & { ceiling: number }) {
  const { currency, startYear } = plan.front.problem;
  const { actions } = plan.front;
  const action = (d: PlanYear) => actionOf(actions, plan.schedule[d.year]);
  const worked = years.filter((d) => action(d) !== NOTHING);
  return (
    <Figure
      title={`${name}: spending`}
      sources={[plan.front]}
      legend={legendOf(actions.filter((each) => years.some((d) => d.cost > 0 && action(d) === each)))}
      plot={() => ({
        x: yearAxis(),
        y: valueAxis(withUnit(`The agency’s cost at ${startYear} prices`, currency), {
          domain: [0, ceiling * 1.08 || 1],
          tickFormat: compact,
        }),
        color: { type: 'identity' },
        marks: [
          Plot.rect(years, {
            ...SPAN,
            y1: 0,
            y2: 'cost',
            fill: (d: PlanYear) => action(d).color,
            insetRight: 0.5,
            title: (d: PlanYear) => `${d.calendarYear}: ${action(d).label}, ${money(d.cost, currency)}`,
          }),
          Plot.text(worked, {
            x: 'calendarYear',
            y: 'cost',
            text: (d: PlanYear) => action(d).letter,
            dy: -7,
            fontSize: 9,
          }),
          Plot.ruleY([0], { strokeOpacity: 0.4 }),
        ],
      })}
      rows={() =>
        years.map((d) => ({
          calendarYear: d.calendarYear,
          action: action(d).label,
          cost: d.cost,
          discountedCost: d.discountedCost,
          currency,
        }))
      }
    />
  );
}
