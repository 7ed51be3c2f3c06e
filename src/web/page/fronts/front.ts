import { isActive, JOB, jobName, type Job, type Solved } from '../shared/job';
import { percent, unique } from '../shared/format';
import { seriesStyle } from '../shared/palette';
import { nameOf, SOURCE, VERSION_REF, type Source, type VersionRef } from '../shared/provenance';
import { gql, PAGE_INFO, type Connection } from '../shared/server';

export interface Point {
  npvc: number;
  spalling: number;
  schedule: string;
  isKnee?: boolean;
}

export interface Climate {
  weight: number;
  transitionModel: VersionRef;
}
export const CLIMATES = `climates { weight transitionModel { ${VERSION_REF} } }`;
export const climatesText = (climates: readonly Climate[]): string =>
  climates.map(({ transitionModel, weight }) => `${nameOf(transitionModel)} (${percent(weight)})`).join(', ');

export interface Run extends Job, Source, Solved {
  bridge: { key: string; name: string };
  problem: {
    currency: string | null;
    startYear: number;
    horizonYears: number;
    deckArea: number;
    society: { priced: boolean } | null;
  };
  climates: Climate[];
  /** Cheapest first, and so least safe first. */
  points: Point[];
}

export type Front = Run & ReturnType<typeof seriesStyle> & { name: string };

export interface Limits {
  cap: number;
  budget: number;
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

const RUN = `query ($id: ID!) { run(id: $id) { ${JOB} ${SOURCE} algorithm provenOptimal bridge { key name }
  problem { currency startYear horizonYears deckArea society { priced } } ${CLIMATES} } }`;
const POINTS = `query ($id: ID!, $after: String) { run(id: $id) {
  front(first: 5000, after: $after) { ${PAGE_INFO} nodes { npvc spalling schedule isKnee } } } }`;

async function loadPoints(id: string, signal: AbortSignal, after: string | null = null): Promise<Point[]> {
  const { run } = await gql<{ run: { front: Connection<Point> } | null }>(POINTS, { id, after }, signal);
  if (!run) return [];
  const { nodes, pageInfo } = run.front;
  return pageInfo.hasNextPage ? nodes.concat(await loadPoints(id, signal, pageInfo.endCursor)) : nodes;
}

/** A finished run never changes, so it is kept in `finished` and not asked for again. */
export async function loadRun(id: string, finished: Map<string, Run>, signal: AbortSignal): Promise<Run | null> {
  const known = finished.get(id);
  if (known) return known;
  const { run } = await gql<{ run: Omit<Run, 'points'> | null }>(RUN, { id }, signal);
  if (!run) return null;
  const loaded = { ...run, points: run.status === 'SUCCEEDED' ? await loadPoints(id, signal) : [] };
  if (!isActive(run)) finished.set(id, loaded);
  return loaded;
}

export const byName = (a: Job, b: Job): number => jobName(a).localeCompare(jobName(b), 'en', { numeric: true });

const TRAITS: ((run: Run) => string)[] = [
  (run) => run.bridge.name,
  (run) => run.climates.map(({ transitionModel }) => nameOf(transitionModel)).join(' + '),
  (run) => nameOf(costTableOf(run)),
];

/** A run with no label of its own, as those of a grid, is told by what it differs in. */
function nameAmong(run: Run, runs: readonly Run[]): string {
  const shared = runs.some((other) => other !== run && jobName(other) === jobName(run));
  if (run.label && !shared) return run.label;
  const traits = TRAITS.filter((of) => runs.some((other) => of(other) !== of(run))).map((of) => of(run));
  return jobName(run) + (shared ? ` (run ${run.id})` : '') + (traits.length ? `: ${traits.join(', ')}` : '');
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
  }));
}

export const cheapestUnder = ({ points }: Run, cap: number) => points.find((point) => point.spalling <= cap);

/** The plans that a decision turns on. A boundary plan meets its own limit, and may break the other. */
export const KEY_PLANS = [
  { label: 'Cheapest under the cap', shape: 'triangle', of: (run: Run, { cap }: Limits) => cheapestUnder(run, cap) },
  { label: 'Knee', shape: 'star', of: (run: Run) => run.points.find((point) => point.isKnee) },
  {
    label: 'Safest within the budget',
    shape: 'diamond',
    of: (run: Run, { budget }: Limits) => run.points.findLast((point) => point.npvc <= budget),
  },
] as const;

export const isAcceptable = (point: Point, { cap, budget }: Limits): boolean =>
  point.spalling <= cap && point.npvc <= budget;

export const currencyOf = (fronts: readonly Run[]): string =>
  unique(fronts.map((front) => front.problem.currency ?? ''))
    .filter(Boolean)
    .join(' or ');
