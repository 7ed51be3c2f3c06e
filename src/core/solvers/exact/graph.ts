import { DO_NOTHING, MAJOR_MAINTENANCE, MINOR_MAINTENANCE, REPLACEMENT } from '../../model/actions';
import { allowedActionMasks } from '../../model/calendar';
import { Deck, NEVER_REPLACED, weigh, type Evaluator } from '../../model/evaluator';
import { WorkRecord } from '../../model/work-record';
import { BudgetRange } from './budget-range';
import { fitsGraph } from './fast-path';
import type { Pricing } from './pricing';

/** The node before year 0, whose state is the initial one. */
export const START = 0;

// An edge is EDGE_SIZE numbers, each a function of x, the spalled share at the node that it leaves.
/** The node that it reaches, or HORIZON. */
export const TARGET = 0;
/** Spalling at the end of the wait is SPALLING + SPALLING_SLOPE · x. */
export const SPALLING = 1;
export const SPALLING_SLOPE = 2;
/** Present cost of the wait and the action, less any residual value, is COST + COST_SLOPE · x. */
export const COST = 3;
export const COST_SLOPE = 4;
/** Outside MIN_X … MAX_X it surely breaks a budget. */
export const MIN_X = 5;
export const MAX_X = 6;
/** 1 if the action leaves the spalled share in place, 0 if it repairs it. */
export const KEEPS_SPALLING = 7;
export const EDGE_SIZE = 8;
export const HORIZON = -1;

export function countNodes(horizonYears: number): number {
  return ((horizonYears + 1) * (horizonYears + 2)) / 2;
}

/** A bound on the relative error between the graph's straight lines and the Evaluator's year-by-year figures. */
function roundingShare({ matrices, horizonYears }: Evaluator): number {
  let leak = 0;
  for (let at = 0; at < matrices.length; at += 4) {
    leak = Math.max(leak, Math.abs(matrices[at] + matrices[at + 1] + matrices[at + 2] + matrices[at + 3] - 1));
  }
  return 2e-14 + 2 * horizonYears * (leak + 4 * Number.EPSILON);
}

/**
 * Every schedule as a path. A node is (year of the last replacement, year of the action just taken); there the deck's
 * state is fixed but for x, its spalled share. An edge waits, then acts or reaches the horizon.
 * Edges lead to higher node numbers, and a node's edges come in order of their spalling.
 */
export class PlanGraph {
  readonly masks: Uint16Array;
  readonly spacingYears: number;
  readonly roundingShare: number;
  readonly nodeCount: number;
  /** The year of each node's action. */
  readonly nodeYears: Int16Array;
  readonly edges: Float64Array;
  /** Where in `edges` each node's edges start; they end where the next node's start. */
  readonly firstEdge: Int32Array;
  /** No schedule reaches the node with more x than this; negative if none reaches it at all. */
  readonly maxX: Float64Array;
  /** Whatever follows the node, each unit of x adds at least this to its cost. May be negative. */
  readonly minCostSlope: Float64Array;
  /** Whatever follows the node within budget stays within budget when x is lowered, down to this value. */
  readonly budgetSafeX: Float64Array;
  private builtNodes = 0;
  private edgesEnd = 0;
  /** The state during a wait is base + x · shift. */
  private readonly base = new Deck();
  private readonly shift = new Deck();
  private readonly waitRange = new BudgetRange();
  private readonly actionRange = new BudgetRange();

  constructor(
    readonly evaluator: Evaluator,
    readonly pricing: Pricing,
  ) {
    const { horizonYears, problem } = evaluator;
    // Another catalogue would give wrong answers here, and no error.
    if (!fitsGraph(problem)) throw new Error("A PlanGraph needs the paper's three actions, in their order.");
    this.masks = allowedActionMasks(problem);
    this.spacingYears = new WorkRecord(problem).waitYears[MINOR_MAINTENANCE];
    this.roundingShare = roundingShare(evaluator);
    this.nodeCount = countNodes(horizonYears);
    this.nodeYears = new Int16Array(this.nodeCount);
    const waits = (horizonYears * (horizonYears + 1) * (horizonYears + 2)) / 6;
    this.edges = new Float64Array(EDGE_SIZE * (3 * waits + this.nodeCount));
    this.firstEdge = new Int32Array(this.nodeCount + 1);
    this.maxX = new Float64Array(this.nodeCount).fill(-1);
    this.maxX[START] = 0;
    this.minCostSlope = new Float64Array(this.nodeCount);
    this.budgetSafeX = new Float64Array(this.nodeCount).fill(-Infinity);
  }

  node(replacedYear: number, year: number): number {
    const row = replacedYear + 1;
    return row * (this.evaluator.horizonYears + 1) - (row * (row - 1)) / 2 + year - replacedYear;
  }

  /** Call once, before any other use. Returns false, and leaves the graph unusable, if it was told to stop. */
  build(shouldStop: () => boolean): boolean {
    const { evaluator } = this;
    const repaired = new Deck();
    for (let replacedYear = NEVER_REPLACED; replacedYear < evaluator.horizonYears; replacedYear++) {
      if (shouldStop()) return false;
      evaluator.start(repaired);
      for (let year = replacedYear; year < evaluator.horizonYears; year++) {
        this.startWait(repaired, year, year === replacedYear);
        this.addEdges(replacedYear, year);
        if (year >= 0) evaluator.advance(repaired, year, year === replacedYear ? REPLACEMENT : MAJOR_MAINTENANCE);
      }
    }
    for (let node = this.nodeCount - 1; node >= START; node--) this.summariseFuture(node);
    return true;
  }

