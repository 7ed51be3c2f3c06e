import { climatesText, CLIMATE } from '../fronts/front';
import { capOf } from '../fronts/limit-input';
import { Recommendation } from '../fronts/recommendation';
import { actionsOf, actionText, NOTHING, TREATMENT_REF } from '../shared/actions';
import { count, figure, money, percent, words } from '../shared/format';
import { graphql, type ResultOf } from '../shared/graphql';
import { SOLVED, solverText, type Job } from '../shared/job';
import { Card, Download, Facts, Failure, Loaded } from '../shared/layout';
import { Provenance, type Source } from '../shared/provenance';
import { useAction, useQuery } from '../shared/query';
import { go, href, setParams, useRoute } from '../shared/route';
import { failedText, isCorrosion, SCALE, statesOf } from '../shared/scale';
import { gql } from '../shared/server';
import { measure } from '../shared/units';
import { UPDATE, UpdateFigure } from './condition-update';

const RUN = graphql(
  `query ($id: ID!) {
    run(id: $id) {
      ...Solved seed solveSeconds bridge { key name } front(first: 1) { totalCount } gap { maxNpvcSaving }
      climates { ...Climate }
      problem {
        society { priced } conditionUpdate { ...Update } currency deckArea startYear horizonYears
        initialState initialStateSource annualBudget annualBudgets minYearsBetweenActions decisionIntervalYears
        closedYears committedActions { year treatment } pastWork { calendarYear treatment }
        scale { ...Scale } treatments { ...TreatmentRef }
      }
    }
  }`,
  [SOLVED, CLIMATE, UPDATE, SCALE, TREATMENT_REF],
);
type Details = NonNullable<ResultOf<typeof RUN>['run']>;

const RERUN = graphql(`mutation ($id: ID!) { rerun(id: $id, waitSeconds: 0) { id } }`);

function factsOf(job: Job, run: Details) {
  const { problem, bridge } = run;
  const { currency, startYear, scale } = problem;
  const states = statesOf(scale);
  const budgets = problem.annualBudgets ?? (problem.annualBudget === null ? null : [problem.annualBudget]);
  return {
    Bridge: <a href={href(['bridges', bridge.key])}>{bridge.name}</a>,
    'Deck area': measure('area', problem.deckArea),
    Horizon: `${count(problem.horizonYears, 'year')} from ${startYear}`,
    Scale: !isCorrosion(scale) && `${scale.name}; “${scale.failedWord}” is ${failedText(scale)}`,
    [`Condition at the start (${words(problem.initialStateSource).toLowerCase()})`]: problem.initialState
      // On a long scale, the empty states would hide the few that matter.
      .flatMap((share, state) => (share || isCorrosion(scale) ? `${percent(share)} ${states[state].inline}` : []))
      .join(', '),
    Treatments: actionsOf(problem.treatments).slice(1).map(actionText).join('; '),
    'Past work': problem.pastWork.map(({ calendarYear, treatment }) => `${calendarYear} ${treatment}`).join('; '),
    'Budget a year': budgets?.map((budget) => money(budget, currency)).join('; '),
    'Years between works, at least': problem.minYearsBetweenActions,
    'Years between decisions': problem.decisionIntervalYears,
    'Closed to work': problem.closedYears?.map((year) => startYear + year).join(', '),
    Committed: problem.committedActions
      ?.map(({ year, treatment }) => `${treatment ?? NOTHING.label} in ${startYear + year}`)
      .join(', '),
    'Climates, by weight': run.climates.length > 1 && climatesText(run.climates),
    'Society’s costs': problem.society && (problem.society.priced ? 'Priced in' : 'Reported, not priced in'),
    Solver: solverText({ ...job, ...run }),
    Seed: run.seed,
    'Solved in': run.solveSeconds !== null && `${figure(run.solveSeconds)} s`,
    'A better plan could save at most': run.gap && money(run.gap.maxNpvcSaving, currency),
  };
}

export function RunResult({ job }: { job: Job & Source }) {
  const { id } = job;
  const query = useQuery(RUN, { id });
  const scale = query.data?.run?.problem.scale;
  const { params } = useRoute();
  const cap = capOf(params, scale ? [scale] : []);
  const { act, busy, error } = useAction();
  const rerun = () => act(async () => go(href(['jobs', (await gql(RERUN, { id })).rerun.id])));
  return (
    <>
      {job.status === 'SUCCEEDED' && scale && (
        <Recommendation id={id} cap={cap} scales={[scale]} onCap={(cap) => setParams({ cap }, true)} />
      )}
      <Provenance sources={[job]} open />
      <Card title="The run">
        <Loaded query={query}>
          {({ run }) =>
            run && (
              <>
                <Facts facts={factsOf(job, run)} />
                <div className="tools">
                  {job.status === 'SUCCEEDED' && (
                    <>
                      <a className="button" href={href([], { run: id, cap: params.get('cap') })}>
                        Show the front of {count(run.front.totalCount, 'plan')}
                      </a>
                      <a className="button" href={href(['new', 'sensitivity'], { run: id })}>
                        Test its sensitivity
                      </a>
                      <Download url={`runs/${id}.xlsx`}>Every plan, for Excel</Download>
                    </>
                  )}
                  <button onClick={rerun} disabled={busy}>
                    Run again on the latest data
                  </button>
                </div>
                {run.problem.conditionUpdate && (
                  <UpdateFigure update={run.problem.conditionUpdate} scale={run.problem.scale} sources={[job]} />
                )}
              </>
            )
          }
        </Loaded>
        <Failure error={error} />
      </Card>
    </>
  );
}
