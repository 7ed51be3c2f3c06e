import { DO_NOTHING } from '../../../model/actions';
import { NEVER_REPLACED, type Deck, type Evaluator } from '../../../model/evaluator';
import type { Pricing } from '../pricing';
import { stepsOf, TailMap, tailsOf } from './tail-map';

/** One climate's problem in terms of tails. Every map is read off the evaluator, by taking pure states through it. */
export class Dynamics {
  readonly initialTails: readonly number[];
  /** By action. */
  readonly effects: readonly TailMap[];
  /** By action: the weights that give its cost in year-0 money. */
  readonly costs: readonly number[][];
  /** Doing nothing, which stands for no protection, and each action that protects. */
  readonly protections: readonly number[];
  private readonly wears = new Map<number, TailMap>();

  constructor(
    readonly evaluator: Evaluator,
    private readonly pricing: Pricing,
  ) {
    const { actions, deckCosts, stateCount } = evaluator;
    this.initialTails = tailsOf(evaluator.start().q);
    this.effects = actions.map((_, action) => this.mapOf((deck) => evaluator.treat(deck, 0, action)));
    this.costs = actions.map((_, action) =>
      stepsOf(deckCosts.subarray(action * stateCount, (action + 1) * stateCount)),
    );
    this.protections = [...actions.keys()].filter((action) => action === DO_NOTHING || actions[action].protection);
  }

  /** The weights that give what an action adds to the NPVC. */
  presentCost(year: number, action: number): number[] {
    const { deckCosts, stateCount } = this.evaluator;
    const at = year * deckCosts.length + action * stateCount;
    return stepsOf(this.pricing.presentCosts.subarray(at, at + stateCount));
  }

  /** The weights that give what the deck at the horizon adds to the NPVC. */
  get finalCost(): number[] {
    return stepsOf(this.pricing.residualValues.map((value) => -value));
  }

  wear(year: number, replacedYear: number, protection: number): TailMap {
    const { evaluator } = this;
    const { tpms, replacementTpms } = evaluator.problem;
    const matrix =
      replacementTpms && replacedYear !== NEVER_REPLACED
        ? tpms.length + Math.min(year - replacedYear, replacementTpms.length - 1)
        : Math.min(year, tpms.length - 1);
    const key = matrix * evaluator.actions.length + protection;
    let map = this.wears.get(key);
    if (!map) {
      const protectedUntil = protection === DO_NOTHING ? 0 : year + 1;
      map = this.mapOf((deck) =>
        evaluator.wear(Object.assign(deck, { replacedYear, protection, protectedUntil }), year),
      );
      this.wears.set(key, map);
    }
    return map;
  }

  /** Every way in which a deck may wear in `year`. */
  wearsIn(year: number): TailMap[] {
    const ages = Math.min(year + 1, this.evaluator.problem.replacementTpms?.length ?? 0);
    const replacedYears = [NEVER_REPLACED, ...Array.from({ length: ages }, (_, age) => year - age)];
    return replacedYears.flatMap((replacedYear) =>
      this.protections.map((protection) => this.wear(year, replacedYear, protection)),
    );
  }

  private mapOf(change: (deck: Deck) => void): TailMap {
    const { evaluator } = this;
    return new TailMap(
      Array.from({ length: evaluator.stateCount }, (_, state) => {
        const deck = evaluator.start();
        deck.q.fill(0)[state] = 1;
        change(deck);
        return deck.q;
      }),
    );
  }
}
