import { DeckCharts, OUTCOME, PROFILES, type Outcome, type Profiles } from '../datasets/deck-charts';
import { isActive, JOB, JobLink, JobProgress, type Job } from '../shared/job';
import { Card, Empty, Facts, Failure, Loaded } from '../shared/layout';
import { VERSION_REF, VersionLinks, type Source, type VersionRef } from '../shared/provenance';
import { useQuery } from '../shared/query';
import { href } from '../shared/route';

interface Derivation {
  bridge: { key: string; name: string } | null;
  transitionModel: VersionRef | null;
  alternativeModels: VersionRef[];
  deterioration: (Outcome & { profiles: Profiles }) | null;
  run: Job | null;
}

const DERIVATION = `query ($id: ID!) { derivation(id: $id) {
  bridge { key name } transitionModel { ${VERSION_REF} } alternativeModels { ${VERSION_REF} }
  deterioration { ${OUTCOME} ${PROFILES} } } }`;

/** The run that planBridge starts once the model is there. */
function FollowingRun({ id }: { id: string }) {
  const query = useQuery<{ derivation: Pick<Derivation, 'run'> }>(
    `query ($id: ID!) { derivation(id: $id) { run { ${JOB} } } }`,
    { id },
    ({ derivation: { run } }) => !!run && isActive(run),
  );
  const run = query.data?.derivation.run;
  if (!run) return <Failure error={query.error} retry={query.reload} />;
  return (
    <Card title="The run on this model">
      <div className="progress">
        <JobLink job={run} />
        <JobProgress job={run} />
        {run.status === 'SUCCEEDED' && (
          <a className="button primary" href={href([], { run: run.id })}>
            Show the front
          </a>
        )}
      </div>
      <Failure error={run.error?.message} />
    </Card>
  );
}

export function DerivationResult({ job }: { job: Job & Source }) {
  const query = useQuery<{ derivation: Derivation }>(DERIVATION, { id: job.id });
  return (
    <Loaded query={query}>
      {({ derivation: { bridge, transitionModel, alternativeModels, deterioration } }) => {
        if (!deterioration || !transitionModel) {
          return (
            <Empty>{isActive(job) ? 'The model appears here once it is derived.' : 'No model was published.'}</Empty>
          );
        }
        const sources = [{ ...job, inputs: [transitionModel, ...job.inputs] }];
        return (
          <>
            <FollowingRun id={job.id} />
            <Card title="The model">
              <Facts
                facts={{
                  Bridge: bridge && <a href={href(['bridges', bridge.key])}>{bridge.name}</a>,
                  'Published as': <VersionLinks versions={[transitionModel, ...alternativeModels]} />,
                }}
              />
              <DeckCharts outcome={deterioration} profiles={deterioration.profiles} sources={sources} />
            </Card>
          </>
        );
      }}
    </Loaded>
  );
}
