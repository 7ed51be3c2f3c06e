import { evaluatePlan, type PlanYear } from '../../core/model/plan';
import { failedPart, scaleOf } from '../../core/model/scale';
import {
  count,
  exactPercent,
  listed,
  money,
  percent,
  rangeText,
  whole,
  withUnit,
} from '../../core/plumbing/number-words';
import { capital } from '../../core/plumbing/plain-words';
import { unitOf, yearlyRise, type UnitSystem } from '../../core/plumbing/units';
import { JUDGED_YEARS } from '../../core/solvers/network/report/work';
import { fromJson, type Db } from '../../database/client';
import { bridgesById, type Bridge } from '../bridges/bridges';
import type { Job } from '../jobs/jobs';
import type { StoredDeck } from '../runs/pin';
import { runsById, type Run } from '../runs/runs';
import { frontsOf, type Solution } from '../runs/solutions';
import { basisOf, originOf, usualUnits } from './basis';
import { conditionSection } from './condition';
import { factsOf, sum, tableOf, type Fact, type Report, type Section } from './document';
import { recommend, riskName, type Choice, type Recommendation } from './recommendation';
import { remarksOf } from './remarks';
import { runTitle, yearsText } from './titles';

/** The limits at which a front is sampled, beside its two ends and the plan's own. */
const CAPS = [0.5, 0.4, 0.3, 0.2, 0.15, 0.1, 0.05, 0.02, 0.01];

/** The deck rating that the run started from. */
async function ratingOf(db: Db, { id, pinned }: Run): Promise<number | undefined> {
  const { deck } = await db.run.findUniqueOrThrow({ where: { id }, select: { deck: true } });
  const rated = fromJson<StoredDeck>(deck).conditions.find(
    ({ scale, year }) => scale === 'NBI' && year === pinned.conditionYear,
  );
  return pinned.conditionUpdate || !rated ? undefined : Number(rated.rating);
}

/** As a programme judges its projects: with and without, given the earlier work and no later. */
function reasonFor({ pinned }: Run, { plan, evaluator }: Recommendation, { year }: PlanYear): string {
  const { schedule, years } = plan;
  const next = years.find((later) => later.year > year && later.treatment)?.year ?? years.length;
  const judged = Math.min(year + JUDGED_YEARS, next) - 1;
  const without = evaluatePlan(evaluator, schedule.slice(0, year).padEnd(years.length, evaluator.letters[0]));
  const isCommitted = pinned.problem.committedActions?.some((entry) => entry.year === year);
  return (
    `${isCommitted ? 'Committed. ' : ''}At the end of ${pinned.startYear + judged} ${riskName(scaleOf(pinned))} is ` +
    `${percent(years[judged].failedShare)} with it and ${percent(without.years[judged].failedShare)} without.`
  );
}

function frontSection(
  { pinned }: Run,
  front: readonly Solution[],
  chosen: Recommendation,
  evaluate: (schedule: string) => number,
): Section {
  const caps = [1, ...CAPS, chosen.maxSpalling, front[front.length - 1].spalling].sort((a, b) => b - a);
  const plans = [...new Set(caps.flatMap((cap) => front.find(({ spalling }) => spalling <= cap) ?? []))].map(
    (solution) => ({
      ...solution,
      workCost: evaluate(solution.schedule),
    }),
  );
  const [risk, cost] = [
    capital(riskName(scaleOf(pinned)).replace('the', 'highest')),
    `Cost of the work at ${pinned.startYear} prices`,
  ];
  return {
    title: 'What other limits would cost',
    note: `The cheapest plan for each of several limits, out of ${count(front.length, 'best plan')}. Plans are ranked by net present cost, which discounts the work and deducts what the deck is worth at the end, so it can be negative.`,
    chart: {
      across: 'money',
      xLabel: withUnit(cost, pinned.currency),
      yLabel: risk,
      bars: [],
      lines: [
        {
          label: 'Cheapest plan for a limit',
          color: '#8f2430',
          isDotsAlone: true,
          points: plans.map((plan) => [plan.workCost, plan.spalling]),
        },
      ],
      mark: { x: chosen.plan.workCost, label: `This plan: ${money(chosen.plan.workCost, pinned.currency)}` },
    },
    table: tableOf<(typeof plans)[number]>(
      [
        [risk, 'share', ({ spalling }) => spalling],
        ['Projects', 'whole', ({ schedule }) => schedule.replaceAll('A', '').length],
        [cost, 'money', ({ workCost }) => workCost],
        ['Net present cost', 'money', ({ npvc }) => npvc],
      ],
      plans,
    ),
  };
}

