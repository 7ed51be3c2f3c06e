import { graphql, type ResultOf } from '../shared/graphql';
import type { Source } from '../shared/provenance';
import { isCorrosion, SCALE } from '../shared/scale';

export const RULES = { WORST_FIRST: 'Worst first', BENEFIT_COST: 'By benefit over cost' };

export const NETWORK = graphql(
  `query ($id: ID!) {
  networkPlan(id: $id) {
    id deckCount deckArea costTable { currency } scale { ...Scale }
    settings { startYear horizonYears tailYears weightByTraffic stateWeights }
    unfundedNeeds(first: 1) { totalCount }
    oversized: decks(first: 1, oversized: true) { totalCount } leftOut(first: 1) { totalCount }
    result {
      objective lowerBound gap initialAreas years { year calendarYear budget spending marginalBenefit areas }
      baselines { rule objective spalledAreas } fundingCurve { yearlyBudget meanSpalledArea finalSpalledArea }
      steadyBudget { yearlyBudget explanation } target { explanation }
    }
  }
}`,
  [SCALE],
);
type NetworkPlan = NonNullable<ResultOf<typeof NETWORK>['networkPlan']>;
type Result = NonNullable<NetworkPlan['result']>;
export type NetworkYear = Result['years'][number];
export type FundingLevel = NonNullable<Result['fundingCurve']>[number];

/** The schema lets the settings be null, as they may be in the input, but the server fills these in. */
export function networkOf({ settings, ...plan }: NetworkPlan) {
  const { startYear, horizonYears, tailYears } = settings;
  if (startYear === null || horizonYears === null || tailYears === null) throw new Error('Its years are not given.');
  return { ...plan, settings: { ...settings, startYear, horizonYears, tailYears } };
}
export type Network = ReturnType<typeof networkOf>;

export interface NetworkProps {
  network: Network;
  result: Result;
  sources: readonly Source[];
}

export const objectiveUnit = ({ settings }: Network): string =>
  settings.weightByTraffic ? 'm²·years × vehicles a day' : 'm²·years';

/** The sum of a list by state over the scale's failed states. */
export const failedOf = ({ scale }: Network, amounts: readonly number[]): number =>
  amounts.slice(-scale.failedStates).reduce((sum, amount) => sum + amount);

/** What the objective counts, as it stands inside a sentence. */
export function objectiveNoun({ scale, settings: { stateWeights } }: Network): string {
  const firstFailed = scale.states.length - scale.failedStates;
  if (stateWeights?.some((weight, state) => weight !== Number(state >= firstFailed))) return 'weighted wear';
  return isCorrosion(scale) ? 'spalling' : `${scale.failedWord} area`;
}
