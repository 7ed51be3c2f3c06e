import { choices, Field } from '../shared/form';
import { dateTime, words } from '../shared/format';
import { isActive, JOB, JOB_KINDS, JobLink, jobName, JobProgress, type Job } from '../shared/job';
import { View } from '../shared/layout';
import { VERSION_REF, VersionLinks, versionsText, type Source } from '../shared/provenance';
import { useRoute } from '../shared/route';
import { listOf, PagedTable, PAGING, type Column } from '../shared/table';

export type ListedJob = Job & Source;
export const LISTED_JOB = `${JOB} inputs { ${VERSION_REF} } assumptions`;

export const JOB_COLUMNS = {
  id: { title: 'No.', value: (job) => job.id },
  name: { title: 'Name', value: jobName, show: (job) => <JobLink job={job} /> },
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

const STATUSES = choices(['QUEUED', 'RUNNING', 'SUCCEEDED', 'FAILED', 'CANCELLED']);
export const StatusFilter = () => <Field name="status" label="Status" blank="Any" options={STATUSES} resets="after" />;

const JOBS = `query (${PAGING}, $status: JobStatus, $kind: JobKind) {
  ${listOf('jobs', LISTED_JOB, 'status: $status, kind: $kind')} }`;

export function JobsView() {
  const { params } = useRoute();
  return (
    <View title="Jobs" lead="Work of every kind, newest first.">
      <div className="card">
        <div className="fields">
          <Field name="kind" label="Kind" blank="Any" options={choices(JOB_KINDS)} resets="after" />
          <StatusFilter />
        </div>
        <PagedTable<ListedJob>
          title="Jobs"
          query={JOBS}
          variables={{ status: params.get('status'), kind: params.get('kind') }}
          columns={Object.values(JOB_COLUMNS)}
          empty="There is no such job."
          pollWhile={isActive}
        />
      </div>
    </View>
  );
}