function workSections(run: Run, bridge: Bridge, rating: number | undefined, chosen: Recommendation): Section[] {
  const { startYear, conditionYear } = run.pinned;
  const { plan } = chosen;
  const projects = plan.years.filter(({ treatment }) => treatment);
  const rated = rating !== undefined;
  return [
    {
      title: 'Projects',
      note: projects.length
        ? `All ${count(projects.length, 'project')}, with expected costs at ${startYear} prices.`
        : 'No work is planned.',
      table: tableOf<PlanYear>(
        [
          ['Year', 'label', ({ year }) => startYear + year],
          ['Bridge', 'text', () => bridge.name ?? bridge.key],
          rated && ['Rating', 'label', () => rating],
          rated && ['Rated in', 'label', () => conditionYear],
          ['Work', 'text', ({ treatment }) => treatment],
          ['Cost', 'money', ({ cost }) => cost],
          ['Reason', 'sentence', (year) => reasonFor(run, chosen, year)],
        ],
        projects,
        { Cost: sum(projects.map(({ cost }) => cost)) },
      ),
    },
    {
      title: 'Yearly totals',
      note: `The years with any cost. The deck is taken to be worth ${money(plan.residualValue, run.pinned.currency)} at the end, in present value, which is not money received.`,
      table: tableOf<PlanYear>(
        [
          ['Year', 'label', ({ year }) => startYear + year],
          [`At ${startYear} prices`, 'money', ({ cost }) => cost],
          ['In present value', 'money', ({ discountedCost }) => discountedCost],
        ],
        plan.years.filter(({ cost }) => cost > 0),
        { [`At ${startYear} prices`]: plan.workCost, 'In present value': plan.discountedWorkCost },
      ),
    },
  ];
}

const STARTS = {
  GIVEN: 'As given',
  OBSERVED: 'From the inspection of',
  MODELLED: 'Modelled from the deck’s age',
  NEW_DECK: 'Taken as new',
};

function settingsOf(run: Run, bridge: Bridge, { maxSpalling }: Recommendation, units: UnitSystem): Fact[] {
  const { problem, startYear, currency, initialStateSource, conditionYear } = run.pinned;
  const area = unitOf('area', units);
  const budgets = problem.annualBudgets ?? (problem.annualBudget === undefined ? [] : [problem.annualBudget]);
  return factsOf({
    Bridge: bridge.name ? `${bridge.name} (${bridge.key})` : bridge.key,
    'Deck area': `${whole(area.fromMetric(problem.deckArea))} ${area.symbol}`,
    Years: yearsText(startYear, problem.horizonYears),
    'Condition at the start':
      STARTS[initialStateSource] + (initialStateSource === 'OBSERVED' ? ` ${conditionYear}` : ''),
    Limit: `${capital(riskName(scaleOf(run.pinned)))} is at most ${exactPercent(maxSpalling)} in every year`,
    'Budget a year': budgets.map((budget) => money(budget, currency)).join('; ') || 'No limit, so no need is unfunded',
    'Years closed to work': listed(problem.closedYears?.map((year) => String(startYear + year)) ?? []),
    'Years between works, at least': problem.minYearsBetweenActions?.toString(),
    'Discount rate': `${rangeText(problem.discountRates, exactPercent)} a year`,
    Inflation: `${exactPercent(yearlyRise(problem.inflationRate))} a year`,
    'Society’s costs': problem.society && (problem.society.priced ? 'Are in the net present cost' : 'Are not counted'),
    Search: run.provenOptimal ? 'Proven to miss no better plan' : 'Not proven: a better plan may exist',
  });
}

export async function planReport(db: Db, job: Job, choice: Choice, asked?: UnitSystem): Promise<Report> {
  const [run] = await runsById(db, [job.id]);
  const { startYear, currency } = run.pinned;
  const [[bridge], [front]] = [await bridgesById(db, [run.bridgeId]), await frontsOf(db, [run.id])];
  const units = asked ?? (await usualUnits(db, run.costTableId));
  const chosen = await recommend(db, run, choice);
  const { plan, withNoWork, evaluator } = chosen;
  const { initialState } = evaluator.problem;
  const scale = scaleOf(run.pinned);
  const { warnings, assumptions } = await remarksOf(db, job, units);
  const broken = chosen.violations.map(
    ({ year, message }) => `This plan breaks a rule in ${startYear + year}: ${message}`,
  );
  return {
    id: job.id,
    kind: 'Bridge deck plan',
    title: job.label ?? runTitle(run, bridge),
    origin: originOf(job),
    currency,
    summary: [chosen.sentence, chosen.grounds],
    warnings: [...new Set(broken), ...warnings],
    assumptions,
    settings: settingsOf(run, bridge, chosen, units),
    sections: [
      ...workSections(run, bridge, await ratingOf(db, run), chosen),
      conditionSection({
        scale,
        startYear,
        states: [initialState, ...plan.years.map(({ stateProbabilities }) => stateProbabilities)],
        withNoWork: [failedPart(scale, initialState), ...withNoWork.years.map(({ failedShare }) => failedShare)],
        measure: run.pinned.scale ? 'Chance' : 'Share of the deck',
        note: 'What is expected of the deck under this plan.',
      }),
      frontSection(run, front, chosen, (schedule) => evaluatePlan(evaluator, schedule).workCost),
    ],
    appendix: await basisOf(db, job, run.costTableId, startYear, units),
  };
}
