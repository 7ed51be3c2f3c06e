import { DO_NOTHING } from '../../model/actions';
import type { Deck } from '../../model/evaluator';
import { MAX_TREATMENTS } from '../../model/treatment';

export function doubled<List extends Float64Array | Int32Array>(list: List, make: new (length: number) => List): List {
  const larger = new make(2 * list.length);
  larger.set(list);
  return larger;
}

const ACTIONS_PER_YEAR = MAX_TREATMENTS + 1;

/** The trail of a partial plan that has done no work yet. */
export const NO_WORK_YET = -1;

/** The work done by partial plans, as a tree: each entry is one action and the entry before it. */
export class Trails {
  size = 0;
  private entries = new Int32Array(1024);

  add(previous: number, year: number, action: number): number {
    if (2 * this.size === this.entries.length) this.entries = doubled(this.entries, Int32Array);
    this.entries[2 * this.size] = previous;
    this.entries[2 * this.size + 1] = ACTIONS_PER_YEAR * year + action;
    return this.size++;
  }

  writeSchedule(trail: number, actions: Uint8Array): void {
    actions.fill(DO_NOTHING);
    for (let entry = trail; entry !== NO_WORK_YET; entry = this.entries[2 * entry]) {
      const work = this.entries[2 * entry + 1];
      actions[Math.floor(work / ACTIONS_PER_YEAR)] = work % ACTIONS_PER_YEAR;
    }
  }
}

const LABEL_SIZE = 9;

/** Partial plans at the start of one year, packed in one array so that the search allocates nothing for them. */
export class Labels {
  size = 0;
  private values = new Float64Array(128 * LABEL_SIZE);

  add(deck: Deck, cost: number, peak: number, trail: number, firstYear: number, lastYear: number): void {
    const at = LABEL_SIZE * this.size++;
    if (at === this.values.length) this.values = doubled(this.values, Float64Array);
    const { values } = this;
    values[at] = deck.q[0];
    values[at + 1] = deck.q[1];
    values[at + 2] = deck.q[2];
    values[at + 3] = deck.q[3];
    values[at + 4] = cost;
    values[at + 5] = peak;
    values[at + 6] = trail;
    values[at + 7] = firstYear;
    values[at + 8] = lastYear;
  }

  loadState(label: number, deck: Deck): void {
    const { values } = this;
    const at = LABEL_SIZE * label;
    deck.q[0] = values[at];
    deck.q[1] = values[at + 1];
    deck.q[2] = values[at + 2];
    deck.q[3] = values[at + 3];
  }

  /** Present cost so far. */
  cost(label: number): number {
    return this.values[LABEL_SIZE * label + 4];
  }

  /** The most spalling so far, or the lower end of the band if that is more. */
  peak(label: number): number {
    return this.values[LABEL_SIZE * label + 5];
  }

  trail(label: number): number {
    return this.values[LABEL_SIZE * label + 6] | 0;
  }

  /** The first year in which it may work again. */
  firstYear(label: number): number {
    return this.values[LABEL_SIZE * label + 7] | 0;
  }

  /** It is not worth keeping past this year without work. */
  lastYear(label: number): number {
    return this.values[LABEL_SIZE * label + 8] | 0;
  }
}
