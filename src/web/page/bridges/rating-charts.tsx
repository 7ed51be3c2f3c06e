import * as Plot from '@observablehq/plot';
import { extent } from 'd3';
import { ConditionBars } from '../shared/condition-bars';
import { Figure, valueAxis, yearAxis } from '../shared/figure';
import { graphql } from '../shared/graphql';
import { Loaded } from '../shared/layout';
import { INK, MUTED } from '../shared/palette';
import { nameOf, Provenance, VERSION_REF } from '../shared/provenance';
import { useQuery } from '../shared/query';
import { classOf, RATING_CLASSES } from '../shared/ratings';
import { href } from '../shared/route';
import { SCALE } from '../shared/scale';
import { plainly } from '../shared/units';

interface RatingHistoryProps {
  ratings: readonly { year: number; rating: number }[];
  work: readonly { year: number; treatment: string }[];
}

export function RatingHistory({ ratings, work }: RatingHistoryProps) {
  const [first = 0, last = 0] = extent([...ratings, ...work], ({ year }) => year);
  const at = { x: 'year', y: 'rating' };
  const inOrder = ratings.toSorted((a, b) => a.year - b.year);
  return (
    <Figure
      title="Deck rating over time"
      sources={[]}
      legend={[...RATING_CLASSES, ...(work.length ? [{ label: 'Recorded work', color: MUTED, dash: '2 3' }] : [])]}
      rows={() => [
        ...inOrder.map((each) => ({ ...each, work: null })),
        ...work.map(({ year, treatment }) => ({ year, rating: null, work: treatment })),
      ]}
      plot={() => ({
        height: 280,
        x: { ...yearAxis(), domain: [first - 2, last + 2], ticks: Math.min(10, last - first + 4) },
        y: valueAxis('NBI deck rating', {
          domain: [Math.min(3, ...ratings.map(({ rating }) => rating)), 9],
          interval: 1,
          nice: false,
          tickFormat: 'd',
        }),
        marks: [
          Plot.ruleX(work, { x: 'year', stroke: MUTED, strokeDasharray: '2 3', strokeWidth: 1.5 }),
          Plot.text(work, {
            x: 'year',
            text: 'treatment',
            frameAnchor: 'bottom',
            rotate: -90,
            textAnchor: 'start',
            dx: -3,
            dy: -4,
            fill: INK,
          }),
          Plot.line(inOrder, { ...at, stroke: MUTED }),
          RATING_CLASSES.map((each) =>
            Plot.dot(
              ratings.filter(({ rating }) => classOf(rating) === each),
              { ...at, fill: each.color, symbol: each.shape, r: 5 },
            ),
          ),
        ],
      })}
    />
  );
}

const FORECAST = graphql(
  `query ($key: String!, $model: String!) {
    forecast(input: { bridge: $key, transitionModel: { name: $model } }) {
      scale { ...Scale } transitionModel { ...VersionRef } warnings assumptions
      withNoWork { calendarYear stateProbabilities } withPastPractice { calendarYear stateProbabilities }
    }
  }`,
  [SCALE, VERSION_REF],
);

export function Forecast({ bridgeKey: key, model }: { bridgeKey: string; model: string }) {
  return (
    <Loaded query={useQuery(FORECAST, { key, model })}>
      {({ forecast: { scale, transitionModel, withNoWork, withPastPractice, ...remarks } }) => {
        const sources = [{ ...remarks, inputs: [transitionModel] }];
        return (
          <>
            <ConditionBars
              title="Forecast with no work"
              note={`On the wear rates ${nameOf(transitionModel)}.`}
              axis="Chance at year end"
              years={withNoWork}
              beside={
                withPastPractice ? { label: 'Poor, with repairs as in the past', years: withPastPractice } : undefined
              }
              {...{ scale, sources }}
            />
            <Provenance sources={sources} />
          </>
        );
      }}
    </Loaded>
  );
}

const IN_PROGRAMME = graphql(
  `query ($id: ID!, $key: String!) {
    networkPlan(id: $id) {
      title scale { ...Scale } inputs { ...VersionRef } assumptions
      decks(bridge: $key) { nodes { reason years { calendarYear stateProbabilities } } }
    }
  }`,
  [SCALE, VERSION_REF],
);

/** The deck as the programme that the reader came from leaves it. */
export function InProgramme({ bridgeKey: key, id }: { bridgeKey: string; id: string }) {
  return (
    <Loaded query={useQuery(IN_PROGRAMME, { id, key })}>
      {({ networkPlan: plan }) => {
        const deck = plan?.decks.nodes.at(0);
        if (!plan || !deck?.years) return null;
        return (
          <div className="card">
            <p>
              In <a href={href(['programmes', id])}>{plan.title}</a>: <strong>{plainly(deck.reason ?? '')}</strong>
            </p>
            <ConditionBars
              title="Forecast under the programme"
              axis="Chance at year end"
              scale={plan.scale}
              years={deck.years}
              sources={[plan]}
            />
          </div>
        );
      }}
    </Loaded>
  );
}
