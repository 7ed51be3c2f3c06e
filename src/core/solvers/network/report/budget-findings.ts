import { formatMoney } from '../../../model/constraints';
import type { Stock } from '../groups';
import type { LeastBudget } from '../least-budget';
import { failedWord, yearName, type Target } from '../network';
import type { SteadyBudget } from '../result';

const percent = (share: number): string => `${Number((100 * share).toPrecision(6))} %`;

function described(
  { network }: Stock,
  { yearlyBudget, lowerBound }: LeastBudget,
  keeps: string,
  timedOut: boolean,
): SteadyBudget {
  const aside = network.setAside?.length ? ' Decks that are set aside count, and get no work.' : '';
  const explanation =
    lowerBound === null
      ? `No budget ${keeps}: the work that is allowed cannot mend the decks fast enough.${aside}`
      : yearlyBudget === null
        ? `No budget was found that ${keeps}${timedOut ? ' before the time limit' : ''}.`
        : `A programme planned to that end ${keeps}, on ${formatMoney(yearlyBudget)} a year.` +
          (yearlyBudget ? ` None can on less than ${formatMoney(Math.floor(lowerBound))}.` : '');
  return { yearlyBudget, lowerBound, explanation };
}

export function holdingFinding(stock: Stock, least: LeastBudget, timedOut: boolean): SteadyBudget {
  const keeps = `keeps ${failedWord(stock.network)} area at or under today's, both on average over the horizon and at its end`;
  return described(stock, least, keeps, timedOut);
}

export function targetFinding(stock: Stock, target: Target, least: LeastBudget, timedOut: boolean): SteadyBudget {
  const { network } = stock;
  const good = target.minGoodShare ? ` and at least ${percent(target.minGoodShare)} good` : '';
  const shares = `at most ${percent(target.maxFailedShare)} of the deck area ${failedWord(network)}${good}`;
  return described(
    stock,
    least,
    `keeps ${shares} from the end of ${yearName(network, target.year)} to the horizon`,
    timedOut,
  );
}
