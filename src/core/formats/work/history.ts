import { counted } from '../../plumbing/counted';
import { quote } from '../../plumbing/validation';
import { setOption } from '../table';

/** One row of a history. Rows that are to be skipped are kept, since they remove what an earlier import made of them. */
export interface WorkLine {
  readonly key: string;
  /** The key that the bridge has if another of its agency differs only by leading zeros. */
  readonly paddedKey: string;
  readonly year: number;
  /** YYYY-MM-DD. */
  readonly date: string | null;
  readonly recordedAs: string;
  /** Its place in the history's `words`. */
  readonly word: number;
  readonly file: string;
  readonly row: number;
}

export interface WorkWord {
  readonly words: string;
  /** Rows that have these words, a bridge and a year. */
  readonly count: number;
  /** Null if they are skipped. */
  readonly treatment: string | null;
  /** False if they are stored as they are, and not known to be a treatment. */
  readonly matched: boolean;
}

export interface WorkHistory {
  readonly lines: readonly WorkLine[];
  readonly words: readonly WorkWord[];
}

const SHOWN_WORDS = 10;

export function unmatchedWarning({ words }: WorkHistory): string | undefined {
  const unmatched = words.filter(({ matched }) => !matched).map((word) => quote(word.words));
  if (!unmatched.length) return undefined;
  const more = unmatched.length > SHOWN_WORDS ? ` and ${unmatched.length - SHOWN_WORDS} more` : '';
  return (
    `These words are stored as they are, and count only where a cost table has a treatment of that name: ` +
    `${unmatched.slice(0, SHOWN_WORDS).join(', ')}${more}. To match them, ${setOption('treatments', '"WORDS=NAME; WORDS=skip"')}.`
  );
}

export function summariseWork({ lines, words }: WorkHistory) {
  const kept = lines.filter(({ word }) => words[word].treatment !== null);
  const years = [...new Set(kept.map(({ year }) => year))].sort((a, b) => a - b);
  return {
    lines: kept.length,
    bridgeCount: new Set(kept.map(({ key }) => key)).size,
    firstYear: years.at(0) ?? null,
    lastYear: years.at(-1) ?? null,
    words: words.toSorted((a, b) => b.count - a.count),
  };
}

export const describeWords = (history: WorkHistory): string[] =>
  summariseWork(history).words.map(({ words, count, treatment, matched }) => {
    const fate =
      treatment === null ? 'skipped' : matched ? `stored as "${treatment}"` : 'not matched, and stored as it is';
    return `"${words}", ${counted(count, 'row')}: ${fate}.`;
  });
