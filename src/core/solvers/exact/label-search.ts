import * as actions from '../../model/actions';
import * as evaluation from '../../model/evaluator';
import { ArrivalFilter, type Arrival } from './arrivals';
import type { BoundTable } from './bound-table';
import type { PlanGraph } from './graph';
import type { Incumbents } from './incumbents';
import { Labels, NO_WORK_YET, Trails } from './labels';
import { Staircase } from './staircase';
import { WorkWindow } from './work-window';

// Local copies: imports, and globals in a test sandbox, would be looked up at every use in the loops below.
const { DO_NOTHING, MINOR_MAINTENANCE, MAJOR_MAINTENANCE, REPLACEMENT } = actions;
const { Deck, NEVER_REPLACED, weigh } = evaluation;
const { min, max } = Math;
const NO_LIMIT = Infinity;

/** Past these counts the beam narrows to one label a node, which keeps a search's memory near 150 MB. */
const MAX_TRAILS = 4_000_000;
const MAX_WAITING_LABELS = 250_000;
const LABELS_BETWEEN_STOP_CHECKS = 2000;

/**
 * The forward search of one band of spalling. It takes the years of last replacement in order, and for each walks to
 * the horizon. States and budgets come from the Evaluator, so that a plan is feasible here exactly when it is there.
 */
export class LabelSearch {
  /** Partial plans examined, over all runs. */
  evaluations = 0;
  private nextStopCheck = 0;
  private low = NaN;
  private high = NaN;
  private npvcToBeatAtLow = NaN;
  private waiting = new Labels();
  private next = new Labels();
  private readonly trails = new Trails();
  private readonly filter = new ArrivalFilter();
  private readonly deck = new Deck();
  private readonly window: WorkWindow;
  private readonly schedule: Uint8Array;
  /** After major maintenance or replacement x is 0, so peak and cost decide. The items are `Arrival.source`. */
  private readonly repairs = new Staircase<number>();
  private readonly replacementsByYear: Staircase<number>[];

  constructor(
    private readonly graph: PlanGraph,
    private readonly table: BoundTable,
    private readonly incumbents: Incumbents,
    private readonly onPlan: (actions: Uint8Array) => void,
  ) {
    const { horizonYears } = graph.evaluator;
    this.window = new WorkWindow(graph, table);
    this.schedule = new Uint8Array(horizonYears);
    this.replacementsByYear = Array.from({ length: horizonYears }, () => new Staircase<number>());
  }

  /** As `SearchSpace.search`. */
  run(low: number, high: number, beamWidth: number, shouldStop: () => boolean): number {
    const { horizonYears } = this.graph.evaluator;
    this.low = low;
    this.high = high;
    this.trails.size = 0;
    this.filter.minDroppedBound = Infinity;
    for (const replacements of this.replacementsByYear) replacements.clear();
    for (let replacedYear = NEVER_REPLACED; replacedYear < horizonYears; replacedYear++) {
      this.npvcToBeatAtLow = this.incumbents.npvcToBeat(low);
      this.next.size = 0;
      this.fitBeam(beamWidth);
      if (replacedYear === NEVER_REPLACED) this.start();
      else this.replace(replacedYear);
      for (let year = replacedYear + 1; this.next.size > 0; year++) {
        if (this.evaluations >= this.nextStopCheck) {
          if (shouldStop()) return -Infinity;
          this.nextStopCheck = this.evaluations + LABELS_BETWEEN_STOP_CHECKS;
        }
        const emptied = this.waiting;
        this.waiting = this.next;
        this.next = emptied;
        this.next.size = 0;
        this.evaluations += this.waiting.size;
        this.deck.replacedYear = replacedYear;
        if (year === horizonYears) this.finish();
        else this.step(replacedYear, year, beamWidth);
      }
    }
    return this.filter.minDroppedBound;
  }

  private start(): void {
    const { evaluator } = this.graph;
    this.next.add(evaluator.start(this.deck), 0, this.low, NO_WORK_YET, 0, evaluator.horizonYears);
  }

  private fitBeam(beamWidth: number): void {
    const room = min(MAX_TRAILS - this.trails.size, MAX_WAITING_LABELS - this.next.size);
    this.filter.beamWidth = max(1, min(beamWidth, room));
  }

  private isPromising(bound: number, peak: number): boolean {
    return bound < this.npvcToBeatAtLow && (peak === this.low || bound < this.incumbents.npvcToBeat(peak));
  }

