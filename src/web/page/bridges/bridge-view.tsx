import { useState } from 'react';
import { Field, YEAR } from '../forms/field';
import { Fields, Form, type Values } from '../forms/form';
import { DatasetField } from '../forms/stored-fields';
import { tableUrl } from '../shared/download';
import { percent, whole, words } from '../shared/format';
import { Entered, graphql, type ResultOf } from '../shared/graphql';
import { Card, Facts, Loaded, Missing, Notice, View } from '../shared/layout';
import { Provenance } from '../shared/provenance';
import { useQuery } from '../shared/query';
import { RATINGS } from '../shared/ratings';
import { go, href, hrefWith, numberParam, useRoute } from '../shared/route';
import { CORROSION, statesOf } from '../shared/scale';
import { gql, PAGE_INFO } from '../shared/server';
import { numberColumn, PagedTable, type Column } from '../shared/table';
import { measure } from '../shared/units';
import { useUsualData } from '../shared/usual-data';
import { InspectionFields, UPDATE, UpdateFigure } from '../views/condition-update';
import { LISTED_RUNS, RunsTable } from '../views/runs';
import { BRIDGE, DeckRating, INSPECTION } from './bridges-view';
import { PlanButton } from './plan-button';
import { Forecast, InProgramme, RatingHistory } from './rating-charts';
import { WorkHistory } from './work-history';

type Inspection = ResultOf<typeof INSPECTION>;

const scaleText = (scale: string): string => (scale.length > 3 ? words(scale) : scale);

/** Beside ratings alone, the shares that are only assumed from them would pass for findings. */
const inspectionColumns = (csvOnly: boolean): Column<Inspection>[] => [
  { title: 'Year', value: (inspection) => inspection.year },
  {
    title: 'Scale',
    value: ({ scale }) => scaleText(scale),
    show: ({ scale, year }) =>
      scale === 'UPDATED' ? <a href={hrefWith({ updated: year })}>Updated</a> : scaleText(scale),
  },
  { title: 'Rating', value: (inspection) => inspection.rating },
  ...statesOf(CORROSION).map(({ label }, state) => ({
    ...numberColumn<Inspection>(label, (row) => row.stateProbabilities[state], percent),
    csvOnly,
  })),
  { title: 'Assumed', value: (inspection) => inspection.assumption, csvOnly },
  { title: 'Source', value: (inspection) => inspection.source },
];

const ONE_BRIDGE = graphql(
  `query ($key: String!) {
    bridge(key: $key) {
      ...Bridge detourKm detourCode district nhs superstructureRating substructureRating tags
      inspections(first: 1000) { nodes { year scale rating assumption source update { ...Update } } }
      work(first: 1000) { nodes { year treatment } }
    }
  }`,
  [BRIDGE, UPDATE],
);
type Details = NonNullable<ResultOf<typeof ONE_BRIDGE>['bridge']>;

const INSPECTIONS = graphql(
  `query ($first: Int, $after: String, $key: String!) {
    owner: bridge(key: $key) {
      list: inspections(first: $first, after: $after) { totalCount pageInfo { ...PageInfo } nodes { ...Inspection } }
    }
  }`,
  [PAGE_INFO, INSPECTION],
);

const RUNS = graphql(
  `query ($first: Int, $after: String, $key: String!) {
    owner: bridge(key: $key) { list: runs(first: $first, after: $after) { ...ListedRuns } }
  }`,
  [LISTED_RUNS],
);

const UPDATE_CONDITION = graphql(
  `mutation ($input: UpdateConditionInput!) { updateCondition(input: $input) { year } }`,
);

const SAVE = graphql(`mutation ($input: BridgeInput!) { saveBridge(input: $input) { key } }`);

/** The update of the year in the URL, or else the latest. */
function ChosenUpdate({ bridge }: { bridge: Details }) {
  const year = numberParam(useRoute().params, 'updated');
  const updated = bridge.inspections.nodes.filter(({ update }) => update);
  const { update, assumption, source } = updated.find((each) => each.update?.year === year) ?? updated.at(0) ?? {};
  if (!update) return null;
  return (
    <div className="card">
      <UpdateFigure
        update={update}
        scale={CORROSION}
        sources={[{ inputs: [], assumptions: assumption ? [assumption] : [] }]}
      />
      <small>{source}</small>
    </div>
  );
}

function factsOf(bridge: Details) {
  return {
    Key: bridge.key,
    Agency: bridge.agency,
    County: [bridge.county, bridge.countyCode].filter(Boolean).join(', '),
    Owner: bridge.owner,
    District: bridge.district,
    Route: bridge.route,
    'National Highway System': bridge.nhs !== null && (bridge.nhs ? 'Yes' : 'No'),
    'Deck rating': <DeckRating {...bridge} />,
    'Rated in': bridge.deckRatingYear,
    'Superstructure rating': bridge.superstructureRating,
    'Substructure rating': bridge.substructureRating,
    'Deck area': bridge.deckArea !== null && measure('area', bridge.deckArea, whole),
    Deck: bridge.deckMaterial && words(bridge.deckMaterial),
    Built: bridge.yearBuilt,
    'Deck rebuilt': bridge.deckYear,
    Cover: bridge.coverMm !== null && measure('depth', bridge.coverMm),
    'Vehicles a day': bridge.dailyTraffic !== null && whole(bridge.dailyTraffic),
    Detour: bridge.detourCode
      ? `Unknown (coded ${bridge.detourCode})`
      : bridge.detourKm !== null && measure('distance', bridge.detourKm),
    Tags: bridge.tags.join(', '),
    'Inventory of': bridge.inventoryYear,
    Source: bridge.source,
  };
}

