import { DO_NOTHING, REPLACEMENT } from './actions';
import { actionsOf, lettersOf, residualValuesOf, type Action } from './catalogue';
import { BUDGET_MARGIN, budgetIn } from './constraints';
import { entryAt, type Problem } from './problem';
import { pricedCosts } from './society';
import type { Tpm } from './states';

export const NEVER_REPLACED = -1;
/** A share this far short of a treatment's needs still meets them. */
export const NEEDS_MARGIN = 1e-9;

/** A deck part-way through a schedule. Mutable, so that hot loops allocate nothing. */
export class Deck {
  /** The share in each state. NaN until `Evaluator.start`; it also makes V8 store doubles from the first. */
  readonly q = [NaN, NaN, NaN, NaN];
  /** Plan year of the last replacement. */
  replacedYear = NEVER_REPLACED;
  /** The action whose protection it last got, and the first plan year without it. */
  protection = DO_NOTHING;
  protectedUntil = 0;

  constructor(stateCount = 4) {
    while (this.q.length < stateCount) this.q.push(NaN);
    while (this.q.length > stateCount) this.q.pop();
  }

  get state(): number[] {
    return [...this.q];
  }

  copy(other: Deck): this {
    for (let state = 0; state < other.q.length; state++) this.q[state] = other.q[state];
    this.replacedYear = other.replacedYear;
    this.protection = other.protection;
    this.protectedUntil = other.protectedUntil;
    return this;
  }
}

export interface Score {
  /** With society's costs, if the problem prices them. */
  readonly npvc: number;
  readonly agencyNpvc: number;
  /** The largest failed share at any year end. */
  readonly spalling: number;
  /** All that the agency spends, in year-0 money and as a present value. Neither counts the residual value. */
  readonly workCost: number;
  readonly discountedWorkCost: number;
  /** The dearest year's expected cost, in year-0 money. */
  readonly peakAnnualCost: number;
  readonly withinBudget: boolean;
}

/** Validation lets a row miss 1 by a typing round-off; area must not leak away over the years. */
function rescaled(shares: readonly number[]): readonly number[] {
  const sum = shares.reduce((total, share) => total + share, 0);
  return Math.abs(sum - 1) < 1e-14 ? shares : shares.map((share) => share / sum);
}

function flatten(tpms: readonly Tpm[], years: number): Float64Array {
  const size = tpms[0].length;
  const flat = new Float64Array(size * size * years);
  for (let year = 0; year < years; year++) {
    entryAt(tpms, year).forEach((row, from) => flat.set(rescaled(row), size * (size * year + from)));
  }
  return flat;
}

/** The deck's shares, weighted by the values that start at `at`. */
export function weigh({ q }: Deck, values: Float64Array, at: number): number {
  if (q.length === 4) return q[0] * values[at] + q[1] * values[at + 1] + q[2] * values[at + 2] + q[3] * values[at + 3];
  let sum = 0;
  for (let state = 0; state < q.length; state++) sum += q[state] * values[at + state];
  return sum;
}

/** What an action does to a deck, in the form that the hot loops read. */
class Change {
  readonly isReplacement: boolean;
  /** Row-major. Without it a replacement gives a new deck, and any other action leaves the states alone. */
  readonly effect: Float64Array | null;
  readonly protectionYears: number;
  /** With 1 for the last state. */
  readonly rateFactors: Float64Array;

  constructor({ kind, effect, protection }: Action) {
    this.isReplacement = kind === 'REPLACEMENT';
    this.effect = effect ? flatten([effect], 1) : null;
    this.protectionYears = protection?.years ?? 0;
    this.rateFactors = Float64Array.from(protection ? [...protection.rateFactors, 1] : []);
  }
}

/**
 * The one place where a schedule becomes costs and condition. Every figure that deckwise reports comes from here.
 * Loops over four states are also written out, which the heuristics feel; tests hold the forms together.
 */
