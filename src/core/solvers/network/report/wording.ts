import { formatMoney } from '../../../model/constraints';
import { isRated, scaleOf } from '../../../model/scale';
import { counted } from '../../../plumbing/counted';
import { deckName, failedWord, type Network } from '../network';

const MOST_NAMED = 10;

export const wholeMoney = (amount: number): string => formatMoney(Math.round(amount));

export function percent(share: number): string {
  const figure = 100 * share;
  return figure > 0 && figure < 0.05 ? 'under 0.1 %' : `${figure.toFixed(figure && figure < 9.95 ? 1 : 0)} %`;
}

export const failedShareName = (network: Network): string =>
  isRated(scaleOf(network)) ? 'the chance of poor' : `the share ${failedWord(network)}`;

/** One sentence that names the largest of some decks, or none if there are none. `#` stands for their number. */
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
