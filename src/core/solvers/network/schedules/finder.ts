import { cached } from '../../../plumbing/cached';
import type { Aim } from '../aim';
import { columnOf, fits, valueAt, type Column, type Prices } from '../column';
import type { Cohort, Group, Stock } from '../groups';
import type { Kind } from '../kind';
import { withoutSavings, type Caps } from '../money';
import { Outlook } from './outlook';
import { PaperPath } from './paper-path';
import { tariffOf, type Tariff } from './tariff';
import { Seeker, TreeSearch, type TreeOptions } from './tree-search';

/** A value worked out in a search may differ from its column's in its last digits. */
const ROUNDING = 1e-13;
/** Branches that a tree search may follow: when it need only improve, and when it must also prove. */
const QUICK_BRANCHES = 150;
const FULL_BRANCHES = 20_000;
/** A branch takes about as long as this many labels of a shortest path. */
const LABELS_PER_BRANCH = 120;
const MOST_SEARCHED_TOGETHER = 1024;
/** Decks share outlooks while their weights, and their shares of a fixed cost, lie in one step of this ratio. */
const STEP = 4;
const MOST_OUTLOOKS = 200;

export interface Ask {
  readonly group: Group;
  readonly caps: Caps;
  /** A schedule within the caps, to beat. */
  readonly known?: Column;
}

export interface Priced {
  /** The best schedule found within the caps, or the known one if none is better. */
  readonly column?: Column;
  /** No schedule within the caps has a smaller value. Infinity when there is none. */
  readonly bound: number;
}

const stepUnder = (value: number): number =>
  value && Math.min(value, STEP ** Math.floor(Math.log2(value) / Math.log2(STEP)));
export const hasPaperActions = ({ cohort }: Group): boolean => !cohort.kind.evaluator.problem.treatments;

/** Each deck's best schedule when money has a price: by a shortest path for the paper's actions, else by a tree search. */
export class ColumnFinder {
  /** Whether a search for a bound has had to leave branches unsearched. */
  hasGivenUp = false;
  private readonly path: PaperPath;
  private branches = 0;
  private readonly met = new WeakMap<Prices, { tariff: Tariff; outlooks: Map<Kind, Map<string, Outlook>> }>();

  constructor(
    private readonly stock: Stock,
    private readonly aim: Aim,
  ) {
    this.path = new PaperPath(stock.horizonYears);
  }

  /** A measure of work so far that, unlike time, is the same on every run. */
  get effort(): number {
    return this.path.labelsExamined + LABELS_PER_BRANCH * this.branches;
  }

  /** A schedule within `caps` that beats `known`, else `known`. */
  improve(group: Group, prices: Prices, caps: Caps, known?: Column): Column | undefined {
    if (!hasPaperActions(group)) return this.searchTree([{ group, caps, known }], prices, QUICK_BRANCHES)[0].column;
    const found = this.walk({ group, caps, known }, prices, 'FITTING').column;
    if (found && fits(found, caps)) return found;
    // A path does not know what it has spent, so it may draw on the same savings twice.
    return found && caps.carry ? this.improve(group, prices, withoutSavings(caps), known) : known;
  }

  /** As `improve`, with a true bound. */
  price(group: Group, prices: Prices, caps: Caps, known?: Column): Priced {
    if (!hasPaperActions(group)) return this.searchTree([{ group, caps, known }], prices, FULL_BRANCHES)[0];
    const { column, bound } = this.walk({ group, caps, known }, prices, 'RELAXED');
    return {
      bound,
      column: column && !fits(column, caps) ? this.improve(group, prices, caps, known) : (column ?? known),
    };
  }

