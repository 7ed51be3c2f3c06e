import { z } from 'zod';
import { DEFAULT_SPALLING_CAP, evaluatePlan, type Plan } from '../../core/model/plan';
import { isRated, scaleOf, type Scale } from '../../core/model/scale';
import { exactPercent, listed, money, percent } from '../../core/plumbing/number-words';
import { capital } from '../../core/plumbing/plain-words';
import { optional } from '../../core/plumbing/validation';
import type { Db } from '../../database/client';
import { fetchLists } from '../../database/lists';
import { scheduleSchema } from '../runs/plans';
import type { Run } from '../runs/runs';
import { frontList, spallingCapSchema, type FrontFilter, type FrontOrder, type Solution } from '../runs/solutions';
import { problemSetsOf } from '../runs/work-costs';

/** US federal rules let a tenth of the National Highway System's deck area be on poor bridges (23 CFR 490.411). */
const USUAL_POOR_CAP = 0.1;
/** Work in a plan's last years need only last to its end. */
const LAST_YEARS = 5;
const MOST_NAMED = 5;

export const choiceShape = {
  maxSpalling: optional(spallingCapSchema).describe(
    'The limit on the chance of poor, or the failed share, from 0 to 1. If omitted, 0.1 on ratings and 0.3 on other scales.',
  ),
  schedule: optional(scheduleSchema).describe("For a run's report: this schedule, in place of the recommended one."),
};
export type Choice = z.output<z.ZodObject<typeof choiceShape>>;

export const riskName = (scale: Scale): string =>
  scale.name === 'corrosion' ? 'the spalled share of the deck' : `the chance that the deck is ${scale.failedWord}`;

/** In order, with repeats of one treatment together. Past a few changes of treatment, each is named once. */
function workText({ years }: Plan, startYear: number): string {
  const work = years.flatMap(({ treatment, year }) => (treatment ? { treatment, year: String(startYear + year) } : []));
  const starts = [...work.keys()].filter((index) => work[index].treatment !== work[index - 1]?.treatment);
  const isInOrder = starts.length <= MOST_NAMED;
  const groups = isInOrder
    ? starts.map((start, index) => work.slice(start, starts[index + 1]))
    : [...new Set(work.map(({ treatment }) => treatment))].map((name) =>
        work.filter(({ treatment }) => treatment === name),
      );
  const parts = groups.map((group) => {
    const when = group.map(({ year }) => year);
    const times =
      when.length > MOST_NAMED ? `${when.length} times from ${when[0]} to ${when.at(-1)}` : `in ${listed(when)}`;
    return `${group[0].treatment} ${times}`;
  });
  return parts.join(isInOrder ? ', then ' : '; ');
}

/** The cheapest plan under the cap, or else the one of least risk; or the schedule that is given. */
export async function recommend(db: Db, run: Run, choice: Choice) {
  const { startYear, currency, problem } = run.pinned;
  const scale = scaleOf(run.pinned);
  const { maxSpalling = isRated(scale) ? USUAL_POOR_CAP : DEFAULT_SPALLING_CAP } = choice;
  const first = async (filter: FrontFilter, order: FrontOrder): Promise<Solution | undefined> =>
    (await fetchLists<Solution>(db, frontList(filter, order, { first: 0 }).query, [run.id]))[0].at(0);
  const solution = (await first({ maxSpalling }, 'CHEAPEST_FIRST')) ?? (await first({}, 'SAFEST_FIRST'));
  const [problems] = await problemSetsOf(db, [run.id]);
  const idle = problems.letters[0].repeat(problem.horizonYears);
  const schedule = choice.schedule ?? solution?.schedule ?? idle;
  const plans = problems.evaluators.map((evaluator) => evaluatePlan(evaluator, schedule));
  const plan = plans.reduce((worst, other) => (other.spalling > worst.spalling ? other : worst));
  const climate = plans.indexOf(plan);
  const evaluator = problems.evaluators[climate];
  const withNoWork = evaluatePlan(evaluator, idle);
  const isRecommended = schedule === solution?.schedule;
  const meetsCap = (isRecommended ? solution : plan).spalling <= maxSpalling;

  const lastYear = startYear + problem.horizonYears - 1;
  const peak = `${riskName(scale)} then stays at or under ${percent(plan.spalling)} to the end of ${lastYear}`;
  const sentence =
    schedule === idle
      ? `Do no work: ${peak}.`
      : `${workText(plan, startYear)}: the work costs ${money(plan.workCost, currency)} at ${startYear} prices, and ${peak}, ` +
        `against ${percent(withNoWork.spalling)} with no work.`;
  const limit = `the limit of ${exactPercent(maxSpalling)}`;
  const grounds = !isRecommended
    ? `This plan was chosen by the user, and is not the recommended one. It ${meetsCap ? 'keeps to' : 'is over'} ${limit}.`
    : meetsCap
      ? `It is the cheapest plan ${run.provenOptimal ? 'there is' : 'found'} within ${limit}, in present value, counting what the deck is worth at the end.`
      : `No plan ${run.provenOptimal ? 'keeps' : 'was found that keeps'} to ${limit}, so this is the one of least risk.`;
  const later = plan.years.some(({ treatment, year }) => treatment && year)
    ? ' Later work is fixed on today’s chances, so plan again after each inspection.'
    : '';
  const final = plan.years.findLast(({ treatment }) => treatment)?.year ?? 0;
  const isLate = isRecommended && final > problem.horizonYears / 2 && final >= problem.horizonYears - LAST_YEARS;
  const last = isLate
    ? ` Its work of ${startYear + final} is shaped by the plan’s end in ${lastYear}; a longer plan may choose other work.`
    : '';
  const several =
    plans.length > 1 ? ` Its figures are for the climate, of ${plans.length}, in which it fares worst.` : '';
  return {
    ...{ solution, maxSpalling, meetsCap, sentence: capital(sentence), grounds: grounds + several + later + last },
    ...{ plan, withNoWork, evaluator, violations: plans.flatMap(({ violations }) => violations) },
  };
}
export type Recommendation = Awaited<ReturnType<typeof recommend>>;
