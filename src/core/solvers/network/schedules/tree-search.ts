import { DO_NOTHING } from '../../../model/actions';
import { NO_WORK } from '../../../model/calendar';
import type { Deck } from '../../../model/evaluator';
import type { WorkRecord } from '../../../model/work-record';
import { isFitCost, type Cohort, type Group } from '../groups';
import { dot } from '../kind';
import { isInflated, piecesOpen, type Piece } from '../least-size';
import type { Caps } from '../money';
import type { Outlook } from './outlook';
import type { Tariff } from './tariff';

/** A sum kept in two parts may differ from a column's in its last digits. */
const CAP_MARGIN = 1 + 1e-13;
/** An outlook costs about as much as this many branches, so a small search does without. */
const BRANCHES_BEFORE_OUTLOOK = 12;

/** A deck, or a block of them, that takes part in a search. */
export class Seeker {
  /** The best schedule found, if any beats the first `value`. */
  actions?: readonly number[];
  /** The least value that the branches left unsearched could have. */
  unsearched = Infinity;
  readonly weight: number;
  readonly fixedShare: number;
  /** What the second outlook counts for. */
  lean = 0;

  constructor(
    readonly group: Group,
    readonly caps: Caps,
    /** The value to beat. */
    public value: number,
  ) {
    this.weight = group.weight;
    this.fixedShare = group.fixedShare;
  }
}

/** A schedule up to the start of some year. For a deck, its value is `valueOf` these four sums. */
class Stand {
  weighted = 0;
  plain = 0;
  fixed = 0;
  weightedFixed = 0;
  /** What it has spent, as it counts against this year's cap: per m², and in fixed costs. */
  spent = 0;
  spentFixed = 0;
  /** Worked out when it is first needed. */
  pieces?: readonly Piece[];

  constructor(
    readonly deck: Deck,
    /** How many pieces of work it follows. */
    readonly depth: number,
  ) {}

  copy(other: Stand): this {
    this.deck.copy(other.deck);
    this.weighted = other.weighted;
    this.plain = other.plain;
    this.fixed = other.fixed;
    this.weightedFixed = other.weightedFixed;
    this.pieces = undefined;
    this.spent = other.spent;
    this.spentFixed = other.spentFixed;
    return this;
  }
}

type Sums = Pick<Stand, 'weighted' | 'plain' | 'fixed' | 'weightedFixed'>;

const valueOf = ({ weight, fixedShare }: Seeker, { weighted, plain, fixed, weightedFixed }: Sums): number =>
  weight * (weighted + fixedShare * weightedFixed) + plain + fixedShare * fixed;

interface Branch {
  readonly year: number;
  readonly action: number;
  /** How far under its value to beat the first deck with a hope there could get. */
  readonly promise: number;
}

export interface TreeOptions {
  /** The floors for the least and the greatest weight. The least value is concave in weight, so a chord is a floor too. */
  readonly outlooks: () => readonly [Outlook, Outlook?];
  readonly mostBranches: number;
  /** Hears every schedule under a deck's value, which then stays as it is. */
  readonly collect?: (actions: readonly number[]) => void;
}

/**
 * Branch and bound over a cohort's schedules, one piece of work at a time. Its decks share each branch's outcome, and a
 * branch is followed while any of them could still gain by it. docs/network-solver.md gives the argument.
 */
export class TreeSearch {
  /** Branches followed. */
  branches = 0;
  private outlooks?: readonly [Outlook, Outlook?];
  private readonly actions: number[];
  /** By the depth of the search, and then by year. */
  private readonly stands: Stand[][] = [];
  private readonly records: WorkRecord[] = [];
  private carry = 0;
  /** Of the branch last priced. */
  private readonly offer = {
    year: 0,
    action: 0,
    cost: NaN,
    fixedCost: NaN,
    weighted: NaN,
    plain: NaN,
    fixed: NaN,
    weightedFixed: NaN,
    lean: NaN,
  };

  constructor(
    private readonly cohort: Cohort,
    private readonly tariff: Tariff,
    private readonly options: TreeOptions,
  ) {
    this.actions = cohort.committed.map(() => DO_NOTHING);
  }

  run(seekers: readonly Seeker[]): void {
    this.carry = seekers[0].caps.carry;
    if (seekers.length > BRANCHES_BEFORE_OUTLOOK) this.outlooks = this.options.outlooks();
    this.standAt(0, 0).deck.copy(this.cohort.start);
    this.records[0] = this.cohort.record;
    this.follow(0, 0, seekers);
  }

  private standAt(depth: number, year: number): Stand {
    return ((this.stands[depth] ??= [])[year] ??= new Stand(this.cohort.kind.newDeck(), depth));
  }

