import { formatMoney } from '../../../model/constraints';
import type { Stock } from '../groups';
import type { LeastBudget } from '../least-budget';
import { failedWord, yearName, type Target } from '../network';
import type { SteadyBudget } from '../result';

const percent = (share: number): string => `${Number((100 * share).toPrecision(6))} %`;

function described({ yearlyBudget, lowerBound }: LeastBudget, keeps: string, timedOut: boolean): SteadyBudget {
  const explanation =
    lowerBound === null
      ? `No budget ${keeps}: the work that is allowed cannot mend the decks fast enough.`
      : yearlyBudget === null
        ? `No budget was found that ${keeps}${timedOut ? ' before the time limit' : ''}.`
        : `A programme planned to that end ${keeps}, on ${formatMoney(yearlyBudget)} a year.` +
          (yearlyBudget ? ` None can on less than ${formatMoney(Math.floor(lowerBound))}.` : '');
  return { yearlyBudget, lowerBound, explanation };
}

export function holdingFinding({ network }: Stock, least: LeastBudget, timedOut: boolean): SteadyBudget {
  const keeps = `keeps ${failedWord(network)} area at or under today's, both on average over the horizon and at its end`;
  return described(least, keeps, timedOut);
}

export function targetFinding({ network }: Stock, target: Target, least: LeastBudget, timedOut: boolean): SteadyBudget {
  const good = target.minGoodShare ? ` and at least ${percent(target.minGoodShare)} good` : '';
  const shares = `at most ${percent(target.maxFailedShare)} of the deck area ${failedWord(network)}${good}`;
  const finding = described(
    least,
    `keeps ${shares} from the end of ${yearName(network, target.year)} to the horizon`,
    timedOut,
  );
  const aside =
    least.yearlyBudget === null && network.setAside?.length ? ' Decks that are set aside count, and get no work.' : '';
  return { ...finding, explanation: finding.explanation + aside };
}
