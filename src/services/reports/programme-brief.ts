import { failedFlags, failedPart, isRated, ratingClassOf, scaleOf } from '../../core/model/scale';
import { count, exactPercent, figure, listed, money, percent, roughly, whole } from '../../core/plumbing/number-words';
import { capital } from '../../core/plumbing/plain-words';
import { unitOf, yearlyRise, type UnitSystem } from '../../core/plumbing/units';
import type { Db } from '../../database/client';
import { contentOf, versionsById } from '../datasets/versions';
import { requestOf, resultOf } from '../jobs/details';
import type { Job } from '../jobs/jobs';
import type { NetworkSummary } from '../networks/execute';
import { LEFT_OUT, type NetworkRequest } from '../networks/request';
import { factsOf, sum, type Brief, type Fact } from './document';
import { remarksOf } from './remarks';
import { budgetText, yearsText } from './titles';

interface WorkGroup {
  readonly year: number;
  readonly treatment: string;
  readonly count: number;
  readonly committed: number;
  readonly cost: number;
}

/** A network plan that has succeeded, and its lists in sum. */
export async function loadProgramme(db: Db, job: Job) {
  const [stored, result] = [await requestOf<NetworkRequest>(db, job), await resultOf<NetworkSummary>(db, job)];
  // A plan of the first format has no rate of its own.
  const inflationRate =
    stored.settings.inflationRate ?? (await contentOf(db, 'COST_TABLE', stored.costTableId)).inflationRate;
  const request: NetworkRequest = { ...stored, settings: { ...stored.settings, inflationRate } };
  const work = await db.$queryRaw<WorkGroup[]>`
    SELECT year, treatment, count(*)::int AS count, count(*) FILTER (WHERE committed)::int AS committed, sum(cost) AS cost
    FROM "NetworkProject" WHERE "jobId" = ${job.id} GROUP BY 1, 2 ORDER BY 1, 2`;
  const [decks] = await db.$queryRaw<{ worked: number; setAside: number; uninspected: number }[]>`
    SELECT count(*) FILTER (WHERE schedule ~ '[^A]')::int AS worked, count(*) FILTER (WHERE status = 'SET_ASIDE')::int AS "setAside",
      count(*) FILTER (WHERE "initialStateSource" <> 'OBSERVED')::int AS uninspected
    FROM "NetworkDeck" WHERE "jobId" = ${job.id}`;
  const years = result.years.slice(0, request.settings.horizonYears);
  return { job, request, result, work, decks, years, scale: scaleOf(request) };
}
export type Programme = Awaited<ReturnType<typeof loadProgramme>>;

export function byTreatment(work: readonly WorkGroup[]) {
  return [...new Set(work.map(({ treatment }) => treatment))]
    .map((treatment) => {
      const own = work.filter((group) => group.treatment === treatment);
      return { treatment, count: sum(own.map((group) => group.count)), cost: sum(own.map(({ cost }) => cost)) };
    })
    .sort((a, b) => b.cost - a.cost);
}

function workSentence(programme: Programme): string {
  const { request, work, decks, years } = programme;
  const lost = Math.round(lostToInflation(programme));
  const { settings, currency, deckCount } = request;
  const span = `${settings.horizonYears > 1 ? 'from' : 'in'} ${yearsText(settings.startYear, settings.horizonYears)}`;
  if (!work.length) return `The programme has no work on its ${count(deckCount, 'deck')} ${span}.`;
  const kinds = byTreatment(work).map((kind) => `${whole(kind.count)}\u00a0×\u00a0${kind.treatment}`);
  const total = (figure: 'spending' | 'budget'): string => money(sum(years.map((year) => year[figure])), currency);
  return (
    `The programme has ${count(sum(work.map((group) => group.count)), 'project')} on ${whole(decks.worked)} of ${count(deckCount, 'deck')} ` +
    `${span}: ${listed(kinds)}. It is expected to spend ${total('spending')} of budgets of ${total('budget')}, at ${settings.startYear} prices.` +
    (lost > 0
      ? ` Money that is saved for a later year earns no interest, and loses ${money(lost, currency)} to inflation.`
      : '')
  );
}