  /** Every way to go on from the stand at `firstYear`, which follows `depth` pieces of work. */
  private follow(depth: number, firstYear: number, seekers: readonly Seeker[]): void {
    const { kind, masks } = this.cohort;
    const record = this.records[depth];
    if (++this.branches > BRANCHES_BEFORE_OUTLOOK) this.outlooks ??= this.options.outlooks();
    // Who can wait until each year. Only a cost of doing nothing parts them.
    const waiting: (readonly Seeker[])[] = [];
    let year = firstYear;
    for (waiting[year] = seekers; year < masks.length && masks[year] & NO_WORK; year++) {
      const stand = this.standAt(depth, year);
      waiting[year + 1] = kind.isIdleFree ? seekers : this.hopeful(stand, year, DO_NOTHING, waiting[year]);
      this.advance(this.standAt(depth, year + 1).copy(stand), year, DO_NOTHING);
    }
    if (year === masks.length) this.finish(this.standAt(depth, year), waiting[year]);

    const branches: Branch[] = [];
    for (let at = Math.max(firstYear, record.readyYear); at <= year && at < masks.length; at++) {
      const stand = this.stands[depth][at];
      for (let action = 1; 1 << action <= masks[at]; action++) {
        if (!(masks[at] & (1 << action)) || !record.allows(at, action)) continue;
        const promise = kind.evaluator.shortfall(stand.deck, action) ? 0 : this.promise(stand, at, action, waiting[at]);
        if (promise > 0) branches.push({ year: at, action, promise });
      }
    }
    for (const { year: at, action } of branches.sort((a, b) => b.promise - a.promise)) {
      const stand = this.stands[depth][at];
      const hopeful = this.hopeful(stand, at, action, waiting[at]);
      if (this.branches >= this.options.mostBranches) {
        for (const seeker of hopeful) seeker.unsearched = Math.min(seeker.unsearched, this.floor(stand, seeker));
      } else if (hopeful.length) {
        const next = (this.records[depth + 1] ??= record.clone());
        next.copy(record);
        next.add(at, action);
        this.advance(this.standAt(depth + 1, at + 1).copy(stand), at, action);
        this.actions[at] = action;
        this.follow(depth + 1, at + 1, hopeful);
        this.actions[at] = DO_NOTHING;
      }
    }
  }

  private advance(stand: Stand, year: number, action: number): void {
    const { evaluator, fixedCosts, isIdleFree } = this.cohort.kind;
    const { money, charge, weighted, plain } = this.tariff;
    const { deck } = stand;
    const cost = action === DO_NOTHING && isIdleFree ? 0 : evaluator.cost(deck, action);
    stand.spent = this.carry * (stand.spent + cost);
    stand.spentFixed = this.carry * (stand.spentFixed + fixedCosts[action]);
    stand.fixed += money[year] * fixedCosts[action];
    stand.weightedFixed += charge * fixedCosts[action];
    evaluator.advance(deck, year, action);
    stand.weighted += charge * cost + dot(deck.q, weighted, year * deck.q.length);
    stand.plain += money[year] * cost + dot(deck.q, plain, year * deck.q.length);
  }

  private finish(stand: Stand, seekers: readonly Seeker[]): void {
    const { kind } = this.cohort;
    const tail = this.tariff.tail * kind.withNoWork(stand.deck, kind.horizonYears);
    let actions: number[] | undefined;
    for (const seeker of seekers) {
      const value = valueOf(seeker, stand) + seeker.weight * tail;
      if (!(value < seeker.value)) continue;
      actions ??= this.actions.slice();
      if (this.options.collect) this.options.collect(actions);
      else [seeker.value, seeker.actions] = [value, actions];
    }
  }

  /** Fills in `offer`, as yet with nothing for the years that follow. */
  private price(stand: Stand, year: number, action: number): void {
    const { offer, cohort } = this;
    const price = this.tariff.money[year];
    offer.year = year;
    offer.action = action;
    offer.cost = cohort.kind.evaluator.cost(stand.deck, action);
    offer.fixedCost = cohort.kind.fixedCosts[action];
    offer.weighted = stand.weighted + this.tariff.charge * offer.cost;
    offer.weightedFixed = stand.weightedFixed + this.tariff.charge * offer.fixedCost;
    offer.plain = stand.plain + price * offer.cost;
    offer.fixed = stand.fixed + price * offer.fixedCost;
    offer.lean = 0;
  }

  private lookAhead({ deck }: Stand): void {
    const { offer, outlooks } = this;
    if (!outlooks || offer.action === DO_NOTHING) return;
    const least = dot(deck.q, outlooks[0].after(deck, offer.year, offer.action));
    offer.plain += least;
    if (outlooks[1]) offer.lean = dot(deck.q, outlooks[1].after(deck, offer.year, offer.action)) - least;
  }

  /** The least that the offer could lead to for a deck; Infinity if that is no gain, or the deck may not take it. */
  private floor(stand: Stand, seeker: Seeker): number {
    const { offer } = this;
    const { fixedShare } = seeker;
    const floor = valueOf(seeker, offer) + seeker.lean * offer.lean;
    if (!(floor < seeker.value)) return Infinity;
    const cost = offer.cost + offer.fixedCost * fixedShare;
    if (cost + stand.spent + stand.spentFixed * fixedShare > seeker.caps.most[offer.year] * CAP_MARGIN) return Infinity;
    const { group } = seeker;
    if (!isFitCost(group, offer.year, offer.action, cost)) return Infinity;
    return group.stepUpBenefit && this.isInflated(stand, group) ? Infinity : floor;
  }

  private isInflated(stand: Stand, group: Group): boolean {
    const { year, action } = this.offer;
    const open = () => (stand.pieces ??= piecesOpen(this.cohort, stand.deck, this.records[stand.depth], year));
    return isInflated(group, year, action, open);
  }

  private promise(stand: Stand, year: number, action: number, seekers: readonly Seeker[]): number {
    this.price(stand, year, action);
    let index = 0;
    while (index < seekers.length && this.floor(stand, seekers[index]) === Infinity) index++;
    if (index < seekers.length) this.lookAhead(stand);
    for (; index < seekers.length; index++) {
      const floor = this.floor(stand, seekers[index]);
      if (floor < Infinity) return seekers[index].value < Infinity ? seekers[index].value - floor : 1 / (1 + floor);
    }
    return 0;
  }

  private hopeful(stand: Stand, year: number, action: number, seekers: readonly Seeker[]): Seeker[] {
    this.price(stand, year, action);
    this.lookAhead(stand);
    return seekers.filter((seeker) => this.floor(stand, seeker) < Infinity);
  }
}
