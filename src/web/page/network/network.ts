import type { Source } from '../shared/provenance';

export interface NetworkYear {
  year: number;
  calendarYear: number;
  /** Null in the tail, as is the marginal benefit. */
  budget: number | null;
  spending: number;
  marginalBenefit: number | null;
  areas: number[];
}

export interface FundingLevel {
  yearlyBudget: number;
  meanSpalledArea: number;
  finalSpalledArea: number;
}

export const RULES = { WORST_FIRST: 'Worst first', BENEFIT_COST: 'By benefit over cost' };

export interface Result {
  objective: number;
  lowerBound: number;
  gap: number | null;
  initialAreas: number[];
  years: NetworkYear[];
  baselines: { rule: keyof typeof RULES; objective: number; spalledAreas: number[] }[];
  fundingCurve: FundingLevel[] | null;
  steadyBudget: { yearlyBudget: number | null; explanation: string } | null;
}

export interface Network {
  id: string;
  deckCount: number;
  deckArea: number;
  costTable: { currency: string | null };
  settings: { startYear: number; horizonYears: number; tailYears: number; weightByTraffic: boolean };
  oversized: { totalCount: number };
  leftOut: { totalCount: number };
  result: Result | null;
}

export const NETWORK = `query ($id: ID!) { networkPlan(id: $id) {
  id deckCount deckArea costTable { currency } settings { startYear horizonYears tailYears weightByTraffic }
  oversized: decks(first: 1, oversized: true) { totalCount } leftOut(first: 1) { totalCount }
  result { objective lowerBound gap initialAreas years { year calendarYear budget spending marginalBenefit areas }
    baselines { rule objective spalledAreas } fundingCurve { yearlyBudget meanSpalledArea finalSpalledArea }
    steadyBudget { yearlyBudget explanation } } } }`;

export interface NetworkProps {
  network: Network;
  result: Result;
  sources: readonly Source[];
}

export const objectiveUnit = ({ settings }: Network): string =>
  settings.weightByTraffic ? 'm²·years × vehicles a day' : 'm²·years';
