import { tableUrl } from '../shared/download';
import { choices, Field } from '../shared/form';
import { percent, whole } from '../shared/format';
import { graphql, type ResultOf } from '../shared/graphql';
import { View } from '../shared/layout';
import { href, useRoute } from '../shared/route';
import { PAGE_INFO } from '../shared/server';
import { numberColumn, PagedTable, type Column } from '../shared/table';

export const INSPECTION = graphql(
  `fragment Inspection on Inspection { year scale rating stateProbabilities assumption source }`,
);

export const BRIDGE = graphql(
  `fragment Bridge on Bridge {
    key name agency deckArea deckMaterial yearBuilt deckYear coverMm dailyTraffic inventoryYear source
    county countyCode owner route deckRating deckRatingYear ratingClass hasDeck missingFrom
    condition { ...Inspection } runs(first: 1) { totalCount }
  }`,
  [INSPECTION],
);
type Bridge = ResultOf<typeof BRIDGE>;

const BRIDGES = graphql(
  `query ($first: Int, $after: String, $filter: BridgeFilter, $orderBy: BridgeOrder, $descending: Boolean) {
    list: bridges(first: $first, after: $after, filter: $filter, orderBy: $orderBy, descending: $descending) {
      totalCount pageInfo { ...PageInfo } nodes { ...Bridge }
    }
  }`,
  [PAGE_INFO, BRIDGE],
);

const ORDERS = ['NAME', 'COUNTY', 'OWNER', 'ROUTE', 'DECK_RATING', 'DECK_AREA', 'DECK_AGE', 'DAILY_TRAFFIC'] as const;

export function ratingText({ deckRating, ratingClass, hasDeck, missingFrom }: Bridge): string | null {
  if (missingFrom) return `Not listed in ${missingFrom}`;
  if (hasDeck === false) return 'No deck';
  return ratingClass && `${deckRating}, ${ratingClass.toLowerCase()}`;
}

const COLUMNS: Column<Bridge>[] = [
  {
    title: 'Name',
    value: (bridge) => bridge.name,
    show: ({ key, name }) => <a href={href(['bridges', key])}>{name}</a>,
  },
  { title: 'Key', value: (bridge) => bridge.key },
  { title: 'County', value: (bridge) => bridge.county ?? bridge.countyCode },
  { title: 'Owner', value: (bridge) => bridge.owner?.replace(/ Highway Agency$/, '') },
  { title: 'Route', value: (bridge) => bridge.route },
  { title: 'Deck rating', value: (bridge) => bridge.deckRating, show: ratingText },
  numberColumn('Deck area (m²)', (bridge) => bridge.deckArea, whole),
  { title: 'Built', value: (bridge) => bridge.yearBuilt, numeric: true },
  { title: 'Deck rebuilt', value: (bridge) => bridge.deckYear, numeric: true },
  { ...numberColumn<Bridge>('Cover (mm)', (bridge) => bridge.coverMm), csvOnly: true },
  { title: 'Inspected', value: (bridge) => bridge.condition?.year, numeric: true },
  {
    title: 'Spalled',
    numeric: true,
    value: ({ condition }) => condition?.stateProbabilities[3],
    // Beside a rating, a share that is only assumed from it would pass for a second finding.
    show: ({ condition }) =>
      condition?.scale === 'NBI'
        ? null
        : condition && `${condition.assumption ? 'assumed ' : ''}${percent(condition.stateProbabilities[3])}`,
  },
  { title: 'Assumed', value: ({ condition }) => condition?.assumption, csvOnly: true },
  { title: 'Inventory of', value: (bridge) => bridge.inventoryYear, csvOnly: true },
  numberColumn('Runs', (bridge) => bridge.runs.totalCount),
];

export function BridgesView() {
  const { params } = useRoute();
  const [search, county, owner, tag] = ['search', 'county', 'owner', 'tag'].map(
    (name) => params.get(name)?.trim() || null,
  );
  const filter = { search, county, owner, tags: tag ? [tag] : null };
  const orderBy = ORDERS.find((order) => order === params.get('orderBy'));
  const empty =
    (county ?? owner ?? tag) ? (
      'No bridge meets these filters. A county, an owner or a tag must be given whole.'
    ) : search ? (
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
          <Field name="county" label="County" hint="Its name or code." resets="after" />
          <Field name="owner" label="Owner" hint="As state or county." resets="after" />
          <Field name="tag" label="Tag" resets="after" />
          <Field name="orderBy" label="Sort by" blank="Key" options={choices(ORDERS)} resets="after" />
          <Field name="descending" label="Order" blank="Ascending" options={[['true', 'Descending']]} resets="after" />
        </div>
        <PagedTable
          title="Bridges"
          query={BRIDGES}
          variables={{ filter, orderBy, descending: params.get('descending') === 'true' }}
          columns={COLUMNS}
          empty={empty}
          allRowsUrl={tableUrl('bridges', filter)}
        />
      </div>
    </View>
  );
}
