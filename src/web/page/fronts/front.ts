import { actionsOf, TREATMENT_REF, type Action } from '../shared/actions';
import { graphql, type ResultOf } from '../shared/graphql';
import { isActive, JOB, SOLVED, type Job } from '../shared/job';
import { percent, unique } from '../shared/format';
import { seriesStyle } from '../shared/palette';
import { nameOf, SOURCE, VERSION_REF, type VersionRef } from '../shared/provenance';
import { sameScale, SCALE, type Scale } from '../shared/scale';
import { gql, PAGE_INFO } from '../shared/server';

const POINT = graphql(`fragment Point on Solution { npvc spalling schedule isKnee }`);
type StoredPoint = ResultOf<typeof POINT>;
export type Point = Omit<StoredPoint, 'isKnee'>;

export const CLIMATE = graphql(`fragment Climate on RunClimate { weight transitionModel { ...VersionRef } }`, [
  VERSION_REF,
]);
type Climate = ResultOf<typeof CLIMATE>;
export const climatesText = (climates: readonly Climate[]): string =>
  climates.map(({ transitionModel, weight }) => `${nameOf(transitionModel)} (${percent(weight)})`).join(', ');

const RUN = graphql(
  `query ($id: ID!) {
    run(id: $id) {
      ...Job ...Source ...Solved bridge { key name } climates { ...Climate }
      problem {
        currency startYear horizonYears deckArea society { priced } scale { ...Scale } treatments { ...TreatmentRef }
      }
    }
  }`,
  [JOB, SOURCE, SOLVED, CLIMATE, SCALE, TREATMENT_REF],
);

export interface Run extends NonNullable<ResultOf<typeof RUN>['run']> {
  /** Cheapest first, and so riskiest first. */
  points: StoredPoint[];
}

export type Front = Run & ReturnType<typeof seriesStyle> & { name: string; actions: Action[] };

export interface Limits {
  cap: number;
  /** On the net present cost. There is none until someone sets one. */
  budget?: number;
}

/** Any schedule, on one run's figures. */
export interface Choice {
  front: Front;
  schedule: string;
}

export type Slot = 'plan' | 'other';
export const SLOT_NAMES = { plan: 'Plan 1', other: 'Plan 2' };
export const choiceText = ({ front, schedule }: Choice): string => `${front.id}.${schedule}`;

export const costTableOf = (run: Run): VersionRef => run.inputs.find(({ kind }) => kind === 'COST_TABLE')!;
export const hasClimates = (run: Run): boolean => run.climates.length > 1;
export const pricesSociety = (run: Run): boolean => !!run.problem.society?.priced;

/** Only a plan on the front is stored, and so has an id. */
export function solutionId({ front, schedule }: Choice): string | undefined {
  const position = front.points.findIndex((point) => point.schedule === schedule);
  return position < 0 ? undefined : `r${front.id}p${position}`;
}

const POINTS = graphql(
  `query ($id: ID!, $after: String) {
    run(id: $id) { front(first: 5000, after: $after) { pageInfo { ...PageInfo } nodes { ...Point } } }
  }`,
  [PAGE_INFO, POINT],
);

async function loadPoints(id: string, signal: AbortSignal, after: string | null = null): Promise<StoredPoint[]> {
  const { run } = await gql(POINTS, { id, after }, signal);
  if (!run) return [];
  const { nodes, pageInfo } = run.front;
  return pageInfo.hasNextPage ? nodes.concat(await loadPoints(id, signal, pageInfo.endCursor)) : nodes;
}

/** A finished run never changes, so it is kept in `finished` and not asked for again. */
export async function loadRun(id: string, finished: Map<string, Run>, signal: AbortSignal): Promise<Run | null> {
  const known = finished.get(id);
  if (known) return known;
  const { run } = await gql(RUN, { id }, signal);
  if (!run) return null;
  const loaded = { ...run, points: run.status === 'SUCCEEDED' ? await loadPoints(id, signal) : [] };
  if (!isActive(run)) finished.set(id, loaded);
  return loaded;
}

export const byName = (a: Job, b: Job): number => a.title.localeCompare(b.title, 'en', { numeric: true });

const TRAITS: ((run: Run) => string)[] = [
  (run) => run.bridge.name,
  (run) => run.climates.map(({ transitionModel }) => nameOf(transitionModel)).join(' + '),
  (run) => nameOf(costTableOf(run)),
];

/** Runs of one title, as those of a grid, are told apart by what they differ in. */
function nameAmong(run: Run, runs: readonly Run[]): string {
  const namesakes = runs.filter((other) => other.title === run.title);
  if (namesakes.length === 1) return run.title;
  const traits = TRAITS.filter((of) => namesakes.some((other) => of(other) !== of(run))).map((of) => of(run));
  const isTwin = namesakes.some((other) => other !== run && TRAITS.every((of) => of(other) === of(run)));
  return run.title + (traits.length ? `: ${traits.join(', ')}` : '') + (isTwin ? ` (no. ${run.id})` : '');
}

/** With several bridges, each has a colour and shape, and its runs differ by dash. */
export function styled(runs: readonly Run[]): Front[] {
  const sorted = runs.toSorted((a, b) => a.bridge.key.localeCompare(b.bridge.key) || byName(a, b));
  const bridges = unique(sorted.map((run) => run.bridge.key));
  const siblingsOf = (run: Run) => sorted.filter((other) => other.bridge.key === run.bridge.key);
  const grouped = bridges.length > 1 && sorted.every((run) => siblingsOf(run).length <= 3) && bridges.length <= 6;
  return sorted.map((run, index) => ({
    ...run,
    ...(grouped ? seriesStyle(bridges.indexOf(run.bridge.key), siblingsOf(run).indexOf(run)) : seriesStyle(index)),
    name: nameAmong(run, sorted),
    actions: actionsOf(run.problem.treatments),
  }));
}

export const cheapestUnder = ({ points }: Run, cap: number) => points.find((point) => point.spalling <= cap);

/** The plans that a decision turns on. A boundary plan meets its own limit, and may break the other. */
const KEY_PLANS = [
  { label: 'Cheapest under the cap', shape: 'triangle', of: (run: Run, { cap }: Limits) => cheapestUnder(run, cap) },
  { label: 'Knee', shape: 'star', of: (run: Run) => run.points.find((point) => point.isKnee) },
  {
    label: 'Least risk within the budget',
    shape: 'diamond',
    of: (run: Run, { budget = Infinity }: Limits) => run.points.findLast((point) => point.npvc <= budget),
  },
] as const;

export const keyPlansOf = ({ budget }: Limits) => (budget === undefined ? KEY_PLANS.slice(0, -1) : KEY_PLANS);

export const isAcceptable = (point: Point, { cap, budget = Infinity }: Limits): boolean =>
  point.spalling <= cap && point.npvc <= budget;

export const currencyOf = (fronts: readonly Run[]): string =>
  unique(fronts.map((front) => front.problem.currency ?? ''))
    .filter(Boolean)
    .join(' or ');

export const scalesOf = (fronts: readonly Run[]): Scale[] =>
  fronts
    .map((front) => front.problem.scale)
    .filter((scale, index, all) => all.findIndex((other) => sameScale(scale, other)) === index);
