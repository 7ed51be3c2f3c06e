import * as Plot from '@observablehq/plot';
import { Figure, valueAxis } from '../shared/figure';
import { Field } from '../forms/field';
import { compact, count, percent, whole } from '../shared/format';
import { graphql, type ResultOf } from '../shared/graphql';
import { NoResult, type Job } from '../shared/job';
import { Card, Empty, Facts, Loaded } from '../shared/layout';
import { INK, seriesStyle } from '../shared/palette';
import { nameOf, VERSION_REF, versionHref, type Source } from '../shared/provenance';
import { useQuery } from '../shared/query';
import { useRoute } from '../shared/route';
import { CORROSION, statesOf } from '../shared/scale';
import { numberColumn, Table } from '../shared/table';
import { RATING_FINDINGS, RatingFindings } from './rating-findings';

const STATES = statesOf(CORROSION);

const SCORES = graphql(`fragment Scores on PredictionScores {
  name pairs rankedProbabilityScore brierScore meanAbsoluteError
  value: scoreAboveFit low: scoreAboveFitLow high: scoreAboveFitHigh
}`);
type Scores = ResultOf<typeof SCORES>;
type Estimate = Pick<Scores, 'name' | 'value' | 'low' | 'high'>;

const FIT = graphql(
  `fragment Fit on InspectionFit {
    probabilities { fromState rating value: probability low high identified }
    counts {
      bridgesGiven bridgesUsed bridgesHeldOut bridgesRepaired bridgesWithoutPair
      pairsFound pairsUsed pairsHeldOut pairsRebuilt pairsImproved pairsOverlapping
    }
    validation { ...Scores }
    validationWithRepairs { ...Scores }
    ...RatingFindings
  }`,
  [SCORES, RATING_FINDINGS],
);
type Fit = ResultOf<typeof FIT>;

const MODEL_FIT = graphql(
  `query ($id: ID!) { modelFit(id: $id) { transitionModel { ...VersionRef } fit { ...Fit } } }`,
  [VERSION_REF, FIT],
);

const COUNTS: [keyof Fit['counts'], string][] = [
  ['bridgesGiven', 'Bridges given'],
  ['bridgesUsed', 'Bridges fitted to'],
  ['bridgesHeldOut', 'Bridges held out'],
  ['bridgesRepaired', 'Left out as repaired'],
  ['bridgesWithoutPair', 'With no pair of inspections'],
  ['pairsFound', 'Pairs found'],
  ['pairsUsed', 'Pairs fitted to'],
  ['pairsHeldOut', 'Pairs held out'],
  ['pairsRebuilt', 'Left out as rebuilt'],
  ['pairsImproved', 'Left out as improved'],
  ['pairsOverlapping', 'Covered by another scale'],
];

interface IntervalsProps {
  title: string;
  axis: string;
  rows: readonly Estimate[];
  format: (value: number | null) => string;
  sources: readonly Source[];
}

function Intervals({ title, axis, rows, format, sources }: IntervalsProps) {
  const { color } = seriesStyle(0);
  // By position, since two rivals may share a name.
  const at = { x: 'value', y: (_: Estimate, index: number) => index };
  const text = ({ value, low, high }: Estimate) =>
    format(value) + (low === null ? '' : ` (${format(low)} to ${format(high)})`);
  return (
    <Figure
      {...{ title, sources }}
      note="With 95 % intervals."
      minWidth={480}
      rows={() => rows.map(({ name, value, low, high }) => ({ name, value, low, high }))}
      plot={() => ({
        height: 56 + 44 * rows.length,
        marginTop: 14,
        marginLeft: 170,
        x: valueAxis(axis, { zero: true, tickFormat: format, ticks: 6, labelAnchor: 'center', inset: 80 }),
        y: { type: 'point', axis: null },
        marks: [
          Plot.axisY({ label: null, tickSize: 0, lineWidth: 13, tickFormat: (index: number) => rows[index].name }),
          Plot.ruleX([0], { strokeOpacity: 0.4 }),
          Plot.ruleY(rows, { y: at.y, x1: 'low', x2: 'high', stroke: color, strokeWidth: 2 }),
          Plot.dot(rows, { ...at, fill: color, r: 4 }),
          Plot.text(rows, { ...at, text, dy: -13, fill: INK, stroke: '#fff', strokeWidth: 4 }),
        ],
      })}
    />
  );
}

function verdict({ low, high }: Scores): string {
  if (low === null || high === null) return 'Too few decks to tell';
  return low > 0 ? 'The fit is better' : high < 0 ? 'The fit is worse' : 'No clear difference';
}

function Validation({ fit, sources }: { fit: Fit; sources: readonly Source[] }) {
  const scores = useRoute().params.has('repairs') ? fit.validationWithRepairs : fit.validation;
  return (
    <Card title="How it predicts the decks held out">
      <div className="fields">
        <Field name="repairs" label="Held-out pairs" blank="With no sign of repair" options={[['included', 'All']]} />
      </div>
      {scores.length ? (
        <>
          <Intervals
            title="Against the fit"
            axis="Ranked probability score less the fit’s: above 0, the fit is better"
            rows={scores.slice(1)}
            format={compact}
            sources={sources}
          />
          <Table<Scores>
            title="Scores"
            rows={scores}
            summary={`Lower is better. On ${count(scores[0].pairs, 'pair')} of inspections.`}
            columns={[
              { title: 'Model', value: (row) => row.name },
              numberColumn('Ranked probability score', (row) => row.rankedProbabilityScore),
              numberColumn('Brier score', (row) => row.brierScore),
              numberColumn('Mean error (states)', (row) => row.meanAbsoluteError),
              { title: 'By the ranked score', value: (row) => (row === scores[0] ? null : verdict(row)) },
            ]}
          />
        </>
      ) : (
        <Empty>No such pair was held out, so its predictions are untested.</Empty>
      )}
    </Card>
  );
}

export function FitResult({ job }: { job: Job & Source }) {
  const query = useQuery(MODEL_FIT, { id: job.id });
  return (
    <Loaded query={query}>
      {({ modelFit }) => {
        const { fit, transitionModel: model } = modelFit ?? {};
        if (!fit || !model) return <NoResult job={job} />;
        const sources = [{ inputs: [model], assumptions: [] }, job];
        const rows = fit.probabilities.map(({ fromState, rating, identified, ...estimate }) => ({
          ...estimate,
          name:
            (rating === null
              ? `${STATES[fromState - 1].label} to ${STATES[fromState].inline}`
              : `From a rating of ${rating}`) + (identified ? '' : ' (a stand-in: no data)'),
        }));
        const counted = (unit: string) =>
          Object.fromEntries(
            // On ratings every bridge is held out in turn, and there is one scale.
            COUNTS.flatMap(([key, label]) =>
              key.startsWith(unit) && !(fit.ratings && /HeldOut|Overlapping/.test(key))
                ? [[label, whole(fit.counts[key])]]
                : [],
            ),
          );
        return (
          <>
            <Card title="The fit" tools={<a href={versionHref(model)}>{nameOf(model)}</a>}>
              <Intervals
                title="Yearly chances"
                axis={
                  fit.ratings ? 'The chance of falling in a year, with no work' : 'The chance of moving on in a year'
                }
                format={percent}
                {...{ rows, sources }}
              />
              <Facts facts={counted('bridges')} />
              <Facts facts={counted('pairs')} />
            </Card>
            {fit.ratings ? <RatingFindings fit={fit} /> : <Validation {...{ fit, sources }} />}
          </>
        );
      }}
    </Loaded>
  );
}
