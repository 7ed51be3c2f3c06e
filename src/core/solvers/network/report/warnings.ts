import { counted } from '../../../plumbing/counted';
import { sum, type Stock } from '../groups';
import { dot } from '../kind';
import { failedWord } from '../network';
import { BASELINE_LABELS, type Baseline, type NetworkYear } from '../result';
import type { Reasons } from './reasons';
import { aboutDecks, wholeMoney } from './wording';

/** Of all the budgets together. */
const NOTABLY_UNSPENT = 0.1;

function unspentWarnings(
  { network, horizonYears }: Stock,
  years: readonly NetworkYear[],
  undersized: number,
): string[] {
  const { carryOver, minBenefitPerMillion, minProjectCost } = network;
  const budgets = sum(years.map(({ budget }) => budget ?? 0));
  const unspent = carryOver ? (years[horizonYears - 1].unspent ?? 0) : sum(years.map((year) => year.unspent ?? 0));
  if (!(minBenefitPerMillion || minProjectCost) || unspent <= NOTABLY_UNSPENT * budgets) return [];
  const unfunded = sum(years.map(({ unfundedCount }) => unfundedCount ?? 0));
  const saving = carryOver ? '' : ', and without carryOver it cannot be saved';
  const causes = [
    unfunded &&
      `For ${counted(unfunded, 'unfunded need')}, too little is left in the years when the work can be done${saving}.`,
    undersized && `The work on ${counted(undersized, 'deck')} is under minProjectCost.`,
    minBenefitPerMillion && 'No other work that is allowed buys enough for its cost; see minBenefitPerMillion.',
  ];
  return [
    [`Of budgets of ${wholeMoney(budgets)}, ${wholeMoney(unspent)} is not spent.`, ...causes.filter(Boolean)].join(' '),
  ];
}

/** What an engineer must know before signing. */
export function programmeWarnings(stock: Stock, reasons: Reasons, years: readonly NetworkYear[]): string[] {
  const { network, groups, failedStates } = stock;
  const aside = new Map(network.setAside?.map(({ deck, reason }) => [deck, reason]));
  const idle = [...groups.keys()].filter((deck) => !reasons.decks[deck].work.length);
  const isFailed = (deck: number): boolean => dot(groups[deck].cohort.start.q, failedStates) > 0.5;
  const failed = idle.filter((deck) => network.decks[deck].treatments && !aside.has(deck) && isFailed(deck));
  return [
    ...aboutDecks(
      network,
      idle.filter((deck) => aside.has(deck)),
      'No deck work is planned on #, set aside for a larger project',
      (deck) => aside.get(deck) ?? '',
    ),
    ...aboutDecks(network, failed, `No work is planned on # already likely to be ${failedWord(network)}`),
    ...aboutDecks(
      network,
      reasons.prepared,
      'Check the committed work on #, which is allowed only after other work that the plan adds',
    ),
    ...unspentWarnings(stock, years, reasons.idle.undersized.length),
  ];
}

/** Nothing else lets a rule do better than the programme. */
export function baselineWarnings(baselines: readonly Baseline[], objective: number, isHeldToTarget: boolean): string[] {
  const why = isHeldToTarget
    ? 'it is not held to the target'
    : 'it spends more, on work that buys less than the threshold';
  return baselines
    .filter((baseline) => baseline.objective < objective * (1 - 1e-9))
    .map(({ rule }) => `The baseline "${BASELINE_LABELS[rule]}" has a smaller objective, since ${why}.`);
}

export function looseGapWarning(hasGivenUp: boolean): string {
  const why = hasGivenUp
    ? 'A deck has too many schedules to search them all. Give the treatments waits and limits, or shorten the horizon.'
    : "The bound lets a deck be split among schedules, so it is loose where one deck's work takes much of a year's budget.";
  return `The programme is not proven within 1 % of the best. ${why}`;
}
