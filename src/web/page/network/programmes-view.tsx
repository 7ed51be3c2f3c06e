import { sum } from 'd3';
import { tableUrl } from '../shared/download';
import { money, NONE, whole } from '../shared/format';
import { graphql, type ResultOf } from '../shared/graphql';
import { isActive } from '../shared/job';
import { View } from '../shared/layout';
import { href } from '../shared/route';
import { PAGE_INFO } from '../shared/server';
import { numberColumn, PagedTable, type Column } from '../shared/table';
import { JOB_COLUMNS, LISTED_JOB, usePicks } from '../views/jobs';

const PROGRAMMES = graphql(
  `query ($first: Int, $after: String) {
    list: jobs(first: $first, after: $after, kind: NETWORK_PLAN) {
      totalCount pageInfo { ...PageInfo }
      nodes {
        __typename ...ListedJob
        ... on NetworkPlan { deckCount costTable { currency } projects(first: 1) { totalCount } result { years { spending } } }
      }
    }
  }`,
  [PAGE_INFO, LISTED_JOB],
);
type Listed = ResultOf<typeof PROGRAMMES>['list']['nodes'][number];

const planOf = (job: Listed) => (job.__typename === 'NetworkPlan' ? job : undefined);
const spendingOf = (job: Listed) => {
  const years = planOf(job)?.result?.years;
  return years && sum(years, ({ spending }) => spending);
};

export function ProgrammesView() {
  const { picked, column: pick } = usePicks(2);
  const { id, name, data, status, created, by } = JOB_COLUMNS;
  const columns: Column<Listed>[] = [
    { ...pick, title: 'Compare' },
    id,
    name,
    numberColumn('Decks', (job) => planOf(job)?.deckCount, whole),
    numberColumn('Projects', (job) => (job.status === 'SUCCEEDED' ? planOf(job)?.projects.totalCount : null), whole),
    {
      ...numberColumn('Spending', spendingOf),
      show: (job) => (job.status === 'SUCCEEDED' ? money(spendingOf(job) ?? 0, planOf(job)?.costTable.currency) : NONE),
    },
    data,
    status,
    created,
    by,
  ];
  const start = (
    <a className="button primary" href="#/start/county">
      Make a programme
    </a>
  );
  return (
    <View
      title="Programmes"
      lead="Work on many decks under one budget, newest first. Tick two to set them side by side."
      tools={start}
    >
      <div className="card">
        <PagedTable
          title="Programmes"
          query={PROGRAMMES}
          variables={{}}
          columns={columns}
          empty="There is no programme yet."
          allRowsUrl={tableUrl('network_plans')}
          pollWhile={isActive}
        />
        {picked.length === 2 && (
          <a
            className="button primary floating"
            href={href(['compare'], { a: Math.min(...picked.map(Number)), b: Math.max(...picked.map(Number)) })}
          >
            Compare the two
          </a>
        )}
      </div>
    </View>
  );
}
