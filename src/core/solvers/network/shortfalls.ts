import {
  ACTION_NAMES,
  DO_NOTHING,
  formatSchedule,
  labelOfKind,
  MINOR_MAINTENANCE,
  PAPER_LETTERS,
  REPLACEMENT,
} from '../../model/actions';
import { formatMoney } from '../../model/constraints';
import { evaluatePlan } from '../../model/plan';
import { entryAt } from '../../model/problem';
import { DeckwiseError } from '../../plumbing/errors';
import { capsOf, type Column } from './column';
import { startOf } from './groups';
import { deckName, type Network } from './network';
import type { OversizedDeck } from './result';
import { pricesOf, totalsOf, type Task } from './task';

const MOST_NAMED = 10;

/** Costs are those of the deck as it would stand with committed work alone. */
export function oversizedDecks({ groups, areas, limits }: Task, columns: readonly Column[]): OversizedDeck[] {
  return groups.flatMap((group, deck) => {
    const { evaluator, masks, committed } = group;
    const state = startOf(group);
    const leastCosts = new Map<number, number>();
    const affordable = new Set(columns[deck].actions);
    limits.forEach((limit, year) => {
      for (let action = MINOR_MAINTENANCE; action <= REPLACEMENT; action++) {
        if (!(masks[year] & (1 << action)) || affordable.has(action)) continue;
        const cost = areas[deck] * evaluator.cost(state, action);
        if (cost <= limit) affordable.add(action);
        else leastCosts.set(action, Math.min(cost, leastCosts.get(action) ?? Infinity));
      }
      evaluator.advance(state, year, committed[year]);
    });
    affordable.delete(DO_NOTHING);
    const unaffordable = [...leastCosts]
      .filter(([action]) => !affordable.has(action))
      .sort(([a], [b]) => a - b)
      .map(([action, leastCost]) => ({ action: ACTION_NAMES[action], leastCost }));
    return unaffordable.length ? [{ deck, unaffordable, noWorkFits: affordable.size === 0 }] : [];
  });
}

export function oversizedWarnings(network: Network, oversized: readonly OversizedDeck[]): string[] {
  const list = (noWorkFits: boolean, opening: string, detail: (deck: OversizedDeck) => string): string[] => {
    const decks = oversized
      .filter((one) => one.noWorkFits === noWorkFits)
      .sort((a, b) => network.decks[b.deck].deckArea - network.decks[a.deck].deckArea);
    const named = decks.slice(0, MOST_NAMED).map((one) => `${deckName(network, one.deck)} (${detail(one)})`);
    const more = decks.length > named.length ? `, and ${decks.length - named.length} more` : '';
    const count = decks.length === 1 ? '1 deck' : `${decks.length} decks`;
    return decks.length ? [`${opening.replace('#', count)}: ${named.join(', ')}${more}.`] : [];
  };
  const leastCost = ({ unaffordable }: OversizedDeck): string =>
    `at least ${formatMoney(Math.round(Math.min(...unaffordable.map((one) => one.leastCost))))}`;
  const labels = ({ unaffordable }: OversizedDeck): string =>
    unaffordable.map(({ action }) => labelOfKind(action)).join(' and ');
  return [
    ...list(true, "No year's budget can pay for any work on #, left to deteriorate", leastCost),
    ...list(false, "No year's budget can pay for some actions on #", labels),
  ];
}

/** The first deck for which no schedule was found within its own budget. */
function ownBudgetError({ network, groups, finder, horizonYears }: Task): DeckwiseError | undefined {
  for (const [deck, group] of groups.entries()) {
    if (!group.ownLimits) continue;
    const { column, bound } = finder.price(
      group,
      pricesOf(horizonYears, 1),
      capsOf(group, 1, () => Infinity),
    );
    if (column) continue;
    const [violation] = evaluatePlan(network.decks[deck], formatSchedule(group.committed, PAPER_LETTERS)).violations;
    if (!violation) continue;
    const { year, constraint, message } = violation;
    const [code, verb] =
      bound === Infinity ? (['INFEASIBLE', 'meets'] as const) : (['NO_PLAN_FOUND', 'was found that meets'] as const);
    const text = `${deckName(network, deck)}: No schedule ${verb} ${constraint} in plan year ${year}: ${message}.`;
    return new DeckwiseError(code, text, `decks[${deck}].${constraint}`);
  }
  return undefined;
}

/** Why there is no programme. Committed work alone is then not one, so some year's budget fails to pay for it. */
export function noProgrammeError(task: Task, proven: boolean): DeckwiseError {
  const own = ownBudgetError(task);
  if (own) return own;
  const { network, limits, floorTotals, groups } = task;
  const totals = totalsOf(task, task.committed);
  const firstOver = (costs: Float64Array): number => limits.findIndex((limit, year) => costs[year] > limit);
  const year = firstOver(floorTotals) >= 0 ? firstOver(floorTotals) : firstOver(totals);
  const opening = proven ? 'No programme meets the budgets' : 'No programme was found that meets the budgets';
  const code = proven ? 'INFEASIBLE' : 'NO_PLAN_FOUND';
  if (year < 0) return new DeckwiseError(code, `${opening} together with the decks' own budgets.`, 'budgets');
  const what = groups.some(({ committed }) => committed[year]) ? 'committed work' : 'doing nothing';
  const budget = formatMoney(entryAt(network.budgets, year));
  const cause = `in plan year ${year}, ${what} alone costs ${formatMoney(totals[year])}, over the budget of ${budget}`;
  return new DeckwiseError(code, `${opening}: ${cause}.`, 'budgets');
}
