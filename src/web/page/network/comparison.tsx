import * as Plot from '@observablehq/plot';
import { sum } from 'd3';
import { Field } from '../forms/field';
import { Figure, valueAxis, yearAxis } from '../shared/figure';
import { capital, compact, money, NONE, percent, signed, unique, whole, withUnit, words } from '../shared/format';
import { graphql, type ResultOf } from '../shared/graphql';
import { Card, Empty, Loaded, View } from '../shared/layout';
import { seriesStyle } from '../shared/palette';
import { Provenance } from '../shared/provenance';
import { useQuery } from '../shared/query';
import { href, useRoute } from '../shared/route';
import { PAGE_INFO } from '../shared/server';
import { BRIDGE_COLUMNS, BRIDGE_REF, numberColumn, PagedTable, Table } from '../shared/table';
import { budgetedYears, failedShares, networkOf, useNetwork, type NetworkProps } from './network';
import { useProgrammes } from './programmes';

const COMPARISON = graphql(
  `query ($a: ID!, $b: ID!) { comparison: compareNetworkPlans(a: $a, b: $b) { summary warnings } }`,
);

const CHANGES = graphql(
  `query ($first: Int, $after: String, $a: ID!, $b: ID!) {
    owner: compareNetworkPlans(a: $a, b: $b) {
      list: changes(first: $first, after: $after) {
        totalCount pageInfo { ...PageInfo }
        nodes { kind costChange bridge { ...BridgeRef } before { calendarYear treatment } after { calendarYear treatment } }
      }
    }
  }`,
  [PAGE_INFO, BRIDGE_REF],
);
type Change = ResultOf<typeof CHANGES>['owner']['list']['nodes'][number];

const SIDES = ['First', 'Second'];

function factsOf({ network, result }: NetworkProps): Record<string, string> {
  const { settings, costTable, scale, projects, unfundedNeeds, brief } = network;
  const years = budgetedYears(result);
  const total = (key: 'spending' | 'unfundedCost') =>
    money(
      sum(years, (year) => year[key]),
      costTable.currency,
    );
  const shares = failedShares(network, result);
  const failed = capital(scale.failedWord);
  return {
    Projects: whole(projects.totalCount),
    Spending: total('spending'),
    'Unfunded needs': `${whole(unfundedNeeds.totalCount)}, at ${total('unfundedCost')}`,
    [`${failed} deck area at the start`]: percent(shares[0]),
    [`${failed} deck area at the end`]: percent(shares[settings.horizonYears]),
    ...Object.fromEntries(brief?.settings.map(({ name, value }) => [name, value]) ?? []),
  };
}

function Charts({ sides }: { sides: readonly NetworkProps[] }) {
  const series = sides.map(({ network, result }, index) => ({
    label: `${SIDES[index]}: ${network.title}`,
    color: seriesStyle(index).color,
    dash: seriesStyle(index).dash,
    failed: failedShares(network, result)
      .slice(0, network.settings.horizonYears + 1)
      .map((share, year) => [network.settings.startYear + year - 1, share]),
    spending: budgetedYears(result).map(({ calendarYear, spending }) => [calendarYear, spending]),
  }));
  const { scale, costTable } = sides[0].network;
  const common = { sources: sides.flatMap(({ sources }) => sources) };
  const rows = (key: 'failed' | 'spending') => () =>
    series.flatMap((side) =>
      side[key].map(([calendarYear, value]) => ({ programme: side.label, calendarYear, [key]: value })),
    );
  return (
    <div className="columns wide">
      <Figure
        {...common}
        title="Condition over time"
        legend={series}
        rows={rows('failed')}
        plot={() => ({
          x: yearAxis(),
          y: valueAxis(`${capital(scale.failedWord)} share of the deck area at year end`, {
            zero: true,
            tickFormat: percent,
          }),
          marks: series.map(({ failed, color, dash }) =>
            Plot.line(failed, { stroke: color, strokeDasharray: dash, strokeWidth: 2 }),
          ),
        })}
      />
      <Figure
        {...common}
        title="Spending by year"
        legend={series.map(({ label, color }) => ({ label, color }))}
        rows={rows('spending')}
        plot={() => ({
          x: yearAxis(),
          y: valueAxis(withUnit('At each one’s first-year prices', costTable.currency), { tickFormat: compact }),
          marks: series.map(({ spending, color }, side) =>
            Plot.rect(spending, {
              x1: ([year]: number[]) => year + 0.4 * (side - 1),
              x2: ([year]: number[]) => year + 0.4 * side,
              y1: 0,
              y2: ([, amount]: number[]) => amount,
              fill: color,
            }),
          ),
        })}
      />
    </div>
  );
}

