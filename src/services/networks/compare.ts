import { isDeepStrictEqual } from 'node:util';
import { failedFlags, failedPart, scaleOf } from '../../core/model/scale';
import { counted } from '../../core/plumbing/counted';
import { fieldError } from '../../core/plumbing/errors';
import { money } from '../../core/plumbing/number-words';
import type { Db } from '../../database/client';
import { versionsById } from '../datasets/versions';
import { requestOf, requireResult } from '../jobs/details';
import { changesBetween, type ProjectChange } from './changes';
import type { NetworkSummary } from './execute';
import type { NetworkRequest, NetworkSettings } from './request';

/** Settings that change no programme that is finished in time. */
const INERT: string[] = ['fundingCurve', 'timeLimitSeconds'] satisfies (keyof NetworkSettings)[];
/** Objectives can be compared only where these are equal. */
const OF_OBJECTIVE = ['startYear', 'horizonYears', 'tailYears', 'weightByTraffic', 'stateWeights', 'bridges', 'scale'];

async function sideOf(db: Db, id: string, field: string) {
  const { job, result } = await requireResult<NetworkSummary>(db, 'NETWORK_PLAN', id, field);
  const request = await requestOf<NetworkRequest>(db, job);
  const { startYear, horizonYears } = request.settings;
  const scale = scaleOf(request);
  const versions = async (ids: readonly number[]) =>
    (await versionsById(db, ids)).map(({ name, version }) => `${name} ${version}`).sort();
  const inputs: Record<string, unknown> = {
    // What a plan of the first format was made with.
    ...{ stateWeights: failedFlags(scale.states.length, scale.failedStates), minBenefitPerMillion: 0 },
    ...{ carryOver: false, nominalBudgets: false, setAsidePoorStructures: false },
    ...request.settings,
    scale: request.scale,
    costTable: await versions([request.costTableId]),
    transitionModels: await versions(request.transitionModelIds),
    struckProjects: request.struckProjects ?? [],
  };
  const years = result.years.map(({ spending, areas }, year) => ({
    spending,
    failedArea: failedPart(scale, areas),
    goodArea: result.policies?.[0].years[year].goodArea ?? null,
  }));
  return { job, request, result, inputs, years, span: { id: job.id, startYear, endYear: startYear + horizonYears } };
}

type Side = Awaited<ReturnType<typeof sideOf>>;

/** What differs among the decks and their commitments. */
async function deckDifferences(db: Db, a: Side, b: Side): Promise<string[]> {
  const pinsOf = ({ span }: Side) => db.$queryRaw<unknown[]>`
    SELECT d."bridgeId", p.year + ${span.startYear}::int AS year, p.treatment
    FROM "NetworkProject" p JOIN "NetworkDeck" d USING ("jobId", position)
    WHERE p."jobId" = ${span.id} AND p.committed ORDER BY 1, 2`;
  const [differ] = await db.$queryRaw<Record<string, boolean | null>[]>`
    SELECT bool_or(x."jobId" IS NULL OR y."jobId" IS NULL OR x."deckArea" <> y."deckArea") AS bridges,
      bool_or(x."initialState" <> y."initialState") AS conditions
    FROM (SELECT * FROM "NetworkDeck" WHERE "jobId" = ${a.job.id}) x
    FULL JOIN (SELECT * FROM "NetworkDeck" WHERE "jobId" = ${b.job.id}) y USING ("bridgeId")`;
  const all = { ...differ, committedProjects: !isDeepStrictEqual(await pinsOf(a), await pinsOf(b)) };
  return Object.entries(all).flatMap(([name, differs]) => (differs ? name : []));
}

function summaryOf(
  { request }: Side,
  changes: readonly ProjectChange[],
  spendingChange: number,
  objectiveShare: number | null,
): string {
  const counts = (['MOVED', 'CHANGED', 'ADDED', 'DROPPED'] as const).flatMap((kind) => {
    const count = changes.filter((change) => change.kind === kind).length;
    return count ? `${counted(count, 'project')} ${kind.toLowerCase()}` : [];
  });
  const more = (change: number, amount: string): string => `${amount} ${change > 0 ? 'more' : 'less'}`;
  const spent = Math.round(spendingChange);
  const percent = Number((100 * (objectiveShare ?? 0)).toPrecision(2));
  return (
    `The second plan has ${counts.join(', ') || 'the same projects'}. ` +
    `Over the years that both budget for, it spends ${spent ? more(spent, money(Math.abs(spent), request.currency)) : 'the same'}` +
    (objectiveShare === null
      ? '.'
      : `, and the decks' condition, summed over the years, is ${percent ? `${Math.abs(percent)} % ${percent > 0 ? 'worse' : 'better'}` : 'the same'}.`)
  );
}

/** What moved from plan `a` to plan `b`, and what that costs. */
export async function compareNetworkPlans(db: Db, idOfA: string, idOfB: string) {
  const [a, b] = [await sideOf(db, idOfA, 'a'), await sideOf(db, idOfB, 'b')];
  const [currency, other] = [a.request.currency, b.request.currency];
  if (currency && other && currency !== other)
    throw fieldError('b', `the second plan is in ${other}, and the first in ${currency}`);
  const [first, end] = [Math.max(a.span.startYear, b.span.startYear), Math.min(a.span.endYear, b.span.endYear)];
  if (first >= end) throw fieldError('b', 'the two plans have no budgeted year in common');

  // A plan of the first format does not say its inflation.
  const isKnown = (key: string): boolean => key !== 'inflationRate' || (key in a.inputs && key in b.inputs);
  const differences = [
    ...Object.keys({ ...a.inputs, ...b.inputs }).filter(
      (key) => !INERT.includes(key) && isKnown(key) && !isDeepStrictEqual(a.inputs[key], b.inputs[key]),
    ),
    ...(await deckDifferences(db, a, b)),
  ];
  const isSameScale = !differences.includes('scale');
  const years = Array.from({ length: end - first }, (_, index) => {
    const [before, after] = [a, b].map((side) => side.years[first + index - side.span.startYear]);
    return {
      calendarYear: first + index,
      spendingChange: after.spending - before.spending,
      failedAreaChange: isSameScale ? after.failedArea - before.failedArea : null,
      goodAreaChange: after.goodArea === null || before.goodArea === null ? null : after.goodArea - before.goodArea,
    };
  });
  const spendingChange = years.reduce((sum, year) => sum + year.spendingChange, 0);
  const unlike = differences.filter((key) => OF_OBJECTIVE.includes(key));
  const objectiveChange = unlike.length ? null : b.result.objective - a.result.objective;
  const changes = await changesBetween(db, a.span, b.span);
  const objectiveShare = objectiveChange === null || !a.result.objective ? null : objectiveChange / a.result.objective;
  return {
    ...{ a: a.job, b: b.job, differences, years, spendingChange, objectiveChange, changes },
    summary: summaryOf(b, changes, spendingChange, objectiveShare),
    warnings: [
      unlike.length > 0 && `The objectives are not compared, since the plans differ in ${unlike.join(', ')}.`,
      differences.includes('startYear') && "Each plan's money is at the prices of its own start year.",
      differences.some((key) => key === 'startYear' || key === 'horizonYears') &&
        `Both plans budget only for ${first} to ${end - 1}. Work in other years is listed only where it moved or changed.`,
    ].filter((warning) => warning !== false),
  };
}
