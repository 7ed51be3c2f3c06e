import { z } from 'zod';
import { budgetSchema, MAX_HORIZON_YEARS, problemSchema, type Problem } from '../../model/problem';
import { MAX_YEARLY_ENTRIES } from '../../model/states';
import { nameSchema, optional, parseInput, quote, withDefault } from '../../plumbing/validation';

export const MAX_NETWORK_DECKS = 100_000;

export const networkBudgetsSchema = z.array(budgetSchema).min(1).max(MAX_YEARLY_ENTRIES);
export const tailYearsSchema = z.int().min(0).max(MAX_HORIZON_YEARS);
export const deckWeightSchema = z.number().min(0).max(1e12);

/** The length is checked first, so that a list past the limit is refused without reading it. */
const byDeck = <S extends z.ZodType>(item: S) => z.array(z.unknown()).min(1).max(MAX_NETWORK_DECKS).pipe(z.array(item));

export const NO_TREATMENTS_IN_NETWORKS =
  "a network is planned with the paper's three actions, given as unitCosts, and cannot take treatments";

export type NetworkDeck = Problem & { readonly unitCosts: number[][] };

const deckSchema = problemSchema.transform((problem, context): NetworkDeck => {
  const { unitCosts } = problem;
  if (unitCosts) return { ...problem, unitCosts };
  context.addIssue({ code: 'custom', path: ['treatments'], message: NO_TREATMENTS_IN_NETWORKS });
  return z.NEVER;
});

export const networkSchema = z
  .strictObject({
    decks: byDeck(deckSchema),
    budgets: networkBudgetsSchema,
    tailYears: withDefault(tailYearsSchema, 0),
    weights: optional(byDeck(deckWeightSchema)),
    names: optional(byDeck(nameSchema)),
  })
  .superRefine(
    (network, context) => {
      const { decks } = network;
      const refuse = (path: PropertyKey[], message: string): void =>
        context.addIssue({ code: 'custom', path, message });
      const odd = decks.findIndex((deck) => deck.horizonYears !== decks[0].horizonYears);
      if (odd >= 0) {
        const message = `must be ${decks[0].horizonYears}, as for the first deck, not ${decks[odd].horizonYears}`;
        refuse(['decks', odd, 'horizonYears'], message);
      }
      for (const key of ['weights', 'names'] as const) {
        const count = network[key]?.length ?? decks.length;
        if (count !== decks.length) refuse([key], `must have one entry for each deck: ${decks.length}, not ${count}`);
      }
    },
    { when: ({ issues }) => issues.length === 0 },
  );

/** Decks that share one budget. docs/network-solver.md gives each key's meaning. */
export interface Network {
  /** All with one `horizonYears`. Their matrices also serve the tail years; the last repeats. */
  readonly decks: readonly NetworkDeck[];
  /** Year-0 money for each plan year; the last repeats. */
  readonly budgets: readonly number[];
  /** Years after the horizon with no action and no budget, whose spalled area still counts. */
  readonly tailYears: number;
  /** What a spalled m² of each deck counts for; 1 if omitted. */
  readonly weights?: readonly number[];
  /** For messages. */
  readonly names?: readonly string[];
}

export function parseNetwork(value: unknown, root = ''): Network {
  return parseInput(networkSchema, value, root);
}

/** A deck as messages name it. */
export function deckName({ names }: Network, deck: number): string {
  return names ? quote(names[deck]) : `decks[${deck}]`;
}
