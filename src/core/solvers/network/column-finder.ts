import { DO_NOTHING, MAJOR_MAINTENANCE, MINOR_MAINTENANCE, REPLACEMENT } from '../../model/actions';
import { Deck, NEVER_REPLACED } from '../../model/evaluator';
import { columnOf, fits, valueAt, type Column, type Prices } from './column';
import { place, spallingInTail, startOf, type Group } from './groups';

const NONE = -1;
/** A cost worked out along a line may differ from the evaluator's in its last digits. */
const ROUNDING = 1e-13;

/** A partial schedule that has just acted, leaving a spalled share x. */
class Label {
  x = NaN;
  value = NaN;
  /** The range of x over all the schedules that this label stands for. */
  leastX = NaN;
  mostX = NaN;
  parent = NONE;
  year = NONE;
  action = DO_NOTHING;
}

/** The labels that share a last action year and a last replacement, waiting. Their state is base + x · slope. */
class Node {
  readonly base = new Deck();
  readonly slope = new Deck();
  /** The value of the wait so far is baseValue + x · slopeValue. */
  baseValue = NaN;
  slopeValue = NaN;
  readyYear = 0;
  firstLabel = 0;
  endLabel = 0;
}

export interface Priced {
  /** The best schedule found within the caps, or the known one if none is better. */
  readonly column?: Column;
  /** No schedule within the caps has a smaller value. Infinity when there is none. */
  readonly bound: number;
}

/** One deck's best schedule when money has a price: a shortest path. docs/network-solver.md gives the argument. */
export class ColumnFinder {
  /** Labels examined so far: a measure of work that, unlike time, is the same on every run. */
  effort = 0;
  private readonly labels: Label[] = [];
  private labelCount = 0;
  private readonly candidates: Label[] = [];
  private readonly nodes: Node[];
  private nodeCount = 0;
  /** The best arrival at a replacement in each year. */
  private readonly replacementValues: Float64Array;
  private readonly replacementParents: Int32Array;
  private readonly spallingPrices: Float64Array;
  /** From each year on, a unit of x adds between these two amounts to the value of any schedule. */
  private readonly leastWorth: Float64Array;
  private readonly mostWorth: Float64Array;
  private readonly actions: Uint8Array;

  private group!: Group;
  private prices!: Prices;
  private caps!: Float64Array;
  private relaxed = false;
  private bestValue = NaN;
  private bestLabel = NONE;

  constructor(private readonly horizonYears: number) {
    this.nodes = Array.from({ length: horizonYears + 2 }, () => new Node());
    this.replacementValues = new Float64Array(horizonYears);
    this.replacementParents = new Int32Array(horizonYears);
    this.spallingPrices = new Float64Array(horizonYears);
    this.leastWorth = new Float64Array(horizonYears + 1);
    this.mostWorth = new Float64Array(horizonYears + 1);
    this.actions = new Uint8Array(horizonYears);
  }

  /** A schedule within `caps` that beats `known`, else `known`. It is the best one if no cap above 0 binds. */
  improve(group: Group, prices: Prices, caps: Float64Array, known?: Column): Column | undefined {
    const found = this.search(group, prices, caps, false, known);
    return found && fits(found, caps) ? found : known;
  }

  /** As `improve`, but much quicker: it replaces the deck only in years in which `known` does. */
  adjust(group: Group, prices: Prices, caps: Float64Array, known: Column): Column {
    const found = this.search(group, prices, caps, false, known, known.actions);
    return found && fits(found, caps) ? found : known;
  }

  /** As `improve`, with a true bound. */
  price(group: Group, prices: Prices, caps: Float64Array, known?: Column): Priced {
    const found = this.search(group, prices, caps, true, known);
    const bound = this.bestValue;
    return { bound, column: found && !fits(found, caps) ? this.improve(group, prices, caps, known) : (found ?? known) };
  }

  /** A relaxed search rules an action out only if it breaks the cap on every schedule that a label stands for. */
  private search(
    group: Group,
    prices: Prices,
    caps: Float64Array,
    relaxed: boolean,
    known?: Column,
    replacing?: readonly number[],
  ) {
    this.group = group;
    this.prices = prices;
    this.caps = caps;
    this.relaxed = relaxed;
    this.bestValue = known ? valueAt(known, prices) * (1 - ROUNDING) : Infinity;
    this.bestLabel = NONE;
    this.labelCount = 0;
    this.replacementValues.fill(Infinity);
    this.priceSpalling();
    this.walk(NEVER_REPLACED);
    for (let year = 0; year < this.horizonYears; year++) {
      if (replacing && replacing[year] !== REPLACEMENT) continue;
      if (this.replacementValues[year] < this.bestValue) this.walk(year);
    }
    if (this.bestLabel === NONE) return undefined;
    this.actions.fill(DO_NOTHING);
    for (let label = this.labels[this.bestLabel]; label.parent !== NONE; label = this.labels[label.parent]) {
      this.actions[label.year] = label.action;
    }
    return columnOf(group, this.actions);
  }

