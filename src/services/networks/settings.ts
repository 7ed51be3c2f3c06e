import { actionsOf } from '../../core/model/catalogue';
import { formatMoney } from '../../core/model/constraints';
import { idleTreatmentWarnings, pricesIn, type CostTable } from '../../core/model/cost-table';
import { describeScale, failedFlags, scaleOf } from '../../core/model/scale';
import { refuserAt, requireSize } from '../../core/model/states';
import { perMillion, usualMinBenefit } from '../../core/solvers/network/aim';
import { checkTarget } from '../../core/solvers/network/network';
import { toPlanYear } from '../runs/problem-request';
import type { NetworkSettings } from './request';

const refuse = refuserAt('input');

/** Checked against the cost table, with the defaults that follow from it. Requests of the paper's actions get no new rule. */
export function settingsFor(given: NetworkSettings, costs: CostTable): NetworkSettings {
  const { target, startYear, horizonYears } = given;
  const scale = scaleOf(costs);
  requireSize(refuse, ['stateWeights'], given.stateWeights, scale.states.length, `, for ${describeScale(scale)}`);
  if (target) checkTarget(refuse, target, scale);
  const { stateWeights = failedFlags(scale.states.length, scale.failedStates) } = given;
  const dearest = Math.max(...actionsOf(pricesIn(costs, startYear)).flatMap(({ unitCosts }) => unitCosts));
  return {
    ...given,
    stateWeights,
    target: target && {
      ...target,
      year: startYear + toPlanYear(target.year, startYear, horizonYears, 'input.target.year'),
    },
    inflationRate: given.inflationRate ?? costs.inflationRate,
    setAsidePoorStructures: given.setAsidePoorStructures ?? costs.treatments !== undefined,
    minBenefitPerMillion:
      given.minBenefitPerMillion ?? (costs.treatments ? perMillion(usualMinBenefit(stateWeights, dearest)) : 0),
  };
}

export function settingNotes(
  settings: NetworkSettings,
  costs: CostTable,
): { warnings: string[]; assumptions: string[] } {
  const { minBenefitPerMillion, setAsidePoorStructures, nominalBudgets, inflationRate } = settings;
  const price =
    minBenefitPerMillion &&
    `${formatMoney(Number((1e6 / minBenefitPerMillion).toPrecision(3)))} ${costs.currency ?? ''}`.trim();
  const assumptions = [
    minBenefitPerMillion &&
      `Work is programmed only where each million buys at least ${formatMoney(minBenefitPerMillion)} m²·years of the objective, ` +
        `which is at most ${price} per m²·year, unless a target or other work needs it. minBenefitPerMillion changes that.`,
    setAsidePoorStructures &&
      `A deck on a superstructure or substructure rated 4 or less waits for a larger project. That project's cost and its new deck are in no figure, so the deck counts as wearing on.`,
    costs.treatments &&
      'Later work is fixed now, on the chances of each condition, so make the plan again as inspections come in. Discount rates, and what a deck is worth at the end, play no part.',
  ];
  return {
    warnings: [
      ...idleTreatmentWarnings(costs),
      ...(nominalBudgets && !inflationRate
        ? ['nominalBudgets changes nothing, since the inflation rate is 0. Give inflationRate.']
        : []),
    ],
    assumptions: assumptions.filter((assumption) => typeof assumption === 'string'),
  };
}
