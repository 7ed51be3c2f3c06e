import { allowedActionMasks, NO_WORK } from '../../model/calendar';
import { lettersOf } from '../../model/catalogue';
import { BUDGET_MARGIN, budgetIn } from '../../model/constraints';
import { NEVER_REPLACED, type Deck } from '../../model/evaluator';
import type { Problem } from '../../model/problem';
import { failedFlags } from '../../model/scale';
import { normalised } from '../../model/transition-model';
import { WorkRecord } from '../../model/work-record';
import { cached } from '../../plumbing/cached';
import { DeckwiseError } from '../../plumbing/errors';
import { Kind } from './kind';
import { deckName, type Network } from './network';

export interface Calendar {
  readonly masks: Uint16Array;
  /** The schedule with committed work and no other. */
  readonly committed: readonly number[];
  /** At the start of year 0. Never changed. */
  readonly record: WorkRecord;
}

/** Decks that share every schedule's outcome per m², whatever their areas and weights. */
export interface Cohort extends Calendar {
  readonly kind: Kind;
  /** At the start of year 0. Never changed. */
  readonly start: Deck;
}

/** Decks of a cohort for which every figure per m² is the same. */
export interface Group {
  readonly cohort: Cohort;
  readonly weight: number;
  /** What one m² bears of a fixed cost. */
  readonly fixedShare: number;
  /** The least that work which is not committed may cost, and the most that any can. */
  readonly leastCost: number;
  readonly dearestCost: number;
  /** The threshold, where it is needed to tell work that the least size would inflate; else 0. */
  readonly stepUpBenefit: number;
  /** The deck's own yearly budgets, margin included. */
  readonly ownLimits?: readonly number[];
}

/** A network, arranged for the search. */
export interface Stock {
  readonly network: Network;
  readonly horizonYears: number;
  /** What a m² in each state adds to the objective at a year end. */
  readonly stateWeights: readonly number[];
  /** 1 for each failed state, and 0 for the others. */
  readonly failedStates: readonly number[];
  /** What a unit of unspent money is worth in the next year: 0 without carry-over, and less than 1 under inflation. */
  readonly carry: number;
  readonly inflationRate: number;
  /** The network's threshold, for one unit of money. */
  readonly minBenefit: number;
  readonly areas: readonly number[];
  /** For each deck. */
  readonly groups: readonly Group[];
  readonly largestFirst: readonly number[];
  readonly totalArea: number;
  readonly weightedArea: number;
  /** No year can cost more than this. */
  readonly mostSpending: number;
}

export const sum = (values: Iterable<number>): number => {
  let total = 0;
  for (const value of values) total += value;
  return total;
};

export const startOf = ({ kind, start }: Cohort): Deck => kind.newDeck().copy(start);

/** The expected cost of `action`, per m². */
export const costOf = ({ cohort: { kind }, fixedShare }: Group, deck: Deck, action: number): number =>
  kind.evaluator.cost(deck, action) + kind.fixedCosts[action] * fixedShare;

/** Whether the calendar, the wait, the counts and the treatment's needs allow work on a deck as it stands. */
export const isOpen = (
  { kind, masks }: Cohort,
  deck: Deck,
  record: WorkRecord,
  year: number,
  action: number,
): boolean =>
  (masks[year] & (1 << action)) !== 0 && record.allows(year, action) && !kind.evaluator.shortfall(deck, action);

/** Whether a cost per m² keeps to the least size of a project and to the deck's own budget. */
export const isFitCost = (
  { cohort, leastCost, ownLimits }: Group,
  year: number,
  action: number,
  cost: number,
): boolean =>
  (!action || cost >= leastCost || cohort.committed[year] === action) && !(ownLimits && cost > ownLimits[year]);

interface Bar {
  readonly year?: number;
  readonly action?: string;
}

/** For each deck, the work that it may not have unless that is committed. */
function barsOf({ setAside = [], struckOut = [] }: Network): Map<number, Bar[]> {
  const bars = new Map<number, Bar[]>();
  for (const { deck, ...bar } of struckOut) cached(bars, deck, () => []).push(bar);
  for (const { deck } of setAside) bars.set(deck, [{}]);
  return bars;
}

function calendarOf(network: Network, deck: number, bars: readonly Bar[] = []): Calendar {
  const problem = network.decks[deck];
  try {
    const masks = allowedActionMasks(problem).map((mask, at) =>
      bars
        .filter(({ year = at }) => year === at && mask & NO_WORK)
        .reduce((left, { action }) => (action ? left & ~(1 << lettersOf(problem).indexOf(action)) : NO_WORK), mask),
    );
    // The lowest bit of a mask is doing nothing, unless work is committed.
    const committed = Array.from(masks, (mask) => 31 - Math.clz32(mask & -mask));
    return { masks, committed, record: new WorkRecord(problem) };
  } catch (error) {
    if (!(error instanceof DeckwiseError)) throw error;
    throw new DeckwiseError(
      error.code,
      `${deckName(network, deck)}: ${error.message}`,
      `decks[${deck}].${error.field}`,
    );
  }
}

