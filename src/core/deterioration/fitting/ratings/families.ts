import { NBI_SCALE } from '../../../model/scale';
import type { TransitionModel } from '../../../model/transition-model';
import { cached } from '../../../plumbing/cached';
import type { Split } from '../inputs';
import type { DeckFamily, RatingFit, SplitTrial, Wear } from '../result';
import { unrepaired } from '../sample';
import { scorePredictions, type Forecaster } from '../scores';
import type { Span } from './spans';
import { growTree, heldOutForecaster, nodeFor, wearModelOf, type Node, type RatedDecks, type Trait } from './tree';

/** What the two matrices are fitted to. */
export interface Evidence {
  /** Unrepaired steps. */
  readonly wear: RatedDecks;
  /** All steps, and the longer spans. */
  readonly practice: RatedDecks;
  /** Each is grown once, since the trials of splits and the scores ask for the same ones. */
  readonly heldOut: (splits: readonly Split[], withRepairs: boolean) => Forecaster<Span>;
}

export function evidenceOf(wear: RatedDecks, practice: RatedDecks): Evidence {
  const grown = new Map<string, Forecaster<Span>>();
  const heldOut: Evidence['heldOut'] = (splits, withRepairs) =>
    cached(grown, [withRepairs, ...splits].join(), () =>
      heldOutForecaster(withRepairs ? practice : wear, splits, withRepairs),
    );
  return { wear, practice, heldOut };
}

/** A smaller gain, however sure, is not worth a second model. */
const LEAST_GAIN = 0.001;

function compare(
  by: Split,
  decks: RatedDecks,
  finer: Forecaster<Span>,
  coarser: Forecaster<Span>,
  seed: number,
): SplitTrial {
  const [{ skill, skillLow, skillHigh }] = scorePredictions(decks, [finer, coarser], { scale: NBI_SCALE, seed });
  return {
    by,
    kept: (skillLow ?? 0) > 0 && (skill ?? 0) >= LEAST_GAIN,
    gain: skill,
    gainLow: skillLow,
    gainHigh: skillHigh,
  };
}

/** Adds the best split for as long as one clearly helps. Those kept come first, in that order. */
export function trySplits({ practice, heldOut }: Evidence, asked: readonly Split[], seed: number): SplitTrial[] {
  const tested = unrepaired(practice);
  const kept: SplitTrial[] = [];
  for (let left = [...new Set(asked)]; left.length;) {
    const chosen = kept.map(({ by }) => by);
    const coarser = heldOut(chosen, false);
    const trials = left.map((by) => compare(by, tested, heldOut([...chosen, by], false), coarser, seed));
    const [best] = trials.filter((trial) => trial.kept).sort((a, b) => (b.gain ?? 0) - (a.gain ?? 0));
    if (!best) return [...kept, ...trials];
    kept.push(best);
    left = left.filter((by) => by !== best.by);
  }
  return kept;
}

/** A family has its own matrix with repairs only if that too forecasts better. Age is left out, as repairs reset it. */
function practiceTree({ practice, heldOut }: Evidence, kept: readonly Split[], seed: number): Node {
  const splits = kept.filter((by) => by !== 'AGE');
  const helps = splits.length > 0 && compare(splits[0], practice, heldOut(splits, true), heldOut([], true), seed).kept;
  return growTree(practice, helps ? splits : [], true);
}

type Traits = Record<Trait, string | null>;
const ANY: Traits = { deckProtection: null, owner: null };

export function fitFamilies(
  evidence: Evidence,
  asked: readonly Split[],
  seed: number,
): Omit<RatingFit, 'summary'> & { root: Node } {
  const splits = trySplits(evidence, asked, seed);
  const kept = splits.flatMap((trial) => (trial.kept ? trial.by : []));
  const [root, practice] = [growTree(evidence.wear, kept, false), practiceTree(evidence, kept, seed)];
  const wearOf = ({ tpm, byAge }: Node, traits: Traits): Wear => ({
    tpm,
    tpmWithRepairs: nodeFor(practice, traits).tpm,
    byAge,
  });
  const under = ({ trait, children }: Node, above: Traits): DeckFamily[] =>
    [...children].flatMap(([label, child]) => {
      const traits = { ...above, [trait as Trait]: label };
      return [
        ...under(child, traits),
        { name: nameOf(traits), ...traits, bridges: child.bridges, ...wearOf(child, traits) },
      ];
    });
  return { root, ...wearOf(root, ANY), splits, families: under(root, ANY) };
}

const nameOf = ({ deckProtection, owner }: Traits): string =>
  [deckProtection === 'None' ? 'No protection' : deckProtection, owner].filter(Boolean).join(', ');

/** The place of a deck's family in the list, or -1 if it takes the whole's model. */
export const familyOf = (families: readonly Pick<DeckFamily, Trait>[], deck: Partial<Traits>): number =>
  families.findIndex(
    ({ deckProtection, owner }) =>
      (deckProtection === null || deckProtection === deck.deckProtection) && (owner === null || owner === deck.owner),
  );

export const modelOfWear = (wear: Wear): TransitionModel => ({
  ...wearModelOf(wear),
  tpmWithRepairs: wear.tpmWithRepairs,
});
