import * as single from '../graph';
import type { JointGraph } from './graph';
import * as layout from './graph';

// Local copies: imports would be looked up at every use in the loops below.
const { HORIZON, START } = single;
const { LINE_SIZE, MAX_X, SPALLING, SPALLING_SLOPE } = layout;
const UNBOUNDED = Infinity;

/** Past this ratio the cap itself is the better limit on a climate's x. */
const MAX_RATIO = 4;

/**
 * Where the states of the schedules within a cap can lie. At each node the lead climate's spalled share x is at most
 * `reach`, and that of another climate lies from lowRatio · x to highRatio · x + extra.
 */
export class Envelope {
  /** Negative at a node that no schedule reaches. */
  readonly reach: Float64Array;
  /** These three are at node × the number of other climates + the place in `others`. */
  readonly lowRatios: Float64Array;
  readonly highRatios: Float64Array;
  readonly extras: Float64Array;
  /** For each edge, the most x at which it may meet the cap and the budgets in every climate; negative if none. */
  readonly highestX: Float64Array;
  /** For each node, the end of the edges that may meet the cap. */
  readonly endEdge: Int32Array;
  /** The climates other than the lead. */
  readonly others: Int32Array;
  lead = 0;

  constructor(private readonly graph: JointGraph) {
    const { nodeCount, climateCount } = graph;
    this.reach = new Float64Array(nodeCount);
    this.lowRatios = new Float64Array(nodeCount * (climateCount - 1));
    this.highRatios = this.lowRatios.slice();
    this.extras = this.lowRatios.slice();
    this.highestX = new Float64Array(graph.costs.length);
    this.endEdge = new Int32Array(nodeCount);
    this.others = new Int32Array(climateCount - 1);
  }

  trace(lead: number, cap: number): void {
    const { reach, others } = this;
    const { nodeCount, firstEdge, targets, keepsSpalling, lines, climateCount } = this.graph;
    this.lead = lead;
    others.forEach((_, other) => (others[other] = other < lead ? other : other + 1));
    reach.fill(-1);
    reach[START] = 0;
    this.lowRatios.fill(UNBOUNDED);
    this.highRatios.fill(0);
    for (let node = START; node < nodeCount; node++) {
      let edge = firstEdge[node];
      if (reach[node] >= 0) this.settle(node, cap);
      for (const end = reach[node] < 0 ? edge : firstEdge[node + 1]; edge < end; edge++) {
        // Longer waits only add spalling.
        if (lines[(edge * climateCount + lead) * LINE_SIZE + SPALLING] > cap) break;
        this.limit(node, edge, cap);
        const target = targets[edge];
        if (this.highestX[edge] < 0 || target === HORIZON) continue;
        if (keepsSpalling[edge]) this.carry(node, edge, cap);
        else if (reach[target] < 0) reach[target] = 0;
      }
      this.endEdge[node] = edge;
    }
  }

  /** Makes the node's limits finite, once every edge into it has been seen. */
  private settle(node: number, cap: number): void {
    const { lowRatios, highRatios, extras } = this;
    const count = this.others.length;
    for (let at = node * count; at < (node + 1) * count; at++) {
      if (lowRatios[at] > MAX_RATIO) lowRatios[at] = 0;
      extras[at] = highRatios[at] > MAX_RATIO ? cap : 0;
      if (highRatios[at] > MAX_RATIO) highRatios[at] = 0;
    }
  }

  private limit(node: number, edge: number, cap: number): void {
    const { others, lowRatios } = this;
    const { lines, climateCount } = this.graph;
    let highest = this.reach[node];
    for (let other = -1; other < others.length; other++) {
      const line = (edge * climateCount + (other < 0 ? this.lead : others[other])) * LINE_SIZE;
      const ratio = other < 0 ? 1 : lowRatios[node * others.length + other];
      const room = cap - lines[line + SPALLING];
      const carried = lines[line + SPALLING_SLOPE] * ratio;
      if (room < 0) {
        highest = -1;
        break;
      }
      if (carried * highest > room) highest = room / carried;
      // An edge of the graph has a MAX_X of at least 0.
      if (ratio * highest > lines[line + MAX_X]) highest = lines[line + MAX_X] / ratio;
    }
    this.highestX[edge] = highest;
  }

  /** Widens the target's limits for minor maintenance. A ratio of two lines is at its extremes at the ends of x. */
  private carry(node: number, edge: number, cap: number): void {
    const { others, reach, lowRatios, highRatios, extras } = this;
    const { lines, climateCount, targets, roundingShare } = this.graph;
    const target = targets[edge];
    const x = this.highestX[edge];
    const leadLine = (edge * climateCount + this.lead) * LINE_SIZE;
    const least = lines[leadLine + SPALLING];
    const most = least + lines[leadLine + SPALLING_SLOPE] * x;
    const widened = most * (1 + roundingShare);
    if (widened > reach[target]) reach[target] = widened < cap ? widened : cap;
    for (let other = 0; other < others.length; other++) {
      const line = (edge * climateCount + others[other]) * LINE_SIZE;
      const from = node * others.length + other;
      const to = target * others.length + other;
      const carried = lines[line + SPALLING_SLOPE];
      const low = lines[line + SPALLING];
      const high = low + carried * extras[from];
      // 0 / 0 gives NaN, which widens nothing: a state that is 0 in both climates fits any ratio.
      let ratio = low / least;
      if (ratio < lowRatios[to]) lowRatios[to] = ratio;
      ratio = (low + carried * lowRatios[from] * x) / most;
      if (ratio < lowRatios[to]) lowRatios[to] = ratio;
      ratio = high / least;
      if (ratio > highRatios[to]) highRatios[to] = ratio;
      ratio = (high + carried * highRatios[from] * x) / most;
      if (ratio > highRatios[to]) highRatios[to] = ratio;
    }
  }
}
