// A chain for all the decks, and under it one for each family, each pooled toward the one above.
import { NBI_SCALE } from '../../../model/scale';
import type { TransitionModel } from '../../../model/transition-model';
import { cached } from '../../../plumbing/cached';
import type { Split } from '../inputs';
import { FIT_NAME, type Wear } from '../result';
import { predictor, type Forecaster } from '../scores';
import { FEW_BRIDGES } from '../uncertainty';
import { asRows, asWear, fitChain, pooledToward, startOf, tallyOf, USUAL_PRIOR, type Chain } from './chain';
import { FOLDS, type Span } from './spans';

export type RatedDecks = readonly (readonly Span[])[];

/** The first age of each band. */
const AGE_BANDS = [0, 10, 25];
const MOST_FAMILIES = 12;

const FIELD_OF = { PROTECTION: 'deckProtection', OWNER: 'owner' } as const;
export type Trait = (typeof FIELD_OF)[keyof typeof FIELD_OF];

export interface Node {
  readonly chain: Chain;
  readonly tpm: number[][];
  readonly byAge: Wear['byAge'];
  readonly bridges: number;
  /** What tells its children apart. */
  readonly trait?: Trait;
  readonly children: ReadonlyMap<string, Node>;
}

function groupsOf<Label>(decks: RatedDecks, labelOf: (span: Span) => Label | null): Map<Label, Span[][]> {
  const groups = new Map<Label, Span[][]>();
  for (const spans of decks) {
    const own = new Map<Label | null, Span[]>();
    for (const span of spans) cached(own, labelOf(span), () => []).push(span);
    for (const [label, some] of own) if (label !== null) cached(groups, label, () => []).push(some);
  }
  return groups;
}

const known = (words: string | null): string | null =>
  /^(?:unknown|not applicable)$/i.test(words ?? '') ? null : words;

/** A span counts in the band of its middle year. */
const bandOf = ({ deckAge, years }: Span): number | null =>
  deckAge === null ? null : AGE_BANDS.findLastIndex((age) => age <= deckAge + (years - 1) / 2);

export function growTree(decks: RatedDecks, splits: readonly Split[], withRepairs: boolean, parent?: Chain): Node {
  const fit = (some: RatedDecks, above?: Chain): Chain =>
    fitChain(tallyOf(some), above ? pooledToward(above.matrix) : USUAL_PRIOR, startOf(withRepairs));
  const rowsOf = withRepairs ? asRows : asWear;
  const chain = fit(decks, parent);
  const bands = splits.includes('AGE') && groupsOf(decks, bandOf);
  const byAge = bands
    ? AGE_BANDS.map((fromAge, band) => ({ fromAge, tpm: rowsOf(fit(bands.get(band) ?? [], chain)) }))
    : [];
  const split = splits.find((one) => one !== 'AGE');
  const trait = split && FIELD_OF[split];
  const families = [...(trait ? groupsOf(decks, (span) => known(span[trait])) : [])]
    .filter(([, some]) => some.length >= FEW_BRIDGES && some.length < decks.length)
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, MOST_FAMILIES);
  const rest = splits.filter((one) => one !== split);
  const children = new Map(families.map(([label, some]) => [label, growTree(some, rest, withRepairs, chain)]));
  return { chain, tpm: rowsOf(chain), byAge, bridges: decks.length, trait, children };
}

/** The narrowest family that holds a deck. */
export function nodeFor(node: Node, deck: Record<Trait, string | null>): Node {
  const child = node.trait && node.children.get(deck[node.trait] ?? '');
  return child ? nodeFor(child, deck) : node;
}

/** As plans use it. */
export function wearModelOf({ tpm, byAge }: Pick<Wear, 'tpm' | 'byAge'>): TransitionModel {
  if (!byAge.length) return { indexedBy: 'PLAN_YEAR', scale: NBI_SCALE, tpms: [tpm] };
  const tpms = byAge.flatMap((band, index) =>
    Array<number[][]>((byAge[index + 1]?.fromAge ?? band.fromAge + 1) - band.fromAge).fill(band.tpm),
  );
  return { indexedBy: 'DECK_AGE', scale: NBI_SCALE, tpms };
}

/** Forecasts each bridge by a tree that was grown on the other folds. */
export function heldOutForecaster(decks: RatedDecks, splits: readonly Split[], withRepairs: boolean): Forecaster<Span> {
  const trees = Array.from({ length: FOLDS }, (_, held) =>
    growTree(
      decks.filter(([{ fold }]) => fold !== held),
      splits,
      withRepairs,
    ),
  );
  const predictors = new Map<Node, Forecaster['predict']>();
  const predict = (span: Span) => {
    const node = nodeFor(trees[span.fold], span);
    return cached(predictors, node, () => predictor(wearModelOf(node)))(span);
  };
  return { name: FIT_NAME, predict };
}
