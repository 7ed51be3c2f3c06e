import type { ProblemSet } from '../../../model/problem-set';
import { Incumbents } from '../incumbents';
import { priceSchedule, type Pricing, type PricingRule } from '../pricing';
import { seedSchedules } from '../seeds';
import type { SearchSpace } from '../space';
import { JointGraph } from './graph';
import { JointLabelSearch } from './label-search';
import { PlaneTable } from './plane-table';

const MAX_TABLE_NUMBERS = 6_000_000;

/** The schedules of a deck in several climates: NPVC is their weighted mean, and spalling the worst. */
export class JointSpace implements SearchSpace {
  readonly incumbents: Incumbents;
  readonly leastNpvc: number;
  readonly maxCells: number;
  private readonly pricings: Pricing[];
  private readonly graph: JointGraph;
  /** Both are set by `build`. */
  private table!: PlaneTable;
  private labels?: JointLabelSearch;
  private scoredPlans = 0;

  constructor(
    private readonly problemSet: ProblemSet,
    price: PricingRule,
    knownPlans: readonly Uint8Array[],
  ) {
    const { evaluators, weights } = problemSet;
    this.incumbents = new Incumbents(problemSet.letters);
    this.pricings = evaluators.map(price);
    this.graph = new JointGraph(evaluators, this.pricings, weights);
    this.leastNpvc = -problemSet.mean((climate) => Math.max(...this.pricings[climate].residualValues));
    this.maxCells = Math.floor(MAX_TABLE_NUMBERS / this.graph.nodeCount / (evaluators.length + 1));
    for (const actions of [...seedSchedules(problemSet), ...knownPlans]) this.addPlan(actions);
  }

  get evaluations(): number {
    return this.scoredPlans + (this.labels?.evaluations ?? 0);
  }

  get work(): number {
    const { table, labels } = this;
    return labels ? table.work + labels.work : 0;
  }

  build(shouldStop: () => boolean): boolean {
    if (!this.graph.build(shouldStop)) return false;
    this.table = new PlaneTable(this.graph);
    this.labels = new JointLabelSearch(this.graph, this.table, this.incumbents, (actions) => this.addPlan(actions));
    return true;
  }

  bound(maxSpalling: number, cells: number, shouldStop: () => boolean): number | undefined {
    return this.table.fill(this.leadAt(maxSpalling), maxSpalling, cells, shouldStop) ? this.table.minNpvc : undefined;
  }

  search(low: number, _high: number, beamWidth: number, shouldStop: () => boolean): number {
    return this.labels?.run(low, beamWidth, shouldStop) ?? -Infinity;
  }

  /** Any climate gives true bounds. The tightest come from the one that meets the cap first, as a known plan shows. */
  private leadAt(maxSpalling: number): number {
    const { plans } = this.incumbents;
    const { evaluators, horizonYears } = this.problemSet;
    const schedule = plans.items.at(Math.min(plans.countUpTo(maxSpalling), plans.size - 1));
    const actions = schedule ? this.problemSet.parse(schedule) : new Uint8Array(horizonYears);
    const spallings = evaluators.map((evaluator) => evaluator.score(actions).spalling);
    return spallings.indexOf(Math.max(...spallings));
  }

  private addPlan(actions: Uint8Array): boolean {
    const { problemSet, pricings } = this;
    const { spalling, withinBudget } = problemSet.score(actions);
    this.scoredPlans++;
    if (!withinBudget) return false;
    const npvc = problemSet.mean((at) => priceSchedule(problemSet.evaluators[at], pricings[at], actions).npvc);
    this.incumbents.add(npvc, spalling, actions);
    return true;
  }
}
