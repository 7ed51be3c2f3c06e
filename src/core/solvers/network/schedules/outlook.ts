import { DO_NOTHING } from '../../../model/actions';
import type { Deck } from '../../../model/evaluator';
import { dot, type Kind } from '../kind';
import type { Tariff } from './tariff';

/**
 * A floor under what the rest of a schedule can add to its value. It lets each state choose its own next work whenever
 * work is done, and frees it of needs, counts, caps, the calendar and any fixed cost above `fixedShare`'s part.
 * Figures are worked out when they are first asked for.
 */
export class Outlook {
  private readonly known = new Map<number, number[]>();
  private readonly statePrices: Float64Array;
  private readonly money: Float64Array;
  private readonly treated: Deck;

  constructor(
    private readonly kind: Kind,
    private readonly tariff: Tariff,
    private readonly weight: number,
    private readonly fixedShare: number,
  ) {
    this.statePrices = tariff.weighted.map((price, at) => weight * price + tariff.plain[at]);
    this.money = tariff.money.map((price) => price + weight * tariff.charge);
    this.treated = kind.newDeck();
  }

  /** By the state before it: the least value from `action` in `year` on, that action's own cost left out. */
  after(deck: Deck, year: number, action: number): readonly number[] {
    const { kind, treated } = this;
    kind.evaluator.remember(treated.copy(deck), year, action);
    const key = kind.keyOf(treated, year) * kind.fixedCosts.length + action;
    let least = this.known.get(key);
    if (!least) this.known.set(key, (least = this.follow(kind.pureDecks(deck), year, action)));
    return least;
  }

  private follow(decks: readonly Deck[], firstYear: number, first: number): number[] {
    const { kind, tariff, statePrices, money } = this;
    const { evaluator, horizonYears, fixedCosts } = kind;
    for (const deck of decks) evaluator.treat(deck, firstYear, first);
    const values = decks.map(() => 0);
    const wait = (waiting: readonly Deck[], totals: number[], year: number): void => {
      for (let state = 0; state < waiting.length; state++) {
        const deck = waiting[state];
        if (year > firstYear && !kind.isIdleFree) totals[state] += money[year] * evaluator.cost(deck, DO_NOTHING);
        evaluator.wear(deck, year);
        totals[state] += dot(deck.q, statePrices, year * waiting.length);
      }
    };
    // No more work comes first, since that rules out the dear treatments without a look beyond them.
    const idle = decks.map((deck) => kind.newDeck().copy(deck));
    const least = decks.map(() => 0);
    for (let year = firstYear; year < horizonYears; year++) wait(idle, least, year);
    idle.forEach((deck, state) => (least[state] += this.weight * tariff.tail * kind.withNoWork(deck, horizonYears)));

    for (let year = firstYear; year < horizonYears; wait(decks, values, year++)) {
      if (year < firstYear + kind.waitYears[first]) continue;
      for (let action = 1; action < fixedCosts.length; action++) {
        let rest: readonly number[] | undefined;
        for (let state = 0; state < decks.length; state++) {
          const cost = evaluator.cost(decks[state], action) + fixedCosts[action] * this.fixedShare;
          const paid = values[state] + money[year] * cost;
          if (paid >= least[state]) continue;
          rest ??= this.after(decks[state], year, action);
          least[state] = Math.min(least[state], paid + dot(decks[state].q, rest));
        }
      }
    }
    return least;
  }
}
