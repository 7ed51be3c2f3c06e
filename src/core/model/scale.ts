import { z } from 'zod';
import { nameSchema, optional, quote } from '../plumbing/validation';
import { byState, MAX_STATES, ONCE_VALID, refuserOf } from './states';

/** Ordered states of a deck, best first. */
export interface Scale {
  readonly name: string;
  readonly states: readonly string[];
  /** How many of the last states count as failed. */
  readonly failedStates: number;
  /** What people call a deck in those states. */
  readonly failedWord: string;
}

export const CORROSION_SCALE: Scale = {
  name: 'corrosion',
  states: ['sound', 'corroding', 'cracked', 'spalled'],
  failedStates: 1,
  failedWord: 'spalled',
};

/** The deck rating of the US National Bridge Inventory. */
export const NBI_SCALE: Scale = {
  name: 'NBI',
  states: ['9', '8', '7', '6', '5', '4', '3 or less'],
  failedStates: 2,
  failedWord: 'poor',
};

/** The state, from 0, of a rating from 0 to 9. */
export const stateOfRating = (rating: number): number => 9 - Math.max(rating, 3);

/** The best rating of a state. */
export const ratingOfState = (state: number): number => 9 - state;

export const nbiRatingSchema = z.int().min(0).max(9);

export const RATING_CLASSES = ['GOOD', 'FAIR', 'POOR'] as const;
export type RatingClass = (typeof RATING_CLASSES)[number];

/** As US federal reporting classes a rating (23 CFR 490.409). */
export const ratingClassOf = (rating: number): RatingClass => (rating >= 7 ? 'GOOD' : rating >= 5 ? 'FAIR' : 'POOR');

export const isRated = (scale: Scale): boolean => sameScale(scale, NBI_SCALE);

export type ClassShares = Record<Lowercase<RatingClass>, number | null>;

/** The chances of good, fair and poor; null on any scale but NBI. */
export function classSharesOf(owner: { readonly scale?: Scale }, state: readonly number[]): ClassShares {
  if (owner.scale?.name !== NBI_SCALE.name) return { good: null, fair: null, poor: null };
  const [good, fair, poor] = RATING_CLASSES.map((wanted) =>
    state.reduce((sum, share, index) => (ratingClassOf(ratingOfState(index)) === wanted ? sum + share : sum), 0),
  );
  return { good, fair, poor };
}

/** For each state, 1 if it counts as failed, and else 0. */
export const failedFlags = (stateCount: number, failedStates: number): number[] =>
  Array.from({ length: stateCount }, (_, state) => Number(state >= stateCount - failedStates));

/** The sum of a list by state over the scale's failed states. */
export const failedPart = ({ failedStates }: Scale, amounts: readonly number[]): number =>
  amounts.slice(-failedStates).reduce((sum, amount) => sum + amount);

export const sameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

export const scaleOf = (owner: { readonly scale?: Scale }): Scale => owner.scale ?? CORROSION_SCALE;

export const sameScale = (a: Scale, b: Scale): boolean =>
  sameName(a.name, b.name) && a.failedStates === b.failedStates && sameName(a.states.join('\n'), b.states.join('\n'));

export const describeScale = ({ name, states }: Scale): string => `the ${name} scale (${states.join(', ')})`;

const builtIn = (name: string): Scale | undefined =>
  [CORROSION_SCALE, NBI_SCALE].find((scale) => sameName(scale.name, name));

const wordSchema = nameSchema.pipe(z.string().max(40));
/** Files list states with these between. */
const stateNameSchema = wordSchema.refine((name) => !/[;,]/.test(name), 'must not contain a comma or a semicolon');

export const scaleShape = {
  name: wordSchema.describe('corrosion or NBI, which need nothing more; or the name of your own scale.'),
  states: optional(byState(stateNameSchema)).describe('The names of 2 to 10 states, best first.'),
  failedStates: optional(
    z
      .int()
      .min(1)
      .max(MAX_STATES - 1),
  ).describe('How many of the last states count as failed; 1 if omitted.'),
  failedWord: optional(wordSchema).describe('What a deck in those states is called; "failed" if omitted.'),
};

/** A name or a definition. The corrosion scale is stored as no scale, so that naming it changes no hash. */
export const scaleSchema = z.preprocess(
  (value: string | z.input<z.ZodObject<typeof scaleShape>>) => (typeof value === 'string' ? { name: value } : value),
  z
    .strictObject(scaleShape)
    .superRefine(({ name, states, failedStates }, context) => {
      const refuse = refuserOf(context);
      const known = builtIn(name);
      if (known) {
        const given = { ...known, states: states ?? known.states, failedStates: failedStates ?? known.failedStates };
        if (!sameScale(known, given)) refuse(['name'], `${describeScale(known)} is built in; give yours another name`);
      } else if (!states) {
        refuse(['name'], `there is no scale named ${quote(name)}; use corrosion or NBI, or give its states`);
      } else if (new Set(states.map((state) => state.toLowerCase())).size < states.length) {
        refuse(['states'], 'must not repeat a name');
      } else if ((failedStates ?? 1) >= states.length) {
        refuse(['failedStates'], `must be less than the number of states, ${states.length}`);
      }
    }, ONCE_VALID)
    .transform(({ name, states = [], failedStates = 1, failedWord = 'failed' }): Scale | undefined => {
      const scale = builtIn(name) ?? { name, states, failedStates, failedWord };
      return scale === CORROSION_SCALE ? undefined : scale;
    }),
);
