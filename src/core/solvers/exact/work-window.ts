import type { BoundTable } from './bound-table';
import type { PlanGraph } from './graph';
import * as layout from './graph';

// Local copies: imports would be looked up at every use in the loop below.
const { COST, COST_SLOPE, EDGE_SIZE, HORIZON, KEEPS_SPALLING, MAX_X, MIN_X, SPALLING, SPALLING_SLOPE, TARGET } = layout;

/** The years in which a label's next action may pay. Scanning edges is far cheaper than waiting year by year. */
export class WorkWindow {
  firstYear = 0;
  /** The horizon, if doing no more work may pay. */
  lastYear = 0;

  constructor(
    private readonly graph: PlanGraph,
    private readonly table: BoundTable,
  ) {}

  /** Looks at the edges from `node` with spalled share `x`. Says whether any may cost less than `maxCostToGo`. */
  find(node: number, x: number, maxCostToGo: number): boolean {
    const { table } = this;
    const { edges, firstEdge, nodeYears, evaluator } = this.graph;
    const { cap } = table;
    let found = false;
    for (let edge = firstEdge[node], end = firstEdge[node + 1]; edge < end; edge += EDGE_SIZE) {
      const spalling = edges[edge + SPALLING] + edges[edge + SPALLING_SLOPE] * x;
      // Longer waits only add spalling.
      if (spalling > cap) break;
      if (x > edges[edge + MAX_X] || x < edges[edge + MIN_X]) continue;
      const target = edges[edge + TARGET] | 0;
      const later = target === HORIZON ? 0 : table.costToGo(target, edges[edge + KEEPS_SPALLING] * spalling);
      if (edges[edge + COST] + edges[edge + COST_SLOPE] * x + later >= maxCostToGo) continue;
      this.lastYear = target === HORIZON ? evaluator.horizonYears : nodeYears[target];
      if (!found) this.firstYear = this.lastYear;
      found = true;
    }
    return found;
  }
}