  /** `price` for many at once. A quick pass looks less far, and its bounds are weak. Undefined if time runs out. */
  priceAll(asks: readonly Ask[], prices: Prices, quick: boolean, outOfTime: () => boolean): Priced[] | undefined {
    const priced = new Array<Priced>(asks.length);
    const families = new Map<Cohort, Map<number, number[]>>();
    for (const [index, ask] of asks.entries()) {
      const { group, caps, known } = ask;
      if (!hasPaperActions(group)) {
        const byWeight = cached(families, group.cohort, () => new Map<number, number[]>());
        cached(byWeight, stepUnder(group.weight), () => []).push(index);
      } else if (outOfTime()) return undefined;
      else if (quick && known) {
        const { column } = this.walk(ask, prices, 'KNOWN_REPLACEMENTS');
        priced[index] = { column: column && fits(column, caps) ? column : known, bound: 0 };
      } else priced[index] = this.price(group, prices, caps, known);
    }
    for (const family of [...families.values()].flatMap((byWeight) => [...byWeight.values()])) {
      const stepAt = (place: number): number => stepUnder(asks[family[place]].group.fixedShare);
      family.sort((a, b) => asks[a].group.fixedShare - asks[b].group.fixedShare);
      for (let first = 0, end = 0; first < family.length; first = end) {
        if (outOfTime()) return undefined;
        while (end < family.length && end - first < MOST_SEARCHED_TOGETHER && stepAt(end) === stepAt(first)) end++;
        const places = family.slice(first, end);
        const together = places.map((index) => asks[index]);
        const found = this.searchTree(together, prices, quick ? QUICK_BRANCHES + places.length : FULL_BRANCHES);
        places.forEach((index, place) => (priced[index] = found[place]));
      }
    }
    return priced;
  }

  /** Every schedule within the caps whose value is under `value`; undefined if finding them takes more than that effort. */
  under(group: Group, prices: Prices, caps: Caps, value: number, mostEffort: number): Column[] | undefined {
    const found: (readonly number[])[] = [];
    const seeker = new Seeker(group, caps, value);
    this.run([seeker], prices, {
      mostBranches: mostEffort / LABELS_PER_BRANCH,
      collect: (actions) => found.push(actions),
    });
    return seeker.unsearched < Infinity ? undefined : found.map((actions) => columnOf(this.aim, group, actions));
  }

  private at(prices: Prices) {
    let met = this.met.get(prices);
    if (!met)
      this.met.set(
        prices,
        (met = { tariff: tariffOf(this.aim, this.stock.stateWeights, prices), outlooks: new Map() }),
      );
    return met;
  }

  private walk(
    { group, caps, known }: Ask,
    prices: Prices,
    mode: 'FITTING' | 'RELAXED' | 'KNOWN_REPLACEMENTS',
  ): Priced {
    const toBeat = known ? valueAt(known, prices) * (1 - ROUNDING) : Infinity;
    const replacing = mode === 'KNOWN_REPLACEMENTS' ? known?.actions : undefined;
    const { actions, value } = this.path.search(
      group,
      this.at(prices).tariff,
      caps,
      mode === 'RELAXED',
      toBeat,
      replacing,
    );
    return { column: actions && columnOf(this.aim, group, actions), bound: value };
  }

  /** For decks of one cohort, whose weights and fixed shares lie in one step. */
  private searchTree(asks: readonly Ask[], prices: Prices, mostBranches: number): Priced[] {
    const seekers = asks.map(
      ({ group, caps, known }) => new Seeker(group, caps, known ? valueAt(known, prices) * (1 - ROUNDING) : Infinity),
    );
    this.run(seekers, prices, { mostBranches });
    this.hasGivenUp ||= mostBranches === FULL_BRANCHES && seekers.some(({ value, unsearched }) => unsearched < value);
    return seekers.map(({ group, caps, actions, value, unsearched }, index) => {
      const found = actions && columnOf(this.aim, group, actions);
      return { column: found && fits(found, caps) ? found : asks[index].known, bound: Math.min(value, unsearched) };
    });
  }

  private run(seekers: readonly Seeker[], prices: Prices, options: Omit<TreeOptions, 'outlooks'>): void {
    const { tariff, outlooks } = this.at(prices);
    const [{ group }] = seekers;
    const { kind } = group.cohort;
    const [lightest, fixedShare] = [stepUnder(group.weight), stepUnder(group.fixedShare)];
    for (const seeker of seekers) seeker.lean = lightest && (seeker.weight / lightest - 1) / (STEP - 1);
    const outlookAt = (weight: number): Outlook => {
      // Where each deck has its own matrices, keeping them all would fill the memory.
      if (outlooks.size > MOST_OUTLOOKS) outlooks.clear();
      const ofKind = cached(outlooks, kind, () => new Map<string, Outlook>());
      return cached(ofKind, `${weight} ${fixedShare}`, () => new Outlook(kind, tariff, weight, fixedShare));
    };
    const search = new TreeSearch(group.cohort, tariff, {
      ...options,
      outlooks: () => [outlookAt(lightest), seekers.some(({ lean }) => lean) ? outlookAt(STEP * lightest) : undefined],
    });
    search.run(seekers);
    this.branches += search.branches;
  }
}
