import { choices, Field } from '../forms/field';
import { tableUrl } from '../shared/download';
import { capital, money, percent, whole, withUnit, words } from '../shared/format';
import { Entered, graphql, type ResultOf } from '../shared/graphql';
import { Card, Tabs } from '../shared/layout';
import { Rating } from '../shared/ratings';
import { href, hrefWith, numberParam, useRoute } from '../shared/route';
import { isRated } from '../shared/scale';
import { PAGE_INFO } from '../shared/server';
import {
  BRIDGE_COLUMNS,
  BRIDGE_REF,
  measureColumn,
  numberColumn,
  PagedTable,
  Table,
  type Column,
  type OfBridge,
} from '../shared/table';
import { plainly } from '../shared/units';
import { failedOf, type Network } from './network';
import { Decide } from './revision';

const WORK = graphql(
  `fragment Work on NetworkProjectConnection {
    totalCount pageInfo { ...PageInfo } nodes { bridge { ...BridgeRef } rating ratingYear calendarYear treatment cost nominalCost committed reason }
  }`,
  [PAGE_INFO, BRIDGE_REF],
);
const PROJECTS = graphql(
  `query ($first: Int, $after: String, $id: ID!, $year: Int) {
    owner: networkPlan(id: $id) { list: projects(first: $first, after: $after, calendarYear: $year) { ...Work } }
  }`,
  [WORK],
);
const NEEDS = graphql(
  `query ($first: Int, $after: String, $id: ID!, $year: Int) {
    owner: networkPlan(id: $id) { list: unfundedNeeds(first: $first, after: $after, calendarYear: $year) { ...Work } }
  }`,
  [WORK],
);
type Project = NonNullable<ResultOf<typeof PROJECTS>['owner']>['list']['nodes'][number];

const DECKS = graphql(
  `query ($first: Int, $after: String, $id: ID!, $oversized: Boolean, $bridge: String, $status: DeckStatus) {
    owner: networkPlan(id: $id) {
      list: decks(first: $first, after: $after, oversized: $oversized, bridge: $bridge, status: $status) {
        totalCount pageInfo { ...PageInfo }
        nodes { bridge { ...BridgeRef } rating ratingYear status deckArea initialState schedule reason unaffordable { action treatment leastCost } }
      }
    }
  }`,
  [PAGE_INFO, BRIDGE_REF],
);
type Deck = NonNullable<ResultOf<typeof DECKS>['owner']>['list']['nodes'][number];

const LEFT_OUT = graphql(
  `query ($first: Int, $after: String, $id: ID!) {
    owner: networkPlan(id: $id) {
      list: leftOut(first: $first, after: $after) { totalCount pageInfo { ...PageInfo } nodes { bridge name rating reason } }
    }
  }`,
  [PAGE_INFO],
);

const PAPER_WORK: Record<string, string> = { B: 'Minor maintenance', C: 'Major maintenance', D: 'Replacement' };

const WHOLE = 'Use “Print the report” for all of it.';
const STATUSES = choices(['PROGRAMMED', 'UNFUNDED', 'NOT_NEEDED', 'WAITING', 'NOT_ELIGIBLE', 'SET_ASIDE']);

type OfDeck = OfBridge & { rating: number | null; ratingYear: number | null };

/** The link leads to the deck's forecast under this programme. */
const deckColumns = ({ id, scale }: Network): Column<OfDeck>[] => [
  {
    ...BRIDGE_COLUMNS[0],
    show: ({ bridge }) => (
      <>
        <a href={href(['bridges', bridge.key], { programme: id })}>{bridge.name}</a>
        <br />
        <small>{bridge.key}</small>
      </>
    ),
  },
  { ...BRIDGE_COLUMNS[1], csvOnly: true },
  ...(isRated(scale)
    ? ([
        { title: 'Rating', value: (row) => row.rating, show: (row) => <Rating rating={row.rating} /> },
        { title: 'Rated in', value: (row) => row.ratingYear },
      ] satisfies Column<OfDeck>[])
    : []),
];

function Projects({ network, unfunded }: { network: Network; unfunded?: true }) {
  const {
    id,
    settings,
    costTable: { currency },
  } = network;
  const cost = (title: string, key: 'cost' | 'nominalCost') =>
    numberColumn<Project>(
      title,
      (row) => row[key],
      (amount) => money(amount ?? 0, currency),
    );
  const year = numberParam(useRoute().params, 'year');
  const years = Array.from({ length: settings.horizonYears }, (_, index) => String(settings.startYear + index));
  return (
    <>
      <div className="fields">
        <Field name="year" label="Year" blank="Every year" options={years.map((each) => [each, each])} resets="after" />
      </div>
      <PagedTable
        title={unfunded ? 'Unfunded needs' : 'Projects'}
        query={unfunded ? NEEDS : PROJECTS}
        variables={{ id, year }}
        whole={WHOLE}
        empty={unfunded ? 'No need is unfunded.' : 'No work is planned.'}
        allRowsUrl={tableUrl(unfunded ? 'network_needs' : 'network_projects', { job: id })}
        columns={[
          { title: 'Year', value: (row) => row.calendarYear },
          ...deckColumns(network),
          { title: 'Work', value: (row) => row.treatment + (row.committed ? ' (committed)' : '') },
          cost('Expected cost', 'cost'),
          ...(settings.inflationRate ? [cost('In that year’s money', 'nominalCost')] : []),
          { title: 'Currency', value: () => currency, csvOnly: true },
          { title: 'Why', value: (row) => row.reason && plainly(row.reason) },
          { title: 'Change', show: (row) => <Decide project={row} unfunded={unfunded} /> },
        ]}
      />
    </>
  );
}

