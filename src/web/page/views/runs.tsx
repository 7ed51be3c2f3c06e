import { MAX_FRONTS } from '../fronts/fronts-view';
import { tableUrl } from '../shared/download';
import { Field } from '../shared/form';
import { whole } from '../shared/format';
import { Entered, graphql, type ResultOf } from '../shared/graphql';
import { isActive, jobName, SOLVED, SOLVERS, solverText } from '../shared/job';
import { View } from '../shared/layout';
import { href, setParams, useRoute } from '../shared/route';
import { PAGE_INFO } from '../shared/server';
import { BRIDGE_COLUMNS, BRIDGE_REF, PagedTable, type Column, type PagedProps } from '../shared/table';
import { JOB_COLUMNS, LISTED_JOB, StatusFilter } from './jobs';

export const LISTED_RUNS = graphql(
  `fragment ListedRuns on RunConnection {
    totalCount pageInfo { ...PageInfo }
    nodes { ...ListedJob ...Solved bridge { ...BridgeRef } front(first: 1) { totalCount } }
  }`,
  [PAGE_INFO, LISTED_JOB, SOLVED, BRIDGE_REF],
);
type ListedRun = ResultOf<typeof LISTED_RUNS>['nodes'][number];

type RunsTableProps<V> = Pick<PagedProps<ListedRun, V>, 'query' | 'variables' | 'cursor' | 'allRowsUrl'>;

/** Runs, with boxes that pick those to overlay. */
export function RunsTable<V>(props: RunsTableProps<V>) {
  const picked = useRoute().params.getAll('pick');
  const pick = (run: ListedRun) => (
    <input
      type="checkbox"
      aria-label={`Pick ${jobName(run)}`}
      checked={picked.includes(run.id)}
      disabled={!picked.includes(run.id) && picked.length >= MAX_FRONTS}
      onChange={({ target }) =>
        setParams({ pick: target.checked ? [...picked, run.id] : picked.filter((id) => id !== run.id) }, true)
      }
    />
  );
  const { id, name, data, assumed, status, created, by } = JOB_COLUMNS;
  const columns: Column<ListedRun>[] = [
    { title: 'Pick', show: pick },
    id,
    name,
    BRIDGE_COLUMNS[0],
    data,
    assumed,
    { title: 'Solver', value: solverText },
    status,
    {
      title: 'Front',
      numeric: true,
      value: (run) => run.front.totalCount,
      show: ({ id, front }) =>
        front.totalCount ? <a href={href([], { run: id })}>{whole(front.totalCount)} plans</a> : null,
    },
    created,
    by,
  ];
  const empty = (
    <p>
      There is no such run. <a href="#/new/run">Start one</a>.
    </p>
  );
  return (
    <>
      <PagedTable<ListedRun, V> {...props} title="Runs" columns={columns} empty={empty} pollWhile={isActive} />
      {picked.length > 0 && (
        <a className="button primary floating" href={href([], { run: picked })}>
          Show the picked fronts ({picked.length})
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
    <View title="Runs" lead="Newest first. Pick several to overlay their fronts.">
      <div className="card">
        <div className="fields">
          <StatusFilter />
          <Field name="algorithm" label="Solver" blank="Any" options={Object.entries(SOLVERS)} resets="after" />
        </div>
        <RunsTable
          query={RUNS}
          variables={{ status: new Entered(params.get('status')), algorithm: new Entered(params.get('algorithm')) }}
          allRowsUrl={tableUrl('runs')}
        />
      </div>
    </View>
  );
}
