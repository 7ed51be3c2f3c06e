import { DO_NOTHING, formatSchedule } from '../../../model/actions';
import { formatMoney } from '../../../model/constraints';
import { evaluatePlan } from '../../../model/plan';
import { entryAt } from '../../../model/problem';
import { DeckwiseError } from '../../../plumbing/errors';
import { listed } from '../../../plumbing/number-words';
import { pricesOf } from '../column';
import { costOf, isOpen } from '../groups';
import { balancesOf, capsOf, noCaps } from '../money';
import { deckName, type Network } from '../network';
import type { DeckOutcome, OversizedDeck } from '../result';
import { totalsOf, type Schedules, type Task } from '../task';
import { courseOf } from './classes';
import { aboutDecks } from './wording';

/** Costs are those of the deck as it would stand with committed work alone. Only work that it could have counts. */
export function oversizedDecks({ groups, areas, limits, carry }: Task, schedules: Schedules): OversizedDeck[] {
  const { most } = capsOf(limits, 1, carry);
  const least = Math.min(...most);
  return groups.flatMap((group, deck) => {
    if (areas[deck] * group.dearestCost <= least) return [];
    const { kind, committed, record } = group.cohort;
    const { evaluator } = kind;
    const course = courseOf(group.cohort, committed);
    const leastCosts = new Map<number, number>();
    const affordable = new Set(schedules[deck]);
    most.forEach((limit, year) => {
      for (let action = 1; action < evaluator.actions.length; action++) {
        if (affordable.has(action) || !isOpen(group.cohort, course[year], record, year, action)) continue;
        const cost = areas[deck] * costOf(group, course[year], action);
        if (cost <= limit) affordable.add(action);
        else leastCosts.set(action, Math.min(cost, leastCosts.get(action) ?? Infinity));
      }
    });
    affordable.delete(DO_NOTHING);
    const unaffordable = [...leastCosts]
      .filter(([action]) => !affordable.has(action))
      .sort(([a], [b]) => a - b)
      .map(([action, leastCost]) => ({
        action: evaluator.actions[action].kind,
        leastCost,
        treatment: evaluator.actions[action].name,
      }));
    return unaffordable.length ? [{ deck, unaffordable, noWorkFits: affordable.size === 0 }] : [];
  });
}

/** With treatments, a deck that is too large only for work which it does not need is no cause for a warning. */
export function oversizedWarnings(
  network: Network,
  oversized: readonly OversizedDeck[],
  decks: readonly DeckOutcome[],
): string[] {
  const matters = ({ deck, unaffordable }: OversizedDeck): boolean =>
    !network.decks[deck].treatments || unaffordable.some(({ treatment }) => treatment === decks[deck].need?.treatment);
  const list = (
    noWorkFits: boolean,
    opening: string,
    detail: (work: OversizedDeck['unaffordable']) => string,
  ): string[] => {
    const listed = oversized.filter((one) => one.noWorkFits === noWorkFits && matters(one));
    const byDeck = new Map(listed.map(({ deck, unaffordable }) => [deck, unaffordable]));
    return aboutDecks(network, [...byDeck.keys()], opening, (deck) => detail(byDeck.get(deck) ?? []));
  };
  return [
    ...list(
      true,
      "No year's budget can pay for any work on #, left to deteriorate",
      (work) => `at least ${formatMoney(Math.round(Math.min(...work.map((one) => one.leastCost))))}`,
    ),
    ...list(false, "No year's budget can pay for some actions on #", (work) =>
      listed(work.map(({ treatment }) => treatment.toLowerCase())),
    ),
  ];
}

/** The first deck for which no schedule was found that keeps to its own rules. */
function ownRuleError({ network, groups, committed, finder, horizonYears, rowCount }: Task): DeckwiseError | undefined {
  for (const [deck, group] of groups.entries()) {
    if (committed[deck].isAllowed) continue;
    const { column, bound } = finder.price(group, pricesOf(rowCount, 1), noCaps(horizonYears));
    if (column) continue;
    const schedule = formatSchedule(group.cohort.committed, group.cohort.kind.evaluator.letters);
    const [violation] = evaluatePlan(network.decks[deck], schedule).violations;
    if (!violation) continue;
    const { year, constraint, message } = violation;
    const [code, verb] =
      bound === Infinity ? (['INFEASIBLE', 'meets'] as const) : (['NO_PLAN_FOUND', 'was found that meets'] as const);
    const text = `${deckName(network, deck)}: No schedule ${verb} ${constraint} in ${planYear(network, year)}: ${message}.`;
    return new DeckwiseError(code, text, `decks[${deck}].${constraint}`);
  }
  return undefined;
}

const planYear = ({ startYear }: Network, year: number): string =>
  `plan year ${year}${startYear === undefined ? '' : ` (${startYear + year})`}`;

/** Why there is no programme. Committed work alone is then not one, so it breaks a rule or some year's budget. */
export function noProgrammeError(task: Task, budgets: readonly number[], proven: boolean): DeckwiseError {
  const own = ownRuleError(task);
  if (own) return own;
  const { network, limits, floorTotals, groups, carry } = task;
  const totals = totalsOf(task, task.committed);
  const firstOver = (costs: Float64Array): number => balancesOf(limits, costs, carry).findIndex((left) => left < 0);
  const year = firstOver(floorTotals) >= 0 ? firstOver(floorTotals) : firstOver(totals);
  const opening = proven ? 'No programme meets the budgets' : 'No programme was found that meets the budgets';
  const code = proven ? 'INFEASIBLE' : 'NO_PLAN_FOUND';
  if (year < 0) return new DeckwiseError(code, `${opening} together with the decks' own budgets and rules.`, 'budgets');
  const what = groups.some(({ cohort }) => cohort.committed[year]) ? 'committed work' : 'doing nothing';
  const budget = formatMoney(entryAt(budgets, year)) + (carry && year ? ' and all that can be saved' : '');
  const cause = `in ${planYear(network, year)}, ${what} alone costs ${formatMoney(totals[year])}, over the budget of ${budget}`;
  const pinned = [...groups.keys()].filter((deck) => groups[deck].cohort.committed[year]);
  return new DeckwiseError(
    code,
    [`${opening}: ${cause}.`, ...aboutDecks(network, pinned, 'It is on #')].join(' '),
    'budgets',
  );
}
