import { budgetViolation, type Violation } from './constraints';
import { Deck, type Evaluator } from './evaluator';
import type { ProblemSet } from './problem-set';

/** One deck part-way through a schedule, as it would stand in each climate. Mutable, like `Deck`. */
export class Decks {
  private readonly evaluators: readonly Evaluator[];
  private readonly decks: Deck[];

  /** Starts at year 0. */
  constructor(private readonly problemSet: ProblemSet) {
    this.evaluators = problemSet.evaluators;
    this.decks = this.evaluators.map((evaluator) => evaluator.start(new Deck()));
  }

  restart(): void {
    for (let climate = 0; climate < this.decks.length; climate++) this.evaluators[climate].start(this.decks[climate]);
  }

  copy(other: Decks): void {
    this.decks.forEach((deck, climate) => Object.assign(deck, other.decks[climate]));
  }

  advance(year: number, action: number): void {
    const { evaluators, decks } = this;
    for (let climate = 0; climate < decks.length; climate++) evaluators[climate].advance(decks[climate], year, action);
  }

  /** How far `action` is over the year's budget in the worst climate; 0 or less when it is affordable in all. */
  overspend(year: number, action: number): number {
    let worst = this.overspendIn(0, year, action);
    for (let climate = 1; climate < this.decks.length; climate++) {
      const overspend = this.overspendIn(climate, year, action);
      if (overspend > worst) worst = overspend;
    }
    return worst;
  }

  /** Describes that overspend, with `what` as the action's name. */
  violation(year: number, action: number, what: string): Violation {
    const worst = this.overspend(year, action);
    const climate = this.decks.findIndex((_, index) => this.overspendIn(index, year, action) === worst);
    const evaluator = this.evaluators[climate];
    const cost = evaluator.cost(this.decks[climate], action);
    return this.problemSet.locate(climate, budgetViolation(evaluator.problem, year, what, cost));
  }

  private overspendIn(climate: number, year: number, action: number): number {
    const evaluator = this.evaluators[climate];
    return evaluator.cost(this.decks[climate], action) - evaluator.costLimits[year];
  }
}
