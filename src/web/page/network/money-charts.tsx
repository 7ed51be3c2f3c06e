import * as Plot from '@observablehq/plot';
import { Figure, valueAxis, yearAxis } from '../shared/figure';
import { capital, compact, money, percent, withUnit } from '../shared/format';
import { INK, seriesStyle } from '../shared/palette';
import { inUnits } from '../shared/units';
import {
  budgetedYears,
  failedOf,
  objectiveNoun,
  objectiveUnit,
  type FundingLevel,
  type NetworkProps,
  type NetworkYear,
} from './network';

const SPAN = { x1: (d: NetworkYear) => d.calendarYear - 0.45, x2: (d: NetworkYear) => d.calendarYear + 0.45 };
const TODAY = { label: 'At the start', color: INK, dash: '2 3' };

export function SpendingChart({ network, result, sources }: NetworkProps) {
  const { currency } = network.costTable;
  const years = budgetedYears(result);
  const spent = seriesStyle(0).color;
  return (
    <Figure
      title="Spending against budget"
      note={network.settings.carryOver ? 'A year can also spend what was saved.' : undefined}
      sources={sources}
      legend={[
        { label: 'Expected spending', color: spent },
        { label: 'Budget', color: INK, dash: 'none' },
      ]}
      rows={() => years.map(({ calendarYear, budget, spending }) => ({ calendarYear, budget, spending, currency }))}
      plot={() => ({
        height: 280,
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
  );
}

export function MarginChart({ network, result, sources }: NetworkProps) {
  const { currency } = network.costTable;
  const years = budgetedYears(result);
  const bought = seriesStyle(2).color;
  return (
    <Figure
      title="What more money would buy"
      note="In each year, at the margin."
      sources={sources}
      rows={() => years.map(({ calendarYear, marginalBenefit }) => ({ calendarYear, marginalBenefit, currency }))}
      plot={() => ({
        x: yearAxis(),
        y: valueAxis(
          withUnit(`${capital(objectiveNoun(network))} avoided by ${money(1, currency)} more`, objectiveUnit(network)),
          {
            tickFormat: compact,
          },
        ),
        marks: [
          Plot.rect(years, {
            ...SPAN,
            y1: 0,
            y2: (d: NetworkYear) => inUnits('areaYears', d.marginalBenefit),
            fill: bought,
          }),
          Plot.ruleY([0], { strokeOpacity: 0.4 }),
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
      : [{ label: `To hold today’s condition: ${money(steady, currency, compact)}`, color: INK, dash: 'none' }];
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
