import type { PlanGraph } from './graph';
import * as layout from './graph';

// Local copies: imports, and globals in a test sandbox, would be looked up at every use in the loops below.
const { COST, COST_SLOPE, EDGE_SIZE, HORIZON, KEEPS_SPALLING, MAX_X, MIN_X, SPALLING, SPALLING_SLOPE, START, TARGET } =
  layout;
const { min } = Math;
const NO_WAY = Infinity;

/** Gives the cells a width when the cap is 0. */
const SMALLEST_CAP = 1e-18;
const NODES_BETWEEN_STOP_CHECKS = 64;

/**
 * For one spalling cap, a lower bound on the cost from any node to the horizon, as a function of the spalled share x.
 * The range 0 … cap is cut into equal cells, and each holds a straight line that no feasible continuation undercuts.
 * It depends on the graph alone, not on any known plan.
 */
export class BoundTable {
  /** The cap, with room for rounding. */
  cap = NaN;
  /** Each cell's line, as its values at the cell's left and right ends. Infinity where nothing is feasible. */
  private lines = new Float64Array(0);
  /** How many of a node's cells, from the left, may be finite. */
  private readonly usedCells: Int32Array;
  private cells = 0;
  private cellWidth = NaN;

  constructor(private readonly graph: PlanGraph) {
    this.usedCells = new Int32Array(graph.nodeCount);
  }

  /** Returns false, and leaves the table unusable, if it was told to stop. */
  fill(maxSpalling: number, cells: number, shouldStop: () => boolean): boolean {
    const { nodeCount, roundingShare } = this.graph;
    if (this.lines.length < 2 * cells * nodeCount) this.lines = new Float64Array(2 * cells * nodeCount);
    this.cells = cells;
    this.cap = maxSpalling * (1 + roundingShare) + SMALLEST_CAP;
    this.cellWidth = this.cap / cells;
    for (let node = nodeCount - 1; node >= START; node--) {
      if (node % NODES_BETWEEN_STOP_CHECKS === 0 && shouldStop()) return false;
      this.fillNode(node);
    }
    return true;
  }

  /** No feasible schedule within the cap has a lower NPVC. */
  get minNpvc(): number {
    return this.costToGo(START, 0);
  }

  costToGo(node: number, x: number): number {
    const position = x / this.cellWidth;
    if (position >= this.usedCells[node]) return NO_WAY;
    const cell = position | 0;
    const at = 2 * (node * this.cells + cell);
    const left = this.lines[at];
    return left === NO_WAY ? left : left + (this.lines[at + 1] - left) * (position - cell);
  }

  private fillNode(node: number): void {
    const { lines, cells, cellWidth, cap, usedCells } = this;
    const { edges, firstEdge, maxX } = this.graph;
    const row = 2 * node * cells;
    const reach = min(maxX[node], cap);
    let used = 0;
    // The last line drawn for an edge that clears x, and the cells that it covers.
    let drawnCost = NO_WAY;
    let drawnStep = 0;
    let drawnFirst = 0;
    let drawnLast = 0;
    for (let edge = firstEdge[node], end = firstEdge[node + 1]; edge < end; edge += EDGE_SIZE) {
      const room = cap - edges[edge + SPALLING];
      // Longer waits only add spalling.
      if (room < 0) break;
      const target = edges[edge + TARGET] | 0;
      if (target !== HORIZON && usedCells[target] === 0) continue;
      const carried = edges[edge + SPALLING_SLOPE];
      let highestX = edges[edge + MAX_X] < reach ? edges[edge + MAX_X] : reach;
      if (carried * highestX > room) highestX = room / carried;
      const lowestX = edges[edge + MIN_X];
      if (lowestX > highestX) continue;
      // An edge counts for a whole cell if it is feasible anywhere in it.
      const first = lowestX > 0 ? (lowestX / cellWidth) | 0 : 0;
      const last = min((highestX / cellWidth) | 0, cells - 1);
      for (; used <= last; used++) lines[row + 2 * used] = lines[row + 2 * used + 1] = NO_WAY;
      const step = edges[edge + COST_SLOPE] * cellWidth;
      let cost = edges[edge + COST];

      if (edges[edge + KEEPS_SPALLING] === 0) {
        if (target !== HORIZON) cost += lines[2 * target * cells];
        const covered = first >= drawnFirst && last <= drawnLast;
        if (covered && cost >= drawnCost && cost + step * (last + 1) >= drawnCost + drawnStep * (last + 1)) continue;
        drawnCost = cost;
        drawnStep = step;
        drawnFirst = first;
        drawnLast = last;
        for (let cell = first; cell <= last; cell++) {
          const at = row + 2 * cell;
          const left = cost + step * cell;
          if (left < lines[at]) lines[at] = left;
          if (left + step < lines[at + 1]) lines[at + 1] = left + step;
        }
        continue;
      }

      // The cell's image at the target is at most a cell wide, so it meets one or two lines there.
      const offset = edges[edge + SPALLING] / cellWidth;
      const targetCells = usedCells[target];
      const targetRow = 2 * target * cells;
      for (let cell = first; cell <= last; cell++) {
        const from = offset + carried * cell;
        const met = from | 0;
        if (met >= targetCells) break;
        const at = row + 2 * cell;
        const line = targetRow + 2 * met;
        const base = cost + step * cell;
        const past = from - met;
        let bestLeft = lines[at];
        let bestRight = lines[at + 1];
        // A cell with no way on gives NaN here, which lowers nothing.
        let rise = lines[line + 1] - lines[line];
        let left = base + lines[line] + rise * past;
        let right = left + step + rise * carried;
        if (left < bestLeft) bestLeft = left;
        if (right < bestRight) bestRight = right;
        if (past + carried > 1 && met + 1 < targetCells) {
          rise = lines[line + 3] - lines[line + 2];
          left = base + lines[line + 2] + rise * (past - 1);
          right = left + step + rise * carried;
          if (left < bestLeft) bestLeft = left;
          if (right < bestRight) bestRight = right;
        }
        lines[at] = bestLeft;
        lines[at + 1] = bestRight;
      }
    }
    while (used > 0 && lines[row + 2 * used - 2] === NO_WAY) used--;
    usedCells[node] = used;
  }
}
