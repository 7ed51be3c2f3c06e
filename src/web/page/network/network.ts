import { graphql, type ResultOf } from '../shared/graphql';
import { VERSION_REF, type Source } from '../shared/provenance';
import { useQuery } from '../shared/query';
import { isCorrosion, SCALE } from '../shared/scale';
import { unit, units } from '../shared/units';

export const POLICIES = {
  PROGRAMME: 'This programme',
  WORST_FIRST: 'Worst first',
  BENEFIT_COST: 'By benefit over cost',
  NO_WORK: 'No work',
  PAST_PRACTICE: 'Repairs as in the past',
};

const NETWORK = graphql(
  `query ($id: ID!, $units: UnitSystem) {
  networkPlan(id: $id) {
    id label title basedOnId deckCount deckArea costTable { name currency } scale { ...Scale } inputs { ...VersionRef }
    brief(units: $units) { summary warnings assumptions settings { name value } }
    settings { startYear horizonYears tailYears weightByTraffic stateWeights annualBudgets carryOver inflationRate }
    projects(first: 1) { totalCount } unfundedNeeds(first: 1) { totalCount } leftOut(first: 1) { totalCount }
    oversized: decks(first: 1, oversized: true) { totalCount } setAside: decks(first: 1, status: SET_ASIDE) { totalCount }
    struckProjects { bridge year treatment }
    result {
      objective lowerBound gap initialAreas initialCondition { counts }
      years { year calendarYear budget spending marginalBenefit areas carriedIn unspent unfundedCost nominalBudget nominalSpending }
      policies { policy years { areas counts } }
      baselines { rule objective spalledAreas } fundingCurve { yearlyBudget meanSpalledArea finalSpalledArea }
      steadyBudget { yearlyBudget explanation } target { explanation }
    }
  }
}`,
  [SCALE, VERSION_REF],
);

export const useNetwork = (id: string) => useQuery(NETWORK, { id, units: units() === 'us' ? 'US' : 'METRIC' });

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
  unit('areaYears').symbol + (settings.weightByTraffic ? ' × vehicles a day' : '');

/** The sum of a list by state over the scale's failed states. */
export const failedOf = ({ scale }: Network, amounts: readonly number[]): number =>
  amounts.slice(-scale.failedStates).reduce((sum, amount) => sum + amount);

/** What the objective counts, as it stands inside a sentence. */
export function objectiveNoun({ scale, settings: { stateWeights } }: Network): string {
  const firstFailed = scale.states.length - scale.failedStates;
  if (stateWeights?.some((weight, state) => weight !== Number(state >= firstFailed))) return 'weighted wear';
  return isCorrosion(scale) ? 'spalling' : `${scale.failedWord} area`;
}

/** The failed share of the deck area at the start, and then at each year end of the plan and its tail. */
export const failedShares = (network: Network, { initialAreas, years }: Result): number[] =>
  [initialAreas, ...years.map(({ areas }) => areas)].map((areas) => failedOf(network, areas) / network.deckArea);

export const budgetedYears = ({ years }: Result): NetworkYear[] => years.filter(({ budget }) => budget !== null);