  /** Takes `deck` through a year in which it acts, and keeps it if any way on from `node` is promising. */
  private act(year: number, node: number, { action, x, cost, peak }: Arrival, earlierTrail: number): void {
    const { deck, window } = this;
    const npvcToBeat = peak === this.low ? this.npvcToBeatAtLow : this.incumbents.npvcToBeat(peak);
    if (!window.find(node, x, npvcToBeat - cost)) return;
    this.graph.evaluator.advance(deck, year, action);
    this.keep(cost, peak, this.trails.add(earlierTrail, year, action), window.firstYear, window.lastYear);
  }

  /** Keeps `deck`, at a year's end, for the next year if it is within the band. */
  private keep(cost: number, peak: number, trail: number, firstYear: number, lastYear: number): void {
    const { deck } = this;
    if (deck.q[3] <= this.high)
      this.next.add(deck, cost, deck.q[3] > peak ? deck.q[3] : peak, trail, firstYear, lastYear);
  }

  private addSoundArrivals(arrivals: Arrival[], { xs, ys, items }: Staircase<number>, action: number, node: number) {
    const costToGo = this.table.costToGo(node, 0);
    for (let index = 0; index < xs.length; index++) {
      const peak = xs[index];
      const cost = ys[index];
      const bound = cost + costToGo;
      if (!this.isPromising(bound, peak)) continue;
      arrivals.push({ source: items[index], action, x: 0, peak, cost, chargedCost: cost, bound });
    }
  }

  private replace(year: number): void {
    const arrivals: Arrival[] = [];
    const node = this.graph.node(year, year);
    this.addSoundArrivals(arrivals, this.replacementsByYear[year], REPLACEMENT, node);
    for (const arrival of this.filter.select(arrivals, -Infinity)) this.act(year, node, arrival, arrival.source);
  }

  /** Tries every allowed action on every waiting label. */
  private step(replacedYear: number, year: number, beamWidth: number): void {
    const { graph, table, waiting, deck, repairs } = this;
    const { evaluator } = graph;
    const { presentCosts } = graph.pricing;
    const mask = graph.masks[year];
    const limit = evaluator.costLimits[year];
    const hasBudget = limit < NO_LIMIT;
    const node = graph.node(replacedYear, year);
    const afterRepair = table.costToGo(node, 0);
    const afterReplacement = table.costToGo(graph.node(year, year), 0);
    const arrivals: Arrival[] = [];
    repairs.clear();
    for (let source = 0; source < waiting.size; source++) {
      waiting.loadState(source, deck);
      const peak = waiting.peak(source);
      const trail = waiting.trail(source);
      const firstYear = waiting.firstYear(source);
      const lastYear = waiting.lastYear(source);
      // Doing nothing comes last, as it moves `deck` on.
      for (let action = year < firstYear ? DO_NOTHING : REPLACEMENT; action >= DO_NOTHING; action--) {
        if (!(mask & (1 << action)) || (hasBudget && evaluator.cost(deck, action) > limit)) continue;
        const cost = waiting.cost(source) + weigh(deck, presentCosts, 16 * year + 4 * action);
        if (action === REPLACEMENT) {
          if (this.isPromising(cost + afterReplacement, peak)) this.replacementsByYear[year].add(peak, cost, trail);
        } else if (action === MAJOR_MAINTENANCE) {
          if (cost + afterRepair < this.npvcToBeatAtLow) repairs.add(peak, cost, source);
        } else if (action === MINOR_MAINTENANCE) {
          const x = deck.q[3];
          const bound = cost + table.costToGo(node, x);
          if (!this.isPromising(bound, peak)) continue;
          arrivals.push({ source, action, x, peak, cost, chargedCost: cost + graph.minCostSlope[node] * x, bound });
        } else if (year < lastYear) {
          evaluator.advance(deck, year, action);
          this.keep(cost, peak, trail, firstYear, lastYear);
        }
      }
    }
    this.addSoundArrivals(arrivals, repairs, MAJOR_MAINTENANCE, node);
    if (arrivals.length === 0) return;
    this.fitBeam(beamWidth);
    for (const arrival of this.filter.select(arrivals, graph.budgetSafeX[node])) {
      waiting.loadState(arrival.source, deck);
      this.act(year, node, arrival, waiting.trail(arrival.source));
    }
  }

  private finish(): void {
    const { waiting, deck } = this;
    const plans = new Staircase<number>();
    for (let label = 0; label < waiting.size; label++) {
      waiting.loadState(label, deck);
      const npvc = waiting.cost(label) - weigh(deck, this.graph.pricing.residualValues, 0);
      if (this.isPromising(npvc, waiting.peak(label))) plans.add(waiting.peak(label), npvc, waiting.trail(label));
    }
    for (const trail of plans.items) {
      this.trails.writeSchedule(trail, this.schedule);
      this.onPlan(this.schedule);
    }
  }
}
