type Maybe<T> = T | null | undefined;

export const NONE = '–';

const format = (options: Intl.NumberFormatOptions) => {
  const formatter = new Intl.NumberFormat('en', options);
  return (value: Maybe<number>): string => (value == null ? NONE : formatter.format(value).replace('-', '−'));
};

export const whole = format({ maximumFractionDigits: 0, signDisplay: 'negative' });
const decimal = format({
  maximumSignificantDigits: 4,
  maximumFractionDigits: 0,
  roundingPriority: 'morePrecision',
});
export const compact = format({ notation: 'compact', maximumSignificantDigits: 3 });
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

/** Without the noise that a change of unit leaves. */
export const tidy = (value: number): number => Number(value.toPrecision(12));

/** For a name on an axis, where text cannot wrap. */
export const shortened = (text: string, length: number): string =>
  [...text].length > length
    ? `${[...text]
        .slice(0, length - 1)
        .join('')
        .trimEnd()}…`
    : text;

export const signed = (value: number, digits = whole): string => (value > 0 ? '+' : '') + digits(value);

/** A currency is any label, so it cannot go to Intl. */
export const money = (amount: number, currency: Maybe<string>, digits = whole): string =>
  currency ? `${digits(amount)}\u00a0${currency}` : digits(amount);

export const withUnit = (label: string, unit: Maybe<string>): string => (unit ? `${label} (${unit})` : label);

export const count = (n: number, noun: string): string => `${whole(n)} ${noun}${n === 1 ? '' : 's'}`;

export const dateTime = (iso: string): string =>
  new Date(iso).toLocaleString('sv', { dateStyle: 'short', timeStyle: 'short' }).replaceAll('-', '\u2011');

export const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** An enum value or a field's name, as words. */
export function words(name: string): string {
  const text = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replaceAll('_', ' ')
    .toLowerCase();
  return capital(text);
}

export const unique = <T>(items: readonly T[], key: (item: T) => unknown = (item) => item): T[] => [
  ...new Map(items.map((item) => [key(item), item])).values(),
];
