import { MAX_FRONTS } from '../fronts/fronts-view';
import { tableUrl } from '../shared/download';
import { Field } from '../shared/form';
import { whole } from '../shared/format';
import { isActive, jobName, SOLVERS, solverText, type Solved } from '../shared/job';
import { View } from '../shared/layout';
import { href, setParams, useRoute } from '../shared/route';
import { BRIDGE_COLUMNS, listOf, PagedTable, PAGING, type Column } from '../shared/table';
import { JOB_COLUMNS, LISTED_JOB, StatusFilter, type ListedJob } from './jobs';

interface ListedRun extends ListedJob, Solved {
  bridge: { key: string; name: string };
  front: { totalCount: number };
}

export const LISTED_RUN = `${LISTED_JOB} algorithm provenOptimal bridge { key name } front(first: 1) { totalCount }`;

interface RunsTableProps {
  query: string;
  variables: object;
  cursor?: string;
  allRowsUrl?: string;
}

/** Runs, with boxes that pick those to overlay. */
export function RunsTable(props: RunsTableProps) {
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
      <PagedTable {...props} title="Runs" columns={columns} empty={empty} pollWhile={isActive} />
      {picked.length > 0 && (
        <a className="button primary floating" href={href([], { run: picked })}>
          Show the picked fronts ({picked.length})
        </a>
      )}
    </>
  );
}

const RUNS = `query (${PAGING}, $status: JobStatus, $algorithm: Algorithm) {
  ${listOf('runs', LISTED_RUN, 'status: $status, algorithm: $algorithm')} }`;

export function RunsView() {
  const { params } = useRoute();
  const variables = { status: params.get('status'), algorithm: params.get('algorithm') };
  return (
    <View title="Runs" lead="Newest first. Pick several to overlay their fronts.">
      <div className="card">
        <div className="fields">
          <StatusFilter />
          <Field name="algorithm" label="Solver" blank="Any" options={Object.entries(SOLVERS)} resets="after" />
        </div>
        <RunsTable query={RUNS} variables={variables} allRowsUrl={tableUrl('runs')} />
      </div>
    </View>
  );
}
