import { MAJOR_MAINTENANCE, MINOR_MAINTENANCE, REPLACEMENT } from './actions';
import { BUDGET_MARGIN, budgetIn } from './constraints';
import { entryAt, type Problem, type Tpm } from './problem';
import { pricedCosts } from './society';

export const NEVER_REPLACED = -1;

/** A deck part-way through a schedule. Mutable, so that hot loops allocate nothing. */
export class Deck {
  // NaN until `Evaluator.start`; it also makes V8 lay these fields out as doubles from the first.
  q1 = NaN;
  q2 = NaN;
  q3 = NaN;
  q4 = NaN;
  /** Plan year of the last replacement. */
  replacedYear = NEVER_REPLACED;

  get state(): number[] {
    return [this.q1, this.q2, this.q3, this.q4];
  }
}

export interface Score {
  /** With society's costs, if the problem prices them. */
  readonly npvc: number;
  readonly agencyNpvc: number;
  readonly spalling: number;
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
  const flat = new Float64Array(16 * years);
  for (let year = 0; year < years; year++) {
    entryAt(tpms, year).forEach((row, from) => flat.set(rescaled(row), 16 * year + 4 * from));
  }
  return flat;
}

/** The one place where a schedule becomes costs and condition. Every figure that deckwise reports comes from here. */
export class Evaluator {
  readonly horizonYears: number;
  /** Present value of one unit of year-0 money spent in year t, for t = 0 … T. */
  readonly discountFactors: Float64Array;
  /** Whole-deck cost in year-0 money of action a in state i, at 4a + i. */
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
  private readonly initialState: readonly number[];
  private readonly scratch = new Deck();

  constructor(readonly problem: Problem) {
    const { horizonYears, deckArea, replacementTpms } = problem;
    this.horizonYears = horizonYears;
    this.discountFactors = Float64Array.from(
      { length: horizonYears + 1 },
      (_, year) => Math.exp(problem.inflationRate * year) / (1 + entryAt(problem.discountRates, year)) ** year,
    );
    this.deckCosts = Float64Array.from(problem.unitCosts.flat(), (unitCost) => unitCost * deckArea);
    this.societyCosts = pricedCosts(problem.society);
    const newDeckWorth = this.discountFactors[horizonYears] * this.deckCosts[4 * REPLACEMENT + 3];
    this.residualValues = Float64Array.from(problem.residualFractions, (fraction) => fraction * newDeckWorth);
    this.costLimits = Float64Array.from({ length: horizonYears }, (_, year) => budgetIn(problem, year) * BUDGET_MARGIN);
    this.hasReplacementTpms = replacementTpms !== undefined;
    this.matrices = new Float64Array(16 * horizonYears * (replacementTpms ? 2 : 1));
    this.matrices.set(flatten(problem.tpms, horizonYears));
    if (replacementTpms) this.matrices.set(flatten(replacementTpms, horizonYears), 16 * horizonYears);
    this.initialState = rescaled(problem.initialState);
  }

  /** Puts `deck` at the start of year 0. */
  start(deck = new Deck()): Deck {
    deck.q1 = this.initialState[0];
    deck.q2 = this.initialState[1];
    deck.q3 = this.initialState[2];
    deck.q4 = this.initialState[3];
    deck.replacedYear = NEVER_REPLACED;
    return deck;
  }

  /** Where in `matrices` the matrix for this year starts. */
  matrixOffset(year: number, replacedYear: number): number {
    const replaced = this.hasReplacementTpms && replacedYear !== NEVER_REPLACED;
    return 16 * (replaced ? this.horizonYears + year - replacedYear : year);
  }

  /** The agency's expected cost of `action` on the deck as it stands, in year-0 money. */
  cost(deck: Deck, action: number): number {
    const costs = this.deckCosts;
    const row = 4 * action;
    return deck.q1 * costs[row] + deck.q2 * costs[row + 1] + deck.q3 * costs[row + 2] + deck.q4 * costs[row + 3];
  }

  /** Moves `deck` from the start of `year` to its end: the action first, then a year of deterioration. */
  advance(deck: Deck, year: number, action: number): void {
    let { q1, q2, q3, q4 } = deck;
    if (action === MINOR_MAINTENANCE) {
      q2 += q3;
      q3 = 0;
    } else if (action === MAJOR_MAINTENANCE) {
      q2 += q3 + q4;
      q3 = q4 = 0;
    } else if (action === REPLACEMENT) {
      q1 = 1;
      q2 = q3 = q4 = 0;
      deck.replacedYear = year;
    }
    const p = this.matrices;
    const at = this.matrixOffset(year, deck.replacedYear);
    deck.q1 = q1 * p[at];
    deck.q2 = q1 * p[at + 1] + q2 * p[at + 5];
    deck.q3 = q1 * p[at + 2] + q2 * p[at + 6] + q3 * p[at + 10];
    deck.q4 = q1 * p[at + 3] + q2 * p[at + 7] + q3 * p[at + 11] + q4;
  }

  /** Present value of the deck as it stands at the horizon. */
  residualValue(deck: Deck): number {
    const worth = this.residualValues;
    return deck.q1 * worth[0] + deck.q2 * worth[1] + deck.q3 * worth[2] + deck.q4 * worth[3];
  }

  /** Scores T action codes. `onYear` sees each year's cost and the deck at that year's end. */
  score(actions: ArrayLike<number>, onYear?: (year: number, cost: number, deck: Deck) => void): Score {
    const deck = this.start(this.scratch);
    let presentCost = 0;
    let societyCost = 0;
    let spalling = 0;
    let peakAnnualCost = 0;
    let withinBudget = true;
    for (let year = 0; year < this.horizonYears; year++) {
      const cost = this.cost(deck, actions[year]);
      presentCost += cost * this.discountFactors[year];
      societyCost += this.societyCosts[actions[year]] * this.discountFactors[year];
      if (cost > peakAnnualCost) peakAnnualCost = cost;
      if (cost > this.costLimits[year]) withinBudget = false;
      this.advance(deck, year, actions[year]);
      if (deck.q4 > spalling) spalling = deck.q4;
      onYear?.(year, cost, deck);
    }
    const agencyNpvc = presentCost - this.residualValue(deck);
    return { npvc: agencyNpvc + societyCost, agencyNpvc, spalling, peakAnnualCost, withinBudget };
  }
}
