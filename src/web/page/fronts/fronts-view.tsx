import { useState } from 'react';
import { unique } from '../shared/format';
import { graphql, type ResultOf } from '../shared/graphql';
import { isActive, JOB, JobLink, JobProgress, type Job } from '../shared/job';
import { Card, Empty, Loaded, View } from '../shared/layout';
import { useLoad, useQuery } from '../shared/query';
import { href, setParams, useRoute } from '../shared/route';
import { Explorer } from './explorer';
import { byName, loadRun, styled, type Run } from './front';

export const MAX_FRONTS = 12;
const DEFAULT_FRONTS = 9;
/** The `run` parameter when every box is unticked, which differs from no choice yet. */
const NO_RUN = 'none';

const RECENT = graphql(`{ runs(first: 40) { nodes { ...Job costTable { name } } } }`, [JOB]);
const ONE = graphql(
  `query ($id: ID!, $given: Boolean!) { run(id: $id) @include(if: $given) { title bridge { key } } }`,
);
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
    <Card title="Plans shown" tools={<a href="#/runs">All plans</a>}>
      <div className="checks">
        {runs
          .toSorted((a, b) => Number(ids.includes(b.id)) - Number(ids.includes(a.id)) || byName(a, b))
          .map((run) => (
            <div key={run.id} className="bar">
              <label>
                <input
                  type="checkbox"
                  checked={ids.includes(run.id)}
                  disabled={!ids.includes(run.id) && ids.length >= MAX_FRONTS}
                  onChange={({ target }) => show(target.checked ? [...ids, run.id] : ids.filter((id) => id !== run.id))}
                />
                {run.title}
              </label>
              <button className="link" aria-label={`Only ${run.title}`} onClick={() => show([run.id])}>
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
        <h2>There is no plan to show yet</h2>
        <p>
          <a href="#/bridges">Choose a bridge</a> to plan.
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
                  {waiting.some(isActive) ? 'Plans appear here as they are found.' : 'Tick a plan to see it.'}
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
  const asked = useRoute().params.getAll('run');
  const run = useQuery(ONE, { id: asked[0] ?? '', given: asked.length === 1 }).data?.run;
  const bridge = run && (
    <a className="button" href={href(['bridges', run.bridge.key])}>
      The bridge’s page
    </a>
  );
  return (
    <View title={run?.title ?? 'Repair plans'} tools={bridge}>
      <Loaded query={recent}>
        {({ runs }) => <ChosenRuns recent={runs.nodes.filter((run) => run.status === 'SUCCEEDED' || isActive(run))} />}
      </Loaded>
    </View>
  );
}
