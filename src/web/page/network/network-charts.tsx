import * as Plot from '@observablehq/plot';
import { Figure, valueAxis, yearAxis } from '../shared/figure';
import { capital, compact, money, percent, withUnit } from '../shared/format';
import { INK, seriesStyle } from '../shared/palette';
import {
  failedOf,
  objectiveNoun,
  objectiveUnit,
  RULES,
  type FundingLevel,
  type NetworkProps,
  type NetworkYear,
} from './network';

const TAIL = '#e9edf1';
const SPAN = { x1: (d: NetworkYear) => d.calendarYear - 0.45, x2: (d: NetworkYear) => d.calendarYear + 0.45 };
const TODAY = { label: 'At the start', color: INK, dash: '2 3' };

export function SpendingCharts({ network, result, sources }: NetworkProps) {
  const { currency } = network.costTable;
  const years = result.years.filter(({ budget }) => budget !== null);
  const [spent, bought] = [seriesStyle(0).color, seriesStyle(2).color];
  return (
    <>
      <Figure
        title="Spending against budget"
        sources={sources}
        legend={[
          { label: 'Expected spending', color: spent },
          { label: 'Budget', color: INK, dash: 'none' },
        ]}
        rows={() => years.map(({ calendarYear, budget, spending }) => ({ calendarYear, budget, spending, currency }))}
        plot={() => ({
          x: yearAxis(),
          y: valueAxis(withUnit(`At ${network.settings.startYear} prices`, currency), { tickFormat: compact }),
          marks: [
            Plot.rect(years, {
              ...SPAN,
              y1: 0,
              y2: 'spending',
              fill: spent,
              title: (d: NetworkYear) => `${d.calendarYear}: ${money(d.spending, currency)}`,
            }),
            Plot.ruleY(years, { ...SPAN, y: 'budget', strokeWidth: 2.5 }),
          ],
        })}
      />
      <Figure
        title="What more money would buy"
        note="In each year, at the margin."
        sources={sources}
        rows={() => years.map(({ calendarYear, marginalBenefit }) => ({ calendarYear, marginalBenefit, currency }))}
        plot={() => ({
          x: yearAxis(),
          y: valueAxis(
            withUnit(
              `${capital(objectiveNoun(network))} avoided by ${money(1, currency)} more`,
              objectiveUnit(network),
            ),
            {
              tickFormat: compact,
            },
          ),
          marks: [
            Plot.rect(years, { ...SPAN, y1: 0, y2: 'marginalBenefit', fill: bought }),
            Plot.ruleY([0], { strokeOpacity: 0.4 }),
          ],
        })}
      />
    </>
  );
}

export function ConditionChart({ network, result, sources }: NetworkProps) {
  const { deckArea, settings, scale } = network;
  const { startYear, horizonYears, tailYears } = settings;
  const today = failedOf(network, result.initialAreas);
  const series = [
    { label: 'This programme', areas: result.years.map(({ areas }) => failedOf(network, areas)) },
    ...result.baselines.map(({ rule, spalledAreas }) => ({ label: RULES[rule], areas: spalledAreas })),
  ].map(({ label, areas }, index) => ({
    label,
    areas,
    color: seriesStyle(index).color,
    dash: seriesStyle(index).dash,
  }));
  const lastBudgeted = startYear + horizonYears - 1;
  return (
    <Figure
      title="Condition over time"
      note="Against two common rules, on the same budgets."
      sources={sources}
      legend={[...series, ...(tailYears ? [{ label: 'After the plan: no work', color: TAIL }] : [])]}
      rows={() =>
        series.flatMap(({ label, areas }) =>
          areas.map((spalledArea, year) => ({
            programme: label,
            calendarYear: startYear + year,
            spalledArea,
            deckArea,
          })),
        )
      }
      plot={() => ({
        height: 280,
        x: yearAxis(),
        y: valueAxis(`${capital(scale.failedWord)} share of all deck area at year end`, {
          zero: true,
          tickFormat: percent,
        }),
        marks: [
          Plot.rect([0], { x1: lastBudgeted, x2: lastBudgeted + tailYears, fill: TAIL, fillOpacity: 0.7 }),
          // The start is the end of the year before.
          series.toReversed().map(({ areas, color, dash }) =>
            Plot.line(
              [today, ...areas].map((area, index) => [startYear + index - 1, area / deckArea]),
              { stroke: color, strokeDasharray: dash, strokeWidth: 2 },
            ),
          ),
        ],
      })}
    />
  );
}

const MEASURES = [
  { key: 'meanSpalledArea', label: 'Mean over the plan', ...seriesStyle(0) },
  { key: 'finalSpalledArea', label: 'At its end', ...seriesStyle(1) },
] as const;

export function FundingChart({ network, result, sources }: NetworkProps) {
  const { deckArea, costTable, scale } = network;
  const { fundingCurve: levels, steadyBudget, initialAreas } = result;
  if (!levels) return null;
  const { currency } = costTable;
  const steady = steadyBudget?.yearlyBudget ?? null;
  const steadyLine =
    steady === null
      ? []
      : [{ label: `Least steady budget found: ${money(steady, currency, compact)}`, color: INK, dash: 'none' }];
  return (
    <Figure
      title="Condition against funding"
      note="With the same budget every year."
      sources={sources}
      legend={[...MEASURES, TODAY, ...steadyLine]}
      rows={() => levels.map((level) => ({ ...level, deckArea, steadyBudget: steady, currency }))}
      plot={() => ({
        height: 280,
        x: valueAxis(withUnit('Budget a year', currency), { tickFormat: compact, labelAnchor: 'center' }),
        y: valueAxis(`${capital(scale.failedWord)} share of all deck area`, { zero: true, tickFormat: percent }),
        marks: [
          Plot.ruleY([failedOf(network, initialAreas) / deckArea], { strokeDasharray: TODAY.dash, strokeWidth: 1.5 }),
          Plot.ruleX([steady], { strokeWidth: 1.5 }),
          MEASURES.map(({ key, color, dash, shape }) => {
            const at = { x: 'yearlyBudget', y: (level: FundingLevel) => level[key] / deckArea };
            return [
              Plot.line(levels, { ...at, stroke: color, strokeDasharray: dash, strokeWidth: 2 }),
              Plot.dot(levels, { ...at, fill: color, symbol: shape }),
            ];
          }),
        ],
      })}
    />
  );
}
