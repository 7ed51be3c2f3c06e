// A treatment's needs and effect as an engineer writes them. What is written here reads back to the same numbers.
import { DeckwiseError } from '../plumbing/errors';
import { quote } from '../plumbing/validation';
import { isRated, stateOfRating, type Scale } from './scale';
import { identityMatrix, pureState } from './states';

const plain = (text: string): string =>
  text
    .toLowerCase()
    .replace(/[‐-―−]/g, '-')
    .replace(/->|=>|→/g, ' to ')
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/\.$/, '');

const unreadable = (text: string, advice: string): DeckwiseError =>
  new DeckwiseError('BAD_INPUT', `${quote(text)} is not understood; ${advice}`);

/** Undefined where the words are not understood. */
export function readsAs<Value>(
  parse: (text: string, scale: Scale) => Value,
  text: string,
  scale: Scale,
): Value | undefined {
  try {
    return parse(text, scale);
  } catch (error) {
    if (error instanceof DeckwiseError) return undefined;
    throw error;
  }
}

/** Far above any real phrase; it bounds the patterns' work. */
const MAX_CHARACTERS = 5000;

/** "#2" is the second best state of any scale. It stands in where a state's own name, as "any", would be misread. */
const byPosition = (scale: Scale): Scale => ({
  ...scale,
  name: '',
  states: scale.states.map((_, state) => `#${state + 1}`),
});

/** A state's name, if that reads back as the state. */
export function stateLabel(state: number, scale: Scale): string {
  const name = scale.states[state];
  const range = readsAs(parseStateRange, name, scale);
  return range?.best === state && range.worst === state && stateNamed(name, scale) === state ? name : `#${state + 1}`;
}

