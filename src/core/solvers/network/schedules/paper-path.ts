import { DO_NOTHING, MAJOR_MAINTENANCE, MINOR_MAINTENANCE, REPLACEMENT } from '../../../model/actions';
import { Deck, NEVER_REPLACED, weigh } from '../../../model/evaluator';
import type { Group } from '../groups';
import type { Kind } from '../kind';
import type { Caps } from '../money';
import type { Tariff } from './tariff';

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

function place(deck: Deck, q1: number, q2: number, q4: number, replacedYear: number): void {
  deck.q[0] = q1;
  deck.q[1] = q2;
  deck.q[2] = 0;
  deck.q[3] = q4;
  deck.replacedYear = replacedYear;
}

/** The best schedule of the paper's actions when money has a price: a shortest path. docs/network-solver.md gives the argument. */
export class PaperPath {
  labelsExamined = 0;
  private readonly labels: Label[] = [];
  private labelCount = 0;
  private readonly candidates: Label[] = [];
  private readonly nodes: Node[];
  private nodeCount = 0;
  /** The best arrival at a replacement in each year. */
  private readonly replacementValues: Float64Array;
  private readonly replacementParents: Int32Array;
  /** From each year on, a unit of x adds between these two amounts to the value of any schedule. */
  private readonly leastWorth: Float64Array;
  private readonly mostWorth: Float64Array;
  /** What a m² in each state costs at each year end. */
  private readonly statePrices: Float64Array;
  /** What a unit of money costs in each year. */
  private readonly money: Float64Array;
  /** The most that a m² may cost in each year. */
  private readonly caps: Float64Array;
  /** The most that any action's cost can fall when a m² is spalled instead of in state 2 or 3. */
  private costFall = 0;

  private group!: Group;
  private kind!: Kind;
  private masks!: Uint16Array;
  private tariff!: Tariff;
  private relaxed = false;
  private bestValue = NaN;
  private bestLabel = NONE;

  constructor(private readonly horizonYears: number) {
    this.nodes = Array.from({ length: horizonYears + 2 }, () => new Node());
    this.replacementValues = new Float64Array(horizonYears);
    this.replacementParents = new Int32Array(horizonYears);
    this.statePrices = new Float64Array(4 * horizonYears);
    this.leastWorth = new Float64Array(horizonYears + 1);
    this.mostWorth = new Float64Array(horizonYears + 1);
    this.money = new Float64Array(horizonYears);
    this.caps = new Float64Array(horizonYears);
  }

  /**
   * The schedule of least value under `toBeat`, if there is one. A relaxed search rules an action out only if its cost
   * is out of range on every schedule that a label stands for, so its value is a true bound. With `replacing`, the deck
   * is replaced only in the years in which that schedule does it, which is much quicker.
   */
  search(group: Group, tariff: Tariff, caps: Caps, relaxed: boolean, toBeat: number, replacing?: readonly number[]) {
    this.group = group;
    this.kind = group.cohort.kind;
    this.masks = group.cohort.masks;
    this.tariff = tariff;
    for (let year = 0; year < this.horizonYears; year++)
      this.caps[year] = Math.min(caps.most[year], group.ownLimits?.[year] ?? Infinity);
    this.relaxed = relaxed;
    this.bestValue = toBeat;
    this.bestLabel = NONE;
    this.labelCount = 0;
    this.replacementValues.fill(Infinity);
    this.priceSpalling();
    this.walk(NEVER_REPLACED);
    for (let year = 0; year < this.horizonYears; year++) {
      if (replacing && replacing[year] !== REPLACEMENT) continue;
      if (this.replacementValues[year] < this.bestValue) this.walk(year);
    }
    if (this.bestLabel === NONE) return { value: this.bestValue };
    const actions = new Array<number>(this.horizonYears).fill(DO_NOTHING);
    for (let label = this.labels[this.bestLabel]; label.parent !== NONE; label = this.labels[label.parent]) {
      actions[label.year] = label.action;
    }
    return { value: this.bestValue, actions };
  }

  private priceSpalling(): void {
    const { horizonYears, statePrices, leastWorth, mostWorth } = this;
    const { weighted, plain, tail, charge } = this.tariff;
    const { weight } = this.group;
    const { money } = this;
    for (let year = 0; year < horizonYears; year++) money[year] = this.tariff.money[year] + weight * charge;
    const { evaluator, stateWeights } = this.kind;
    const costs = evaluator.deckCosts;
    let [costRise, costFall] = [0, 0];
    for (let at = 0; at < costs.length; at += 4) {
      costRise = Math.max(costRise, costs[at + 3] - costs[at + 1], costs[at + 3] - costs[at + 2]);
      costFall = Math.max(costFall, costs[at + 1] - costs[at + 3], costs[at + 2] - costs[at + 3]);
    }
    this.costFall = costFall;
    for (let at = 0; at < statePrices.length; at++) statePrices[at] = weight * weighted[at] + plain[at];
    // No state's price is under a better state's, so a unit of x adds from 0 to the spalled state's price.
    mostWorth[horizonYears] = weight * tail * stateWeights[3] * (evaluator.horizonYears - horizonYears);
    for (let year = horizonYears - 1; year >= 0; year--) {
      leastWorth[year] = leastWorth[year + 1] - money[year] * costFall;
      mostWorth[year] = mostWorth[year + 1] + money[year] * costRise + statePrices[4 * year + 3];
    }
  }

