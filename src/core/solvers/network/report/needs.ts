import { DO_NOTHING } from '../../../model/actions';
import { cached } from '../../../plumbing/cached';
import { plainAim, usualMinBenefit, type Aim } from '../aim';
import type { Clock } from '../clock';
import { columnOf, pricesOf } from '../column';
import { costOf, isFitCost, type Cohort, type Group, type Stock } from '../groups';
import { noCaps } from '../money';
import { ColumnFinder } from '../schedules/finder';
import type { Schedules } from '../task';
import { courseOf } from './classes';

/** A rule that stands in the way of a piece of work, from the one that passes soonest. */
const OBSTACLES = ['wait', 'size', 'calendar', 'count', 'needs'] as const;
export type Obstacle = (typeof OBSTACLES)[number];

export interface Opening {
  readonly year: number;
  readonly action: number;
  /** Per m². */
  readonly cost: number;
  /** Its benefit less the threshold's charge on its cost, and its benefit over its cost. */
  readonly gain: number;
  readonly ratio: number;
  readonly obstacle?: Obstacle;
}

/** Of the openings that are worth their cost, the best of those that are least barred. */
export function leastBarred(openings: readonly Opening[]): Opening | undefined {
  const rank = ({ obstacle }: Opening): number => (obstacle ? OBSTACLES.indexOf(obstacle) : -1);
  return openings.filter(({ gain }) => gain > 0).sort((a, b) => rank(a) - rank(b) || b.gain - a.gain)[0];
}

/** What each deck would get if money were no limit. Without a threshold that has no end, so the usual one stands in. */
export class Needs {
  readonly aim: Aim;
  readonly schedules: Schedules;
  private readonly untreated = new Map<Cohort, ReturnType<typeof piecesOf>>();

  constructor(stock: Stock, clock: Clock) {
    const { groups, horizonYears, stateWeights } = stock;
    const dearest = groups.reduce((most, { cohort }) => Math.max(most, cohort.kind.dearestUnitCost), 0);
    const aim = (this.aim = {
      ...plainAim(stock),
      minBenefit: stock.minBenefit || usualMinBenefit(stateWeights, dearest),
    });
    const caps = noCaps(horizonYears);
    const asks = [...new Set(groups)].map((group) => {
      const idle = columnOf(aim, group, group.cohort.committed);
      return { group, caps, known: idle.isAllowed ? idle : undefined };
    });
    const priced = new ColumnFinder(stock, aim).priceAll(asks, pricesOf(horizonYears, 1), false, clock.isUp);
    const found = new Map(
      asks.map(({ group }, index) => [group, priced?.[index].column?.actions ?? this.bestPiece(group)]),
    );
    this.schedules = groups.map((group) => found.get(group) ?? group.cohort.committed);
  }

  /** Each single piece of work that would do some good on a deck that gets no other. */
  openings(group: Group): Opening[] {
    if (this.untreated.size > 1000) this.untreated.clear();
    const pieces = cached(this.untreated, group.cohort, () => piecesOf(group.cohort));
    return pieces.map(({ year, action, deck, benefit, barred }) => {
      const cost = costOf(group, deck, action);
      const extraCost = cost - costOf(group, deck, DO_NOTHING);
      const isMisfit = !isFitCost(group, year, action, cost) && (!barred || barred === 'wait');
      const gain = group.weight * (benefit - this.aim.minBenefit * extraCost);
      return { year, action, cost, gain, ratio: benefit / extraCost, obstacle: isMisfit ? 'size' : barred };
    });
  }

  /** For when there is no time to search. */
  private bestPiece(group: Group): readonly number[] | undefined {
    const { committed } = group.cohort;
    const opening = committed.some(Boolean) ? undefined : leastBarred(this.openings(group));
    return opening && !opening.obstacle ? committed.with(opening.year, opening.action) : undefined;
  }
}

function piecesOf(cohort: Cohort) {
  const { kind, masks, record } = cohort;
  const { evaluator } = kind;
  const course = courseOf(cohort, []);
  return [...masks].flatMap((mask, year) =>
    [...evaluator.actions.keys()].slice(1).flatMap((action) => {
      const deck = course[year];
      const benefit = kind.benefit(deck, year, action);
      let barred: Obstacle | undefined;
      if (evaluator.shortfall(deck, action)) barred = 'needs';
      else if (!record.allows(Infinity, action)) barred = 'count';
      else if (year < record.readyYear) barred = 'wait';
      else if (!(mask & (1 << action))) barred = 'calendar';
      return benefit > 0 ? [{ year, action, deck, benefit, barred }] : [];
    }),
  );
}