export class Evaluator {
  readonly horizonYears: number;
  readonly stateCount: number;
  /** The first state, from 0, that counts as failed. */
  readonly firstFailedState: number;
  /** By action code. */
  readonly actions: readonly Action[];
  readonly letters: string;
  /** Present value of one unit of year-0 money spent in year t, for t = 0 … T. */
  readonly discountFactors: Float64Array;
  /** Whole-deck cost in year-0 money of action a in state i, at a · stateCount + i. Each holds the fixed cost. */
  readonly deckCosts: Float64Array;
  /** What action a adds to the NPVC beyond the agency's cost, in year-0 money; 0 unless society's costs are priced. */
  readonly societyCosts: Float64Array;
  /** Present value at the horizon of a whole deck in state i. */
  readonly residualValues: Float64Array;
  /** The most that each year may cost, margin included; Infinity without a budget. */
  readonly costLimits: Float64Array;
  /** Row-major matrices: T by plan year, then T by years since a replacement if the problem has those. */
  readonly matrices: Float64Array;
  private readonly hasReplacementTpms: boolean;
  /** Four states, the last of them failed, and every action without protection. */
  private readonly hasFourPlainStates: boolean;
  private readonly changes: readonly Change[];
  private readonly initial: Deck;
  private readonly scratch: Deck;

  constructor(readonly problem: Problem) {
    const { horizonYears, deckArea, replacementTpms, residualFractions } = problem;
    const stateCount = problem.initialState.length;
    this.horizonYears = horizonYears;
    this.stateCount = stateCount;
    this.firstFailedState = stateCount - (problem.failedStates ?? 1);
    this.actions = actionsOf(problem);
    this.letters = lettersOf(problem);
    this.changes = this.actions.map((action) => new Change(action));
    this.hasFourPlainStates =
      stateCount === 4 && this.firstFailedState === 3 && this.actions.every(({ protection }) => !protection);
    this.discountFactors = Float64Array.from(
      { length: horizonYears + 1 },
      (_, year) => Math.exp(problem.inflationRate * year) / (1 + entryAt(problem.discountRates, year)) ** year,
    );
    this.deckCosts = Float64Array.from(
      this.actions.flatMap(({ unitCosts, fixedCost }) => unitCosts.map((unitCost) => unitCost * deckArea + fixedCost)),
    );
    this.societyCosts = pricedCosts(problem.society, this.actions.length);
    const worthOfAUnit =
      this.discountFactors[horizonYears] * (residualFractions ? this.deckCosts[4 * REPLACEMENT + 3] : deckArea);
    this.residualValues = Float64Array.from(
      residualFractions ?? residualValuesOf(problem),
      (units) => units * worthOfAUnit,
    );
    this.costLimits = Float64Array.from({ length: horizonYears }, (_, year) => budgetIn(problem, year) * BUDGET_MARGIN);
    this.hasReplacementTpms = replacementTpms !== undefined;
    const length = stateCount * stateCount * horizonYears;
    this.matrices = new Float64Array(length * (replacementTpms ? 2 : 1));
    this.matrices.set(flatten(problem.tpms, horizonYears));
    if (replacementTpms) this.matrices.set(flatten(replacementTpms, horizonYears), length);
    this.scratch = new Deck(stateCount);
    this.initial = new Deck(stateCount);
    rescaled(problem.initialState).forEach((share, state) => (this.initial.q[state] = share));
    for (const { year, action } of problem.pastWork ?? [])
      this.protect(this.initial, year, this.letters.indexOf(action));
  }

  /** Puts `deck` at the start of year 0. */
  start(deck = new Deck(this.stateCount)): Deck {
    return deck.copy(this.initial);
  }

  /** The agency's expected cost of `action` on the deck as it stands, in year-0 money. */
  cost(deck: Deck, action: number): number {
    return weigh(deck, this.deckCosts, this.stateCount * action);
  }

