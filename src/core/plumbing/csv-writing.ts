import type { Options } from 'csv-stringify';

/** A spreadsheet would run text that starts like this as a formula. */
const FORMULA_START = /^[=+\-@\t\r＝＋－＠]/;

/** For every CSV that deckwise writes. Text that starts like a formula gets an apostrophe; negative numbers do not. */
export const CSV_OPTIONS: Options = {
  quoted_match: /[\r\n;]/,
  cast: {
    string: (text) => (FORMULA_START.test(text) ? `'${text}` : text),
    boolean: String,
    date: (date) => date.toISOString(),
  },
};
