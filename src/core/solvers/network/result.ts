import type { ActionName } from '../../model/actions';

// Plain JSON throughout. Years are plan years, from 0; money is year-0 money; areas are m² and are never weighted.
// An objective is weighted spalled m², summed over the year ends of the horizon and the tail.

export interface NetworkYear {
  readonly year: number;
  /** Null in the tail. */
  readonly budget: number | null;
  /** Expected; 0 in the tail. */
  readonly spending: number;
  /** The fall in the objective that one more dollar in this year would buy, at the margin. Null in the tail. */
  readonly marginalBenefit: number | null;
  /** In states 1 to 4, at the year's end. */
  readonly areas: readonly number[];
}

export interface Work {
  readonly year: number;
  readonly action: ActionName;
  readonly cost: number;
}

export interface DeckOutcome {
  readonly objective: number;
  /** Every action but doing nothing. If doing nothing has a cost, that is in the years' spending alone. */
  readonly work: readonly Work[];
}

export const BASELINE_RULES = ['WORST_FIRST', 'BENEFIT_COST'] as const;
export type BaselineRule = (typeof BASELINE_RULES)[number];
export const BASELINE_LABELS: Record<BaselineRule, string> = {
  WORST_FIRST: 'worst first',
  BENEFIT_COST: 'benefit over cost',
};

export interface Baseline {
  readonly rule: BaselineRule;
  readonly objective: number;
  /** For each year of the horizon and the tail. */
  readonly spending: readonly number[];
  readonly spalledAreas: readonly number[];
}

/** A deck too large for the budgets: some action would cost more than any year's whole budget. */
export interface OversizedDeck {
  /** Index into the network's decks. */
  readonly deck: number;
  /** Each such action, with its cost in its cheapest year, on the deck with no other work but what is committed. */
  readonly unaffordable: readonly { readonly action: ActionName; readonly leastCost: number }[];
  /** True when that is every action, so the deck can only be left to deteriorate. */
  readonly noWorkFits: boolean;
}

/** The best programme found with the same budget in every year. */
export interface FundingLevel {
  readonly yearlyBudget: number;
  readonly objective: number;
  readonly lowerBound: number;
  /** Over the year ends of the horizon. */
  readonly meanSpalledArea: number;
  /** At the end of the horizon. */
  readonly finalSpalledArea: number;
}

/**
 * A programme holds today's condition when its weighted spalled area is no more than today's, both on average over the
 * horizon's year ends and at the last of them.
 */
export interface SteadyBudget {
  /** The least found that holds; null when none was found. */
  readonly yearlyBudget: number | null;
  /** Proven: no steady budget under this holds. Null when no budget at all can. */
  readonly lowerBound: number | null;
  /** What the figures mean for this network, in a sentence or two. */
  readonly explanation: string;
}

export interface NetworkResult {
  /** One for each deck, with a letter for each year of the horizon. */
  readonly schedules: readonly string[];
  readonly objective: number;
  /** No programme within the budgets and constraints has a smaller objective. */
  readonly lowerBound: number;
  /** objective / lowerBound − 1; 0 when both are 0, and null when only the bound is. */
  readonly gap: number | null;
  /** In states 1 to 4, at the start of year 0. */
  readonly initialAreas: readonly number[];
  /** The horizon, then the tail. */
  readonly years: readonly NetworkYear[];
  readonly decks: readonly DeckOutcome[];
  /** A rule that cannot keep within the budgets is left out, with a warning. */
  readonly baselines: readonly Baseline[];
  readonly oversized: readonly OversizedDeck[];
  /** By rising budget. This and `steadyBudget` are null unless the funding curve was asked for. */
  readonly fundingCurve: readonly FundingLevel[] | null;
  readonly steadyBudget: SteadyBudget | null;
  readonly warnings: readonly string[];
}