  private priceSpalling(): void {
    const { horizonYears, spallingPrices, leastWorth, mostWorth } = this;
    const { weight, costRise, costFall, evaluator } = this.group;
    const { objective, rows } = this.prices;
    spallingPrices.fill(weight * (objective + rows[horizonYears] / horizonYears));
    spallingPrices[horizonYears - 1] += weight * rows[horizonYears + 1];
    mostWorth[horizonYears] = weight * objective * (evaluator.horizonYears - horizonYears);
    for (let year = horizonYears - 1; year >= 0; year--) {
      leastWorth[year] = leastWorth[year + 1] - rows[year] * costFall;
      mostWorth[year] = mostWorth[year + 1] + rows[year] * costRise + spallingPrices[year];
    }
  }

  /** Follows every schedule from one replacement, or from the start, to the next replacement or the horizon. */
  private walk(replacedYear: number): void {
    const { group, nodes, labels } = this;
    this.nodeCount = 0;
    const first = this.labelCount;
    if (replacedYear === NEVER_REPLACED) {
      this.addLabel(0, 0, NONE, NONE, DO_NOTHING);
      startOf(group, this.openNode(first, 0, 1, replacedYear).base);
    } else {
      const parent = this.replacementParents[replacedYear];
      this.addLabel(0, this.replacementValues[replacedYear], parent, replacedYear, REPLACEMENT);
      this.deteriorate(this.openNode(first, replacedYear + group.spacingYears, 1, replacedYear), replacedYear);
    }
    for (let year = replacedYear + 1; year < this.horizonYears && this.nodeCount > 0; year++) {
      const soundShare = nodes[0].base.q[0];
      const acted = this.labelCount;
      if (group.masks[year] !== 1 << DO_NOTHING) this.act(year);
      this.wait(year);
      if (this.labelCount === acted) continue;
      this.deteriorate(this.openNode(acted, year + group.spacingYears, soundShare, replacedYear), year);
    }
    const tailPrice = group.weight * this.prices.objective;
    for (let index = 0; index < this.nodeCount; index++) {
      const node = nodes[index];
      const base = node.baseValue + tailPrice * spallingInTail(group, node.base);
      const slope = node.slopeValue + tailPrice * spallingInTail(group, node.slope);
      for (let at = node.firstLabel; at < node.endLabel; at++) {
        const value = labels[at].value + base + labels[at].x * slope;
        if (!(value < this.bestValue)) continue;
        this.bestValue = value;
        this.bestLabel = at;
      }
    }
  }

  /** Adds the labels for maintenance in `year`, and notes the best arrival at a replacement. */
  private act(year: number): void {
    const { nodes, labels, candidates, replacementValues, bestValue } = this;
    const { evaluator, masks, dearestCost } = this.group;
    const price = this.prices.rows[year];
    const cap = this.caps[year];
    const capped = cap < dearestCost;
    let count = 0;
    let majorValue = bestValue;
    let majorParent = NONE;
    let leastX = Infinity;
    let mostX = -Infinity;
    for (let index = 0; index < this.nodeCount; index++) {
      const { base, slope, baseValue, slopeValue, readyYear, firstLabel, endLabel } = nodes[index];
      if (readyYear > year) continue;
      this.effort += endLabel - firstLabel;
      for (let action = MINOR_MAINTENANCE; action <= REPLACEMENT; action++) {
        if (!(masks[year] & (1 << action))) continue;
        const baseCost = evaluator.cost(base, action);
        const slopeCost = evaluator.cost(slope, action);
        const fixed = baseValue + price * baseCost;
        const perX = slopeValue + price * slopeCost;
        for (let at = firstLabel; at < endLabel; at++) {
          const label = labels[at];
          const value = label.value + fixed + label.x * perX;
          if (value >= bestValue || (capped && this.breaksCap(label, baseCost, slopeCost, cap))) continue;
          if (action === MINOR_MAINTENANCE) {
            const candidate = (candidates[count++] ??= new Label());
            candidate.x = base.q[3] + label.x * slope.q[3];
            candidate.value = value;
            candidate.parent = at;
            leastX = Math.min(leastX, base.q[3] + label.leastX * slope.q[3]);
            mostX = Math.max(mostX, base.q[3] + label.mostX * slope.q[3]);
          } else if (action === MAJOR_MAINTENANCE && value < majorValue) {
            majorValue = value;
            majorParent = at;
          } else if (action === REPLACEMENT && value < replacementValues[year]) {
            replacementValues[year] = value;
            this.replacementParents[year] = at;
          }
        }
      }
    }
    if (majorParent !== NONE) this.addLabel(0, majorValue, majorParent, year, MAJOR_MAINTENANCE);
    // Less spalling can stand in for more, under caps too, unless spalling makes some action cheaper.
    const toBeat = majorParent !== NONE && this.group.costFall === 0 ? majorValue : Infinity;
    const first = this.labelCount;
    this.keepHull(count, year, toBeat);
    for (let at = first; this.relaxed && at < this.labelCount; at++) {
      labels[at].leastX = leastX;
      labels[at].mostX = mostX;
    }
  }

