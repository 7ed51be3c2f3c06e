import { graphql } from '../shared/graphql';
import { Failure } from '../shared/layout';
import { useAction } from '../shared/query';
import { go, href } from '../shared/route';
import { gql } from '../shared/server';
import { nextYear, type UsualData } from '../shared/usual-data';

/** Long enough to hold the life of an overlay, and the work after it. */
const HORIZON_YEARS = 30;

const PLAN = graphql(
  `mutation ($problem: ProblemInput!) { optimize(input: { problem: $problem }, waitSeconds: 0) { id } }`,
);

/** For a rated deck: one click on the usual prices and wear rates, or the form with those filled in. */
export function PlanButton({ bridge, data: { costTable, transitionModel } }: { bridge: string; data: UsualData }) {
  const { act, busy, error } = useAction();
  const years = { startYear: nextYear(), horizonYears: HORIZON_YEARS };
  const form = href(['new', 'run'], {
    'problem.bridge': bridge,
    'problem.costTable.name': costTable,
    'problem.transitionModel.name': transitionModel,
    'problem.startYear': years.startYear,
    'problem.horizonYears': years.horizonYears,
  });
  async function plan() {
    if (!costTable || !transitionModel) return go(form);
    const problem = { bridge, costTable: { name: costTable }, transitionModel: { name: transitionModel }, ...years };
    go(href([], { run: (await gql(PLAN, { problem })).optimize.id }));
  }
  return (
    <>
      <div className="tools">
        <button className="primary" disabled={busy} onClick={() => act(plan)}>
          Plan this bridge
        </button>
        {costTable && transitionModel && (
          <span className="muted">
            For {HORIZON_YEARS} years from {years.startYear}, on the prices {costTable} and the wear rates{' '}
            {transitionModel}. <a href={form}>Choose others</a>
          </span>
        )}
      </div>
      <Failure error={error} />
    </>
  );
}
