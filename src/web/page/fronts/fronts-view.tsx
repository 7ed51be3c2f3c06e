import { useState } from 'react';
import { unique } from '../shared/format';
import { graphql, type ResultOf } from '../shared/graphql';
import { isActive, JOB, JobLink, jobName, JobProgress, type Job } from '../shared/job';
import { Card, Empty, Loaded, View } from '../shared/layout';
import { Provenance } from '../shared/provenance';
import { useLoad, useQuery } from '../shared/query';
import { setParams, useRoute } from '../shared/route';
import { Explorer } from './explorer';
import { byName, loadRun, styled, type Run } from './front';

export const MAX_FRONTS = 12;
const DEFAULT_FRONTS = 9;
/** The `run` parameter when every box is unticked, which differs from no choice yet. */
const NO_RUN = 'none';

const RECENT = graphql(`{ runs(first: 40) { nodes { ...Job costTable { name } } } }`, [JOB]);
type RecentRun = ResultOf<typeof RECENT>['runs']['nodes'][number];

/** The newest run, and those before it that share its prices. */
const defaultIds = (recent: readonly RecentRun[]): string[] =>
  recent
    .filter((run) => run.costTable.name === recent[0].costTable.name)
    .slice(0, DEFAULT_FRONTS)
    .map((run) => run.id)
    .reverse();

function RunPicker({ runs, ids }: { runs: readonly Job[]; ids: readonly string[] }) {
  const show = (run: readonly string[]) => setParams({ run: run.length ? run : NO_RUN });
  return (
    <Card title="Runs shown" tools={<a href="#/runs">All runs</a>}>
      <div className="checks">
        {runs.toSorted(byName).map((run) => (
          <div key={run.id} className="bar">
            <label>
              <input
                type="checkbox"
                checked={ids.includes(run.id)}
                disabled={!ids.includes(run.id) && ids.length >= MAX_FRONTS}
                onChange={({ target }) => show(target.checked ? [...ids, run.id] : ids.filter((id) => id !== run.id))}
              />
              {jobName(run)}
            </label>
            <button className="link" aria-label={`Only ${jobName(run)}`} onClick={() => show([run.id])}>
              only
            </button>
          </div>
        ))}
      </div>
    </Card>
  );
}

function ChosenRuns({ recent }: { recent: readonly RecentRun[] }) {
  const asked = unique(useRoute().params.getAll('run'));
  const ids = asked.length ? asked.filter((id) => id !== NO_RUN).slice(0, MAX_FRONTS) : defaultIds(recent);
  const [finished] = useState(new Map<string, Run>());
  const query = useLoad(
    ids.join(),
    (signal) => Promise.all(ids.map(async (id) => ({ id, run: await loadRun(id, finished, signal) }))),
    (loaded) => loaded.some(({ run }) => run && isActive(run)),
  );
  if (!asked.length && !recent.length) {
    return (
      <Empty>
        <h2>There is no front to show yet</h2>
        <p>A front is the set of best repair plans for a deck, from the cheapest to the safest.</p>
        <p>
          <a href="#/import">Import</a> your bridges, a cost table and a weather record, then{' '}
          <a href="#/new">plan a bridge</a>.
        </p>
      </Empty>
    );
  }
  return (
    <Loaded query={query}>
      {(loaded) => {
        const runs = styled(loaded.flatMap(({ run }) => run ?? []));
        const fronts = runs.filter((run) => run.points.length);
        const waiting = runs.filter((run) => !run.points.length);
        const missing = loaded.filter(({ run }) => !run).map(({ id }) => id);
        const picker = <RunPicker runs={unique([...recent, ...runs], (run) => run.id)} ids={ids} />;
        return (
          <>
            {missing.length > 0 && <p className="failure">There is no run {missing.join(', ')}.</p>}
            {asked.length > MAX_FRONTS && <p className="failure">Only the first {MAX_FRONTS} runs are shown.</p>}
            <Provenance sources={fronts} />
            {waiting.length > 0 && (
              <ul className="card inline waiting" aria-label="Runs with no front">
                {waiting.map((run) => (
                  <li key={run.id}>
                    <JobLink job={run} /> <JobProgress job={run} /> {run.error?.message}
                  </li>
                ))}
              </ul>
            )}
            {fronts.length ? (
              <Explorer fronts={fronts} runIds={ids}>
                {picker}
              </Explorer>
            ) : (
              <div className="explorer">
                <Empty>
                  {waiting.some(isActive) ? 'Fronts appear here as they are solved.' : 'Tick a run to see its front.'}
                </Empty>
                <div className="side">{picker}</div>
              </div>
            )}
          </>
        );
      }}
    </Loaded>
  );
}

export function FrontsView() {
  const recent = useQuery(RECENT, {}, ({ runs }) => !runs.nodes.length || runs.nodes.some(isActive));
  return (
    <View title="Repair plans" lead="Each front holds a run’s best plans, from the cheapest to the safest.">
      <Loaded query={recent}>
        {({ runs }) => <ChosenRuns recent={runs.nodes.filter((run) => run.status === 'SUCCEEDED' || isActive(run))} />}
      </Loaded>
    </View>
  );
}
