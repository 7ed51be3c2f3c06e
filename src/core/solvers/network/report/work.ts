import { DO_NOTHING } from '../../../model/actions';
import type { Deck } from '../../../model/evaluator';
import { classSharesOf } from '../../../model/scale';
import { costOf, type Cohort, type Stock } from '../groups';
import { dot } from '../kind';
import { yearName } from '../network';
import type { Work } from '../result';
import type { Schedules } from '../task';
import { classesOf, courseOf } from './classes';
import { failedShareName, percent } from './wording';

/** Work is judged at the end of its tenth year, or before the deck's next work if that comes first. */
export const JUDGED_YEARS = 10;

/** What one piece of work does to a deck of a cohort. `nextYear` is that of the deck's next work. */
function judge(stock: Stock, { kind }: Cohort, before: Deck, year: number, action: number, nextYear = Infinity) {
  const { network, failedStates } = stock;
  const { evaluator } = kind;
  const judgedYear = Math.min(year + JUDGED_YEARS, nextYear, evaluator.horizonYears) - 1;
  const [done, undone] = [action, DO_NOTHING].map((first) => {
    const deck = kind.newDeck().copy(before);
    for (let at = year; at <= judgedYear; at++) evaluator.advance(deck, at, at === year ? first : DO_NOTHING);
    return deck.q;
  });
  const [failedWith, failedWithout] = [done, undone].map((q) => dot(q, failedStates));
  const [goodWith, goodWithout] = [done, undone].map((q) => classSharesOf(network, q).good);
  const good =
    goodWith && goodWith >= 0.005
      ? ` The chance of good is ${percent(goodWith)} against ${percent(goodWithout ?? 0)}.`
      : '';
  const reason =
    `At the end of ${yearName(network, judgedYear)} ${failedShareName(network)} is ${percent(failedWith)} with it and ` +
    `${percent(failedWithout)} without.${good}`;
  const { kind: name, name: treatment } = evaluator.actions[action];
  return { treatment, action: name, judgedYear, failedWith, failedWithout, goodWith, goodWithout, reason };
}

/** For each deck, its schedule's work, with what each piece costs and buys. */
export function workOf(stock: Stock, schedules: Schedules): Work[][] {
  const { groups, areas } = stock;
  const work = schedules.map((): Work[] => []);
  for (const { cohort, actions, decks } of classesOf(stock, schedules)) {
    const years = [...actions.keys()].filter((year) => actions[year] !== DO_NOTHING);
    const course = years.length ? courseOf(cohort, actions) : [];
    years.forEach((year, index) => {
      const { action, ...judged } = judge(stock, cohort, course[year], year, actions[year], years[index + 1]);
      const fall = cohort.kind.benefit(course[year], year, actions[year]);
      const committed = cohort.committed[year] !== DO_NOTHING;
      for (const deck of decks) {
        const cost = areas[deck] * costOf(groups[deck], course[year], actions[year]);
        work[deck].push({
          year,
          action,
          cost,
          committed,
          benefit: groups[deck].weight * areas[deck] * fall,
          ...judged,
        });
      }
    });
  }
  return work;
}