  /** Sets `base` and `shift` for the end of `year`. Only the sound share of `deck`, at that year's start, matters. */
  private startWait(deck: Deck, year: number, replaced: boolean): void {
    const { base, shift, evaluator } = this;
    base.copy(deck);
    shift.q[0] = shift.q[1] = shift.q[2] = shift.q[3] = 0;
    shift.replacedYear = deck.replacedYear;
    if (year < 0) return;
    evaluator.advance(base, year, replaced ? REPLACEMENT : MAJOR_MAINTENANCE);
    if (replaced) return;
    shift.q[1] = -1;
    shift.q[3] = 1;
    evaluator.advance(shift, year, DO_NOTHING);
  }

  private addEdges(replacedYear: number, nodeYear: number): void {
    const { base, shift, evaluator, masks, waitRange, actionRange } = this;
    const { presentCosts, residualValues } = this.pricing;
    const node = this.builtNodes++;
    this.nodeYears[node] = nodeYear;
    const readyYear = node === START ? 0 : nodeYear + this.spacingYears;
    let cost = 0;
    let costSlope = 0;
    waitRange.min = waitRange.safeFrom = -Infinity;
    waitRange.max = Infinity;
    for (let year = nodeYear + 1; this.maxX[node] >= 0; year++) {
      if (year === evaluator.horizonYears) {
        cost -= weigh(base, residualValues, 0);
        costSlope -= weigh(shift, residualValues, 0);
        this.addEdge(node, HORIZON, year, false, cost, costSlope, waitRange);
        break;
      }
      for (let action = REPLACEMENT; action >= MINOR_MAINTENANCE && year >= readyYear; action--) {
        if (!(masks[year] & (1 << action))) continue;
        const at = 16 * year + 4 * action;
        actionRange.copy(waitRange);
        this.requireBudget(actionRange, year, action);
        this.addEdge(
          node,
          this.node(action === REPLACEMENT ? year : replacedYear, year),
          year,
          action === MINOR_MAINTENANCE,
          cost + weigh(base, presentCosts, at),
          costSlope + weigh(shift, presentCosts, at),
          actionRange,
        );
      }
      if (!(masks[year] & (1 << DO_NOTHING))) break;
      this.requireBudget(waitRange, year, DO_NOTHING);
      cost += weigh(base, presentCosts, 16 * year);
      costSlope += weigh(shift, presentCosts, 16 * year);
      evaluator.advance(base, year, DO_NOTHING);
      evaluator.advance(shift, year, DO_NOTHING);
    }
    this.firstEdge[node + 1] = this.edgesEnd;
  }

  private requireBudget(range: BudgetRange, year: number, action: number): void {
    const { evaluator } = this;
    const limit = evaluator.costLimits[year];
    if (limit === Infinity) return;
    const costs = evaluator.deckCosts;
    const at = 4 * action;
    const error = this.roundingShare * (costs[at] + costs[at + 1] + costs[at + 2] + costs[at + 3]);
    range.require(evaluator.cost(this.shift, action), limit - evaluator.cost(this.base, action), error);
  }

  private addEdge(
    node: number,
    target: number,
    year: number,
    keeps: boolean,
    cost: number,
    slope: number,
    range: BudgetRange,
  ): void {
    const { edges, base, shift, maxX } = this;
    const highestX = Math.min(range.max, maxX[node]);
    if (highestX < Math.max(range.min, 0)) return;
    const at = this.edgesEnd;
    this.edgesEnd += EDGE_SIZE;
    // This is 1 + shift.q[1] + shift.q[2], so only rounding can take it below 0.
    const spallingSlope = Math.max(shift.q[3], 0);
    edges[at + TARGET] = target;
    // Spalling counts at year ends, so what is repaired in year 0 never counts.
    edges[at + SPALLING] = year === 0 && !keeps ? 0 : base.q[3];
    edges[at + SPALLING_SLOPE] = spallingSlope;
    edges[at + COST] = cost;
    edges[at + COST_SLOPE] = slope;
    edges[at + MIN_X] = range.min;
    edges[at + MAX_X] = range.max;
    edges[at + KEEPS_SPALLING] = keeps ? 1 : 0;
    this.budgetSafeX[node] = Math.max(this.budgetSafeX[node], range.safeFrom);
    if (target === HORIZON) return;
    const arrivingX = keeps ? (base.q[3] + spallingSlope * highestX) * (1 + this.roundingShare) : 0;
    maxX[target] = Math.max(maxX[target], arrivingX);
  }

  /** Needs the summaries of all later nodes. */
  private summariseFuture(node: number): void {
    const { edges, minCostSlope, budgetSafeX } = this;
    let minSlope = Infinity;
    for (let at = this.firstEdge[node]; at < this.firstEdge[node + 1]; at += EDGE_SIZE) {
      let slope = edges[at + COST_SLOPE];
      if (edges[at + KEEPS_SPALLING]) {
        const target = edges[at + TARGET];
        const carried = edges[at + SPALLING_SLOPE];
        slope += carried * minCostSlope[target];
        const shortfall = budgetSafeX[target] * (1 + this.roundingShare) - edges[at + SPALLING];
        if (shortfall > 0) budgetSafeX[node] = Math.max(budgetSafeX[node], shortfall / carried);
      }
      minSlope = Math.min(minSlope, slope);
    }
    minCostSlope[node] = minSlope === Infinity ? 0 : minSlope;
  }
}
