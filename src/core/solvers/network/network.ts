import { hash } from 'node:crypto';
import { z } from 'zod';
import { lettersOf } from '../../model/catalogue';
import {
  budgetSchema,
  deckAreaSchema,
  MAX_HORIZON_YEARS,
  parseProblem,
  rateSchema,
  type Problem,
} from '../../model/problem';
import { describeScale, isRated, scaleOf, scaleSchema, type Scale } from '../../model/scale';
import { byState, MAX_YEARLY_ENTRIES, refuserAt, requireSize, sharesSchema, type Refuse } from '../../model/states';
import { treatmentCodeSchema } from '../../model/treatment';
import { cached } from '../../plumbing/cached';
import { DeckwiseError } from '../../plumbing/errors';
import {
  calendarYearSchema,
  formatPath,
  nameSchema,
  optional,
  parseInput,
  quote,
  withDefault,
} from '../../plumbing/validation';

export const MAX_NETWORK_DECKS = 100_000;

export const networkBudgetsSchema = z.array(budgetSchema).min(1).max(MAX_YEARLY_ENTRIES);
export const tailYearsSchema = z.int().min(0).max(MAX_HORIZON_YEARS);
export const deckWeightSchema = z.number().min(0).max(1e12);
export const minBenefitSchema = z.number().min(0).max(1e18);

export const stateWeightsSchema = byState(z.number().min(0).max(1000))
  .refine(
    (weights) => weights.every((weight, state) => !state || weight >= weights[state - 1]),
    'must not fall from one state to the next: the best state comes first, and a worse one counts for no less',
  )
  .refine((weights) => weights.at(-1) !== weights[0], 'must count the worst state for more than the best');

const AS_SHARE = 'must be a share from 0 to 1, so write 10 % as 0.1';
const shareSchema = z.number().min(0, AS_SHARE).max(1, AS_SHARE);

export const targetShape = {
  year: z.int().min(0).describe('From the end of this year to the horizon: a plan year from 0, or a calendar year.'),
  maxFailedShare: shareSchema.describe(
    'The most of the deck area that may be poor, or failed on another scale: 0 to 1.',
  ),
  minGoodShare: optional(shareSchema).describe(
    'The least of the deck area that must be good: 0 to 1. Only on ratings.',
  ),
};
export const targetSchema = z.strictObject(targetShape);
export type Target = z.output<typeof targetSchema>;

/** The length is checked first, so that a list past the limit is refused without reading it. */
const limited = <S extends z.ZodType>(item: S, least = 1) =>
  z.array(z.unknown()).min(least).max(MAX_NETWORK_DECKS).pipe(z.array(item));

const placeSchema = z.int().min(0);

export const networkSchema = z.strictObject({
  decks: limited(z.unknown()),
  common: optional(z.record(z.string(), z.unknown())),
  budgets: optional(networkBudgetsSchema),
  tailYears: withDefault(tailYearsSchema, 0),
  weights: optional(limited(deckWeightSchema)),
  names: optional(limited(nameSchema)),
  startYear: optional(calendarYearSchema),
  scale: optional(scaleSchema),
  stateWeights: optional(stateWeightsSchema),
  target: optional(targetSchema),
  carryOver: optional(z.boolean()),
  inflationRate: optional(rateSchema),
  minProjectCost: optional(budgetSchema),
  minBenefitPerMillion: optional(minBenefitSchema),
  setAside: optional(limited(z.strictObject({ deck: placeSchema, reason: nameSchema }), 0)),
  struckOut: optional(
    limited(
      z.strictObject({ deck: placeSchema, year: optional(placeSchema), action: optional(treatmentCodeSchema) }),
      0,
    ),
  ),
  tpmsWithRepairs: optional(limited(byState(sharesSchema))),
});

type Given = z.output<typeof networkSchema>;

/** Decks that share one budget. docs/network-solver.md gives each key's meaning. */
export type Network = Readonly<Omit<Given, 'decks' | 'common' | 'budgets' | 'weights' | 'names'>> & {
  /** All with one `horizonYears` and one scale. Their matrices also serve the tail years; the last repeats. */
  readonly decks: readonly Problem[];
  /** Year-0 money for each plan year; the last repeats. Only a network with a target may have none. */
  readonly budgets?: readonly number[];
  readonly weights?: readonly number[];
  readonly names?: readonly string[];
};

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A fault in what the deck takes from `common` is named there. */
function parseDeck(whole: Record<string, unknown>, own: Record<string, unknown>, root: string, index: number): Problem {
  const place = formatPath(root, ['decks', index]);
  try {
    return parseProblem(whole, place);
  } catch (error) {
    if (!(error instanceof DeckwiseError)) throw error;
    const taken = Object.keys(whole).filter((key) => !(key in own));
    const renamed = (text: string): string =>
      taken.reduce((named, key) => named.replaceAll(`${place}.${key}`, () => formatPath(root, ['common', key])), text);
    throw new DeckwiseError(error.code, renamed(error.message), error.field && renamed(error.field));
  }
}

