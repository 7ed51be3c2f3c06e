// Numbers as the page and the reports write them.

type Maybe<T> = T | null | undefined;

export const NONE = '–';

const format = (options: Intl.NumberFormatOptions) => {
  const formatter = new Intl.NumberFormat('en', options);
  return (value: Maybe<number>): string => (value == null ? NONE : formatter.format(value).replace('-', '−'));
};

export const whole = format({ maximumFractionDigits: 0, signDisplay: 'negative' });
const decimal = format({ maximumSignificantDigits: 4, maximumFractionDigits: 0, roundingPriority: 'morePrecision' });
export const compact = format({ notation: 'compact', maximumSignificantDigits: 3 });
export const roughly = format({ maximumSignificantDigits: 3 });
const tenths = format({ maximumFractionDigits: 1, maximumSignificantDigits: 2, roundingPriority: 'morePrecision' });

/** Four significant digits, but every whole one. */
export const figure = (value: Maybe<number>): string =>
  value && Math.abs(value) < 1e-4 ? value.toExponential(2) : decimal(value);

export function percent(share: Maybe<number>): string {
  if (share == null) return NONE;
  return share > 0 && share < 1e-4 ? '<0.01\u00a0%' : `${tenths(share * 100)}\u00a0%`;
}

/** For a share that someone typed, which rounding would misquote. */
export const exactPercent = (share: number): string => `${figure(share * 100)}\u00a0%`;

export const isDollars = (currency: Maybe<string>): boolean => currency === 'USD' || currency === '$';

/** A currency is any label, so it cannot go to Intl. */
export function money(amount: number, currency: Maybe<string>, digits: (amount: number) => string = whole): string {
  if (isDollars(currency)) return digits(amount).replace(/^−?/, '$&$$');
  return currency ? `${digits(amount)}\u00a0${currency}` : digits(amount);
}

export const withUnit = (label: string, unit: Maybe<string>): string => (unit ? `${label} (${unit})` : label);

export const count = (n: number, noun: string): string => `${whole(n)} ${noun}${n === 1 ? '' : 's'}`;

export const listed = (items: readonly string[]): string => new Intl.ListFormat('en-GB').format(items);

/** As "7", or "35 to 75". */
export function rangeText(values: readonly number[], digits: (value: number) => string): string {
  const [least, most] = [Math.min(...values), Math.max(...values)].map(digits);
  return least === most ? least : `${least} to ${most}`;
}
