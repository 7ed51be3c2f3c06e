import { formatMoney } from '../../../model/constraints';
import { counted } from '../../../plumbing/counted';
import { sum, type Stock } from '../groups';
import { dot } from '../kind';
import { deckName, failedWord, type Network } from '../network';
import type { DeckOutcome, NetworkYear } from '../result';

const MOST_NAMED = 10;
/** Of all the budgets together. */
const NOTABLY_UNSPENT = 0.1;

/** One warning that names the largest of some decks, or none if there are none. `#` stands for their number. */
export function aboutDecks(
  network: Network,
  decks: readonly number[],
  opening: string,
  detail?: (deck: number) => string,
): string[] {
  const largest = decks.toSorted((a, b) => network.decks[b].deckArea - network.decks[a].deckArea).slice(0, MOST_NAMED);
  const named = largest.map((deck) => deckName(network, deck) + (detail ? ` (${detail(deck)})` : ''));
  const more = decks.length > named.length ? `, and ${decks.length - named.length} more` : '';
  return decks.length ? [`${opening.replace('#', counted(decks.length, 'deck'))}: ${named.join(', ')}${more}.`] : [];
}

/** What an engineer must know before signing. */
export function programmeWarnings(
  stock: Stock,
  decks: readonly DeckOutcome[],
  years: readonly NetworkYear[],
): string[] {
  const { network, groups, failedStates, horizonYears } = stock;
  const aside = new Map(network.setAside?.map(({ deck, reason }) => [deck, reason]));
  const idle = [...decks.keys()].filter((deck) => !decks[deck].work.length);
  const failed = idle.filter((deck) => !aside.has(deck) && dot(groups[deck].cohort.start.q, failedStates) > 0.5);
  const budgets = sum(years.map(({ budget }) => budget ?? 0));
  const unspent = network.carryOver
    ? (years[horizonYears - 1].unspent ?? 0)
    : sum(years.map((year) => year.unspent ?? 0));
  const unfunded = sum(years.map(({ unfundedCount }) => unfundedCount ?? 0));
  const why = !unfunded
    ? 'No other work that is allowed buys enough for its cost; see minBenefitPerMillion.'
    : `The ${counted(unfunded, 'unfunded need')} cannot be fitted into what is left${network.carryOver ? '' : ' in any one year; carryOver would let it be saved'}.`;
  return [
    ...aboutDecks(
      network,
      idle.filter((deck) => aside.has(deck)),
      'No deck work is planned on #, set aside for a larger project',
      (deck) => aside.get(deck) ?? '',
    ),
    ...(network.decks[0].treatments
      ? aboutDecks(network, failed, `No work is planned on # already likely to be ${failedWord(network)}`)
      : []),
    ...(network.minBenefitPerMillion && unspent > NOTABLY_UNSPENT * budgets
      ? [`Of budgets of ${formatMoney(Math.round(budgets))}, ${formatMoney(Math.round(unspent))} is not spent. ${why}`]
      : []),
  ];
}
