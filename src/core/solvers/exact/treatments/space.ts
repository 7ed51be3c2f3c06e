import { Decks } from '../../../model/decks';
import type { ProblemSet } from '../../../model/problem-set';
import { Incumbents } from '../incumbents';
import { priceSchedule, type Pricing, type PricingRule } from '../pricing';
import { seedSchedules } from '../seeds';
import type { SearchSpace } from '../space';
import { Dominance, type Guard } from './dominance';
import { Dynamics } from './dynamics';
import { guardsOf } from './guards';
import { Moves } from './moves';
import { outlooksOf } from './outlook';
import { TAILS } from './pool';
import { TreatmentSearch } from './search';

/** The schedules of a deck with any treatments, on any scale, in one climate or several. */
export class TreatmentSpace implements SearchSpace {
  readonly incumbents: Incumbents;
  readonly leastNpvc: number;
  /** Its bounds have no cells. */
  readonly maxCells = 1;
  private readonly pricings: Pricing[];
  private readonly decks: Decks;
  /** Both are set by `build`. */
  private labels?: TreatmentSearch;
  private firstBound = -Infinity;
  private scoredPlans = 0;

  constructor(
    private readonly problemSet: ProblemSet,
    price: PricingRule,
    knownPlans: readonly Uint8Array[],
  ) {
    this.incumbents = new Incumbents(problemSet.letters);
    this.pricings = problemSet.evaluators.map(price);
    this.decks = new Decks(problemSet);
    this.leastNpvc = -problemSet.mean((climate) => Math.max(...this.pricings[climate].residualValues));
    for (const actions of [...seedSchedules(problemSet), ...knownPlans]) this.addPlan(actions);
  }

  get evaluations(): number {
    return this.scoredPlans + (this.labels?.evaluations ?? 0);
  }

  build(shouldStop: () => boolean): boolean {
    const { problemSet } = this;
    const dynamics = problemSet.evaluators.map((evaluator, climate) => new Dynamics(evaluator, this.pricings[climate]));
    const guards: Guard[] = [];
    for (const [climate, own] of dynamics.entries()) {
      const found = shouldStop() ? undefined : guardsOf(own, shouldStop);
      if (!found) return false;
      guards.push(...found.map((weights) => ({ weights, at: TAILS + climate * weights.length })));
    }
    const moves = new Moves(problemSet, dynamics);
    const outlooks = dynamics.map((own) => outlooksOf(own, moves.masks));
    const [bounds, charges] = (['bound', 'charges'] as const).map((key) =>
      outlooks[0].map((_, year) => moves.weighted((climate) => outlooks[climate][year][key])),
    );
    const start = moves.start();
    this.firstBound = bounds[0].reduce((sum, weight, tail) => sum + weight * start[TAILS + tail], 0);
    const dominance = new Dominance(moves.labelSize, guards);
    this.labels = new TreatmentSearch(moves, { bounds, charges }, dominance, this.incumbents, (actions) =>
      this.addPlan(actions),
    );
    return true;
  }

  bound(): number {
    return this.firstBound;
  }

  search(low: number, high: number, beamWidth: number, shouldStop: () => boolean): number {
    return this.labels?.run(low, high, beamWidth, shouldStop) ?? -Infinity;
  }

  private addPlan(actions: Uint8Array): boolean {
    const { problemSet, pricings } = this;
    this.scoredPlans++;
    if (!this.decks.canFollow(actions)) return false;
    const scores = problemSet.evaluators.map((evaluator, climate) =>
      priceSchedule(evaluator, pricings[climate], actions),
    );
    const spalling = Math.max(...scores.map((score) => score.spalling));
    this.incumbents.add(
      problemSet.mean((climate) => scores[climate].npvc),
      spalling,
      actions,
    );
    return true;
  }
}
