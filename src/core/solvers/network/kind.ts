import { DO_NOTHING } from '../../model/actions';
import { Deck, Evaluator, NEVER_REPLACED } from '../../model/evaluator';
import type { Problem } from '../../model/problem';
import { MAX_TREATMENTS } from '../../model/treatment';
import { WorkRecord } from '../../model/work-record';

export function dot(q: readonly number[], values: ArrayLike<number>, at = 0): number {
  let sum = 0;
  for (let state = 0; state < q.length; state++) sum += q[state] * values[at + state];
  return sum;
}

const scratchDecks: Deck[] = [];

/** One m² under given matrices and prices, over the horizon and the tail. */
export class Kind {
  /** It has no fixed costs, since they depend on a deck's area. */
  readonly evaluator: Evaluator;
  readonly horizonYears: number;
  /** By action. */
  readonly fixedCosts: readonly number[];
  readonly waitYears: readonly number[];
  readonly dearestUnitCost: number;
  readonly isIdleFree: boolean;
  private readonly untreated = new Map<number, number[]>();
  /** From this age on, a replaced deck's age changes nothing; -1 where it never does. */
  private readonly lastAge: number;

  constructor(
    problem: Problem,
    tailYears: number,
    readonly stateWeights: readonly number[],
  ) {
    const { horizonYears, treatments, replacementTpms } = problem;
    const { actions, waitYears } = new WorkRecord(problem);
    this.evaluator = new Evaluator({
      ...problem,
      ...{ deckArea: 1, horizonYears: horizonYears + tailYears, pastWork: undefined },
      treatments: treatments?.map((treatment) => ({ ...treatment, fixedCost: 0 })),
    });
    this.horizonYears = horizonYears;
    this.fixedCosts = actions.map(({ fixedCost }) => fixedCost);
    this.waitYears = waitYears;
    this.dearestUnitCost = Math.max(...this.evaluator.deckCosts);
    this.isIdleFree = !actions[DO_NOTHING].unitCosts.some(Boolean);
    this.lastAge = (replacementTpms?.length ?? 0) - 1;
  }

  newDeck(): Deck {
    return new Deck(this.evaluator.stateCount);
  }

  /** A copy that lasts only until the next is made, by any kind. */
  scratchCopy(deck: Deck): Deck {
    return (scratchDecks[deck.q.length] ??= this.newDeck()).copy(deck);
  }

  /** For each state, a deck wholly in it, with the age and the protection of `like`. */
  pureDecks(like: Deck): Deck[] {
    return like.q.map((_, state) => {
      const deck = this.newDeck().copy(like);
      deck.q.fill(0)[state] = 1;
      return deck;
    });
  }

  /** Equal for two decks and years when nothing but their states tells their futures apart. */
  keyOf({ replacedYear, protection, protectedUntil }: Deck, year: number): number {
    const years = this.evaluator.horizonYears + 1;
    const ageMatters = this.lastAge >= 0 && replacedYear !== NEVER_REPLACED;
    const replaced = ageMatters ? Math.max(replacedYear, year - this.lastAge) + 1 : 0;
    const lasting = protectedUntil > year ? protection * years + Math.min(protectedUntil, years - 1) : 0;
    return (replaced * (MAX_TREATMENTS + 1) * years + lasting) * years + year;
  }

  /** The weighted states, summed over the year ends from `year` to the end of the tail, if the deck gets no more work. */
  withNoWork(deck: Deck, year: number): number {
    if (year >= this.evaluator.horizonYears) return 0;
    const key = this.keyOf(deck, year);
    let values = this.untreated.get(key);
    if (!values) {
      values = this.pureDecks(deck).map((pure) => {
        let value = 0;
        // The tail is followed at once, so that its years take no room.
        const endYear = year < this.horizonYears ? year + 1 : this.evaluator.horizonYears;
        for (let later = year; later < endYear; later++) {
          this.evaluator.wear(pure, later);
          value += dot(pure.q, this.stateWeights);
        }
        return value + this.withNoWork(pure, endYear);
      });
      this.untreated.set(key, values);
    }
    return dot(deck.q, values);
  }

  /** What `action` takes off that sum. */
  benefit(deck: Deck, year: number, action: number): number {
    const treated = this.newDeck().copy(deck);
    this.evaluator.treat(treated, year, action);
    return this.withNoWork(deck, year) - this.withNoWork(treated, year);
  }
}
