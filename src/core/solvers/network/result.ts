import type { ActionName } from '../../model/actions';
import type { RatingClass } from '../../model/scale';

// Plain JSON throughout. Years are plan years, from 0; money is year-0 money; areas are m² and are never weighted.
// An objective is m² times its deck's weight and its state's, summed over the year ends of the horizon and the tail.
// In a name, "spalled" stands for the failed states of any scale.

export interface NetworkYear {
  readonly year: number;
  /** Null in the tail. */
  readonly budget: number | null;
  /** Expected; 0 in the tail. */
  readonly spending: number;
  /** The fall in the objective that one more dollar in this year would buy, at the margin. Null in the tail. */
  readonly marginalBenefit: number | null;
  /** In each state, at the year's end. */
  readonly areas: readonly number[];
  /** From the year before; 0 without carry-over. This and the next three are null in the tail. */
  readonly carriedIn: number | null;
  /** The budget and what was carried in, less the spending. */
  readonly unspent: number | null;
  /** Of the decks' unfunded needs that fall in this year. */
  readonly unfundedCost: number | null;
  readonly unfundedCount: number | null;
  /** Turns year-0 money into this year's. */
  readonly priceFactor: number;
}

/** The network at one time, by area and by the expected number of decks. Good, fair and poor are null but on ratings. */
export interface Condition extends Readonly<Record<`${Lowercase<RatingClass>}${'Area' | 'Count'}`, number | null>> {
  /** In each state. */
  readonly areas: readonly number[];
  readonly counts: readonly number[];
  readonly failedArea: number;
  readonly failedCount: number;
}

export interface Work {
  readonly year: number;
  readonly action: ActionName;
  readonly cost: number;
  readonly treatment: string;
  readonly committed: boolean;
  /** The fall in the objective, given the deck's earlier work and no later. */
  readonly benefit: number;
  /** Its tenth year, or the last before the deck's next work. The four shares are at that year's end. */
  readonly judgedYear: number;
  readonly failedWith: number;
  readonly failedWithout: number;
  /** Null but on ratings. */
  readonly goodWith: number | null;
  readonly goodWithout: number | null;
  readonly reason: string;
}

export const DECK_STATUSES = ['PROGRAMMED', 'NOT_NEEDED', 'WAITING', 'NOT_ELIGIBLE', 'SET_ASIDE', 'UNFUNDED'] as const;
export type DeckStatus = (typeof DECK_STATUSES)[number];

export interface DeckOutcome {
  readonly objective: number;
  /** Every action but doing nothing. If doing nothing has a cost, that is in the years' spending alone. */
  readonly work: readonly Work[];
  readonly status: DeckStatus;
  readonly reason: string;
  /** The first work that it would get if money were no limit, and does not. A deck with lighter work may have one too. */
  readonly need: Work | null;
}

export const BASELINE_RULES = ['WORST_FIRST', 'BENEFIT_COST'] as const;
export type BaselineRule = (typeof BASELINE_RULES)[number];
export const BASELINE_LABELS: Record<BaselineRule, string> = {
  WORST_FIRST: 'worst first',
  BENEFIT_COST: 'benefit over cost',
};

export type Policy = 'PROGRAMME' | 'NO_WORK' | BaselineRule | 'PAST_PRACTICE';

export interface PolicyForecast {
  readonly policy: Policy;
  /** At each year end of the horizon and the tail. */
  readonly years: readonly Condition[];
}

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
  readonly unaffordable: readonly {
    readonly action: ActionName;
    readonly leastCost: number;
    readonly treatment: string;
  }[];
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
  /** Null but on ratings. */
  readonly finalGoodArea: number | null;
  /** A year, over the horizon. */
  readonly meanSpending: number;
}

/** The least budget, the same in every year, under which some programme keeps to a limit on condition. */
export interface SteadyBudget {
  /** The least found that is enough; null when none was found. */
  readonly yearlyBudget: number | null;
  /** Proven: no steady budget under this is enough. Null when no budget at all is. */
  readonly lowerBound: number | null;
  /** What the figures mean for this network, in a sentence or two. */
  readonly explanation: string;
}

export interface NetworkResult {
  /** One for each deck, with a letter for each year of the horizon. */
  readonly schedules: readonly string[];
  readonly objective: number;
  /** No programme within the budgets and constraints has a smaller objective; with a threshold, none that spends no more. */
  readonly lowerBound: number;
  /** objective / lowerBound − 1; 0 when both are 0, and null when only the bound is. */
  readonly gap: number | null;
  /** In each state, at the start of year 0. */
  readonly initialAreas: readonly number[];
  /** The horizon, then the tail. */
  readonly years: readonly NetworkYear[];
  readonly decks: readonly DeckOutcome[];
  /** A rule that cannot keep within the budgets is left out, with a warning. */
  readonly baselines: readonly Baseline[];
  readonly oversized: readonly OversizedDeck[];
  /** By rising budget. This and `steadyBudget` are null unless the funding curve was asked for. */
  readonly fundingCurve: readonly FundingLevel[] | null;
  /** To keep weighted failed area at or under today's, both on average over the horizon's year ends and at the last. */
  readonly steadyBudget: SteadyBudget | null;
  /** Null without a target. `isMet` says that this programme is held to it. */
  readonly target: (SteadyBudget & { readonly isMet: boolean }) | null;
  readonly initialCondition: Condition;
  /** The programme first. Past practice is among them when every deck's model has it. */
  readonly policies: readonly PolicyForecast[];
  readonly warnings: readonly string[];
}
