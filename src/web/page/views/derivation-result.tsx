import { DeckCharts, FITTED, PROFILES } from '../datasets/deck-charts';
import { graphql } from '../shared/graphql';
import { isActive, JOB, JobLink, JobProgress, type Job } from '../shared/job';
import { Card, Empty, Facts, Failure, Loaded } from '../shared/layout';
import { VERSION_REF, VersionLinks, type Source } from '../shared/provenance';
import { useQuery } from '../shared/query';
import { href } from '../shared/route';

const DERIVATION = graphql(
  `query ($id: ID!) {
    derivation(id: $id) {
      bridge { key name } transitionModel { ...VersionRef } alternativeModels { ...VersionRef }
      deterioration {
        coverMm coverSdMm steel threshold { mean } states initiation { median } spalling { tenPercent median }
        byAge { ...Fitted } single { ...Fitted } profiles { ...Profiles }
      }
    }
  }`,
  [VERSION_REF, FITTED, PROFILES],
);

const FOLLOWING_RUN = graphql(`query ($id: ID!) { derivation(id: $id) { run { ...Job } } }`, [JOB]);

/** The run that planBridge starts once the model is there. */
function FollowingRun({ id }: { id: string }) {
  const query = useQuery(FOLLOWING_RUN, { id }, ({ derivation }) => !!derivation?.run && isActive(derivation.run));
  const run = query.data?.derivation?.run;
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
  const query = useQuery(DERIVATION, { id: job.id });
  return (
    <Loaded query={query}>
      {({ derivation }) => {
        if (!derivation?.deterioration || !derivation.transitionModel) {
          return (
            <Empty>{isActive(job) ? 'The model appears here once it is derived.' : 'No model was published.'}</Empty>
          );
        }
        const { bridge, transitionModel, alternativeModels, deterioration } = derivation;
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
