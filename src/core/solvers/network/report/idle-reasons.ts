import { formatMoney } from '../../../model/constraints';
import { cached } from '../../../plumbing/cached';
import { perMillion } from '../aim';
import type { Cohort, Stock } from '../groups';
import { dot } from '../kind';
import { yearName } from '../network';
import type { DeckOutcome } from '../result';
import { courseOf } from './classes';
import { leastBarred, type Needs, type Obstacle, type Opening } from './needs';
import { failedShareName, percent, wholeMoney } from './wording';

const roughly = (ratio: number): string => formatMoney(Number(perMillion(ratio).toPrecision(2)));

/** Says why a deck would get no work even if money were no limit. */
export class IdleReasons {
  private readonly outlooks = new Map<Cohort, string>();
  private readonly struck: Set<number>;
  /** The decks whose work is worth doing, but under the least size of a project. */
  readonly undersized: number[] = [];

  constructor(
    private readonly stock: Stock,
    private readonly needs: Needs,
  ) {
    this.struck = new Set(stock.network.struckOut?.map(({ deck }) => deck));
  }

  of(deck: number): Pick<DeckOutcome, 'status' | 'reason'> {
    const group = this.stock.groups[deck];
    const { cohort } = group;
    const openings = this.needs.openings(group);
    const worthwhile = leastBarred(openings);
    const outlook = cached(this.outlooks, cohort, () => this.outlook(cohort));
    const [best] = openings.filter(({ obstacle }) => !obstacle).sort((a, b) => b.ratio - a.ratio);
    const { minBenefit } = this.needs.aim;
    const allowed =
      best && best.ratio < minBenefit
        ? ` The best that is allowed, ${cohort.kind.evaluator.actions[best.action].name}, buys ${roughly(best.ratio)} m²·years ` +
          `for a million, and ${formatMoney(perMillion(minBenefit))} is asked.`
        : '';
    // Heavier work that is allowed is no way round the least size.
    const small = leastBarred(openings.filter(({ obstacle }) => obstacle === 'size'));
    const barred = worthwhile?.obstacle ? worthwhile : small;
    if (!barred?.obstacle)
      return { status: 'NOT_NEEDED', reason: `No work buys enough for its cost.${allowed} ${outlook}` };
    if (barred.obstacle === 'size' && barred.cost < group.leastCost) this.undersized.push(deck);
    const status = barred.obstacle === 'wait' ? 'WAITING' : 'NOT_ELIGIBLE';
    return { status, reason: `${this.barred(deck, barred, barred.obstacle)}${allowed} ${outlook}` };
  }

  private barred(deck: number, { year, action, cost }: Opening, obstacle: Obstacle): string {
    const { network, groups, areas } = this.stock;
    const { cohort, leastCost } = groups[deck];
    const { name, maxTimes } = cohort.kind.evaluator.actions[action];
    const cause = {
      wait: () => `past work allows no more until ${yearName(network, cohort.record.readyYear)}`,
      size: () =>
        `at ${wholeMoney(areas[deck] * cost)} it is ${cost < leastCost ? 'under the least size of a project' : "over the deck's own budget"}`,
      calendar: () => (this.struck.has(deck) ? 'it is struck out' : `${yearName(network, year)} is closed to work`),
      count: () => `the deck has had it as often as is allowed (${maxTimes})`,
      needs: () => 'the deck is not likely enough to be in a condition that it suits',
    }[obstacle]();
    return `${name} would be worth its cost, but ${cause}.`;
  }

  private outlook(cohort: Cohort): string {
    const { network, horizonYears, failedStates } = this.stock;
    const failed = percent(dot(courseOf(cohort, [])[horizonYears].q, failedStates));
    return `With no work, ${failedShareName(network)} is ${failed} at the end of ${yearName(network, horizonYears - 1)}.`;
  }
}
