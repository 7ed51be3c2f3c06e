import * as Plot from '@observablehq/plot';
import { sum } from 'd3';
import { Figure, valueAxis, yearAxis } from './figure';
import { percent } from './format';
import { INK } from './palette';
import type { Source } from './provenance';
import { classOf, RATING_CLASSES } from './ratings';
import { isRated, statesOf, type Scale } from './scale';

export interface YearEnd {
  calendarYear: number;
  /** In each state, best first. */
  stateProbabilities: readonly number[];
}

/** Best first: good, fair and poor on ratings, and otherwise the scale's own states. */
function bandsOf(scale: Scale) {
  if (!isRated(scale))
    return statesOf(scale).map(({ label, color }, state) => ({ name: label, label, color, states: [state] }));
  return RATING_CLASSES.map((each) => ({
    name: each.label,
    label: `${each.label} (${each.range})`,
    color: each.fill,
    states: [...scale.states.keys()].filter((state) => classOf(9 - state) === each),
  }));
}

interface ConditionBarsProps {
  title: string;
  note?: string;
  axis: string;
  scale: Scale;
  years: readonly YearEnd[];
  /** Another course of the same years, whose failed share is drawn over the bars. */
  beside?: { label: string; years: readonly YearEnd[] };
  sources: readonly Source[];
}

export function ConditionBars({ title, note, axis, scale, years, beside, sources }: ConditionBarsProps) {
  const bands = bandsOf(scale);
  const shareOf = ({ stateProbabilities }: YearEnd, states: readonly number[]) =>
    sum(states, (state) => stateProbabilities[state]);
  const failedIn = ({ stateProbabilities }: YearEnd) => sum(stateProbabilities.slice(-scale.failedStates));
  const below = (year: YearEnd, band: number) => sum(bands.slice(band + 1), ({ states }) => shareOf(year, states));
  const line = { x: 'calendarYear', y: failedIn };
  return (
    <Figure
      {...{ title, note, sources }}
      legend={[...bands, ...(beside ? [{ label: beside.label, color: INK, dash: '6 4' }] : [])]}
      rows={() =>
        years.map((year, index) => ({
          calendarYear: year.calendarYear,
          ...Object.fromEntries(bands.map(({ name, states }) => [name.toLowerCase(), shareOf(year, states)])),
          ...(beside && { [beside.label]: failedIn(beside.years[index]) }),
        }))
      }
      plot={() => ({
        height: 280,
        x: yearAxis(),
        y: valueAxis(axis, { domain: [0, 1], tickFormat: percent }),
        marks: [
          bands.map(({ name, color, states }, band) =>
            Plot.rect(years, {
              x1: (d: YearEnd) => d.calendarYear - 0.46,
              x2: (d: YearEnd) => d.calendarYear + 0.46,
              y1: (d: YearEnd) => below(d, band),
              y2: (d: YearEnd) => below(d, band - 1),
              fill: color,
              title: (d: YearEnd) => `End of ${d.calendarYear}: ${percent(shareOf(d, states))} ${name.toLowerCase()}`,
            }),
          ),
          beside && Plot.line(beside.years, { ...line, stroke: '#fff', strokeWidth: 4, strokeOpacity: 0.6 }),
          beside && Plot.line(beside.years, { ...line, stroke: INK, strokeWidth: 2, strokeDasharray: '6 4' }),
        ],
      })}
    />
  );
}
