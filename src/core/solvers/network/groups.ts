import { DO_NOTHING } from '../../model/actions';
import { allowedActionMasks } from '../../model/calendar';
import { BUDGET_MARGIN, budgetIn } from '../../model/constraints';
import { Deck, Evaluator, NEVER_REPLACED } from '../../model/evaluator';
import type { Problem } from '../../model/problem';
import type { State } from '../../model/states';
import { normalised } from '../../model/transition-model';
import { cached } from '../../plumbing/cached';
import { DeckwiseError } from '../../plumbing/errors';
import { deckName, type Network, type NetworkDeck } from './network';

/** One m² under given matrices and unit costs, over the horizon and the tail. */
export interface Kind {
  readonly evaluator: Evaluator;
  /** Spalled share summed over the tail, for a deck in state i at the horizon, at 4 (replacedYear + 1) + i. */
  readonly tailSpalling: readonly number[];
  readonly dearestCost: number;
  /** The most that any action's cost can rise, and fall, when a m² is spalled instead of in state 2 or 3. */
  readonly costRise: number;
  readonly costFall: number;
}

export interface Calendar {
  readonly masks: Uint16Array;
  readonly spacingYears: number;
  /** The schedule with committed work and no other. */
  readonly committed: Uint8Array;
}

/** Decks that differ only in area. Every figure here is per m². */
export interface Group extends Kind, Calendar {
  readonly initialState: State;
  readonly weight: number;
  /** The deck's own yearly budgets, margin included. */
  readonly ownLimits?: readonly number[];
}

/** A network, arranged for the search. */
export interface Stock {
  readonly network: Network;
  readonly horizonYears: number;
  readonly areas: readonly number[];
  /** For each deck. */
  readonly groups: readonly Group[];
  readonly largestFirst: readonly number[];
  readonly totalArea: number;
  readonly weightedArea: number;
}

export const sum = (values: Iterable<number>): number => {
  let total = 0;
  for (const value of values) total += value;
  return total;
};

/** Puts `deck` at the start of year 0. */
export function startOf({ initialState }: Group, deck = new Deck()): Deck {
  return place(deck, initialState[0], initialState[1], initialState[2], initialState[3], NEVER_REPLACED);
}

export function place(deck: Deck, q1: number, q2: number, q3: number, q4: number, replacedYear: number): Deck {
  deck.q[0] = q1;
  deck.q[1] = q2;
  deck.q[2] = q3;
  deck.q[3] = q4;
  deck.replacedYear = replacedYear;
  return deck;
}

/** The spalled share summed over the tail, for a deck as it stands at the horizon. */
export function spallingInTail({ tailSpalling }: Kind, { q, replacedYear }: Deck): number {
  const at = 4 * (replacedYear + 1);
  return (
    q[0] * tailSpalling[at] + q[1] * tailSpalling[at + 1] + q[2] * tailSpalling[at + 2] + q[3] * tailSpalling[at + 3]
  );
}

export function meetsCalendar({ masks, spacingYears }: Calendar, actions: readonly number[]): boolean {
  let readyYear = 0;
  for (let year = 0; year < masks.length; year++) {
    if (!(masks[year] & (1 << actions[year]))) return false;
    if (actions[year] === DO_NOTHING) continue;
    if (year < readyYear) return false;
    readyYear = year + spacingYears;
  }
  return true;
}

function kindOf(problem: NetworkDeck, tailYears: number): Kind {
  const { horizonYears, unitCosts } = problem;
  const evaluator = new Evaluator({ ...problem, horizonYears: horizonYears + tailYears, deckArea: 1 });
  const deck = new Deck();
  const tailSpalling = Array.from({ length: 4 * (horizonYears + 1) }, (_, index) => {
    const state = index % 4;
    place(deck, +(state === 0), +(state === 1), +(state === 2), +(state === 3), (index >> 2) - 1);
    let spalling = 0;
    for (let year = horizonYears; year < evaluator.horizonYears; year++) {
      evaluator.advance(deck, year, DO_NOTHING);
      spalling += deck.q[3];
    }
    return spalling;
  });
  const changes = unitCosts.flatMap((costs) => [costs[3] - costs[1], costs[3] - costs[2]]);
  return {
    evaluator,
    tailSpalling,
    dearestCost: Math.max(...unitCosts.flat()),
    costRise: Math.max(0, ...changes),
    costFall: -Math.min(0, ...changes),
  };
}

function calendarOf(network: Network, deck: number): Calendar {
  const problem = network.decks[deck];
  try {
    const masks = allowedActionMasks(problem);
    // The lowest bit of a mask is doing nothing, unless work is committed.
    const committed = Uint8Array.from(masks, (mask) => Math.log2(mask & -mask));
    return { masks, committed, spacingYears: problem.minYearsBetweenActions ?? 1 };
  } catch (error) {
    if (!(error instanceof DeckwiseError)) throw error;
    throw new DeckwiseError(
      error.code,
      `${deckName(network, deck)}: ${error.message}`,
      `decks[${deck}].${error.field}`,
    );
  }
}

function ownLimitsOf(problem: Problem): number[] | undefined {
  if (budgetIn(problem, 0) === Infinity) return undefined;
  const limitIn = (year: number): number => (budgetIn(problem, year) * BUDGET_MARGIN) / problem.deckArea;
  return Array.from({ length: problem.horizonYears }, (_, year) => limitIn(year));
}

export function stockOf(network: Network): Stock {
  const { decks, tailYears, weights } = network;
  const ids = new Map<string, number>();
  const idOf = (value: unknown): number => cached(ids, JSON.stringify(value), () => ids.size);
  // Decks often share the very same matrices, which then need reading only once.
  const seen = new Map<object, number>();
  const matrixId = (matrix: number[][]): number => cached(seen, matrix, () => idOf(matrix));
  const kinds = new Map<number, Kind>();
  const calendars = new Map<number, Calendar>();
  const known = new Map<string, Group>();

  const groups = decks.map((problem, deck) => {
    const { tpms, replacementTpms, unitCosts, committedActions, closedYears, initialState } = problem;
    const kindId = idOf([tpms.map(matrixId), replacementTpms?.map(matrixId), matrixId(unitCosts)]);
    const calendarId = idOf([
      committedActions,
      closedYears,
      problem.minYearsBetweenActions,
      problem.decisionIntervalYears,
    ]);
    const weight = weights?.[deck] ?? 1;
    const ownLimits = ownLimitsOf(problem);
    return cached(known, [kindId, calendarId, weight, initialState, ownLimits].join(), () => {
      const kind = cached(kinds, kindId, () => kindOf(problem, tailYears));
      const calendar = cached(calendars, calendarId, () => calendarOf(network, deck));
      return { initialState: normalised(initialState), weight, ownLimits, ...kind, ...calendar };
    });
  });
  const areas = decks.map(({ deckArea }) => deckArea);
  return {
    network,
    horizonYears: decks[0].horizonYears,
    areas,
    groups,
    largestFirst: [...areas.keys()].sort((a, b) => areas[b] - areas[a]),
    totalArea: sum(areas),
    weightedArea: sum(areas.map((area, deck) => area * groups[deck].weight)),
  };
}
