import { DO_NOTHING } from '../../model/actions';
import type { Deck } from '../../model/evaluator';
import type { WorkRecord } from '../../model/work-record';
import { isOpen, type Cohort, type Group } from './groups';

/** Work that a deck may have in some year, money aside. */
export interface Piece {
  readonly action: number;
  readonly unitCost: number;
  readonly fixedCost: number;
  /** For one m², with no later work. */
  readonly benefit: number;
}

export function piecesOpen(cohort: Cohort, deck: Deck, record: WorkRecord, year: number): Piece[] {
  const { kind } = cohort;
  const { evaluator, fixedCosts } = kind;
  return fixedCosts.flatMap((fixedCost, action) =>
    action !== DO_NOTHING && isOpen(cohort, deck, record, year, action)
      ? [{ action, fixedCost, unitCost: evaluator.cost(deck, action), benefit: kind.benefit(deck, year, action) }]
      : [],
  );
}

/**
 * Whether `action` would be chosen only because better-judged work is under the least size of a project, as a new deck
 * might be for a small bridge that needs an overlay. The step up from that work must pass the threshold like any other.
 */
export function isInflated(group: Group, year: number, action: number, open: () => readonly Piece[]): boolean {
  const { stepUpBenefit, fixedShare, leastCost, cohort } = group;
  if (!stepUpBenefit || action === cohort.committed[year]) return false;
  const costOf = ({ unitCost, fixedCost }: Piece): number => unitCost + fixedCost * fixedShare;
  const gainOf = (piece: Piece): number => piece.benefit - stepUpBenefit * costOf(piece);
  const pieces = open();
  const own = pieces.find((piece) => piece.action === action);
  const least = Math.max(0, own ? gainOf(own) : Infinity);
  return pieces.some((piece) => costOf(piece) < leastCost && gainOf(piece) > least);
}
