import { tableUrl } from '../shared/download';
import { Field } from '../shared/form';
import { capital, percent, whole, withUnit, words } from '../shared/format';
import { graphql, type ResultOf } from '../shared/graphql';
import { Card, Tabs } from '../shared/layout';
import { hrefWith, numberParam, useRoute } from '../shared/route';
import { isRated } from '../shared/scale';
import { PAGE_INFO } from '../shared/server';
import { BRIDGE_COLUMNS, BRIDGE_REF, numberColumn, PagedTable } from '../shared/table';
import { failedOf, type Network } from './network';

const WORK = graphql(
  `fragment Work on NetworkProjectConnection {
    totalCount pageInfo { ...PageInfo } nodes { bridge { ...BridgeRef } rating calendarYear treatment cost committed reason }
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
  `query ($first: Int, $after: String, $id: ID!, $oversized: Boolean, $bridge: String) {
    owner: networkPlan(id: $id) {
      list: decks(first: $first, after: $after, oversized: $oversized, bridge: $bridge) {
        totalCount pageInfo { ...PageInfo }
        nodes { bridge { ...BridgeRef } deckArea initialState schedule reason unaffordable { action treatment leastCost } }
      }
    }
  }`,
  [PAGE_INFO, BRIDGE_REF],
);
type Deck = NonNullable<ResultOf<typeof DECKS>['owner']>['list']['nodes'][number];

const LEFT_OUT = graphql(
  `query ($first: Int, $after: String, $id: ID!) {
    owner: networkPlan(id: $id) {
      list: leftOut(first: $first, after: $after) { totalCount pageInfo { ...PageInfo } nodes { bridge reason } }
    }
  }`,
  [PAGE_INFO],
);

const PAPER_WORK: Record<string, string> = { B: 'Minor maintenance', C: 'Major maintenance', D: 'Replacement' };

function Projects({ network: { id, settings, costTable, scale }, unfunded }: { network: Network; unfunded?: true }) {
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
        empty={unfunded ? 'No need is unfunded.' : 'No work is planned.'}
        allRowsUrl={tableUrl(unfunded ? 'network_needs' : 'network_projects', { job: id })}
        columns={[
          { title: 'Year', value: (row) => row.calendarYear },
          ...BRIDGE_COLUMNS,
          ...(isRated(scale) ? [numberColumn<Project>('Rating', (row) => row.rating, whole)] : []),
          { title: 'Work', value: (row) => row.treatment + (row.committed ? ' (committed)' : '') },
          numberColumn<Project>(withUnit('Expected cost', costTable.currency), (row) => row.cost, whole),
          { title: 'Why', value: (row) => row.reason },
        ]}
      />
    </>
  );
}

function Decks({ network, oversized }: { network: Network; oversized?: true }) {
  const bridge = useRoute().params.get('key')?.trim() || undefined;
  const { id, settings, costTable, scale } = network;
  // Only plans of the paper's actions lack a reason.
  const work = ({ schedule, reason }: Deck) =>
    reason ??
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
        <Field name="key" label="Only this key" resets="after" />
      </div>
      <PagedTable
        title="Decks"
        query={DECKS}
        variables={{ id, oversized, bridge }}
        empty="There is no such deck."
        allRowsUrl={tableUrl('network_decks', { job: id })}
        columns={[
          ...BRIDGE_COLUMNS,
          numberColumn<Deck>('Deck area (m²)', (row) => row.deckArea, whole),
          numberColumn<Deck>(
            `${capital(scale.failedWord)} at the start`,
            (row) => failedOf(network, row.initialState),
            percent,
          ),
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
    empty="Every selected bridge is planned."
    columns={[
      { title: 'Key', value: (row) => row.bridge },
      { title: 'Why', value: (row) => row.reason },
    ]}
  />
);

export function Programme({ network }: { network: Network }) {
  const lists = [
    { slug: 'years', title: 'By year', list: <Projects network={network} /> },
    { slug: 'bridges', title: 'By bridge', list: <Decks network={network} /> },
    {
      slug: 'unfunded',
      title: `Unfunded needs (${whole(network.unfundedNeeds.totalCount)})`,
      list: <Projects key="unfunded" network={network} unfunded />,
    },
    {
      slug: 'oversized',
      title: `Too large for the budgets (${whole(network.oversized.totalCount)})`,
      list: <Decks key="oversized" network={network} oversized />,
    },
    { slug: 'left-out', title: `Left out (${whole(network.leftOut.totalCount)})`, list: <LeftOut network={network} /> },
  ];
  const asked = useRoute().params.get('list');
  const shown = lists.find(({ slug }) => slug === asked) ?? lists[0];
  const tabs = lists.map(({ slug, title }) => ({
    title,
    href: hrefWith({ list: slug, after: null, key: null }),
    current: slug === shown.slug,
  }));
  return (
    <Card title="The programme">
      <Tabs label="Lists of the programme" tabs={tabs} />
      {shown.list}
    </Card>
  );
}
