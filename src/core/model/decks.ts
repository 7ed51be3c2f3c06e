import { budgetViolation, needsViolation, type Violation } from './constraints';
import type { Deck, Evaluator } from './evaluator';
import type { ProblemSet } from './problem-set';
import { WorkRecord } from './work-record';

/** One deck part-way through a schedule, as it would stand in each climate, with the work done on it. Mutable. */
export class Decks {
  readonly record: WorkRecord;
  private readonly firstRecord: WorkRecord;
  private readonly evaluators: readonly Evaluator[];
  private readonly decks: Deck[];

  /** Starts at year 0. */
  constructor(private readonly problemSet: ProblemSet) {
    this.evaluators = problemSet.evaluators;
    this.decks = this.evaluators.map((evaluator) => evaluator.start());
    this.record = new WorkRecord(problemSet.calendar);
    this.firstRecord = new WorkRecord(problemSet.calendar);
  }

  restart(): void {
    for (let climate = 0; climate < this.decks.length; climate++) this.evaluators[climate].start(this.decks[climate]);
    this.record.copy(this.firstRecord);
  }

  copy(other: Decks): void {
    this.decks.forEach((deck, climate) => deck.copy(other.decks[climate]));
    this.record.copy(other.record);
  }

  advance(year: number, action: number): void {
    const { evaluators, decks } = this;
    for (let climate = 0; climate < decks.length; climate++) evaluators[climate].advance(decks[climate], year, action);
    this.record.add(year, action);
  }

  /** Whether the wait, the counts and, in every climate, the treatment's needs allow it. Money is another matter. */
  admits(year: number, action: number): boolean {
    if (!this.record.allows(year, action)) return false;
    for (let climate = 0; climate < this.decks.length; climate++) {
      if (this.evaluators[climate].shortfall(this.decks[climate], action) > 0) return false;
    }
    return true;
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

  allows(year: number, action: number): boolean {
    return this.admits(year, action) && this.overspend(year, action) <= 0;
  }

  /** Why an action is not allowed, with `what` as its name. */
  violation(year: number, action: number, what: string): Violation {
    const { decks, evaluators, problemSet } = this;
    const [broken] = this.record.violations(year, action, what);
    if (broken) return broken;
    const shortfalls = decks.map((deck, climate) => evaluators[climate].shortfall(deck, action));
    const lacking = shortfalls.findIndex((shortfall) => shortfall > 0);
    if (lacking >= 0) {
      return problemSet.locate(
        lacking,
        needsViolation(evaluators[lacking].actions[action], year, what, shortfalls[lacking]),
      );
    }
    const worst = this.overspend(year, action);
    const climate = decks.findIndex((_, index) => this.overspendIn(index, year, action) === worst);
    const cost = evaluators[climate].cost(decks[climate], action);
    return problemSet.locate(climate, budgetViolation(evaluators[climate].problem, year, what, cost));
  }

  /** Follows a schedule from the start, and says whether each of its actions is allowed. The calendar is not checked. */
  canFollow(actions: Uint8Array): boolean {
    this.restart();
    return actions.every((action, year) => this.allows(year, action) && (this.advance(year, action), true));
  }

  private overspendIn(climate: number, year: number, action: number): number {
    const evaluator = this.evaluators[climate];
    return evaluator.cost(this.decks[climate], action) - evaluator.costLimits[year];
  }
}