function startingDeck(kind: Kind, { initialState, pastWork = [] }: Problem): Deck {
  const { evaluator } = kind;
  const deck = evaluator.start();
  // Past work leaves its protection, and neither the state nor the age.
  for (const { year, action } of pastWork) evaluator.remember(deck, year, evaluator.letters.indexOf(action));
  normalised(initialState).forEach((share, state) => (deck.q[state] = share));
  deck.replacedYear = NEVER_REPLACED;
  return deck;
}

function ownLimitsOf(problem: Problem): number[] | undefined {
  if (budgetIn(problem, 0) === Infinity) return undefined;
  const limitIn = (year: number): number => (budgetIn(problem, year) * BUDGET_MARGIN) / problem.deckArea;
  return Array.from({ length: problem.horizonYears }, (_, year) => limitIn(year));
}

function cohortsOf(network: Network, stateWeights: readonly number[]): Cohort[] {
  const ids = new Map<string, number>();
  const idOf = (value: unknown): number => cached(ids, JSON.stringify(value), () => ids.size);
  // Decks often share the very same matrices and prices, which then need reading only once.
  const seen = new Map<object | undefined, number>();
  const partId = (part?: object): number => cached(seen, part, () => idOf(part ?? null));
  const listId = (tpms?: object[]): number => cached(seen, tpms, () => idOf(tpms?.map(partId) ?? null));
  const bars = barsOf(network);
  const kinds = new Map<string, Kind>();
  const calendars = new Map<string, Calendar>();
  const cohorts = new Map<string, Cohort>();
  return network.decks.map((problem, deck) => {
    const { tpms, replacementTpms, treatments, unitCosts, committedActions, closedYears, pastWork } = problem;
    const rules = [partId(treatments ?? unitCosts), problem.minYearsBetweenActions];
    const kindKey = [listId(tpms), listId(replacementTpms), rules].join();
    const calendar = [committedActions, closedYears, pastWork, problem.decisionIntervalYears, bars.get(deck)];
    const calendarKey = [idOf(calendar), rules].join();
    return cached(cohorts, [kindKey, calendarKey, problem.initialState].join(), () => {
      const kind = cached(kinds, kindKey, () => new Kind(problem, network.tailYears, stateWeights));
      const start = startingDeck(kind, problem);
      return { kind, start, ...cached(calendars, calendarKey, () => calendarOf(network, deck, bars.get(deck))) };
    });
  });
}

export function stockOf(network: Network): Stock {
  const { decks, weights, minProjectCost = 0 } = network;
  const minBenefit = (network.minBenefitPerMillion ?? 0) / 1e6;
  const [{ horizonYears, initialState, failedStates: failedCount = 1 }] = decks;
  const failedStates = failedFlags(initialState.length, failedCount);
  const { stateWeights = failedStates, inflationRate = decks[0].inflationRate } = network;
  const known = new Map<Cohort, Map<string, Group>>();
  const groups = cohortsOf(network, stateWeights).map((cohort, deck) => {
    const { deckArea } = decks[deck];
    const weight = weights?.[deck] ?? 1;
    const dearestFixed = Math.max(...cohort.kind.fixedCosts);
    const fixedShare = dearestFixed && 1 / deckArea;
    const leastCost = minProjectCost / BUDGET_MARGIN / deckArea;
    const stepUpBenefit = leastCost && decks[deck].treatments ? minBenefit : 0;
    const ownLimits = ownLimitsOf(decks[deck]);
    const dearestCost = cohort.kind.dearestUnitCost + dearestFixed * fixedShare;
    return cached(
      cached(known, cohort, () => new Map<string, Group>()),
      [weight, fixedShare, leastCost, ownLimits].join(),
      () => ({ cohort, weight, fixedShare, leastCost, dearestCost, stepUpBenefit, ownLimits }),
    );
  });
  const areas = decks.map(({ deckArea }) => deckArea);
  const overArea = (perM2: (group: Group) => number): number =>
    sum(areas.map((area, deck) => area * perM2(groups[deck])));
  return {
    ...{ network, horizonYears, stateWeights, failedStates, inflationRate, minBenefit, areas, groups },
    carry: network.carryOver ? Math.exp(-inflationRate) : 0,
    largestFirst: [...areas.keys()].sort((a, b) => areas[b] - areas[a]),
    totalArea: sum(areas),
    weightedArea: overArea(({ weight }) => weight),
    mostSpending: overArea(({ dearestCost }) => dearestCost),
  };
}
