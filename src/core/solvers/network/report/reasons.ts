import { DO_NOTHING } from '../../../model/actions';
import { costOf, sum } from '../groups';
import { yearName } from '../network';
import type { DeckOutcome, Work } from '../result';
import { capsWithin, type Schedules, type Task } from '../task';
import { courseOf } from './classes';
import { IdleReasons } from './idle-reasons';
import type { Needs } from './needs';
import { wholeMoney } from './wording';
import { workOf } from './work';

/** Work that costs under this multiple of the least size may have waited to reach it. */
const NEAR_LEAST_SIZE = 1.25;

const total = (work: readonly Work[], figure: 'cost' | 'benefit'): number => sum(work.map((piece) => piece[figure]));

/** Takes out of `wanted`, for each piece of work, the need that it meets: the same treatment, or else a lighter one. */
function takeMet(work: readonly Work[], wanted: Work[]): (Work | undefined)[] {
  const take = (meets: (need: Work) => boolean): Work | undefined => {
    const place = wanted.findIndex(meets);
    return place < 0 ? undefined : wanted.splice(place, 1)[0];
  };
  const same = work.map((piece) => take(({ treatment }) => treatment === piece.treatment));
  work.forEach((piece, index) => same[index] ?? take(({ cost }) => cost <= piece.cost));
  return same;
}

/** Says of each deck why it gets the work that it does, or none. */
export class Reasons {
  readonly decks: DeckOutcome[];
  readonly idle: IdleReasons;
  /** The decks that get work so that a commitment can be kept. */
  readonly prepared: number[] = [];
  private readonly setAside: Map<number, string>;

  /** `task` is the one that the schedules were planned for. */
  constructor(
    private readonly task: Task,
    private readonly needs: Needs,
    private readonly schedules: Schedules,
    objectives: readonly number[],
  ) {
    this.setAside = new Map(task.network.setAside?.map(({ deck, reason }) => [deck, reason]));
    this.idle = new IdleReasons(task, needs);
    const needed = workOf(task, needs.schedules);
    this.decks = workOf(task, schedules).map((planned, deck) => {
      const wanted = needed[deck].filter(({ committed }) => !committed);
      const free = planned.filter(({ committed }) => !committed);
      const met = takeMet(free, wanted);
      const work = planned.map((piece, index) => {
        const remarks = piece.committed
          ? ['Committed.']
          : this.remarks(deck, piece, planned[index + 1], met[free.indexOf(piece)]);
        return remarks.length ? { ...piece, reason: [...remarks, piece.reason].join(' ') } : piece;
      });
      const need = this.unmet(deck, work, needed[deck], wanted[0]);
      return { objective: objectives[deck], work, ...this.verdict(deck, work, need), need };
    });
  }

  /** Why a piece of work is there, or is when it is, where its own benefit does not say. */
  private remarks(deck: number, { year, cost, benefit }: Work, next?: Work, met?: Work): string[] {
    const { network, groups, areas, aim } = this.task;
    const [group, actions] = [groups[deck], this.schedules[deck]];
    const remarks: string[] = [];
    if (next && this.isUnfit(deck, actions.with(year, DO_NOTHING), next.year)) {
      const committed = next.committed ? 'committed ' : '';
      remarks.push(
        `Without it the deck would not be fit for the ${committed}${next.treatment} of ${yearName(network, next.year)}.`,
      );
      if (next.committed) this.prepared.push(deck);
    } else if (aim.conditionRows.length && benefit < group.weight * aim.minBenefit * cost) {
      remarks.push('It is there for the target, and buys less than the threshold.');
    }
    if (met && met.year < year) remarks.push(`With more money it would be in ${yearName(network, met.year)}.`);
    else if (year && cost < NEAR_LEAST_SIZE * areas[deck] * group.leastCost) {
      const earlier = costOf(group, courseOf(group.cohort, actions)[year - 1], actions[year]);
      if (earlier < group.leastCost) remarks.push('Any earlier, it would be under the least size of a project.');
    }
    return remarks;
  }

  private isUnfit(deck: number, actions: readonly number[], year: number): boolean {
    const { cohort } = this.task.groups[deck];
    const { evaluator } = cohort.kind;
    return (
      !!evaluator.actions[actions[year]].needs &&
      evaluator.shortfall(courseOf(cohort, actions)[year], actions[year]) > 0
    );
  }

  /** The first needed work that the programme lacks, where more money would leave the deck better off. */
  private unmet(deck: number, work: readonly Work[], needed: readonly Work[], first?: Work): Work | null {
    const { network, areas, groups } = this.task;
    const extraCost = total(needed, 'cost') - total(work, 'cost');
    const gain = total(needed, 'benefit') - total(work, 'benefit');
    const isWorthMore = extraCost > 0 && gain > groups[deck].weight * this.needs.aim.minBenefit * extraCost;
    if (!first || (work.length && !isWorthMore)) return null;
    const isTooDear = first.cost > areas[deck] * Math.max(...capsWithin(this.task, deck).most);
    const cause = !isTooDear
      ? 'While it can be done, the money buys more on other decks.'
      : network.carryOver
        ? 'It costs more than all the budgets can save up.'
        : "It costs more than any year's budget.";
    return { ...first, reason: `${cause} ${first.reason}` };
  }

  private verdict(deck: number, work: readonly Work[], need: Work | null): Pick<DeckOutcome, 'status' | 'reason'> {
    const named = ({ treatment, year }: Work): string => `${treatment} in ${yearName(this.task.network, year)}`;
    const aside = this.setAside.get(deck);
    const unfunded = need && `${named(need)}, at ${wholeMoney(need.cost)}, is not funded.`;
    if (work.length)
      return { status: 'PROGRAMMED', reason: `${work.map(named).join('; ')}.${unfunded ? ` ${unfunded}` : ''}` };
    if (aside) return { status: 'SET_ASIDE', reason: `Set aside for a larger project: ${aside}.` };
    return need ? { status: 'UNFUNDED', reason: `${unfunded} ${need.reason}` } : this.idle.of(deck);
  }
}