  /** Any way to go on is a line in x, so only the candidates on the lower convex hull of (x, value) can win. */
  private keepHull(count: number, year: number, toBeat: number): void {
    const { candidates } = this;
    let worth = this.leastWorth[year + 1];
    let kept: Label | undefined;
    for (let index = 0; index < count; index++) {
      const candidate = candidates[index];
      if (!kept || candidate.value + worth * candidate.x < kept.value + worth * kept.x) kept = candidate;
    }
    while (kept && kept.value + worth * kept.x < toBeat) {
      const { x, value } = kept;
      this.addLabel(x, value, kept.parent, year, MINOR_MAINTENANCE);
      kept = undefined;
      worth = this.mostWorth[year];
      for (let index = 0; index < count; index++) {
        const candidate = candidates[index];
        if (candidate.x >= x || candidate.value - value >= worth * (x - candidate.x)) continue;
        worth = (candidate.value - value) / (x - candidate.x);
        kept = candidate;
      }
    }
  }

  /** Takes the nodes through a year of doing nothing, and drops those with no label that can still win. */
  private wait(year: number): void {
    const { nodes, labels, nodeCount } = this;
    const { evaluator, masks } = this.group;
    const price = this.prices.rows[year];
    this.nodeCount = 0;
    if (!(masks[year] & (1 << DO_NOTHING))) return;
    for (let index = 0; index < nodeCount; index++) {
      const node = nodes[index];
      const baseCost = evaluator.cost(node.base, DO_NOTHING);
      const slopeCost = evaluator.cost(node.slope, DO_NOTHING);
      const isFree = baseCost === 0 && slopeCost === 0;
      node.baseValue += price * baseCost;
      node.slopeValue += price * slopeCost;
      this.deteriorate(node, year);
      let alive = false;
      for (let at = node.firstLabel; at < node.endLabel && !(alive && isFree); at++) {
        const label = labels[at];
        if (!isFree && this.breaksCap(label, baseCost, slopeCost, this.caps[year])) label.value = Infinity;
        alive ||= label.value + node.baseValue + label.x * node.slopeValue < this.bestValue;
      }
      if (!alive) continue;
      nodes[index] = nodes[this.nodeCount];
      nodes[this.nodeCount++] = node;
    }
  }

  private breaksCap(label: Label, baseCost: number, slopeCost: number, cap: number): boolean {
    const least = baseCost + slopeCost * (slopeCost > 0 ? label.leastX : label.mostX);
    return least > cap + ROUNDING * baseCost;
  }

  private deteriorate(node: Node, year: number): void {
    const { evaluator } = this.group;
    evaluator.advance(node.base, year, DO_NOTHING);
    evaluator.advance(node.slope, year, DO_NOTHING);
    node.baseValue += this.spallingPrices[year] * node.base.q[3];
    node.slopeValue += this.spallingPrices[year] * node.slope.q[3];
  }

  private openNode(firstLabel: number, readyYear: number, soundShare: number, replacedYear: number): Node {
    const node = this.nodes[this.nodeCount++];
    place(node.base, soundShare, 1 - soundShare, 0, 0, replacedYear);
    place(node.slope, 0, -1, 0, 1, replacedYear);
    node.baseValue = node.slopeValue = 0;
    node.readyYear = readyYear;
    node.firstLabel = firstLabel;
    node.endLabel = this.labelCount;
    return node;
  }

  private addLabel(x: number, value: number, parent: number, year: number, action: number): void {
    const label = (this.labels[this.labelCount++] ??= new Label());
    label.x = label.leastX = label.mostX = x;
    label.value = value;
    label.parent = parent;
    label.year = year;
    label.action = action;
  }
}
