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
export const OBSTACLES = ['wait', 'size', 'calendar', 'count', 'needs'] as const;
export type Obstacle = (typeof OBSTACLES)[number];

export interface Opening {
  readonly year: number;
  readonly action: number;
  /** Per m². */
  readonly cost: number;
  readonly obstacle?: Obstacle;
}

/** What each deck would get if money were no limit. Without a threshold that has no end, so the usual one stands in. */
export class Needs {
  readonly aim: Aim;
  readonly schedules: Schedules;
  private readonly untreated = new Map<Cohort, ReturnType<typeof piecesOf>>();

  constructor(stock: Stock, clock: Clock) {
    const { groups, areas, horizonYears, stateWeights } = stock;
    const decks = groups.map(({ weight, cohort }, deck) => ({
      deckArea: areas[deck],
      weight,
      dearest: cohort.kind.dearestUnitCost,
    }));
    const plain = plainAim(stock);
    const aim = (this.aim = { ...plain, minBenefit: plain.minBenefit || usualMinBenefit(stateWeights, decks) });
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

  /** Of the single pieces of work that are worth their cost on a deck that gets no other, the one that is least barred. */
  opening(group: Group): Opening | undefined {
    let best: (Opening & { rank: number; gain: number }) | undefined;
    if (this.untreated.size > 1000) this.untreated.clear();
    for (const { year, action, deck, benefit, barred } of cached(this.untreated, group.cohort, () =>
      piecesOf(group.cohort),
    )) {
      const cost = costOf(group, deck, action);
      const gain = group.weight * benefit - this.aim.minBenefit * (cost - costOf(group, deck, DO_NOTHING));
      if (gain <= 0) continue;
      const isMisfit = !isFitCost(group, year, action, cost) && (!barred || barred === 'wait');
      const obstacle = isMisfit ? 'size' : barred;
      const rank = obstacle ? OBSTACLES.indexOf(obstacle) : -1;
      if (!best || rank < best.rank || (rank === best.rank && gain > best.gain))
        best = { year, action, cost, obstacle, rank, gain };
    }
    return best;
  }

  /** For when there is no time to search. */
  private bestPiece(group: Group): readonly number[] | undefined {
    const { committed } = group.cohort;
    const opening = committed.some(Boolean) ? undefined : this.opening(group);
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
