import { group, max, sort } from 'd3';
import type { CSSProperties } from 'react';
import { usePrices } from '../forms/stored-fields';
import { MAX_FRONTS } from '../fronts/fronts-view';
import { CapInput, capOf } from '../fronts/limit-input';
import { tableUrl } from '../shared/download';
import { count, money, unique, whole, withUnit, words } from '../shared/format';
import { graphql, type ResultOf } from '../shared/graphql';
import { isActive, type Job } from '../shared/job';
import { Card, Empty, Loaded } from '../shared/layout';
import { nameOf, Provenance, VERSION_REF, type Source } from '../shared/provenance';
import { useQuery } from '../shared/query';
import { href, setParams, useRoute } from '../shared/route';
import { SCALE } from '../shared/scale';
import { BRIDGE_COLUMNS, BRIDGE_REF, PagedTable, Table, type Column, type OfBridge } from '../shared/table';
import { JOB_COLUMNS, LISTED_JOBS } from './jobs';

// One page holds the largest grid.
const GRID = graphql(
  `query ($id: ID!, $cap: Float!, $active: Boolean!) {
    grid(id: $id) {
      runCount
      runs(first: 1000) {
        nodes {
          assumptions @skip(if: $active) warnings @skip(if: $active)
          id status provenOptimal bridge { ...BridgeRef } cheapest(maxSpalling: $cap) { npvc }
          costTable { ...VersionRef currency scale { ...Scale } }
          transitionModel { ...VersionRef climateScenario { ...VersionRef } }
        }
      }
    }
  }`,
  [BRIDGE_REF, VERSION_REF, SCALE],
);
type Cell = NonNullable<ResultOf<typeof GRID>['grid']>['runs']['nodes'][number];

const JOBS = graphql(
  `query ($first: Int, $after: String, $id: ID!) {
    owner: grid(id: $id) { list: jobs(first: $first, after: $after) { ...ListedJobs } }
  }`,
  [LISTED_JOBS],
);

type Row = OfBridge & { cells: Cell[] };

/** A row for each bridge, and a column for each climate and cost table. */
function columnsOf(cells: readonly Cell[], derived: boolean, cap: number): Column<Row>[] {
  const titleOf = ({ transitionModel: model, costTable }: Cell) =>
    withUnit(`${nameOf((derived && model.climateScenario) || model)}, ${nameOf(costTable)}`, costTable.currency);
  const dearest = max(cells, (cell) => cell.cheapest?.npvc) ?? 0;
  const blank = ({ status }: Cell) => (status === 'SUCCEEDED' ? 'No plan' : words(status));
  function show(cell?: Cell) {
    if (!cell) return null;
    const { id, status, cheapest, provenOptimal } = cell;
    const share = `${cheapest && dearest > 0 ? (100 * Math.max(0, cheapest.npvc)) / dearest : 0}%`;
    return (
      <a
        className="meter"
        style={{ '--share': share } as CSSProperties}
        href={status === 'SUCCEEDED' ? href([], { run: id, cap }) : href(['jobs', id])}
      >
        {cheapest ? money(cheapest.npvc, provenOptimal ? null : '(not proven)') : blank(cell)}
      </a>
    );
  }
  return [
    ...BRIDGE_COLUMNS,
    ...sort(unique(cells.map(titleOf))).map((title): Column<Row> => {
      const cellOf = (row: Row) => row.cells.find((cell) => titleOf(cell) === title);
      return { title, numeric: true, value: (row) => cellOf(row)?.cheapest?.npvc, show: (row) => show(cellOf(row)) };
    }),
    { title: 'Cap', value: () => cap, csvOnly: true },
    {
      title: 'Fronts',
      show: (row) =>
        row.cells.length <= MAX_FRONTS ? (
          <a href={href([], { run: row.cells.map(({ id }) => id), cap })}>Overlay</a>
        ) : null,
    },
  ];
}

export function GridResult({ job }: { job: Job & Source }) {
  const prices = job.inputs.find(({ kind }) => kind === 'COST_TABLE');
  const scale = usePrices(prices?.name)?.scale;
  const cap = capOf(useRoute().params, scale ? [scale] : []);
  const query = useQuery(GRID, { id: job.id, cap, active: isActive(job) }, () => isActive(job));
  const scales = query.data?.grid?.runs.nodes.map(({ costTable }) => costTable.scale) ?? [];
  const derived = job.inputs.every(({ kind }) => kind !== 'TRANSITION_MODEL');
  return (
    <>
      <Card title="The cheapest plan under the cap">
        <div className="fields">
          <CapInput cap={cap} scales={scales} onChange={(cap) => setParams({ cap }, true)} />
        </div>
        <Loaded query={query}>
          {({ grid }) => {
            if (!grid) return null;
            const { runCount, runs } = grid;
            const cells = runs.nodes.toReversed();
            if (!cells.length)
              return <Empty>It has no run. Runs on derived models start as the models are made.</Empty>;
            const solved = cells.filter(({ status }) => status === 'SUCCEEDED').length;
            // What single runs add to the grid's own assumptions.
            const remarks = cells.map(({ assumptions = [], warnings }) => ({
              inputs: [],
              warnings,
              assumptions: assumptions.filter((each) => !job.assumptions.includes(each)),
            }));
            return (
              <>
                <Table
                  title="Cheapest plans"
                  rows={[...group(cells, (cell) => cell.bridge.key).values()].map((own) => ({
                    bridge: own[0].bridge,
                    cells: own,
                  }))}
                  columns={columnsOf(cells, derived, cap)}
                  summary={`Net present cost; each figure leads to its front. ${whole(solved)} of ${count(runCount, 'run')} solved.`}
                />
                <Provenance sources={remarks} lead={{ inputs: [], assumptions: [] }} />
              </>
            );
          }}
        </Loaded>
      </Card>
      <Card title="Its jobs">
        <PagedTable
          title="Jobs"
          query={JOBS}
          variables={{ id: job.id }}
          columns={Object.values(JOB_COLUMNS)}
          empty="They have been deleted."
          allRowsUrl={tableUrl('runs', { grid: job.id })}
          pollWhile={() => isActive(job)}
        />
      </Card>
    </>
  );
}