/** The state, from 0, that a word names: its name, a rating from 0 to 9, or on other scales its number from 1. */
export function stateNamed(text: string, scale: Scale): number | undefined {
  const names = scale.states.map(plain);
  const whole = plain(text);
  if (/^#([1-9]|10)$/.test(whole) && Number(whole.slice(1)) <= names.length) return Number(whole.slice(1)) - 1;
  const word = names.includes(whole)
    ? whole
    : whole.replace(/^(an? |the )?((nbi|deck|condition|ratings?|rated|states?|of) )*(cs ?(?=[1-4]$))?/, '');
  if (names.includes(word))
    return names.indexOf(word) === names.lastIndexOf(word) && word ? names.indexOf(word) : undefined;
  if (isRated(scale)) {
    // "State 1" and "CS1" are the best state elsewhere, and must not become the worst rating.
    if (/\b(states? |cs ?)[0-4]$/.test(whole)) return undefined;
    const [, rating] =
      /^(\d)$/.exec(word) ??
      /^(?:<=|≤) ?(3)$/.exec(word) ??
      /^(3) (?:or|and) (?:less|lower|below|under|worse)$/.exec(word) ??
      /^(?:0 ?- ?)(3)$/.exec(word) ??
      [];
    return rating === undefined ? undefined : stateOfRating(Number(rating));
  }
  // Where states are named by numbers, a number cannot also be a position.
  const position = names.some((name) => /^\d+$/.test(name)) || !/^\d+$/.test(word) ? 0 : Number(word);
  return position >= 1 && position <= names.length ? position - 1 : undefined;
}

const RATING_CLASSES = new Map([
  ['good', [0, 2]],
  ['fair', [3, 4]],
  ['poor', [5, 6]],
]);

/** "Above 6" is "7 or better", and "under 5" is "4 or worse". */
const inclusive = (words: string): string =>
  words
    .replace(/(?:>|\b(?:above|over|better than|more than)) ?([0-8])$/, (_, rating) => `${Number(rating) + 1} or better`)
    .replace(/(?:<|\b(?:below|under|worse than|less than)) ?([1-9])$/, (_, rating) => `${Number(rating) - 1} or worse`);

/** The best and the worst state, from 0, of "ratings 7 to 9", "6 or better", "sound, corroding" or "any". */
export function parseStateRange(text: string, scale: Scale): { best: number; worst: number } {
  const last = scale.states.length - 1;
  if (text.length > MAX_CHARACTERS) throw unreadable(text, `write at most ${MAX_CHARACTERS} characters`);
  const phrase = plain(text)
    .replace(/^(only )?((good|suitable|used?|allowed|eligible) (for|on|at|when) |for )?(decks? )?(in )?/, '')
    .replace(/^((?:\w+ )*?)between (.+) and /, '$1$2 to ');
  const words = isRated(scale) ? inclusive(phrase) : phrase;
  if (/^(any|all)( (ratings?|states?|conditions?|decks?))?$/.test(words)) return { best: 0, worst: last };
  const statesOf = (part: string): number[] | undefined => {
    const state = stateNamed(part, scale);
    return state === undefined ? (isRated(scale) ? RATING_CLASSES.get(part) : undefined) : [state];
  };
  // "Higher" is better only on ratings; on numbered states it would be worse.
  const [up, down] = isRated(scale) ? ['|higher|above|more|greater|up|over', '|lower|below|less|under'] : ['', ''];
  const opens = [
    { pattern: `^(.+) (?:or|and) (?:better${up})$`, to: 0 },
    { pattern: `^(.+) (?:or|and) (?:worse${down})$`, to: last },
    ...(isRated(scale)
      ? [
          { pattern: '(?:>=|≥|at least|min(?:imum|\\.)?) ?(\\d)$|(\\d) ?\\+$', to: 0 },
          { pattern: '(?:<=|≤|at most) ?(\\d)$', to: last },
        ].map(({ pattern, to }) => ({ pattern: `^(?:(?:nbi|deck|ratings?|rated) ?)*(?:${pattern})`, to }))
      : []),
  ];
  const open = opens.flatMap(({ pattern, to }) => {
    const found = new RegExp(pattern).exec(words);
    const states = found && statesOf(found[1] ?? found[2]);
    return states ? [...states, to] : [];
  });
  const ends = (): number[] => {
    // A state's own name may hold "to" or a hyphen, so each place is tried as the middle of a range.
    for (const { index, 0: word } of words.matchAll(/ to | through | ?- ?/g)) {
      const [from, to] = [words.slice(0, index).replace(/^from /, ''), words.slice(index + word.length)].map(statesOf);
      if (from && to) return [...from, ...to];
    }
    const parts = words.split(/, ?(?:or |and )?| or | and | ?\/ ?/).map(statesOf);
    const listed = new Set(parts.flatMap((part) => (part ? range(part[0], part.at(-1) ?? part[0]) : NaN)));
    return listed.size === Math.max(...listed) - Math.min(...listed) + 1 ? [...listed] : [];
  };
  const states = statesOf(words) ?? (open.length ? open : ends());
  if (states.length) return { best: Math.min(...states), worst: Math.max(...states) };
  throw unreadable(
    text,
    `write one unbroken range of ${scale.states.join(', ')}, as "${needsInWords(Math.min(2, last), scale)}", or "any"`,
  );
}

const range = (from: number, to: number): number[] => Array.from({ length: to - from + 1 }, (_, step) => from + step);

/** `state` counts from 1, as in a treatment's `needs`. */
export function describeNeeds(state: number, scale: Scale): string {
  const words = needsInWords(state, scale);
  const range = readsAs(parseStateRange, words, scale);
  return range?.best === 0 && range.worst === state - 1 ? words : needsInWords(state, byPosition(scale));
}

function needsInWords(state: number, scale: Scale): string {
  const { states } = scale;
  if (state >= states.length) return 'any';
  if (isRated(scale)) return state === 1 ? 'rating 9' : `ratings ${states[state - 1]} to 9`;
  return state === 1 ? states[0] : `${states[state - 1]} or better`;
}

/** Each state rises by `steps`, but not past `ceiling`. */
const raising = (stateCount: number, steps: number, ceiling: number): number[][] =>
  range(0, stateCount - 1).map((from) => pureState(stateCount, Math.min(from, Math.max(ceiling, from - steps))));

const NUMBER_WORDS = ['one', 'two', 'three', 'four', 'five', 'six', 'seven', 'eight', 'nine'];
const VERB =
  /^(?:(?:raise|improve|restore|reset|bring|return|increase)s? )?(?:(?:it|(?:the )?(?:nbi )?(?:deck )?(?:rating|condition|state|deck)) )?(?:back )?/;
const BY_STEPS =
  /^(?:up by |by |up |\+ ?|plus )(\w+)(?: (?:rating |condition )?(?:point|rating|state|step|level)s?)?(?:,? \(?(?:but )?(?:to at most|to a maximum of|at most|up to|max(?:imum)?(?: of)?|no (?:higher|better) than|not above) (.+?)\)?)?$/;

const shareOf = (digits: string, isPercent: boolean): number => Number(isPercent ? `${digits}e-2` : digits);
const rest = (shares: readonly number[]): number =>
  Number((1 - shares.reduce((sum, share) => sum + share, 0)).toFixed(15));

/** As "5 to 7; 4 to 6 (50 %)". What is not moved stays. */
function parseMoves(words: string, scale: Scale): number[][] | undefined {
  const effect = scale.states.map(() => scale.states.map((): number | undefined => undefined));
  for (const move of words.split(/ ?[;,] ?/)) {
    const [, route, digits = '1', percent] = /^(.+?)(?: \(([\d.]+(?:e-\d+)?) ?(%)?\))?$/.exec(move) ?? [];
    const [from, to] =
      [...(route ?? '').matchAll(/ (?:to|becomes) /g)]
        .map(({ index, 0: word }) =>
          [route.slice(0, index), route.slice(index + word.length)].map((name) => stateNamed(name, scale)),
        )
        .find((pair) => !pair.includes(undefined)) ?? [];
    if (from === undefined || to === undefined || effect[from][to] !== undefined) return undefined;
    effect[from][to] = shareOf(digits, Boolean(percent));
  }
  const rows = effect.map((given, from) => {
    const row = given.map((share) => share ?? 0);
    return row.with(from, given[from] ?? Math.max(0, rest(row)));
  });
  return rows.flat().some(Number.isNaN) ? undefined : rows;
}

/** The matrix of "raises the rating to 7", "raises by 2, to at most 7", "as new", "none", or a list of moves. */
export function parseEffect(text: string, scale: Scale): number[][] {
  const { length } = scale.states;
  if (text.length > MAX_CHARACTERS) throw unreadable(text, `write at most ${MAX_CHARACTERS} characters`);
  const whole = plain(text);
  if (/^(none|no change|no effect|no improvement|unchanged|-)$/.test(whole)) return identityMatrix(length);
  const words = whole.replace(VERB, '');
  if (/^(to )?(as good as |as |like |a )?new( deck| condition)?$/.test(words)) return raising(length, length, 0);
  const target = /^(?:up )?to /.test(words) ? stateNamed(words.replace(/^(?:up )?to /, ''), scale) : undefined;
  // To the worst state would change nothing, so "to 2" on ratings is a slip for "by 2".
  if (target !== undefined && target < length - 1) return raising(length, length, target);
  const [, count, limit] = BY_STEPS.exec(words) ?? [];
  const steps = /^\d$/.test(count) ? Number(count) : NUMBER_WORDS.indexOf(count) + 1;
  const ceiling = limit === undefined ? 0 : stateNamed(limit, scale);
  const effect =
    steps && ceiling !== undefined && ceiling < length - 1
      ? raising(length, steps, ceiling)
      : (parseMoves(whole, scale) ?? parseMoves(words, scale));
  if (effect) return effect;
  const [better, worse] = [scale.states[Math.max(0, length - 5)], scale.states[length - 2]];
  throw unreadable(
    text,
    `write "raises to ${better}", "raises by 1", "raises by 2, to at most ${better}", "as new", "none", ` +
      `or moves such as "${scale.states[length - 1]} to ${worse} (50 %)"`,
  );
}

/** A percentage where that keeps every digit. */
export function describeShare(share: number): string {
  const digits = String(Number((100 * share).toPrecision(15)));
  return shareOf(digits, true) === share ? `${digits} %` : String(share);
}

export function describeEffect(effect: readonly number[][], scale: Scale): string {
  const words = effectInWords(effect, scale);
  return readsAs(parseEffect, words, scale)?.join() === effect.join()
    ? words
    : effectInWords(effect, byPosition(scale));
}

function effectInWords(effect: readonly number[][], scale: Scale): string {
  const { states } = scale;
  const { length } = states;
  const equals = (other: number[][]): boolean => other.join() === effect.join();
  if (equals(identityMatrix(length))) return 'none';
  const verb = isRated(scale) ? 'raises the rating' : 'restores';
  const ceiling = effect.findIndex((row, from) => row[from] !== 1) - 1;
  const best = Math.max(0, ceiling);
  if (equals(raising(length, length, best))) return best ? `${verb} to ${states[best]}` : 'as new';
  const steps = range(1, length).find((count) => equals(raising(length, count, best)));
  if (steps) return `${verb} by ${steps}${best ? `, to at most ${states[best]}` : ''}`;
  return effect
    .flatMap((row, from) =>
      row.flatMap((share, to) => {
        const isImplied = to === from ? share === Math.max(0, rest(row.with(from, 0))) : share === 0;
        return isImplied ? [] : `${states[from]} to ${states[to]}${share === 1 ? '' : ` (${describeShare(share)})`}`;
      }),
    )
    .join('; ');
}
