// What people type, as values. What could mean two things is refused, with the way to write it.

const GROUP_SPACE = /(?<=\d)[ \u00a0\u202f'’](?=\d{3}(?!\d))/g;
const PLAIN = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;
const GROUPED = /^[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?$/;
const CURRENCY = /^(?:[a-z]{0,3}[$€£]|usd|cad|eur)\s*|\s*(?:[$€£]|usd|cad|eur|dollars?)$/gi;
const MULTIPLES: Partial<Record<string, number>> = {
  k: 3,
  thousand: 3,
  m: 6,
  mm: 6,
  mil: 6,
  million: 6,
  b: 9,
  bn: 9,
  billion: 9,
};

export function readNumber(text: string): number {
  const bare = text.trim().replace('−', '-').replace(GROUP_SPACE, '');
  const value = PLAIN.test(bare) || GROUPED.test(bare) ? Number(bare.replaceAll(',', '')) : NaN;
  if (Number.isFinite(value)) return value;
  throw new Error(
    /^-?\d+,\d+$/.test(bare)
      ? `Write ${bare.replace(',', '.')} with a point, not a comma.`
      : `“${text.trim()}” is not a number.`,
  );
}

/** With or without its % sign, and still in percent. */
export const readPercent = (text: string): number => readNumber(text.replace(/%\s*$/, ''));

export function readWhole(text: string): number {
  const value = readNumber(text);
  if (!Number.isInteger(value)) throw new Error('Give a whole number.');
  return value;
}

/** What GraphQL's Int can hold. */
function readInteger(text: string): number {
  const value = readWhole(text);
  if (Math.abs(value) >= 2 ** 31) throw new Error('That number is too large.');
  return value;
}

export const readPrice = (text: string): number => readNumber(text.trim().replace(CURRENCY, ''));

/** As $1,500,000, 1 500 000, 1.5M or 300k. */
export function readMoney(text: string): number {
  const [, digits = '', word = ''] = /^(.*?)\s*([a-z]*)$/is.exec(text.trim().replace(CURRENCY, '')) ?? [];
  const power = word ? MULTIPLES[word.toLowerCase()] : 0;
  if (power === undefined || !/\d/.test(digits))
    throw new Error(`“${text.trim()}” is not an amount. Write it as 1,500,000 or 1.5M.`);
  if (!power && /^[1-9]\d{0,2}(?:\.\d{3})+$/.test(digits))
    throw new Error(`A point marks decimals here. For thousands, write ${digits.replaceAll('.', ',')}.`);
  if (power && /^\d+,\d{3}$/.test(digits))
    throw new Error('Write that amount in full, since its comma could be a decimal one.');
  const amount = Number((readNumber(digits) * 10 ** power).toPrecision(15));
  if (amount < 0) throw new Error('An amount cannot be negative.');
  return amount;
}

/** Amounts are parted by semicolons, or by a comma or a space that cannot be within one. */
export const splitAmounts = (text: string): string[] =>
  text
    .replace(/\s*(?:\/|\b(?:a|per) )\s*(?:year|yr)\b/gi, '')
    .replace(GROUP_SPACE, '')
    .split(/;|,\s+|(?<=\d{4}),(?=\d{4})|(?<=\d)\s+(?=\d)/)
    .map((part) => part.trim())
    .filter(Boolean);

const readNumbers = (text: string): number[] =>
  text
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(readNumber);

export const READERS = {
  text: (text: string) => text,
  number: readNumber,
  integer: readInteger,
  money: readMoney,
  numbers: readNumbers,
  amounts: (text: string) => splitAmounts(text).map(readMoney),
  matrix: (text: string) =>
    text
      .split(';')
      .map(readNumbers)
      .filter((row) => row.length),
  json: (text: string): unknown => JSON.parse(text),
  boolean: (text: string) => text === 'true',
};
export type Reads = keyof typeof READERS;

/** Undefined while the text is not yet readable. */
export function tried<T>(read: (text: string) => T, text: string): T | undefined {
  try {
    return read(text);
  } catch {
    return undefined;
  }
}