function Decks({ network, oversized, setAside }: { network: Network; oversized?: true; setAside?: true }) {
  const { params } = useRoute();
  const bridge = params.get('key')?.trim() || undefined;
  const { id, settings, costTable, scale } = network;
  // Only plans of the paper's actions lack a reason.
  const work = ({ schedule, reason }: Deck) =>
    (reason && plainly(reason)) ??
    ([...schedule.matchAll(/[^A]/g)]
      .map(({ 0: letter, index }) => `${PAPER_WORK[letter]} in ${settings.startYear + index}`)
      .join('; ') ||
      'None');
  const tooDear = ({ unaffordable }: Deck) =>
    unaffordable
      ?.map(({ action, treatment, leastCost }) => `${treatment ?? words(action)}: at least ${whole(leastCost)}`)
      .join('; ');
  return (
    <>
      <div className="fields">
        {!setAside && <Field name="status" label="Status" blank="Any" options={STATUSES} resets="after" />}
        <Field name="key" label="Only this key" resets="after" />
      </div>
      <PagedTable
        title="Decks"
        query={DECKS}
        variables={{ id, oversized, bridge, status: setAside ? 'SET_ASIDE' : new Entered(params.get('status')) }}
        whole="The report for Excel has every deck."
        empty="No deck is in this list."
        allRowsUrl={tableUrl('network_decks', { job: id })}
        columns={[
          ...deckColumns(network),
          measureColumn<Deck>('Deck area', 'area', (row) => row.deckArea, whole),
          numberColumn<Deck>(
            `${capital(scale.failedWord)} at the start`,
            (row) => failedOf(network, row.initialState),
            percent,
          ),
          { title: 'Status', value: ({ status }) => status && words(status) },
          { title: 'Work, or why it gets none', value: work },
          ...(oversized
            ? [{ title: withUnit('Dearer than any year’s budget', costTable.currency), value: tooDear }]
            : []),
        ]}
      />
    </>
  );
}

const LeftOut = ({ network: { id } }: { network: Network }) => (
  <PagedTable
    title="Left out"
    query={LEFT_OUT}
    variables={{ id }}
    whole={WHOLE}
    empty="Every selected bridge is planned."
    columns={[
      {
        title: 'Bridge',
        value: (row) => row.name ?? row.bridge,
        show: (row) => <a href={href(['bridges', row.bridge])}>{row.name ?? row.bridge}</a>,
      },
      { title: 'Key', value: (row) => row.bridge },
      { title: 'Rating', value: (row) => row.rating, show: (row) => <Rating rating={row.rating} /> },
      { title: 'Why', value: (row) => capital(plainly(row.reason)) },
    ]}
  />
);

const Struck = ({ network: { struckProjects } }: { network: Network }) => (
  <Table<Network['struckProjects'][number]>
    title="Struck out"
    rows={struckProjects}
    columns={[
      {
        title: 'Key',
        value: (row) => row.bridge,
        show: (row) => <a href={href(['bridges', row.bridge])}>{row.bridge}</a>,
      },
      { title: 'Year', value: (row) => row.year ?? 'Every year' },
      { title: 'Work', value: (row) => row.treatment ?? 'All work' },
    ]}
  />
);

/** The other lists have a tab only when they have rows. */
const ALWAYS_LISTED = 3;

export function Programme({ network }: { network: Network }) {
  const { projects, deckCount, unfundedNeeds, setAside, oversized, leftOut, struckProjects } = network;
  const asked = useRoute().params.get('list');
  const lists = [
    { slug: 'years', title: 'Projects', size: projects.totalCount, list: <Projects network={network} /> },
    {
      slug: 'unfunded',
      title: 'Unfunded needs',
      size: unfundedNeeds.totalCount,
      list: <Projects key="unfunded" network={network} unfunded />,
    },
    { slug: 'bridges', title: 'By bridge', size: deckCount, list: <Decks network={network} /> },
    {
      slug: 'set-aside',
      title: 'Set aside',
      size: setAside.totalCount,
      list: <Decks key="aside" network={network} setAside />,
    },
    {
      slug: 'oversized',
      title: 'Too large for the budgets',
      size: oversized.totalCount,
      list: <Decks key="oversized" network={network} oversized />,
    },
    { slug: 'left-out', title: 'Left out', size: leftOut.totalCount, list: <LeftOut network={network} /> },
    { slug: 'struck', title: 'Struck out', size: struckProjects.length, list: <Struck network={network} /> },
  ].filter(({ slug, size }, index) => index < ALWAYS_LISTED || size || slug === asked);
  const shown = lists.find(({ slug }) => slug === asked) ?? lists[0];
  const tabs = lists.map(({ slug, title, size }) => ({
    title: `${title} (${whole(size)})`,
    href: hrefWith({ list: slug, after: null, key: null, status: null }),
    current: slug === shown.slug,
  }));
  return (
    <Card title="The programme">
      <Tabs label="Lists of the programme" tabs={tabs} />
      {shown.list}
    </Card>
  );
}
