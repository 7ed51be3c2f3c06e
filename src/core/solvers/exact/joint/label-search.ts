import * as actions from '../../../model/actions';
import * as single from '../graph';
import type { Incumbents } from '../incumbents';
import { NO_WORK_YET, Trails } from '../labels';
import { Staircase } from '../staircase';
import type { JointGraph } from './graph';
import * as layout from './graph';
import * as fields from './labels';
import type { PlaneTable } from './plane-table';

// Local copies: imports would be looked up at every use in the loops below.
const { MINOR_MAINTENANCE, MAJOR_MAINTENANCE, REPLACEMENT } = actions;
const { HORIZON, START } = single;
const { COST_SLOPE, LINE_SIZE, MAX_X, MIN_X, SPALLING, SPALLING_SLOPE } = layout;
const { ACTION, BOUND, COST, PEAK, TRAIL, XS } = fields;

/** Past these sizes the beam narrows to one label a node, which keeps a search's memory near 200 MB. */
const MAX_TRAILS = 4_000_000;
const MAX_LABEL_NUMBERS = 6_000_000;

/** The forward search of one band of spalling in several climates. It takes the nodes in order, edge by edge. */
export class JointLabelSearch {
  /** Partial plans examined, over all runs. */
  evaluations = 0;
  private edgesTried = 0;
  private readonly labels: fields.JointLabels;
  private low = NaN;
  private npvcToBeatAtLow = NaN;
  private readonly trails = new Trails();
  /** By node, the labels that came by minor maintenance. */
  private readonly maintained: number[][];
  /** By node, the others: every x is 0, so peak and cost decide. The items are their earlier trails. */
  private readonly repaired: Staircase<number>[];
  private readonly finished = new Staircase<number>();
  private readonly schedule: Uint8Array;

  /** `addPlan` says whether the Evaluator finds the plan within budget. */
  constructor(
    private readonly graph: JointGraph,
    private readonly table: PlaneTable,
    private readonly incumbents: Incumbents,
    private readonly addPlan: (actions: Uint8Array) => boolean,
  ) {
    this.labels = new fields.JointLabels(graph);
    this.maintained = Array.from({ length: graph.nodeCount }, () => []);
    this.repaired = Array.from({ length: graph.nodeCount }, () => new Staircase<number>());
    this.schedule = new Uint8Array(graph.evaluators[0].horizonYears);
  }

  get work(): number {
    return this.edgesTried + this.labels.work;
  }

  /** As `SearchSpace.search`. */
  run(low: number, beamWidth: number, shouldStop: () => boolean): number {
    const { labels, trails } = this;
    const { nodeCount, nodeYears } = this.graph;
    this.low = low;
    trails.size = 0;
    labels.minDroppedBound = Infinity;
    for (const list of this.maintained) if (list.length) list.length = 0;
    for (const stairs of this.repaired) stairs.clear();
    this.repaired[START].add(low, 0, NO_WORK_YET);
    for (let node = START; node < nodeCount; node++) {
      // Nodes come in rows, one for each year of last replacement, and minor maintenance stays within its row.
      const startsRow = node === START || nodeYears[node] <= nodeYears[node - 1];
      if (startsRow) {
        this.finish();
        labels.end = 0;
      }
      const arrivals = this.arrivalsAt(node, startsRow ? REPLACEMENT : MAJOR_MAINTENANCE);
      if (arrivals.length === 0) continue;
      const chosen = labels.select(node, arrivals, this.fitBeam(beamWidth), this.table.envelope.lead, shouldStop);
      if (!chosen) return -Infinity;
      for (const label of chosen) this.extend(node, label);
    }
    this.finish();
    return labels.minDroppedBound;
  }

  /** Each label that goes on may leave one more in every later year. */
  private fitBeam(beamWidth: number): number {
    const { labels, trails, schedule } = this;
    const room = Math.floor((MAX_LABEL_NUMBERS - labels.end) / labels.size / schedule.length);
    return Math.max(1, Math.min(beamWidth, room, MAX_TRAILS - trails.size));
  }

  private isPromising(bound: number, peak: number): boolean {
    return bound < this.npvcToBeatAtLow && (peak === this.low || bound < this.incumbents.npvcToBeat(peak));
  }

  private arrivalsAt(node: number, repair: number): number[] {
    const { labels } = this;
    const arrivals = this.maintained[node];
    const { xs: peaks, ys: costs, items: earlierTrails } = this.repaired[node];
    for (let index = 0; index < peaks.length; index++) {
      const { values, end } = labels;
      values[end + COST] = costs[index];
      values[end + PEAK] = peaks[index];
      values[end + BOUND] = costs[index] + this.table.costAfterRepair(node);
      values[end + TRAIL] = earlierTrails[index];
      values[end + ACTION] = repair;
      values.fill(0, end + XS, end + XS + this.graph.climateCount);
      if (this.isPromising(values[end + BOUND], peaks[index])) arrivals.push(labels.commit());
    }
    return arrivals;
  }

  /** Takes a label along each edge from its node, and keeps what is promising. */
  private extend(node: number, label: number): void {
    const { labels, table } = this;
    const { cap } = table;
    const { firstEdge, targets, keepsSpalling, costs, lines, climateCount, nodeYears } = this.graph;
    let { values } = labels;
    const trail =
      node === START ? NO_WORK_YET : this.trails.add(values[label + TRAIL], nodeYears[node], values[label + ACTION]);
    this.evaluations++;
    for (let edge = firstEdge[node], end = table.envelope.endEdge[node]; edge < end; edge++) {
      const next = labels.end;
      let cost = values[label + COST] + costs[edge];
      let peak = values[label + PEAK];
      let withinBudget = true;
      this.edgesTried++;
      for (let climate = 0, line = edge * climateCount * LINE_SIZE; climate < climateCount; climate++) {
        const x = values[label + XS + climate];
        const spalling = lines[line + SPALLING] + lines[line + SPALLING_SLOPE] * x;
        if (spalling > peak) peak = spalling;
        if (x > lines[line + MAX_X] || x < lines[line + MIN_X]) withinBudget = false;
        cost += lines[line + COST_SLOPE] * x;
        values[next + XS + climate] = spalling;
        line += LINE_SIZE;
      }
      // Longer waits only add spalling.
      if (peak > cap) break;
      if (!withinBudget) continue;
      const target = targets[edge];
      if (target === HORIZON) {
        if (this.isPromising(cost, peak)) this.finished.add(peak, cost, trail);
      } else if (!keepsSpalling[edge]) {
        if (this.isPromising(cost + table.costAfterRepair(target), peak)) this.repaired[target].add(peak, cost, trail);
      } else {
        const bound = cost + table.costToGo(target, values, next + XS);
        if (!this.isPromising(bound, peak)) continue;
        values[next + COST] = cost;
        values[next + PEAK] = peak;
        values[next + BOUND] = bound;
        values[next + TRAIL] = trail;
        values[next + ACTION] = MINOR_MAINTENANCE;
        this.maintained[target].push(labels.commit());
        values = labels.values;
      }
    }
  }

  private finish(): void {
    const { finished, labels, schedule } = this;
    finished.items.forEach((trail, index) => {
      this.trails.writeSchedule(trail, schedule);
      // Edges let through a plan that is over budget by a rounding error, and it may have displaced a feasible one.
      if (!this.addPlan(schedule)) labels.minDroppedBound = Math.min(labels.minDroppedBound, finished.ys[index]);
    });
    finished.clear();
    this.npvcToBeatAtLow = this.incumbents.npvcToBeat(this.low);
  }
}
