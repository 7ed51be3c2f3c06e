import { choices, Field } from '../forms/field';
import { dateTime, words } from '../shared/format';
import { Entered, graphql, type ResultOf } from '../shared/graphql';
import { isActive, JOB, JOB_KINDS, JobLink, JobProgress } from '../shared/job';
import { View } from '../shared/layout';
import { VERSION_REF, VersionLinks, versionsText } from '../shared/provenance';
import { setParams, useRoute } from '../shared/route';
import { PAGE_INFO } from '../shared/server';
import { PagedTable, type Column } from '../shared/table';

export const LISTED_JOB = graphql(`fragment ListedJob on Job { ...Job inputs { ...VersionRef } assumptions }`, [
  JOB,
  VERSION_REF,
]);
type ListedJob = ResultOf<typeof LISTED_JOB>;

export const LISTED_JOBS = graphql(
  `fragment ListedJobs on JobConnection { totalCount pageInfo { ...PageInfo } nodes { ...ListedJob } }`,
  [PAGE_INFO, LISTED_JOB],
);

export const JOB_COLUMNS = {
  id: { title: 'No.', value: (job) => job.id },
  name: { title: 'Name', value: (job) => job.title, show: (job) => <JobLink job={job} /> },
  kind: { title: 'Kind', value: (job) => words(job.kind) },
  data: {
    title: 'Data versions',
    value: (job) => versionsText([job]),
    show: (job) => <VersionLinks versions={job.inputs} />,
  },
  status: { title: 'Status', value: (job) => job.status, show: (job) => <JobProgress key={job.id} job={job} /> },
  assumed: { title: 'Assumptions', value: (job) => job.assumptions.length, numeric: true },
  created: { title: 'Started', value: (job) => job.createdAt, show: (job) => dateTime(job.createdAt) },
  by: { title: 'By', value: (job) => job.createdBy },
} satisfies Record<string, Column<ListedJob>>;

/** A column of boxes that pick up to `most` jobs, into the URL. */
export function usePicks(most: number) {
  const picked = useRoute().params.getAll('pick');
  const show = ({ id, title }: ListedJob) => (
    <input
      type="checkbox"
      aria-label={`Pick ${title}`}
      checked={picked.includes(id)}
      disabled={!picked.includes(id) && picked.length >= most}
      onChange={({ target }) =>
        setParams({ pick: target.checked ? [...picked, id] : picked.filter((other) => other !== id) }, true)
      }
    />
  );
  return { picked, column: { title: 'Pick', show } };
}

const STATUSES = choices(['QUEUED', 'RUNNING', 'SUCCEEDED', 'FAILED', 'CANCELLED']);
export const StatusFilter = () => <Field name="status" label="Status" blank="Any" options={STATUSES} resets="after" />;

const JOBS = graphql(
  `query ($first: Int, $after: String, $status: JobStatus, $kind: JobKind) {
    list: jobs(first: $first, after: $after, status: $status, kind: $kind) { ...ListedJobs }
  }`,
  [LISTED_JOBS],
);

export function JobsView() {
  const { params } = useRoute();
  return (
    <View title="Jobs" lead="Work of every kind, newest first.">
      <div className="card">
        <div className="fields">
          <Field name="kind" label="Kind" blank="Any" options={choices(JOB_KINDS)} resets="after" />
          <StatusFilter />
        </div>
        <PagedTable
          title="Jobs"
          query={JOBS}
          variables={{ status: new Entered(params.get('status')), kind: new Entered(params.get('kind')) }}
          columns={Object.values(JOB_COLUMNS)}
          empty={params.has('status') || params.has('kind') ? 'No job meets these filters.' : 'There is no job yet.'}
          pollWhile={isActive}
        />
      </div>
    </View>
  );
}
