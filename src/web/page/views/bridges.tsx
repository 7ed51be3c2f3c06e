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
import { InspectionFields, UPDATE, UpdateFigure } from './condition-update';
import { LISTED_RUNS, RunsTable } from './runs';
import { WorkHistory } from './work-history';

const INSPECTION = graphql(
  `fragment Inspection on Inspection { year scale rating stateProbabilities assumption source }`,
);
type Inspection = ResultOf<typeof INSPECTION>;

const BRIDGE = graphql(
  `fragment Bridge on Bridge {
    key name agency deckArea deckMaterial yearBuilt deckYear coverMm dailyTraffic inventoryYear source
    condition { ...Inspection } runs(first: 1) { totalCount }
  }`,
  [INSPECTION],
);
type Bridge = ResultOf<typeof BRIDGE>;

const BRIDGES = graphql(
  `query ($first: Int, $after: String, $search: String) {
    list: bridges(first: $first, after: $after, filter: { search: $search }) {
      totalCount pageInfo { ...PageInfo } nodes { ...Bridge }
    }
  }`,
  [PAGE_INFO, BRIDGE],
);

const COLUMNS: Column<Bridge>[] = [
  {
    title: 'Name',
    value: (bridge) => bridge.name,
    show: ({ key, name }) => <a href={href(['bridges', key])}>{name}</a>,
  },
  { title: 'Key', value: (bridge) => bridge.key },
  numberColumn('Deck area (m²)', (bridge) => bridge.deckArea, whole),
  { title: 'Built', value: (bridge) => bridge.yearBuilt, numeric: true },
  { title: 'Deck rebuilt', value: (bridge) => bridge.deckYear, numeric: true },
  numberColumn('Cover (mm)', (bridge) => bridge.coverMm),
  { title: 'Inspected', value: (bridge) => bridge.condition?.year, numeric: true },
  {
    title: 'Spalled',
    numeric: true,
    value: ({ condition }) => condition?.stateProbabilities[3],
    show: ({ condition }) =>
      condition && `${condition.assumption ? 'assumed ' : ''}${percent(condition.stateProbabilities[3])}`,
  },
  { title: 'Assumed', value: ({ condition }) => condition?.assumption, csvOnly: true },
  { title: 'Inventory of', value: (bridge) => bridge.inventoryYear, numeric: true },
  numberColumn('Runs', (bridge) => bridge.runs.totalCount),
];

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

export function BridgesView() {
  const search = useRoute().params.get('search')?.trim() || null;
  const empty = search ? (
    'No key or name holds that text.'
  ) : (
    <p>
      There is no bridge yet. <a href="#/import">Import an inventory</a>.
    </p>
  );
  return (
    <View title="Bridges" lead="As they are today. A run keeps the figures that it started with.">
      <div className="card">
        <div className="fields">
          <Field name="search" label="Search keys and names" resets="after" />
        </div>
        <PagedTable
          title="Bridges"
          query={BRIDGES}
          variables={{ search }}
          columns={COLUMNS}
          empty={empty}
          allRowsUrl={tableUrl('bridges', { search })}
        />
      </div>
    </View>
  );
}

const ONE_BRIDGE = graphql(
  `query ($key: String!) {
    bridge(key: $key) {
      ...Bridge detourKm inspections(first: 1000) { nodes { assumption source update { ...Update } } }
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
  const tools = (
    <>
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
                  'Deck area': bridge.deckArea ? `${figure(bridge.deckArea)} m²` : 'Unknown, so it cannot be planned',
                  Deck: bridge.deckMaterial && words(bridge.deckMaterial),
                  Built: bridge.yearBuilt,
                  'Deck rebuilt': bridge.deckYear,
                  Cover: bridge.coverMm !== null && `${figure(bridge.coverMm)} mm`,
                  'Vehicles a day': bridge.dailyTraffic !== null && whole(bridge.dailyTraffic),
                  Detour: bridge.detourKm !== null && `${figure(bridge.detourKm)} km`,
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
