import { tableUrl } from '../shared/download';
import { count } from '../shared/format';
import { JOB, JobLink, type Job } from '../shared/job';
import { Card, Download, Facts, Loaded } from '../shared/layout';
import { Provenance } from '../shared/provenance';
import { useQuery } from '../shared/query';
import { href } from '../shared/route';
import { MatrixTable } from '../shared/table';
import { DeckCharts, OUTCOME, PROFILES, type Outcome, type Profiles } from './deck-charts';
import { curvesOf, StateCurves, type Matrix } from './state-curves';
import { ofVersion, type ContentProps } from './version';

const LEAST_YEARS_SHOWN = 50;

interface Model {
  indexedBy: 'DECK_AGE' | 'PLAN_YEAR';
  tpms: Matrix[];
  outcome: Outcome | null;
  modelFit: (Job & { warnings: string[] }) | null;
  derivation: (Job & { warnings: string[]; deterioration: { profiles: Profiles } }) | null;
}

const MODEL = ofVersion(
  'transitionModel',
  `indexedBy tpms outcome { ${OUTCOME} } derivation { ${JOB} warnings deterioration { ${PROFILES} } }
  modelFit { ${JOB} warnings }`,
);

export function TransitionModel({ name, version, sources }: ContentProps) {
  const query = useQuery<{ owner: Model }>(MODEL, { name, version });
  const tools = (
    <>
      <Download url={tableUrl('state_curves', { name, version })}>State curves as CSV</Download>
      <a className="button" href={href(['new', 'run'], { 'problem.transitionModel.name': name })}>
        Start a run
      </a>
    </>
  );
  return (
    <Loaded query={query}>
      {({ owner: { indexedBy, tpms, outcome, derivation, modelFit } }) => (
        <>
          <Provenance sources={[{ inputs: [], assumptions: [], warnings: (derivation ?? modelFit)?.warnings }]} />
          <Card title="A new deck, never repaired" tools={tools}>
            <Facts
              facts={{
                'Runs use':
                  tpms.length === 1
                    ? 'A single matrix'
                    : `A matrix for each of ${count(tpms.length, indexedBy === 'DECK_AGE' ? 'age' : 'plan year')}`,
                'Derived by': derivation && <JobLink job={derivation} />,
                'Fitted by': modelFit && <JobLink job={modelFit} />,
              }}
            />
            {outcome && derivation ? (
              <DeckCharts outcome={outcome} profiles={derivation.deterioration.profiles} sources={sources} />
            ) : (
              <div className="columns wide">
                <StateCurves
                  title="State curves"
                  matrices={curvesOf(tpms, Math.max(tpms.length, LEAST_YEARS_SHOWN))}
                  sources={sources}
                />
                <MatrixTable
                  matrix={tpms[0]}
                  from="From"
                  to="To"
                  title={tpms.length > 1 ? 'Transitions in the first year' : 'Transitions in a year'}
                />
              </div>
            )}
          </Card>
        </>
      )}
    </Loaded>
  );
}