  /** The share of the deck that `action` needs in its best states and does not find there; 0 when it is allowed. */
  shortfall({ q }: Deck, action: number): number {
    const { needs } = this.actions[action];
    if (!needs) return 0;
    let share = 0;
    for (let state = 0; state < needs.state; state++) share += q[state];
    return share >= needs.share - NEEDS_MARGIN ? 0 : needs.share - share;
  }

  failedShare({ q }: Deck): number {
    let share = q[this.firstFailedState];
    for (let state = this.firstFailedState + 1; state < q.length; state++) share += q[state];
    return share;
  }

  /** Moves `deck` from the start of `year` to its end: the action first, then a year of deterioration. */
  advance(deck: Deck, year: number, action: number): void {
    if (action !== DO_NOTHING) this.treat(deck, year, action);
    this.wear(deck, year);
  }

  treat(deck: Deck, year: number, action: number): void {
    const { q } = deck;
    const { effect: e, isReplacement } = this.changes[action];
    if (e === null) {
      if (isReplacement) for (let state = 0; state < q.length; state++) q[state] = state === 0 ? 1 : 0;
    } else if (q.length === 4) {
      q[0] = q[3] * e[12] + q[2] * e[8] + q[1] * e[4] + q[0] * e[0];
      q[1] = q[3] * e[13] + q[2] * e[9] + q[1] * e[5];
      q[2] = q[3] * e[14] + q[2] * e[10];
      q[3] = q[3] * e[15];
    } else {
      // Nothing gets worse, so a share is not read again once it is written.
      for (let to = 0; to < q.length; to++) {
        let share = 0;
        for (let from = q.length - 1; from >= to; from--) share += q[from] * e[from * q.length + to];
        q[to] = share;
      }
    }
    this.remember(deck, year, action);
  }

  /** What `treat` does besides moving the shares: the deck's age and its protection. */
  remember(deck: Deck, year: number, action: number): void {
    if (this.changes[action].isReplacement) deck.replacedYear = year;
    this.protect(deck, year, action);
  }

  private protect(deck: Deck, year: number, action: number): void {
    const { isReplacement, protectionYears } = this.changes[action];
    if (!isReplacement && protectionYears === 0) return;
    deck.protection = protectionYears ? action : DO_NOTHING;
    deck.protectedUntil = protectionYears && year + protectionYears;
  }

  /** A year of deterioration. */
  wear(deck: Deck, year: number): void {
    const { q, replacedYear } = deck;
    const p = this.matrices;
    const replaced = this.hasReplacementTpms && replacedYear !== NEVER_REPLACED;
    const at = q.length * q.length * (replaced ? this.horizonYears + year - replacedYear : year);
    if (q.length !== 4 || year < deck.protectedUntil) return this.wearByLoop(deck, year, at);
    q[3] = q[0] * p[at + 3] + q[1] * p[at + 7] + q[2] * p[at + 11] + q[3];
    q[2] = q[0] * p[at + 2] + q[1] * p[at + 6] + q[2] * p[at + 10];
    q[1] = q[0] * p[at + 1] + q[1] * p[at + 5];
    q[0] = q[0] * p[at];
  }

  /** Under protection, a state's rate factor is the part of it that wears as usual; the rest stays. */
  private wearByLoop({ q, protection, protectedUntil }: Deck, year: number, at: number): void {
    const p = this.matrices;
    const size = q.length;
    const factors = year < protectedUntil ? this.changes[protection].rateFactors : null;
    // From the worst state up, so that what has just arrived in a state does not move again.
    for (let from = size - 2; from >= 0; from--) {
      const share = q[from];
      const wearing = factors ? share * factors[from] : share;
      const row = at + from * size;
      q[from] = share - wearing + wearing * p[row + from];
      for (let to = from + 1; to < size; to++) q[to] += wearing * p[row + to];
    }
  }

  /** Present value of the deck as it stands at the horizon. */
  residualValue(deck: Deck): number {
    return weigh(deck, this.residualValues, 0);
  }

