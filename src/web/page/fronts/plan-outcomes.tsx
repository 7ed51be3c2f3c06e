import { DatasetField } from '../forms/stored-fields';
import { percent, whole, withUnit } from '../shared/format';
import { graphql } from '../shared/graphql';
import { Loaded } from '../shared/layout';
import { nameOf, Provenance, VERSION_REF } from '../shared/provenance';
import { useQuery } from '../shared/query';
import { riskWords } from '../shared/risk';
import { setParams, useRoute } from '../shared/route';
import { sameScale, SCALE, type Scale } from '../shared/scale';
import { numberColumn, Table } from '../shared/table';
import { costTableOf } from './front';
import { SCORE, type Outcome, type Plan, type Score } from './plan';

const scoreColumns = (scales: readonly Scale[], startYear: number, currency?: string | null) => [
  numberColumn<Score>(withUnit('Net present cost', currency), (row) => row.npvc, whole),
  numberColumn<Score>(riskWords(...scales).worst, (row) => row.spalling, percent),
  numberColumn<Score>('Work, in present value', (row) => row.discountedWorkCost, whole),
  numberColumn<Score>(`Work, at ${startYear} prices`, (row) => row.workCost, whole),
  numberColumn<Score>('Dearest year', (row) => row.peakAnnualCost, whole),
];

/** A plan in each of its run's climates, and the choice of the one whose years are drawn. */
export function Outcomes({ name, plan, shown }: { name: string; plan: Plan; shown: Outcome }) {
  const { scale, startYear, currency } = plan.front.problem;
  const choose = (row: Outcome) => (
    <label>
      <input
        type="radio"
        name={name}
        checked={row === shown}
        onChange={() => setParams({ climate: plan.outcomes.indexOf(row) }, true)}
      />{' '}
      {row.name}
    </label>
  );
  return (
    <Table<Outcome>
      title={`${name} in each climate`}
      rows={plan.outcomes}
      summary={
        plan.solution
          ? 'Regret is what it costs beyond the cheapest plan of no more risk in that climate alone.'
          : 'An edited plan has no regret worked out.'
      }
      columns={[
        { title: 'Climate', value: (row) => row.name, show: choose },
        numberColumn('Weight', (row) => row.weight, percent),
        ...scoreColumns([scale], startYear, currency),
        numberColumn('Regret', (row) => row.regret, whole),
      ]}
    />
  );
}

const UNDER = graphql(
  `query ($id: ID!, $costs: String!, $costsVersion: Int, $model: String!, $modelVersion: Int) {
    solution(id: $id) {
      planUnder(versions: {
        costTable: { name: $costs, version: $costsVersion }, transitionModel: { name: $model, version: $modelVersion }
      }) { ...Score assumptions warnings }
    }
    costTable(name: $costs, version: $costsVersion) { ...VersionRef currency scale { ...Scale } }
    transitionModel(name: $model, version: $modelVersion) { ...VersionRef }
  }`,
  [SCORE, VERSION_REF, SCALE],
);

interface RescoreProps {
  plan: Plan;
  /** The id of the plan's solution. */
  id: string;
  costs: string | null;
  model: string | null;
}

function Rescore({ plan, id, costs, model }: RescoreProps) {
  const { climates, problem } = plan.front;
  const own = { costTable: costTableOf(plan.front), ...climates[0] };
  const query = useQuery(UNDER, {
    id,
    costs: costs || own.costTable.name,
    costsVersion: costs ? undefined : own.costTable.version,
    model: model || own.transitionModel.name,
    modelVersion: model ? undefined : own.transitionModel.version,
  });
  return (
    <Loaded query={query}>
      {({ solution, costTable, transitionModel }) => {
        if (!solution) return <p className="failure">Its run has been deleted.</p>;
        // The server refuses to score under a dataset that it does not have.
        if (!costTable || !transitionModel) return null;
        const rows = [
          { ...plan.outcomes[0], ...own, currency: problem.currency, data: 'The run’s' },
          { ...solution.planUnder, costTable, transitionModel, currency: costTable.currency, data: 'The other' },
        ];
        const scales = [problem.scale, costTable.scale];
        const broken = ({ violations }: Score) =>
          violations.map(({ year, message }) => `${problem.startYear + year}: ${message}`).join(' ') || 'None';
        return (
          <>
            <Table<(typeof rows)[number]>
              title="Plan 1 under other data"
              rows={rows}
              summary={
                !sameScale(problem.scale, costTable.scale) &&
                `The run is on the ${problem.scale.name} scale, and the other data on the ${costTable.scale.name} scale.`
              }
              columns={[
                { title: 'Data', value: (row) => row.data },
                { title: 'Cost table', value: (row) => withUnit(nameOf(row.costTable), row.currency) },
                { title: 'Transition model', value: (row) => nameOf(row.transitionModel) },
                ...scoreColumns(scales, problem.startYear),
                { title: 'Broken constraints', value: broken },
              ]}
            />
            <Provenance sources={[{ ...solution.planUnder, inputs: [costTable, transitionModel] }]} />
          </>
        );
      }}
    </Loaded>
  );
}

/** The same schedule, scored under another cost table or model. */
export function PlanUnder({ plan }: { plan: Plan }) {
  const { params } = useRoute();
  const [costs, model] = [params.get('costs.name'), params.get('model.name')];
  const optional = { required: false, blank: 'The run’s' };
  return (
    <details className="card" open={!!(costs ?? model)}>
      <summary>Advanced: plan 1 under other prices or wear rates</summary>
      <div className="fields">
        <DatasetField kind="COST_TABLE" name="costs" {...optional} />
        <DatasetField kind="TRANSITION_MODEL" name="model" {...optional} />
      </div>
      {(costs ?? model) &&
        (plan.solution ? (
          <Rescore id={plan.solution} {...{ plan, costs, model }} />
        ) : (
          <p>Only a plan on the front can be scored so.</p>
        ))}
    </details>
  );
}