function SideBySide({ sides }: { sides: readonly NetworkProps[] }) {
  const facts = sides.map(factsOf);
  const differs = (name: string) => facts[0][name] !== facts[1][name];
  const names = unique(facts.flatMap((each) => Object.keys(each)));
  return (
    <>
      <Card title="Side by side">
        <Table<string>
          title="Side by side"
          rows={names}
          summary="What differs is in bold."
          columns={[
            { title: 'Figure', value: (name) => name },
            ...sides.map(({ network }, side) => ({
              title: `${SIDES[side]}: ${network.title}`,
              value: (name: string) => facts[side][name],
              show: (name: string) =>
                differs(name) ? <strong>{facts[side][name] ?? NONE}</strong> : facts[side][name],
            })),
          ]}
          tools={sides.map(({ network }, side) => (
            <a key={side} className="button" href={href(['programmes', network.id])}>
              Open the {SIDES[side].toLowerCase()}
            </a>
          ))}
        />
      </Card>
      <div className="card">
        <Charts sides={sides} />
      </div>
    </>
  );
}

function Comparison({ a, b }: { a: string; b: string }) {
  const query = useQuery(COMPARISON, { a, b });
  const plans = [useNetwork(a), useNetwork(b)];
  const sides = plans.flatMap(({ data }): NetworkProps[] => {
    const network = data?.networkPlan && networkOf(data.networkPlan);
    return network?.result && network.brief
      ? [{ network, result: network.result, sources: [{ ...network.brief, inputs: network.inputs }] }]
      : [];
  });
  const work = (project: Change['before']) => project && `${project.treatment} in ${project.calendarYear}`;
  const currency = sides.at(0)?.network.costTable.currency;
  return (
    <div className="stack" aria-busy={plans.some(({ stale }) => stale)}>
      <Loaded query={query}>
        {({ comparison: { summary, warnings } }) => (
          <>
            <p className="card headline">{summary}</p>
            <Provenance sources={[{ inputs: [], assumptions: [], warnings }]} />
          </>
        )}
      </Loaded>
      {sides.length === 2 && <SideBySide sides={sides} />}
      {query.data && (
        <Card title="Projects that differ">
          <PagedTable
            title="Projects that differ"
            query={CHANGES}
            variables={{ a, b }}
            empty="The two have the same projects."
            columns={[
              ...BRIDGE_COLUMNS,
              { title: 'Change', value: (row) => words(row.kind) },
              { title: 'In the first', value: (row) => work(row.before) },
              { title: 'In the second', value: (row) => work(row.after) },
              numberColumn<Change>(
                'Change in cost',
                (row) => row.costChange,
                (amount) => signed(amount ?? 0, () => money(amount ?? 0, currency)),
              ),
            ]}
          />
        </Card>
      )}
    </div>
  );
}

export function ComparisonView() {
  const { params } = useRoute();
  const [a, b] = [params.get('a'), params.get('b')];
  const options = useProgrammes().map(({ id, title }) => [id, `${title} (no. ${id})`] as const);
  return (
    <View title="Two programmes compared">
      <div className="card">
        <div className="columns">
          <Field name="a" label="First programme" options={options} blank="Choose…" resets="after" />
          <Field name="b" label="Second programme" options={options} blank="Choose…" resets="after" />
        </div>
      </div>
      {a && b ? (
        <Comparison {...{ a, b }} />
      ) : (
        <Empty>
          <p>
            Choose two programmes. To have another,{' '}
            <a href={a ? href(['programmes', a]) : '#/start/county'}>
              {a ? 'change this one and plan again' : 'make one'}
            </a>
            .
          </p>
        </Empty>
      )}
    </View>
  );
}
