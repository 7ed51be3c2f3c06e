import * as single from '../graph';
import { Envelope } from './envelope';
import type { JointGraph } from './graph';
import * as layout from './graph';

// Local copies: imports, and globals in a test sandbox, would be looked up at every use in the loops below.
const { HORIZON, START } = single;
const { COST_SLOPE, LINE_SIZE, MIN_X, SPALLING, SPALLING_SLOPE } = layout;
const NO_WAY = Infinity;

/** Gives the cells a width when the cap is 0. */
const SMALLEST_CAP = 1e-18;
const NODES_BETWEEN_STOP_CHECKS = 64;

// A plane is its values at a cell's two ends when the other climates' x are 0, then its slope in each of those.
const LEFT = 0;
const RIGHT = 1;
const SLOPES = 2;

/**
 * The BoundTable of several climates. The cells cut the x of one lead climate, and each holds a plane in every
 * climate's x that no feasible continuation undercuts within the Envelope.
 */
export class PlaneTable {
  /** The cap, with room for rounding. */
  cap = NaN;
  /** Edges and planes handled, over all fills. */
  work = 0;
  readonly envelope: Envelope;
  private planes = new Float64Array(0);
  private readonly planeSize: number;
  /** How many of a node's cells, from the left, may be finite. */
  private readonly usedCells: Int32Array;
  private readonly candidate: Float64Array;
  private cells = 0;
  private cellWidth = NaN;

  constructor(private readonly graph: JointGraph) {
    this.envelope = new Envelope(graph);
    this.planeSize = SLOPES + graph.climateCount - 1;
    this.usedCells = new Int32Array(graph.nodeCount);
    this.candidate = new Float64Array(this.planeSize);
  }

  /** Returns false, and leaves the table unusable, if it was told to stop. */
  fill(lead: number, maxSpalling: number, cells: number, shouldStop: () => boolean): boolean {
    const { nodeCount, roundingShare } = this.graph;
    const size = this.planeSize * cells * nodeCount;
    if (this.planes.length < size) this.planes = new Float64Array(size);
    this.cells = cells;
    this.cap = maxSpalling * (1 + roundingShare) + SMALLEST_CAP;
    this.cellWidth = this.cap / cells;
    this.envelope.trace(lead, this.cap);
    for (let node = nodeCount - 1; node >= START; node--) {
      if (node % NODES_BETWEEN_STOP_CHECKS === 0 && shouldStop()) return false;
      this.fillNode(node);
    }
    return true;
  }

  /** No feasible schedule within the cap has a lower mean NPVC. */
  get minNpvc(): number {
    return this.costAfterRepair(START);
  }

  /** From a node at which every x is 0. */
  costAfterRepair(node: number): number {
    return this.usedCells[node] === 0 ? NO_WAY : this.planes[node * this.cells * this.planeSize + LEFT];
  }

  /** `xs` has each climate's x, from `first` on. */
  costToGo(node: number, xs: Float64Array, first: number): number {
    const { planes } = this;
    const { lead, others } = this.envelope;
    const position = xs[first + lead] / this.cellWidth;
    if (position >= this.usedCells[node]) return NO_WAY;
    const cell = position | 0;
    const at = (node * this.cells + cell) * this.planeSize;
    let cost = planes[at + LEFT];
    if (cost === NO_WAY) return cost;
    cost += (planes[at + RIGHT] - cost) * (position - cell);
    for (let other = 0; other < others.length; other++) cost += planes[at + SLOPES + other] * xs[first + others[other]];
    return cost;
  }

  private fillNode(node: number): void {
    const { planes, planeSize, cells, cellWidth, usedCells } = this;
    const { firstEdge, targets, keepsSpalling, lines, climateCount } = this.graph;
    const { highestX, endEdge, lead } = this.envelope;
    const row = node * cells * planeSize;
    let used = 0;
    for (let edge = endEdge[node] - 1; edge >= firstEdge[node]; edge--) {
      this.work++;
      const target = targets[edge];
      if (highestX[edge] < 0 || (target !== HORIZON && usedCells[target] === 0)) continue;
      const lowestX = lines[(edge * climateCount + lead) * LINE_SIZE + MIN_X];
      if (lowestX > highestX[edge]) continue;
      // An edge counts for a whole cell if it is feasible anywhere in it.
      const first = lowestX > 0 ? (lowestX / cellWidth) | 0 : 0;
      let last = (highestX[edge] / cellWidth) | 0;
      if (last >= cells) last = cells - 1;
      for (; used <= last; used++) planes[row + used * planeSize + LEFT] = NO_WAY;
      if (keepsSpalling[edge]) this.drawMaintenance(node, edge, first, last);
      else this.drawRepair(node, edge, first, last);
    }
    while (used > 0 && planes[row + (used - 1) * planeSize + LEFT] === NO_WAY) used--;
    usedCells[node] = used;
  }