  /** Scores T action codes. `onYear` sees each year's cost and the deck at that year's end. */
  score(actions: ArrayLike<number>, onYear?: (year: number, cost: number, deck: Deck) => void): Score {
    if (this.hasFourPlainStates && !onYear) return this.scoreInLocals(actions);
    const deck = this.start(this.scratch);
    let workCost = 0;
    let discountedWorkCost = 0;
    let societyCost = 0;
    let spalling = 0;
    let peakAnnualCost = 0;
    let withinBudget = true;
    for (let year = 0; year < this.horizonYears; year++) {
      const action = actions[year];
      const cost = this.cost(deck, action);
      workCost += cost;
      discountedWorkCost += cost * this.discountFactors[year];
      societyCost += this.societyCosts[action] * this.discountFactors[year];
      if (cost > peakAnnualCost) peakAnnualCost = cost;
      if (cost > this.costLimits[year]) withinBudget = false;
      this.advance(deck, year, action);
      const failed = this.failedShare(deck);
      if (failed > spalling) spalling = failed;
      onYear?.(year, cost, deck);
    }
    const agencyNpvc = discountedWorkCost - this.residualValue(deck);
    const npvc = agencyNpvc + societyCost;
    return { npvc, agencyNpvc, spalling, workCost, discountedWorkCost, peakAnnualCost, withinBudget };
  }

  /** The same sums in the same order, with the shares kept out of memory: a heuristic spends half its time here. */
  private scoreInLocals(actions: ArrayLike<number>): Score {
    const { deckCosts: c, matrices: p, residualValues: worth, discountFactors, horizonYears } = this;
    const { q } = this.initial;
    let q0 = q[0];
    let q1 = q[1];
    let q2 = q[2];
    let q3 = q[3];
    let matrixShift = 0;
    let workCost = 0;
    let discountedWorkCost = 0;
    let societyCost = 0;
    let spalling = 0;
    let peakAnnualCost = 0;
    let withinBudget = true;
    for (let year = 0; year < horizonYears; year++) {
      const action = actions[year];
      const cost = q0 * c[4 * action] + q1 * c[4 * action + 1] + q2 * c[4 * action + 2] + q3 * c[4 * action + 3];
      workCost += cost;
      discountedWorkCost += cost * discountFactors[year];
      societyCost += this.societyCosts[action] * discountFactors[year];
      if (cost > peakAnnualCost) peakAnnualCost = cost;
      if (cost > this.costLimits[year]) withinBudget = false;
      if (action !== DO_NOTHING) {
        const { effect: e, isReplacement } = this.changes[action];
        if (e !== null) {
          q0 = q3 * e[12] + q2 * e[8] + q1 * e[4] + q0 * e[0];
          q1 = q3 * e[13] + q2 * e[9] + q1 * e[5];
          q2 = q3 * e[14] + q2 * e[10];
          q3 = q3 * e[15];
        } else if (isReplacement) {
          q0 = 1;
          q1 = q2 = q3 = 0;
        }
        if (isReplacement && this.hasReplacementTpms) matrixShift = horizonYears - year;
      }
      const at = 16 * (year + matrixShift);
      q3 = q0 * p[at + 3] + q1 * p[at + 7] + q2 * p[at + 11] + q3;
      q2 = q0 * p[at + 2] + q1 * p[at + 6] + q2 * p[at + 10];
      q1 = q0 * p[at + 1] + q1 * p[at + 5];
      q0 = q0 * p[at];
      if (q3 > spalling) spalling = q3;
    }
    const agencyNpvc = discountedWorkCost - (q0 * worth[0] + q1 * worth[1] + q2 * worth[2] + q3 * worth[3]);
    const npvc = agencyNpvc + societyCost;
    return { npvc, agencyNpvc, spalling, workCost, discountedWorkCost, peakAnnualCost, withinBudget };
  }
}
