import { ACTION_NAMES, DO_NOTHING } from '../../model/actions';
import { Deck } from '../../model/evaluator';
import type { Column } from './column';
import { startOf, sum, type Stock } from './groups';
import type { DeckOutcome, Work } from './result';

export interface Outcome {
  readonly objective: number;
  readonly decks: DeckOutcome[];
  /** For each year of the horizon and the tail. */
  readonly spending: number[];
  readonly areas: number[][];
}

/** The figures that are reported: each deck taken through the evaluator, year by year. */
export function outcomeOf(
  { network, horizonYears, groups, areas: deckAreas }: Stock,
  columns: readonly Column[],
): Outcome {
  const spending = new Array<number>(horizonYears + network.tailYears).fill(0);
  const areas = spending.map(() => [0, 0, 0, 0]);
  const state = new Deck();
  const decks = columns.map(({ actions }, deck) => {
    const { evaluator, weight } = groups[deck];
    const area = deckAreas[deck];
    const work: Work[] = [];
    let spalling = 0;
    startOf(groups[deck], state);
    areas.forEach((totals, year) => {
      const action = year < horizonYears ? actions[year] : DO_NOTHING;
      const cost = year < horizonYears ? area * evaluator.cost(state, action) : 0;
      if (action !== DO_NOTHING) work.push({ year, action: ACTION_NAMES[action], cost });
      evaluator.advance(state, year, action);
      spending[year] += cost;
      spalling += state.q[3];
      totals[0] += area * state.q[0];
      totals[1] += area * state.q[1];
      totals[2] += area * state.q[2];
      totals[3] += area * state.q[3];
    });
    return { objective: weight * area * spalling, work };
  });
  return { objective: sum(decks.map(({ objective }) => objective)), decks, spending, areas };
}