  /** An edge that clears x, or reaches the horizon, is one plane over all its cells. */
  private drawRepair(node: number, edge: number, first: number, last: number): void {
    const { candidate } = this;
    const { targets, costs, lines, climateCount } = this.graph;
    const { lead, others } = this.envelope;
    const cost = costs[edge] + (targets[edge] === HORIZON ? 0 : this.costAfterRepair(targets[edge]));
    if (cost === NO_WAY) return;
    const step = lines[(edge * climateCount + lead) * LINE_SIZE + COST_SLOPE] * this.cellWidth;
    for (let other = 0; other < others.length; other++) {
      candidate[SLOPES + other] = lines[(edge * climateCount + others[other]) * LINE_SIZE + COST_SLOPE];
    }
    for (let cell = first; cell <= last; cell++) {
      candidate[LEFT] = cost + step * cell;
      candidate[RIGHT] = cost + step * (cell + 1);
      this.lower(node, cell);
    }
  }

  /** A cell's image at the target is at most a cell wide, so it meets one or two planes there. */
  private drawMaintenance(node: number, edge: number, first: number, last: number): void {
    const { candidate, planes, planeSize, cellWidth } = this;
    const { targets, costs, lines, climateCount } = this.graph;
    const { lead, others } = this.envelope;
    const target = targets[edge];
    const targetCells = this.usedCells[target];
    const leadLine = (edge * climateCount + lead) * LINE_SIZE;
    const step = lines[leadLine + COST_SLOPE] * cellWidth;
    const offset = lines[leadLine + SPALLING] / cellWidth;
    const carried = lines[leadLine + SPALLING_SLOPE];
    for (let cell = first; cell <= last; cell++) {
      const from = offset + carried * cell;
      for (let met = from | 0; met < targetCells && met <= from + carried; met++) {
        const at = (target * this.cells + met) * planeSize;
        if (planes[at + LEFT] === NO_WAY) continue;
        const rise = planes[at + RIGHT] - planes[at + LEFT];
        let left = costs[edge] + step * cell + planes[at + LEFT] + rise * (from - met);
        for (let other = 0; other < others.length; other++) {
          const line = (edge * climateCount + others[other]) * LINE_SIZE;
          const slope = planes[at + SLOPES + other];
          left += slope * lines[line + SPALLING];
          candidate[SLOPES + other] = lines[line + COST_SLOPE] + slope * lines[line + SPALLING_SLOPE];
        }
        candidate[LEFT] = left;
        candidate[RIGHT] = left + step + rise * carried;
        this.lower(node, cell);
      }
    }
  }

  /**
   * Makes the cell's plane lie below the candidate too. Whichever is lower in the middle keeps its slopes, and each
   * of its ends drops by the most that it exceeds the other there.
   */
  private lower(node: number, cell: number): void {
    const { candidate, planes, planeSize } = this;
    const { lowRatios, highRatios, extras } = this.envelope;
    const at = (node * this.cells + cell) * planeSize;
    const count = planeSize - SLOPES;
    this.work++;
    if (planes[at + LEFT] === NO_WAY) {
      for (let part = 0; part < planeSize; part++) planes[at + part] = candidate[part];
      return;
    }
    // The other climates add from leastSlope · x + least to mostSlope · x + most to the candidate's excess.
    let leastSlope = 0;
    let mostSlope = 0;
    let least = 0;
    let most = 0;
    for (let other = 0, limit = node * count; other < count; other++, limit++) {
      const excess = candidate[SLOPES + other] - planes[at + SLOPES + other];
      if (excess > 0) {
        leastSlope += excess * lowRatios[limit];
        mostSlope += excess * highRatios[limit];
        most += excess * extras[limit];
      } else {
        leastSlope += excess * highRatios[limit];
        mostSlope += excess * lowRatios[limit];
        least += excess * extras[limit];
      }
    }
    const leftX = cell * this.cellWidth;
    const rightX = leftX + this.cellWidth;
    const left = candidate[LEFT] - planes[at + LEFT];
    const right = candidate[RIGHT] - planes[at + RIGHT];
    const leastLeft = left + leastSlope * leftX + least;
    const leastRight = right + leastSlope * rightX + least;
    if (leastLeft >= 0 && leastRight >= 0) return;
    const mostLeft = left + mostSlope * leftX + most;
    const mostRight = right + mostSlope * rightX + most;
    if (leastLeft + leastRight + mostLeft + mostRight >= 0) {
      if (leastLeft < 0) planes[at + LEFT] += leastLeft;
      if (leastRight < 0) planes[at + RIGHT] += leastRight;
      return;
    }
    planes[at + LEFT] = candidate[LEFT] - (mostLeft > 0 ? mostLeft : 0);
    planes[at + RIGHT] = candidate[RIGHT] - (mostRight > 0 ? mostRight : 0);
    for (let part = SLOPES; part < planeSize; part++) planes[at + part] = candidate[part];
  }
}