  /** Follows every schedule from one replacement, or from the start, to the next replacement or the horizon. */
  private walk(replacedYear: number): void {
    const { group, kind, nodes, labels, horizonYears } = this;
    const spacingYears = kind.waitYears[REPLACEMENT];
    this.nodeCount = 0;
    const first = this.labelCount;
    if (replacedYear === NEVER_REPLACED) {
      this.addLabel(0, 0, NONE, NONE, DO_NOTHING);
      this.openNode(first, 0, 1, replacedYear).base.copy(group.cohort.start);
    } else {
      const parent = this.replacementParents[replacedYear];
      this.addLabel(0, this.replacementValues[replacedYear], parent, replacedYear, REPLACEMENT);
      this.deteriorate(this.openNode(first, replacedYear + spacingYears, 1, replacedYear), replacedYear);
    }
    for (let year = replacedYear + 1; year < this.horizonYears && this.nodeCount > 0; year++) {
      const soundShare = nodes[0].base.q[0];
      const acted = this.labelCount;
      if (this.masks[year] !== 1 << DO_NOTHING) this.act(year);
      this.wait(year);
      if (this.labelCount === acted) continue;
      this.deteriorate(this.openNode(acted, year + spacingYears, soundShare, replacedYear), year);
    }
    const tailPrice = group.weight * this.tariff.tail;
    for (let index = 0; index < this.nodeCount; index++) {
      const node = nodes[index];
      const base = node.baseValue + tailPrice * kind.withNoWork(node.base, horizonYears);
      const slope = node.slopeValue + tailPrice * kind.withNoWork(node.slope, horizonYears);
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
    const { masks } = this;
    const { evaluator } = this.kind;
    const price = this.money[year];
    const cap = this.caps[year];
    const leastCost = this.group.cohort.committed[year] ? 0 : this.group.leastCost;
    const capped = cap < this.group.dearestCost || leastCost > 0;
    let count = 0;
    let majorValue = bestValue;
    let majorParent = NONE;
    let leastX = Infinity;
    let mostX = -Infinity;
    for (let index = 0; index < this.nodeCount; index++) {
      const { base, slope, baseValue, slopeValue, readyYear, firstLabel, endLabel } = nodes[index];
      if (readyYear > year) continue;
      this.labelsExamined += endLabel - firstLabel;
      for (let action = MINOR_MAINTENANCE; action <= REPLACEMENT; action++) {
        if (!(masks[year] & (1 << action))) continue;
        const baseCost = evaluator.cost(base, action);
        const slopeCost = evaluator.cost(slope, action);
        const fixed = baseValue + price * baseCost;
        const perX = slopeValue + price * slopeCost;
        for (let at = firstLabel; at < endLabel; at++) {
          const label = labels[at];
          const value = label.value + fixed + label.x * perX;
          if (value >= bestValue || (capped && this.isOutOfRange(label, baseCost, slopeCost, leastCost, cap))) continue;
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
    // Less spalling can stand in for more, under caps too, unless spalling makes some action cheaper,
    // or large enough for a project.
    const toBeat = majorParent !== NONE && this.costFall === 0 && this.group.leastCost === 0 ? majorValue : Infinity;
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
    const { nodes, labels, nodeCount, masks } = this;
    const { evaluator } = this.kind;
    const price = this.money[year];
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
        if (!isFree && this.isOutOfRange(label, baseCost, slopeCost, 0, this.caps[year])) label.value = Infinity;
        alive ||= label.value + node.baseValue + label.x * node.slopeValue < this.bestValue;
      }
      if (!alive) continue;
      nodes[index] = nodes[this.nodeCount];
      nodes[this.nodeCount++] = node;
    }
  }

  private isOutOfRange(label: Label, baseCost: number, slopeCost: number, leastCost: number, cap: number): boolean {
    const least = baseCost + slopeCost * (slopeCost > 0 ? label.leastX : label.mostX);
    const most = baseCost + slopeCost * (slopeCost > 0 ? label.mostX : label.leastX);
    return least > cap + ROUNDING * baseCost || most < leastCost - ROUNDING * (baseCost + Math.abs(slopeCost));
  }

  private deteriorate(node: Node, year: number): void {
    const { evaluator } = this.kind;
    evaluator.advance(node.base, year, DO_NOTHING);
    evaluator.advance(node.slope, year, DO_NOTHING);
    node.baseValue += weigh(node.base, this.statePrices, 4 * year);
    node.slopeValue += weigh(node.slope, this.statePrices, 4 * year);
  }

  private openNode(firstLabel: number, readyYear: number, soundShare: number, replacedYear: number): Node {
    const node = this.nodes[this.nodeCount++];
    place(node.base, soundShare, 1 - soundShare, 0, replacedYear);
    place(node.slope, 0, -1, 1, replacedYear);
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
