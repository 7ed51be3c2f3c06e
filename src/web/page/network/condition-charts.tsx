import * as Plot from '@observablehq/plot';
import { Field } from '../forms/field';
import { ConditionBars } from '../shared/condition-bars';
import { Figure, valueAxis, yearAxis } from '../shared/figure';
import { capital, percent } from '../shared/format';
import { seriesStyle } from '../shared/palette';
import { useRoute } from '../shared/route';
import { isRated } from '../shared/scale';
import { failedOf, POLICIES, type NetworkProps } from './network';

const TAIL = '#e9edf1';

/** Good, fair and poor under the programme or another policy, by area or by number. */
export function ClassesChart({ network, result, sources }: NetworkProps) {
  const { params } = useRoute();
  const { scale, settings, deckArea, deckCount } = network;
  const { policies, initialCondition } = result;
  const isByCount = params.get('by') === 'count' && !!initialCondition;
  const shown = policies?.find(({ policy }) => policy === params.get('policy')) ?? policies?.[0];
  const idle = policies?.find(({ policy }) => policy === 'NO_WORK');
  const course = (years: readonly { areas: number[]; counts?: number[] }[]) =>
    [{ areas: result.initialAreas, ...initialCondition }, ...years.slice(0, settings.horizonYears)].map(
      ({ areas, counts = [] }, index) => ({
        calendarYear: settings.startYear + index - 1,
        stateProbabilities: isByCount ? counts.map((count) => count / deckCount) : areas.map((area) => area / deckArea),
      }),
    );
  return (
    <div className="stack">
      <ConditionBars
        title={isRated(scale) ? 'Good, fair and poor over time' : 'States over time'}
        note={`${POLICIES[shown?.policy ?? 'PROGRAMME']}. The first bar is the start.`}
        axis={`Share of the ${isByCount ? 'decks' : 'deck area'} at year end`}
        years={course(shown?.years ?? result.years)}
        beside={
          idle && idle !== shown
            ? { label: `${capital(scale.failedWord)} with no work`, years: course(idle.years) }
            : undefined
        }
        {...{ scale, sources }}
      />
      {policies && (
        <div className="fields on-screen">
          <Field
            name="policy"
            label="Under"
            blank={POLICIES.PROGRAMME}
            options={policies.slice(1).map(({ policy }) => [policy, POLICIES[policy]])}
          />
          <Field name="by" label="Counted by" blank="Deck area" options={[['count', 'Number of decks']]} />
        </div>
      )}
    </div>
  );
}

export function PoliciesChart({ network, result, sources }: NetworkProps) {
  const { deckArea, settings, scale } = network;
  const { startYear, horizonYears, tailYears } = settings;
  const today = failedOf(network, result.initialAreas);
  const failed = (years: readonly { areas: number[] }[]) => years.map(({ areas }) => failedOf(network, areas));
  const series = [
    { label: POLICIES.PROGRAMME, areas: failed(result.years) },
    ...result.baselines.map(({ rule, spalledAreas }) => ({ label: POLICIES[rule], areas: spalledAreas })),
    ...(result.policies ?? [])
      .filter(({ policy }) => policy === 'NO_WORK' || policy === 'PAST_PRACTICE')
      .map(({ policy, years }) => ({ label: POLICIES[policy], areas: failed(years) })),
  ].map((each, index) => ({ ...each, color: seriesStyle(index).color, dash: seriesStyle(index).dash }));
  const lastBudgeted = startYear + horizonYears - 1;
  return (
    <Figure
      title="Condition over time"
      note="The two ranking rules have the same budgets."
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
