import { graphql } from '../shared/graphql';
import { Failure } from '../shared/layout';
import { useAction } from '../shared/query';
import { go, href } from '../shared/route';
import { gql } from '../shared/server';
import { nextYear, type UsualData } from '../shared/usual-data';

/** Long enough for an overlay's life and the work after it. */
const WORK_YEARS = 40;
/** The limit must hold for these too, with no work, or a plan would end on patching that lasts only to its end. */
const TAIL_YEARS = 10;

const PLAN = graphql(
  `mutation ($problem: ProblemInput!) { optimize(input: { problem: $problem }, waitSeconds: 0) { id } }`,
);

/** For a rated deck: one click on the usual prices and wear rates, or the form with those filled in. */
export function PlanButton({ bridge, data: { costTable, transitionModel } }: { bridge: string; data: UsualData }) {
  const { act, busy, error } = useAction();
  const startYear = nextYear();
  const years = {
    startYear,
    horizonYears: WORK_YEARS + TAIL_YEARS,
    closedYears: Array.from({ length: TAIL_YEARS }, (_, year) => startYear + WORK_YEARS + year),
  };
  const form = href(['new', 'run'], {
    'problem.bridge': bridge,
    'problem.costTable.name': costTable,
    'problem.transitionModel.name': transitionModel,
    'problem.startYear': years.startYear,
    'problem.horizonYears': years.horizonYears,
    'problem.closedYears': years.closedYears.join(', '),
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
            For {WORK_YEARS} years of work from {startYear}, on the prices {costTable} and the wear rates{' '}
            {transitionModel}. <a href={form}>Choose others</a>
          </span>
        )}
      </div>
      <Failure error={error} />
    </>
  );
}