/** Decks that differ only in area are checked once, and all share their equal parts, so a large file stays small. */
function parseDecks({ decks, common }: Given, root: string): Problem[] {
  const known = new Map<string, Problem>();
  const parts = new Map<string, unknown>();
  const shared = <Part>(part: Part): Part => part && (cached(parts, JSON.stringify(part), () => part) as Part);
  return decks.map((deck, index) => {
    if (!isRecord(deck)) return parseProblem(deck, formatPath(root, ['decks', index]));
    const whole = { ...common, ...deck };
    const parse = (): Problem => parseDeck(whole, deck, root, index);
    const area = deckAreaSchema.safeParse(whole.deckArea);
    if (!area.success) return parse();
    const like = cached(known, hash('sha256', JSON.stringify({ ...deck, deckArea: 1 })), () => {
      const problem = parse();
      return problem.treatments ? { ...problem, treatments: shared(problem.treatments) } : problem;
    });
    return { ...like, deckArea: area.data };
  });
}

function checkDecks(refuse: Refuse, { decks, scale }: Network): void {
  const [first] = decks;
  const sameFor = (key: keyof Problem, figure: (deck: Problem) => number, what = ''): void => {
    const odd = decks.findIndex((deck) => figure(deck) !== figure(first));
    if (odd < 0) return;
    refuse(
      ['decks', odd, key],
      `must ${what ? 'have' : 'be'} ${figure(first)}${what}, as for the first deck, not ${figure(decks[odd])}`,
    );
  };
  sameFor('horizonYears', (deck) => deck.horizonYears);
  sameFor('initialState', (deck) => deck.initialState.length, ' states');
  sameFor('failedStates', (deck) => deck.failedStates ?? 1);
  const [stateCount, failedStates] = [first.initialState.length, first.failedStates ?? 1];
  if (!scale || (scale.states.length === stateCount && scale.failedStates === failedStates)) return;
  refuse(
    ['scale'],
    `${describeScale(scale)} does not fit decks of ${stateCount} states with failedStates ${failedStates}`,
  );
}

export function checkTarget(refuse: Refuse, { minGoodShare }: Target, scale?: Scale): void {
  if (minGoodShare === undefined || isRated(scaleOf({ scale }))) return;
  refuse(['target', 'minGoodShare'], 'needs the NBI scale, which says what is good');
}

function checkRest(refuse: Refuse, network: Network): void {
  const { decks, target, startYear } = network;
  const [{ horizonYears, initialState }] = decks;
  const checkYear = (path: PropertyKey[], year = 0): void => {
    if (year >= horizonYears) refuse(path, `must be a plan year from 0 to ${horizonYears - 1}, not ${year}`);
  };
  if (!network.budgets && !target) refuse(['budgets'], 'is required, or a target in its place');
  for (const key of ['weights', 'names', 'tpmsWithRepairs'] as const) {
    const count = network[key]?.length ?? decks.length;
    if (count === decks.length || (key === 'tpmsWithRepairs' && count === 1)) continue;
    refuse([key], `must have one entry for each deck: ${decks.length}, not ${count}`);
  }
  requireSize(refuse, ['stateWeights'], network.stateWeights, initialState.length, ', one for each state');
  network.tpmsWithRepairs?.forEach((tpm, index) =>
    requireSize(refuse, ['tpmsWithRepairs', index], tpm, initialState.length),
  );
  if (target) {
    checkYear(['target', 'year'], startYear && target.year >= startYear ? target.year - startYear : target.year);
    checkTarget(refuse, target, network.scale);
  }
  for (const key of ['setAside', 'struckOut'] as const) {
    network[key]?.forEach(({ deck }, index) => {
      if (deck >= decks.length) refuse([key, index, 'deck'], `must be from 0 to ${decks.length - 1}, not ${deck}`);
    });
  }
  network.struckOut?.forEach(({ deck, year, action }, index) => {
    checkYear(['struckOut', index, 'year'], year);
    if (action && !lettersOf(decks[deck]).includes(action))
      refuse(['struckOut', index, 'action'], `decks[${deck}] has no treatment with the code ${action}`);
    const isStruck = (work: { year: number; action: string }): boolean =>
      work.action !== 'A' && work.year === (year ?? work.year) && work.action === (action ?? work.action);
    if (decks[deck].committedActions?.some(isStruck))
      refuse(['struckOut', index], 'strikes out work that is committed');
  });
}

export function parseNetwork(value: unknown, root = ''): Network {
  const given = parseInput(networkSchema, value, root);
  const { common: _common, ...rest } = given;
  const network = { ...rest, decks: parseDecks(given, root) };
  const refuse = refuserAt(root);
  checkDecks(refuse, network);
  checkRest(refuse, network);
  const { target, startYear = Infinity } = network;
  return target && target.year >= startYear
    ? { ...network, target: { ...target, year: target.year - startYear } }
    : network;
}

/** A deck as messages name it. */
export function deckName({ names }: Network, deck: number): string {
  return names ? quote(names[deck]) : `decks[${deck}]`;
}

/** A year as messages name it. */
export function yearName({ startYear }: Network, year: number): string {
  return startYear === undefined ? `plan year ${year}` : String(startYear + year);
}

/** What people call a deck in the failed states. */
export function failedWord({ scale, decks }: Network): string {
  return (
    scale?.failedWord ??
    (decks[0].initialState.length === 4 && !((decks[0].failedStates ?? 1) > 1) ? 'spalled' : 'failed')
  );
}
