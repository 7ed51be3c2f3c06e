import { sortByKey } from '../sorting';
import { Staircase } from '../staircase';
import type { JointGraph } from './graph';

// A label is these numbers, then each climate's x.
export const COST = 0;
export const PEAK = 1;
/** No completion within the band has a lower mean NPVC. */
export const BOUND = 2;
/** The trail of the label that it grew from. */
export const TRAIL = 3;
export const ACTION = 4;
const CHARGED_COST = 5;
export const XS = 6;

const LABELS_BETWEEN_STOP_CHECKS = 512;
/** The time to sort a label, and to compare two, in steps such as trying one edge. */
const SORTING_STEPS = 6;
const COMPARISON_STEPS = 0.25;

/** Partial plans that have just acted, packed in one array. A label is known by where it starts. */
export class JointLabels {
  values = new Float64Array(1024);
  /** Where the next label starts. */
  end = 0;
  /** Steps spent on choosing labels, over all runs. */
  work = 0;
  /** The least bound of any label dropped only for lack of room. */
  minDroppedBound = Infinity;
  readonly size: number;
  /** The labels kept at the present node, by the lead's x and charged cost. */
  private readonly stairs = new Staircase<number>();

  constructor(private readonly graph: JointGraph) {
    this.size = XS + graph.climateCount;
  }

  /** Keeps the label written at `end`. There is always room to write one there. */
  commit(): number {
    const label = this.end;
    this.end += this.size;
    if (this.end + this.size > this.values.length) {
      const larger = new Float64Array(2 * this.values.length);
      larger.set(this.values);
      this.values = larger;
    }
    return label;
  }

  /**
   * Which of the labels at a node go on: of those that no other displaces the lowest bounds, and the least spalled.
   * Undefined if it was told to stop.
   */
  select(
    node: number,
    labels: number[],
    beamWidth: number,
    lead: number,
    shouldStop: () => boolean,
  ): number[] | undefined {
    const { values } = this;
    const leadX = XS + lead;
    const sorted = sortByKey(
      labels,
      (label) => values[label + BOUND],
      (a, b) => values[a + BOUND] - values[b + BOUND] || values[a + PEAK] - values[b + PEAK],
    );
    this.work += SORTING_STEPS * labels.length;
    const kept: number[] = [];
    this.stairs.clear();
    for (let index = 0; index < sorted.length; index++) {
      if (index % LABELS_BETWEEN_STOP_CHECKS === 0 && shouldStop()) return undefined;
      const label = sorted[index];
      this.charge(node, label);
      if (this.isDisplaced(node, label, kept, leadX)) continue;
      if (kept.length < beamWidth) {
        kept.push(label);
        this.stairs.add(values[label + leadX], values[label + CHARGED_COST], label);
        continue;
      }
      if (values[label + BOUND] < this.minDroppedBound) this.minDroppedBound = values[label + BOUND];
      // The least spalled is the likeliest to stay feasible.
      const soundest = sorted.reduce((a, b) => (values[b + leadX] < values[a + leadX] ? b : a));
      if (!kept.includes(soundest)) kept.push(soundest);
      break;
    }
    return kept;
  }

  /** Adds to its cost the least that its x add to any continuation. */
  private charge(node: number, label: number): void {
    const { values } = this;
    const { climateCount, minCostSlopes } = this.graph;
    let cost = values[label + COST];
    for (let climate = 0; climate < climateCount; climate++) {
      cost += minCostSlopes[node * climateCount + climate] * values[label + XS + climate];
    }
    values[label + CHARGED_COST] = cost;
  }

  private isDisplaced(node: number, label: number, rivals: number[], leadX: number): boolean {
    const { values, stairs } = this;
    const x = values[label + leadX];
    const cost = values[label + CHARGED_COST];
    // The cheapest rival with no more x in the lead climate settles most cases.
    const step = stairs.countUpTo(x) - 1;
    if (step < 0 || stairs.ys[step] > cost) return false;
    if (this.displaces(node, stairs.items[step], label)) return true;
    for (let index = rivals.length - 1; index >= 0; index--) {
      const rival = rivals[index];
      if (values[rival + leadX] > x || values[rival + CHARGED_COST] > cost) continue;
      if (!this.displaces(node, rival, label)) continue;
      this.work += COMPARISON_STEPS * (rivals.length - index);
      return true;
    }
    this.work += COMPARISON_STEPS * rivals.length;
    return false;
  }

  /** The rule for one climate, in all of them at once. The caller has compared the charged costs. */
  private displaces(node: number, rival: number, label: number): boolean {
    const { values } = this;
    const { climateCount, budgetSafeXs } = this.graph;
    if (values[rival + PEAK] > values[label + PEAK]) return false;
    for (let climate = 0; climate < climateCount; climate++) {
      const own = values[label + XS + climate];
      const other = values[rival + XS + climate];
      if (other > own || (other < own && other < budgetSafeXs[node * climateCount + climate])) return false;
    }
    return true;
  }
}
