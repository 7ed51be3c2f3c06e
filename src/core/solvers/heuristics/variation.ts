import { DO_NOTHING } from '../../model/actions';
import type { Random } from '../../plumbing/random';
import { sameActions } from './candidate';

/** The ways to make and change schedules. None needs to keep to the constraints, since repair follows. */
export class Variation {
  /** A schedule's open years, side by side, so that a move of one place lands on the next year open to work. */
  private readonly slots: Uint8Array;

  constructor(
    private readonly random: Random,
    private readonly openYears: readonly number[],
    private readonly minYearsBetweenActions: number,
    private readonly actionCount: number,
  ) {
    this.slots = new Uint8Array(openYears.length);
  }

  fillUniformly(actions: Uint8Array): void {
    for (let year = 0; year < actions.length; year++) actions[year] = this.random.below(this.actionCount);
  }

  /** The paper's mutation: each year, with this probability, takes another action. */
  mutateYears(actions: Uint8Array, probability: number): void {
    if (probability === 0) return;
    for (let year = 0; year < actions.length; year++) {
      if (this.random.chance(probability)) actions[year] = this.otherAction(actions[year]);
    }
  }

  /** Work at a random steady interval, and half of the time a second cycle of other work on every few of its turns. */
  fillWithCycles(actions: Uint8Array): void {
    const { random } = this;
    // Counting open years suits decisions every few years; counting all years keeps a cycle steady across a closure.
    const slots = random.chance(0.5) ? this.slots : actions;
    slots.fill(DO_NOTHING);
    // Cubing favours short intervals, where one year more or less matters most.
    const draw = random.fraction();
    const interval = Math.max(
      (this.minYearsBetweenActions * slots.length) / actions.length,
      1,
      draw * draw * draw * slots.length,
    );
    const usual = this.anyWork();
    const occasional = random.chance(0.5) ? usual : this.anyWork();
    const every = 2 + random.below(6);
    const start = random.fraction() * 2 * interval;
    for (let turn = 0, at = start; at < slots.length; turn++, at += interval) {
      slots[at | 0] = turn % every === every - 1 ? occasional : usual;
    }
    if (slots !== actions) this.scatter(actions);
  }

  /** The tuned mutation: a move with this probability, and always for a copy of a source, which would teach nothing. */
  moveIfDue(actions: Uint8Array, probability: number, source: Uint8Array, otherSource: Uint8Array): void {
    if (this.random.chance(probability) || sameActions(actions, source) || sameActions(actions, otherSource)) {
      this.move(actions);
    }
  }

  /** One random move, of the kinds that take a good schedule to another. */
  private move(actions: Uint8Array): void {
    const { random, slots, openYears } = this;
    const count = slots.length;
    if (count === 0) return;
    for (let slot = 0; slot < count; slot++) slots[slot] = actions[openYears[slot]];
    const kind = random.below(10);
    if (kind < 2) this.shiftStretch(this.workSlot(), 1);
    else if (kind < 4) this.shiftStretch(random.below(count), count);
    else if (kind < 6) this.shiftStretch(this.workSlot(), 1 + random.below(count));
    else if (kind < 7) this.changeAction(this.workSlot());
    else if (kind < 8) this.changeAction(random.below(count));
    else this.repeatStretch();
    this.scatter(actions);
  }

  private changeAction(slot: number): void {
    this.slots[slot] = this.otherAction(this.slots[slot]);
  }

  /** Brings a stretch of work one place forward, or puts it off by one. */
  private shiftStretch(first: number, length: number): void {
    const { slots } = this;
    const last = Math.min(slots.length, first + length) - 1;
    if (this.random.chance(0.5)) {
      for (let slot = Math.max(first, 1); slot <= last; slot++) slots[slot - 1] = slots[slot];
      slots[last] = DO_NOTHING;
    } else {
      for (let slot = Math.min(last, slots.length - 2); slot >= first; slot--) slots[slot + 1] = slots[slot];
      slots[first] = DO_NOTHING;
    }
  }

  /** Repeats the years between two pieces of work, onwards or backwards: a cycle that suits one decade suits the next. */
  private repeatStretch(): void {
    const { random, slots } = this;
    const from = this.workSlot();
    let to = from + 1;
    for (let skip = random.below(4); to < slots.length && (slots[to] === DO_NOTHING || skip-- > 0);) to++;
    const period = to - from;
    const length = random.chance(0.5) ? slots.length : 1 + random.below(slots.length);
    if (random.chance(0.7)) {
      for (let slot = to; slot < Math.min(slots.length, to + length); slot++) slots[slot] = slots[slot - period];
    } else {
      for (let slot = from - 1; slot >= Math.max(0, from - length); slot--) slots[slot] = slots[slot + period];
    }
  }

  /** The first slot with work from a random one on, going round; any slot if there is no work. */
  private workSlot(): number {
    const { slots } = this;
    let slot = this.random.below(slots.length);
    for (let left = slots.length; left > 0 && slots[slot] === DO_NOTHING; left--) {
      if (++slot === slots.length) slot = 0;
    }
    return slot;
  }

  private scatter(actions: Uint8Array): void {
    const { slots, openYears } = this;
    for (let slot = 0; slot < slots.length; slot++) actions[openYears[slot]] = slots[slot];
  }

  private anyWork(): number {
    return DO_NOTHING + 1 + this.random.below(this.actionCount - 1);
  }

  private otherAction(action: number): number {
    return (action + 1 + this.random.below(this.actionCount - 1)) % this.actionCount;
  }
}