export function BridgeView({ bridgeKey: key }: { bridgeKey: string }) {
  const query = useQuery(ONE_BRIDGE, { key });
  const usual = useUsualData();
  const programme = useRoute().params.get('programme');
  const [updates, setUpdates] = useState(0);
  function updated(params = {}) {
    go(href(['bridges', key], params), true);
    query.reload();
    setUpdates(updates + 1);
  }
  async function inspect(values: Values) {
    const { updateCondition } = await gql(UPDATE_CONDITION, { input: new Entered({ ...values, bridge: key }) });
    updated({ updated: updateCondition.year });
  }
  const save = (values: Values) => gql(SAVE, { input: new Entered({ ...values, key }) }).then(() => updated());
  return (
    <Loaded query={query}>
      {({ bridge }) => {
        if (!bridge) return <Missing what={`bridge "${key}"`} />;
        const inspections = bridge.inspections.nodes;
        const ratings = inspections.flatMap(({ scale, year, rating }) =>
          scale === 'NBI' ? { year, rating: Number(rating) } : [],
        );
        const assumption = !ratings.length && bridge.condition?.assumption;
        const form = href(['new', 'run'], { 'problem.bridge': key });
        const tools = (
          <a className="button" href={href(['new'], { bridge: key })}>
            Plan from a climate
          </a>
        );
        return (
          <View title={bridge.name} tools={tools}>
            <Provenance sources={[{ inputs: [], assumptions: assumption ? [assumption] : [] }]} />
            <Card title="The bridge">
              <Facts facts={factsOf(bridge)} />
              {bridge.deckMaterial && bridge.deckMaterial !== 'CONCRETE' && (
                <Notice>
                  <strong>This deck is not concrete.</strong> Treatments and wear rates for concrete decks do not fit
                  it, so plan it only on ones that are made for it.
                </Notice>
              )}
              {bridge.deckArea === null ? (
                <Form submit="Save the area" onSubmit={save}>
                  <Notice>Its deck area is not known, and a plan needs it.</Notice>
                  <div className="fields">
                    <Field name="deckArea" label="Deck area" quantity="area" required />
                  </div>
                </Form>
              ) : ratings.length ? (
                <Loaded query={usual}>{(data) => <PlanButton bridge={key} data={data} />}</Loaded>
              ) : (
                <div className="tools">
                  <a className="button primary" href={form}>
                    Plan this bridge
                  </a>
                  <span className="muted">
                    It has no deck rating, so you choose its prices and wear rates; or enter a rating below.
                  </span>
                </div>
              )}
            </Card>
            {programme && <InProgramme bridgeKey={key} id={programme} />}
            {ratings.length > 0 && (
              <Card title="Its ratings and its outlook">
                <div className="columns wide">
                  <RatingHistory ratings={ratings} work={bridge.work.nodes} />
                  {usual.data?.transitionModel && (
                    <Forecast key={updates} bridgeKey={key} model={usual.data.transitionModel} />
                  )}
                </div>
              </Card>
            )}
            <Card title="Plans">
              <RunsTable
                query={RUNS}
                variables={{ key }}
                cursor="runsAfter"
                allRowsUrl={tableUrl('runs', { bridge: key })}
                empty={
                  <p>
                    This bridge has no plan yet. <a href={form}>Make one</a>.
                  </p>
                }
              />
            </Card>
            <WorkHistory bridgeKey={key} onChange={updated} />
            <Card title="Inspections">
              <PagedTable
                key={updates}
                title="Inspections"
                query={INSPECTIONS}
                variables={{ key }}
                columns={inspectionColumns(ratings.length === inspections.length)}
                empty="No inspection is recorded."
                allRowsUrl={tableUrl('inspections', { bridge: key })}
              />
            </Card>
            <ChosenUpdate bridge={bridge} />
            <details className="card" key={`rating ${updates}`}>
              <summary>Enter a deck rating</summary>
              <Form submit="Save the rating" onSubmit={save}>
                <Fields title="The rating">
                  <Field
                    name="condition.year"
                    label="Year rated"
                    {...YEAR}
                    typical={new Date().getFullYear()}
                    required
                  />
                  <Field
                    name="condition.rating"
                    label="Deck rating (NBI item 58)"
                    reads="integer"
                    options={RATINGS}
                    required
                  />
                </Fields>
              </Form>
            </details>
            <details className="card" key={updates}>
              <summary>Enter an inspection of corrosion and spalling</summary>
              <Form submit="Update the condition" onSubmit={inspect}>
                <InspectionFields scale={CORROSION} />
                <Fields title="What was expected">
                  <DatasetField
                    kind="TRANSITION_MODEL"
                    name="transitionModel"
                    scale={CORROSION}
                    hint="They age the last earlier condition, with no work done."
                  />
                </Fields>
              </Form>
            </details>
          </View>
        );
      }}
    </Loaded>
  );
}
