import type { Evaluator } from '../../../model/evaluator';
import * as single from '../graph';
import type { Pricing } from '../pricing';

// An edge has LINE_SIZE numbers for each climate, with the meanings that they have in a PlanGraph.
export const SPALLING = 0;
export const SPALLING_SLOPE = 1;
/** Already multiplied by the climate's weight. */
export const COST_SLOPE = 2;
export const MIN_X = 3;
export const MAX_X = 4;
export const LINE_SIZE = 5;

/** Edges times climates: about 260 MB. */
const MAX_LINES = 6_500_000;
const DROPPED = 2;

/** The edges that the PlanGraphs of all climates share. At a node the state is one x for each climate. */
export class JointGraph {
  readonly nodeCount: number;
  readonly climateCount: number;
  roundingShare = 0;
  nodeYears: Int16Array = new Int16Array(0);
  /** Each node's first edge; its edges end where the next node's start. */
  firstEdge = new Int32Array(0);
  targets = new Int32Array(0);
  /** 1 for minor maintenance, which leaves the spalled share in place. */
  keepsSpalling = new Uint8Array(0);
  /** The weighted mean cost when every x is 0. */
  costs = new Float64Array(0);
  lines = new Float64Array(0);
  /** As in a PlanGraph, at node × climateCount + climate; the slope is weighted. */
  readonly minCostSlopes: Float64Array;
  readonly budgetSafeXs: Float64Array;

  constructor(
    readonly evaluators: readonly Evaluator[],
    private readonly pricings: readonly Pricing[],
    private readonly weights: readonly number[],
  ) {
    this.climateCount = evaluators.length;
    this.nodeCount = single.countNodes(evaluators[0].horizonYears);
    this.minCostSlopes = new Float64Array(this.nodeCount * this.climateCount);
    this.budgetSafeXs = new Float64Array(this.nodeCount * this.climateCount);
  }

  /** Returns false, and leaves the graph unusable, if it was told to stop or would be too large. */
  build(shouldStop: () => boolean): boolean {
    for (const [climate, evaluator] of this.evaluators.entries()) {
      const graph = new single.PlanGraph(evaluator, this.pricings[climate]);
      if (!graph.build(shouldStop) || (climate === 0 && !this.layOut(graph))) return false;
      this.addClimate(climate, graph);
    }
    this.compact();
    return true;
  }

  private layOut({ edges, firstEdge, nodeYears }: single.PlanGraph): boolean {
    this.firstEdge = firstEdge.map((at) => at / single.EDGE_SIZE);
    const count = this.firstEdge[this.nodeCount];
    if (count * this.climateCount > MAX_LINES) return false;
    this.nodeYears = nodeYears;
    this.targets = new Int32Array(count).map((_, edge) => edges[edge * single.EDGE_SIZE + single.TARGET]);
    this.keepsSpalling = new Uint8Array(count).map((_, edge) => edges[edge * single.EDGE_SIZE + single.KEEPS_SPALLING]);
    this.costs = new Float64Array(count);
    this.lines = new Float64Array(count * this.climateCount * LINE_SIZE);
    return true;
  }

  /** Copies the climate's lines, and marks the edges that its budgets rule out. */
  private addClimate(climate: number, graph: single.PlanGraph): void {
    const { nodeCount, climateCount, firstEdge, targets, keepsSpalling, costs, lines } = this;
    const { edges } = graph;
    const { EDGE_SIZE, TARGET, KEEPS_SPALLING } = single;
    const weight = this.weights[climate];
    // A target and whether x is kept tell a node's edges apart.
    const positions = new Int32Array(2 * (nodeCount + 1)).fill(-1);
    this.roundingShare = Math.max(this.roundingShare, graph.roundingShare);
    for (let node = 0; node < nodeCount; node++) {
      this.minCostSlopes[node * climateCount + climate] = weight * graph.minCostSlope[node];
      this.budgetSafeXs[node * climateCount + climate] = graph.budgetSafeX[node];
      for (let at = graph.firstEdge[node]; at < graph.firstEdge[node + 1]; at += EDGE_SIZE) {
        positions[2 * (edges[at + TARGET] + 1) + edges[at + KEEPS_SPALLING]] = at;
      }
      for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) {
        if (keepsSpalling[edge] === DROPPED) continue;
        const at = positions[2 * (targets[edge] + 1) + keepsSpalling[edge]];
        if (at < graph.firstEdge[node]) {
          keepsSpalling[edge] = DROPPED;
          continue;
        }
        const line = (edge * climateCount + climate) * LINE_SIZE;
        costs[edge] += weight * edges[at + single.COST];
        lines[line + SPALLING] = edges[at + single.SPALLING];
        lines[line + SPALLING_SLOPE] = edges[at + single.SPALLING_SLOPE];
        lines[line + COST_SLOPE] = weight * edges[at + single.COST_SLOPE];
        lines[line + MIN_X] = edges[at + single.MIN_X];
        lines[line + MAX_X] = edges[at + single.MAX_X];
      }
    }
  }

  private compact(): void {
    const { nodeCount, firstEdge, targets, keepsSpalling, costs, lines } = this;
    const size = this.climateCount * LINE_SIZE;
    let kept = 0;
    for (let node = 0, edge = 0; node < nodeCount; node++) {
      for (; edge < firstEdge[node + 1]; edge++) {
        if (keepsSpalling[edge] === DROPPED) continue;
        if (kept < edge) lines.copyWithin(kept * size, edge * size, (edge + 1) * size);
        targets[kept] = targets[edge];
        keepsSpalling[kept] = keepsSpalling[edge];
        costs[kept++] = costs[edge];
      }
      firstEdge[node + 1] = kept;
    }
  }
}
