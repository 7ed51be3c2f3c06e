import { actionsOf } from '../../core/model/catalogue';
import { formatMoney } from '../../core/model/constraints';
import { pricesIn, type CostTable } from '../../core/model/cost-table';
import { describeScale, scaleOf } from '../../core/model/scale';
import { requireSize, type Refuse } from '../../core/model/states';
import { fieldError } from '../../core/plumbing/errors';
import { formatPath } from '../../core/plumbing/validation';
import { perMillion, usualMinBenefit } from '../../core/solvers/network/aim';
import { checkTarget } from '../../core/solvers/network/network';
import { toPlanYear } from '../runs/problem-request';
import type { NetworkSettings, PinnedDeck } from './request';

const refuse: Refuse = (path, message) => {
  throw fieldError(formatPath('input', path), message);
};

/** Checked against the cost table, with the defaults that follow from it. Requests of the paper's actions get no new rule. */
export function settingsFor(given: NetworkSettings, costs: CostTable): NetworkSettings {
  const { target, startYear, horizonYears } = given;
  const scale = scaleOf(costs);
  requireSize(refuse, ['stateWeights'], given.stateWeights, scale.states.length, `, for ${describeScale(scale)}`);
  if (target) checkTarget(refuse, target, scale);
  const firstFailed = scale.states.length - scale.failedStates;
  return {
    ...given,
    stateWeights: given.stateWeights ?? scale.states.map((_, state) => Number(state >= firstFailed)),
    target: target && {
      ...target,
      year: startYear + toPlanYear(target.year, startYear, horizonYears, 'input.target.year'),
    },
    inflationRate: given.inflationRate ?? costs.inflationRate,
    setAsidePoorStructures: given.setAsidePoorStructures ?? costs.treatments !== undefined,
    minBenefitPerMillion: given.minBenefitPerMillion ?? (costs.treatments ? undefined : 0),
  };
}

/** The usual threshold follows the decks' weights, so it is filled in last. */
export function withThreshold(
  settings: NetworkSettings,
  costs: CostTable,
  decks: readonly PinnedDeck[],
): NetworkSettings {
  if (settings.minBenefitPerMillion !== undefined) return settings;
  const dearest = Math.max(...actionsOf(pricesIn(costs, settings.startYear)).flatMap(({ unitCosts }) => unitCosts));
  const usual = usualMinBenefit(
    settings.stateWeights ?? [],
    decks.map(({ deckArea, weight }) => ({ deckArea, weight, dearest })),
  );
  return { ...settings, minBenefitPerMillion: perMillion(usual) };
}

export function settingAssumptions(settings: NetworkSettings, costs: CostTable): string[] {
  const { minBenefitPerMillion, setAsidePoorStructures, weightByTraffic } = settings;
  return [
    minBenefitPerMillion &&
      `Work is programmed only where each million takes at least ${formatMoney(minBenefitPerMillion)} m²·years` +
        `${weightByTraffic ? ' × vehicles a day' : ''} off the objective, which is ${formatMoney(Number((1e6 / minBenefitPerMillion).toPrecision(3)))} ` +
        `for each one. minBenefitPerMillion changes that.`,
    setAsidePoorStructures &&
      `A deck on a superstructure or substructure rated 4 or less waits for a larger project. That project's cost and its new deck are in no figure, so the deck counts as wearing on.`,
    costs.treatments &&
      'Later work is fixed now, on the chances of each condition. Make the plan again as new inspections come in.',
  ].filter((assumption) => typeof assumption === 'string');
}