function conditionSentence({ request: { settings, deckArea }, result, years, scale }: Programme): string {
  const last = years.length - 1;
  const failed = (areas: readonly number[]): string => percent(failedPart(scale, areas) / deckArea);
  const idle = result.policies?.find(({ policy }) => policy === 'NO_WORK')?.years[last];
  const [goodFirst, goodLast] = [result.initialCondition?.goodArea, result.policies?.[0].years[last].goodArea];
  return (
    `At the start, ${failed(result.initialAreas)} of the deck area is expected to be ${scale.failedWord}. At the end of ${settings.startYear + last} ` +
    `that share is ${failed(years[last].areas)}${idle ? ` with the programme, and ${failed(idle.areas)} with no work` : ''}.` +
    (goodFirst == null || goodLast == null
      ? ''
      : ` The share that is good goes from ${percent(goodFirst / deckArea)} to ${percent(goodLast / deckArea)}.`)
  );
}

function uninspectedSentence({ request: { deckCount }, decks: { uninspected }, scale }: Programme): string {
  const some = uninspected === deckCount ? 'any of its decks' : `${whole(uninspected)} of its decks`;
  return uninspected
    ? `There is no ${isRated(scale) ? 'deck rating' : 'inspection on its scale'} for ${some}, so for those the figures are guessed from age alone.`
    : '';
}

/** What saving costs: the budgets, less what is spent and what is left at the end. */
function lostToInflation({ request: { settings }, years }: Programme): number {
  if (!settings.carryOver || !settings.inflationRate) return 0;
  return sum(years.map(({ budget, spending }) => (budget ?? 0) - spending)) - (years[years.length - 1].unspent ?? 0);
}

function leftSentence({ request: { leftOut, currency }, result, years, decks }: Programme): string {
  const needs = sum(years.map(({ unfundedCount }) => unfundedCount));
  const cost = money(sum(years.map(({ unfundedCost }) => unfundedCost)), currency);
  const poor = leftOut.filter(({ rating }) => rating !== undefined && ratingClassOf(rating) === 'POOR').length;
  const are = (number: number, noun: string): string => `${count(number, noun)} ${number === 1 ? 'is' : 'are'}`;
  return [
    // The first solver did not look for needs.
    result.solverVersion > 1 && (needs ? `${are(needs, 'need')} unfunded, at ${cost}.` : 'No need is unfunded.'),
    decks.setAside && `${are(decks.setAside, 'deck')} set aside for a larger project, which is not costed here.`,
    leftOut.length &&
      `${are(leftOut.length, 'selected bridge')} left out, since only standing concrete decks of known area are planned.`,
    poor && `Among those, ${are(poor, 'deck')} rated poor.`,
  ]
    .filter(Boolean)
    .join(' ');
}

function holdingSentence({ request, result: { steadyBudget }, decks, scale }: Programme): string {
  if (!steadyBudget) return '';
  const { yearlyBudget, lowerBound } = steadyBudget;
  const holds = `the ${scale.failedWord} share from rising`;
  if (yearlyBudget !== null)
    return `To keep ${holds} takes ${money(yearlyBudget, request.currency)} a year, in a programme planned to that end.`;
  const aside = decks.setAside ? ', with the decks that are set aside wearing on' : '';
  return lowerBound === null ? `No budget can keep ${holds}${aside}.` : `No budget was found that keeps ${holds}.`;
}

function targetText({
  request: {
    settings: { target },
  },
  scale,
}: Programme): string | undefined {
  const good = target?.minGoodShare ? ` and at least ${exactPercent(target.minGoodShare)} good` : '';
  return (
    target &&
    `at most ${exactPercent(target.maxFailedShare)} of the deck area ${scale.failedWord}${good}, from ${target.year}`
  );
}

function targetSentence(programme: Programme): string {
  const [{ currency }, { target }] = [programme.request, programme.result];
  if (!target) return '';
  const needed =
    target.yearlyBudget === null
      ? target.explanation
      : `The least steady budget found that meets it is ${money(target.yearlyBudget, currency)} a year.`;
  return `The programme ${target.isMet ? 'meets' : 'does not meet'} the target of ${targetText(programme)}. ${needed}`;
}

const isWeighted = ({ request: { settings }, scale }: Programme): boolean =>
  !!settings.stateWeights &&
  settings.stateWeights.join() !== failedFlags(scale.states.length, scale.failedStates).join();

