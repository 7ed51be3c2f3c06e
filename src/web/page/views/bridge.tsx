import { useState } from 'react';
import { tableUrl } from '../shared/download';
import { DatasetField, Field, Fields, Form, type Values } from '../shared/form';
import { figure, percent, whole, words } from '../shared/format';
import { Entered, graphql, type ResultOf } from '../shared/graphql';
import { Card, Facts, Loaded, Missing, View } from '../shared/layout';
import { Provenance } from '../shared/provenance';
import { useQuery } from '../shared/query';
import { go, href, hrefWith, numberParam, useRoute } from '../shared/route';
import { CORROSION, statesOf } from '../shared/scale';
import { gql, PAGE_INFO } from '../shared/server';
import { numberColumn, PagedTable, type Column } from '../shared/table';
import { BRIDGE, INSPECTION, ratingText } from './bridges';
import { InspectionFields, RATINGS, UPDATE, UpdateFigure } from './condition-update';
import { LISTED_RUNS, RunsTable } from './runs';
import { WorkHistory } from './work-history';

type Inspection = ResultOf<typeof INSPECTION>;

const scaleText = (scale: string): string => (scale.length > 3 ? words(scale) : scale);

const INSPECTION_COLUMNS: Column<Inspection>[] = [
  { title: 'Year', value: (inspection) => inspection.year },
  {
    title: 'Scale',
    value: ({ scale }) => scaleText(scale),
    show: ({ scale, year }) =>
      scale === 'UPDATED' ? <a href={hrefWith({ updated: year })}>Updated</a> : scaleText(scale),
  },
  { title: 'Rating', value: (inspection) => inspection.rating },
  ...statesOf(CORROSION).map(({ label }, state) =>
    numberColumn<Inspection>(label, (row) => row.stateProbabilities[state], percent),
  ),
  { title: 'Assumed', value: (inspection) => inspection.assumption },
  { title: 'Source', value: (inspection) => inspection.source },
];

const ONE_BRIDGE = graphql(
  `query ($key: String!) {
    bridge(key: $key) {
      ...Bridge detourKm detourCode district nhs superstructureRating substructureRating tags
      inspections(first: 1000) { nodes { assumption source update { ...Update } } }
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

const SAVE_RATING = graphql(`mutation ($input: BridgeInput!) { saveBridge(input: $input) { key } }`);

/** The seeded prices and wear rates. */
const STARTER = { 'problem.costTable.name': 'us-starter', 'problem.transitionModel.name': 'us-starter' };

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

export function BridgeView({ bridgeKey: key }: { bridgeKey: string }) {
  const query = useQuery(ONE_BRIDGE, { key });
  const [updates, setUpdates] = useState(0);
  async function inspect(values: Values) {
    const input = new Entered({ ...values, bridge: key });
    const { updateCondition } = await gql(UPDATE_CONDITION, { input });
    go(href(['bridges', key], { updated: updateCondition.year }), true);
    query.reload();
    setUpdates(updates + 1);
  }
  async function rate(values: Values) {
    await gql(SAVE_RATING, { input: new Entered({ ...values, key }) });
    go(href(['bridges', key]), true);
    query.reload();
    setUpdates(updates + 1);
  }
  const tools = (
    <>
      {query.data?.bridge?.ratingClass && (
        <a className="button" href={href(['new', 'run'], { 'problem.bridge': key, ...STARTER })}>
          Plan on its rating
        </a>
      )}
      <a className="button" href={href(['new', 'run'], { 'problem.bridge': key })}>
        Run on a stored model
      </a>
      <a className="button primary" href={href(['new'], { bridge: key })}>
        Plan this bridge
      </a>
    </>
  );
  return (
    <Loaded query={query}>
      {({ bridge }) => {
        if (!bridge) return <Missing what={`bridge "${key}"`} />;
        const assumption = bridge.condition?.assumption;
        return (
          <View title={bridge.name} tools={tools}>
            <Provenance sources={[{ inputs: [], assumptions: assumption ? [assumption] : [] }]} />
            <Card title="The bridge">
              <Facts
                facts={{
                  Key: key,
                  Agency: bridge.agency,
                  County: [bridge.county, bridge.countyCode].filter(Boolean).join(', '),
                  Owner: bridge.owner,
                  District: bridge.district,
                  Route: bridge.route,
                  'National Highway System': bridge.nhs !== null && (bridge.nhs ? 'Yes' : 'No'),
                  'Deck rating': ratingText(bridge),
                  'Rated in': bridge.deckRatingYear,
                  'Superstructure rating': bridge.superstructureRating,
                  'Substructure rating': bridge.substructureRating,
                  'Deck area': bridge.deckArea ? `${figure(bridge.deckArea)} m²` : 'Unknown, so it cannot be planned',
                  Deck: bridge.deckMaterial && words(bridge.deckMaterial),
                  Built: bridge.yearBuilt,
                  'Deck rebuilt': bridge.deckYear,
                  Cover: bridge.coverMm !== null && `${figure(bridge.coverMm)} mm`,
                  'Vehicles a day': bridge.dailyTraffic !== null && whole(bridge.dailyTraffic),
                  Detour: bridge.detourCode
                    ? `Unknown (coded ${bridge.detourCode})`
                    : bridge.detourKm !== null && `${figure(bridge.detourKm)} km`,
                  Tags: bridge.tags.join(', '),
                  'Inventory of': bridge.inventoryYear,
                  Source: bridge.source,
                }}
              />
            </Card>
            <Card title="Inspections">
              <PagedTable
                key={updates}
                title="Inspections"
                query={INSPECTIONS}
                variables={{ key }}
                columns={INSPECTION_COLUMNS}
                empty="No inspection is recorded."
                allRowsUrl={tableUrl('inspections', { bridge: key })}
              />
            </Card>
            <ChosenUpdate bridge={bridge} />
            <details className="card" key={`rating ${updates}`}>
              <summary>Enter a deck rating</summary>
              <Form submit="Save the rating" onSubmit={rate}>
                <Fields title="The rating">
                  <Field name="condition.year" label="Year rated" reads="number" required />
                  <Field
                    name="condition.rating"
                    label="Deck rating (NBI item 58)"
                    reads="number"
                    options={RATINGS}
                    required
                  />
                </Fields>
              </Form>
            </details>
            <details className="card" key={updates}>
              <summary>Enter an inspection</summary>
              <Form submit="Update the condition" onSubmit={inspect}>
                <InspectionFields scale={CORROSION} />
                <Fields title="What was expected">
                  <DatasetField
                    kind="TRANSITION_MODEL"
                    name="transitionModel"
                    hint="It ages the last earlier condition, with no work done."
                  />
                </Fields>
              </Form>
            </details>
            <WorkHistory bridgeKey={key} />
            <Card title="Runs">
              <RunsTable
                query={RUNS}
                variables={{ key }}
                cursor="runsAfter"
                allRowsUrl={tableUrl('runs', { bridge: key })}
              />
            </Card>
          </View>
        );
      }}
    </Loaded>
  );
}
