import type { ProblemSet } from '../../model/problem-set';
import { BoundTable } from './bound-table';
import { PlanGraph } from './graph';
import { Incumbents } from './incumbents';
import { LabelSearch } from './label-search';
import { priceSchedule, type PricingRule } from './pricing';
import { seedSchedules } from './seeds';
import type { SearchSpace } from './space';

const MAX_TABLE_CELLS = 3_000_000;

/** The schedules of a deck in one climate. */
export class SingleSpace implements SearchSpace {
  readonly incumbents: Incumbents;
  readonly leastNpvc: number;
  readonly maxCells: number;
  private readonly graph: PlanGraph;
  private readonly table: BoundTable;
  private readonly labels: LabelSearch;
  private scoredPlans = 0;

  constructor(problemSet: ProblemSet, price: PricingRule, knownPlans: readonly Uint8Array[]) {
    const [evaluator] = problemSet.evaluators;
    this.incumbents = new Incumbents(problemSet.letters);
    this.graph = new PlanGraph(evaluator, price(evaluator));
    this.table = new BoundTable(this.graph);
    this.labels = new LabelSearch(this.graph, this.table, this.incumbents, (actions) => this.addPlan(actions));
    this.leastNpvc = -Math.max(...this.graph.pricing.residualValues);
    this.maxCells = Math.floor(MAX_TABLE_CELLS / this.graph.nodeCount);
    for (const actions of [...seedSchedules(problemSet), ...knownPlans]) this.addPlan(actions);
  }

  get evaluations(): number {
    return this.scoredPlans + this.labels.evaluations;
  }

  build(shouldStop: () => boolean): boolean {
    return this.graph.build(shouldStop);
  }

  bound(maxSpalling: number, cells: number, shouldStop: () => boolean): number | undefined {
    return this.table.fill(maxSpalling, cells, shouldStop) ? this.table.minNpvc : undefined;
  }

  search(low: number, high: number, beamWidth: number, shouldStop: () => boolean): number {
    return this.labels.run(low, high, beamWidth, shouldStop);
  }

  private addPlan(actions: Uint8Array): void {
    const { npvc, spalling } = priceSchedule(this.graph.evaluator, this.graph.pricing, actions);
    this.scoredPlans++;
    this.incumbents.add(npvc, spalling, actions);
  }
}