function aimOf(programme: Programme): string {
  const noun = isWeighted(programme) ? 'worn area' : `${programme.scale.failedWord} area`;
  return programme.request.settings.weightByTraffic ? `${noun}, weighted by traffic,` : noun;
}

function proofSentence(programme: Programme): string {
  if (!programme.work.length) return '';
  const { gap, objective, baselines } = programme.result;
  const rule = baselines.find(({ rule }) => rule === 'WORST_FIRST')?.objective;
  const proven =
    gap === null
      ? ''
      : `On these data, its ${aimOf(programme)} is proven to be within ${percent(gap)} of the least that its spending can buy.`;
  return rule && rule > objective * 1.001
    ? `${proven} That area is ${percent(1 - objective / rule)} less than if the worst decks were taken first.`.trim()
    : proven;
}

async function settingsOf(db: Db, programme: Programme, units: UnitSystem): Promise<Fact[]> {
  const { request, scale, work, years } = programme;
  const { settings, currency, scope, struckProjects = [] } = request;
  const {
    startYear,
    horizonYears,
    tailYears,
    annualBudgets = [],
    target,
    minProjectCost,
    minBenefitPerMillion,
    stateWeights,
  } = settings;
  const [area, areaYears] = [unitOf('area', units), unitOf('areaYears', units)];
  const named = async (ids: readonly number[]): Promise<string> =>
    (await versionsById(db, ids)).map(({ name, version }) => `${name} v${version}`).join(', ');
  const byYear = annualBudgets.map(
    (budget, year) =>
      `${startYear + year}${year === annualBudgets.length - 1 ? ' on' : ''}: ${money(budget, currency)}`,
  );
  const pins = sum(work.map(({ committed }) => committed));
  return factsOf({
    Bridges: scope?.selection,
    'Decks planned': `${whole(request.deckCount)}, of ${whole(area.fromMetric(request.deckArea))} ${area.symbol}`,
    Years: yearsText(startYear, horizonYears),
    Budget:
      new Set(annualBudgets).size > 1
        ? byYear.join('; ')
        : (budgetText(request) ?? `${money(years[0].budget ?? 0, currency)} a year, found from the target`),
    'Budgets are in': settings.nominalBudgets ? 'Each year’s own money' : `Money of ${startYear}`,
    Inflation: !!settings.inflationRate && `${exactPercent(yearlyRise(settings.inflationRate))} a year`,
    'Unspent money': settings.carryOver ? 'Is carried over' : 'Lapses at the year’s end',
    Target: target && capital(targetText(programme) ?? ''),
    Aim: `The least ${aimOf(programme)} over these years${tailYears ? ` and ${tailYears} more with no work` : ''}`,
    'Weights of the states':
      isWeighted(programme) &&
      stateWeights
        ?.map((weight, state) => `${isRated(scale) ? 'Rating ' : ''}${capital(scale.states[state])}: ${figure(weight)}`)
        .join('; '),
    'Least size of a project': !!minProjectCost && money(minProjectCost, currency),
    'Threshold of benefit':
      !!minBenefitPerMillion &&
      `${roughly(areaYears.fromMetric(minBenefitPerMillion))} ${areaYears.symbol} for each million`,
    'Years between works, at least': settings.minYearsBetweenActions?.toString(),
    'Decks on poor structures': settings.setAsidePoorStructures ? 'Are set aside' : 'Are planned like any other',
    'Committed work': pins > 0 && count(pins, 'project'),
    'Struck out': struckProjects.length > 0 && count(struckProjects.length, 'project'),
    Prices: await named([request.costTableId]),
    'Wear rates': await named(request.transitionModelIds),
  });
}

export async function programmeBrief(db: Db, programme: Programme, units: UnitSystem): Promise<Brief> {
  const { job } = programme;
  // The summary counts these, and they have a list of their own.
  const warnings = job.warnings.filter((warning) => !warning.startsWith(LEFT_OUT));
  const summary = [
    workSentence,
    conditionSentence,
    uninspectedSentence,
    targetSentence,
    leftSentence,
    holdingSentence,
    proofSentence,
  ].map((say) => say(programme));
  return {
    summary: summary.filter(Boolean),
    settings: await settingsOf(db, programme, units),
    ...(await remarksOf(db, { ...job, warnings }, units)),
  };
}
