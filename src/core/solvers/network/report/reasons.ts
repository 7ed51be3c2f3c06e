import { formatMoney } from '../../../model/constraints';
import { classSharesOf } from '../../../model/scale';
import { cached } from '../../../plumbing/cached';
import { sum, type Cohort } from '../groups';
import { dot } from '../kind';
import { failedWord, yearName } from '../network';
import type { DeckOutcome, Work } from '../result';
import { capsWithin, type Schedules, type Task } from '../task';
import { courseOf } from './classes';
import type { Needs, Obstacle, Opening } from './needs';
import { percent, workOf } from './work';

type Verdict = Pick<DeckOutcome, 'status' | 'reason'>;

const money = (amount: number): string => formatMoney(Math.round(amount));
const total = (work: readonly Work[], figure: 'cost' | 'benefit'): number => sum(work.map((piece) => piece[figure]));

/** Says of each deck why it gets the work that it does, or none. */
export class Reasons {
  private readonly setAside: Map<number, string>;
  private readonly outlooks = new Map<Cohort, string>();

  constructor(
    private readonly task: Task,
    private readonly needs: Needs,
  ) {
    this.setAside = new Map(task.network.setAside?.map(({ deck, reason }) => [deck, reason]));
  }

  of(schedules: Schedules, objectives: readonly number[]): DeckOutcome[] {
    const needed = workOf(this.task, this.needs.schedules);
    return workOf(this.task, schedules).map((planned, deck) => {
      const wanted = needed[deck].filter(({ committed }) => !committed);
      const work = planned.map((piece) => this.explained(piece, wanted));
      const need = this.unmet(deck, work, needed[deck], wanted);
      return { objective: objectives[deck], work, ...this.verdict(deck, work, need), need };
    });
  }

  /** It takes from `wanted` the need that the piece meets. */
  private explained(piece: Work, wanted: Work[]): Work {
    if (piece.committed) return { ...piece, reason: `Committed. ${piece.reason}` };
    const place = wanted.findIndex(({ treatment }) => treatment === piece.treatment);
    const [met] = place < 0 ? [] : wanted.splice(place, 1);
    if (!met || met.year >= piece.year) return piece;
    return {
      ...piece,
      reason: `${piece.reason} With more money it would be in ${yearName(this.task.network, met.year)}.`,
    };
  }

  /** The first needed work that the programme lacks, where more money would leave the deck better off. */
  private unmet(deck: number, work: readonly Work[], needed: readonly Work[], [first]: readonly Work[]): Work | null {
    const extraCost = total(needed, 'cost') - total(work, 'cost');
    const gain = total(needed, 'benefit') - total(work, 'benefit');
    if (!first || (work.length && !(extraCost > 0 && gain > this.needs.aim.minBenefit * extraCost))) return null;
    const { network, areas } = this.task;
    const isTooDear = first.cost > areas[deck] * Math.max(...capsWithin(this.task, deck).most);
    const cause = !isTooDear
      ? 'The money buys more on other decks.'
      : network.carryOver
        ? 'It costs more than all the budgets can save up.'
        : "It costs more than any year's budget.";
    return { ...first, reason: `${cause} ${first.reason}` };
  }

  private verdict(deck: number, work: readonly Work[], need: Work | null): Verdict {
    const { network, groups } = this.task;
    const aside = this.setAside.get(deck);
    const unfunded =
      need && `${need.treatment} in ${yearName(network, need.year)}, at ${money(need.cost)}, is not funded.`;
    if (work.length) {
      const listed = work.map(({ treatment, year }) => `${treatment} in ${yearName(network, year)}`).join('; ');
      return { status: 'PROGRAMMED', reason: `${listed}.${unfunded ? ` ${unfunded}` : ''}` };
    }
    if (aside) return { status: 'SET_ASIDE', reason: `Set aside for a larger project: ${aside}.` };
    if (need) return { status: 'UNFUNDED', reason: `${unfunded} ${need.reason}` };
    const opening = this.needs.opening(groups[deck]);
    const outlook = cached(this.outlooks, groups[deck].cohort, () => this.outlook(groups[deck].cohort));
    if (!opening?.obstacle) return { status: 'NOT_NEEDED', reason: `No work buys enough for its cost. ${outlook}` };
    const status = opening.obstacle === 'wait' ? 'WAITING' : 'NOT_ELIGIBLE';
    return { status, reason: `${this.barred(deck, opening, opening.obstacle)} ${outlook}` };
  }

  private barred(deck: number, { year, action, cost }: Opening, obstacle: Obstacle): string {
    const { network, groups, areas } = this.task;
    const { cohort, leastCost } = groups[deck];
    const { name, maxTimes } = cohort.kind.evaluator.actions[action];
    const cause = {
      wait: () => `past work allows no more until ${yearName(network, cohort.record.readyYear)}`,
      size: () =>
        `at ${money(areas[deck] * cost)} it is ${cost < leastCost ? 'under the least size of a project' : "over the deck's own budget"}`,
      calendar: () => `it is struck out, or ${yearName(network, year)} is closed to work`,
      count: () => `the deck has had it as often as is allowed (${maxTimes})`,
      needs: () => 'the deck is not likely enough to be in a condition that it suits',
    }[obstacle]();
    return `${name} would be worth its cost, but ${cause}, and no other work buys enough.`;
  }

  private outlook(cohort: Cohort): string {
    const { network, horizonYears, failedStates } = this.task;
    const { q } = courseOf(cohort, [])[horizonYears];
    const failed = classSharesOf(network, q).poor === null ? `the share ${failedWord(network)}` : 'the chance of poor';
    return `With none, ${failed} is ${percent(dot(q, failedStates))} at the end of ${yearName(network, horizonYears - 1)}.`;
  }
}
