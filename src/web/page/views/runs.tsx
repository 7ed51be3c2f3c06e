import { Field } from '../forms/field';
import { MAX_FRONTS } from '../fronts/fronts-view';
import { tableUrl } from '../shared/download';
import { whole } from '../shared/format';
import { Entered, graphql, type ResultOf } from '../shared/graphql';
import { isActive, SOLVED, SOLVERS, solverText } from '../shared/job';
import { View } from '../shared/layout';
import { href, useRoute } from '../shared/route';
import { PAGE_INFO } from '../shared/server';
import { BRIDGE_COLUMNS, BRIDGE_REF, numberColumn, PagedTable, type Column, type PagedProps } from '../shared/table';
import { JOB_COLUMNS, LISTED_JOB, StatusFilter, usePicks } from './jobs';

export const LISTED_RUNS = graphql(
  `fragment ListedRuns on RunConnection {
    totalCount pageInfo { ...PageInfo }
    nodes { ...ListedJob ...Solved bridge { ...BridgeRef } front(first: 1) { totalCount } }
  }`,
  [PAGE_INFO, LISTED_JOB, SOLVED, BRIDGE_REF],
);
type ListedRun = ResultOf<typeof LISTED_RUNS>['nodes'][number];

type RunsTableProps<V> = Pick<PagedProps<ListedRun, V>, 'query' | 'variables' | 'cursor' | 'allRowsUrl' | 'empty'>;

/** Runs, with boxes that pick those to overlay. */
export function RunsTable<V>(props: RunsTableProps<V>) {
  const { picked, column: pick } = usePicks(MAX_FRONTS);
  const { id, name, data, assumed, status, created, by } = JOB_COLUMNS;
  const columns: Column<ListedRun>[] = [
    pick,
    id,
    {
      ...name,
      show: (run) => (
        <a href={run.front.totalCount ? href([], { run: run.id }) : href(['jobs', run.id])}>{run.title}</a>
      ),
    },
    BRIDGE_COLUMNS[0],
    data,
    { ...assumed, csvOnly: true },
    { title: 'Solver', value: solverText, csvOnly: true },
    status,
    numberColumn('Alternatives', (run) => run.front.totalCount || null, whole),
    created,
    by,
  ];
  return (
    <>
      <PagedTable<ListedRun, V> {...props} title="Plans" columns={columns} pollWhile={isActive} />
      {picked.length > 0 && (
        <a className="button primary floating" href={href([], { run: picked })}>
          Show them together ({picked.length})
        </a>
      )}
    </>
  );
}

const RUNS = graphql(
  `query ($first: Int, $after: String, $status: JobStatus, $algorithm: Algorithm) {
    list: runs(first: $first, after: $after, status: $status, algorithm: $algorithm) { ...ListedRuns }
  }`,
  [LISTED_RUNS],
);

export function RunsView() {
  const { params } = useRoute();
  return (
    <View
      title="Plans"
      lead="Each is for one bridge. They are newest first; tick several to see them together."
      tools={
        <a className="button primary" href="#/bridges">
          Choose a bridge to plan
        </a>
      }
    >
      <div className="card">
        <div className="fields">
          <StatusFilter />
          {params.has('algorithm') && (
            <Field name="algorithm" label="Solver" blank="Any" options={Object.entries(SOLVERS)} resets="after" />
          )}
        </div>
        <RunsTable
          query={RUNS}
          variables={{ status: new Entered(params.get('status')), algorithm: new Entered(params.get('algorithm')) }}
          allRowsUrl={tableUrl('runs')}
          empty={
            params.has('status') || params.has('algorithm') ? 'No plan meets these filters.' : 'There is no plan yet.'
          }
        />
      </div>
    </View>
  );
}
