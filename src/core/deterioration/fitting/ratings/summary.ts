// A fit's findings in an engineer's words.
import { NBI_SCALE } from '../../../model/scale';
import { stateCurves } from '../../../model/transition-model';
import { counted } from '../../../plumbing/counted';
import {
  FIT_NAME,
  type InspectionFit,
  type PredictionScores,
  type RatingFit,
  type SplitTrial,
  type Wear,
} from '../result';
import { FEW_BRIDGES } from '../uncertainty';
import { wearModelOf } from './tree';

export type Findings = Omit<RatingFit, 'summary'> &
  Pick<InspectionFit, 'probabilities' | 'validation' | 'validationWithRepairs' | 'counts'>;

export const percent = (share: number, decimals = 1): string =>
  `${(100 * share).toFixed(decimals).replace(/^-(?=[0.]+$)/, '')} %`;
const between = (low: number | null, high: number | null, decimals: number): string =>
  low === null || high === null
    ? ''
    : ` (95 % interval: ${percent(low, decimals).slice(0, -2)} to ${percent(high, decimals)})`;
export const grouped = (count: number): string => count.toLocaleString('en-US');
const some = (count: number, noun: string): string => counted(count, noun).replace(/^\d+/, grouped(count));

/** No history of ratings says anything of longer times. */
const LONGEST_YEARS = 100;
const yearsText = (years: number): string =>
  years > LONGEST_YEARS ? `more than ${LONGEST_YEARS} years` : `about ${counted(Math.round(years), 'year')}`;

function yearsToPoor(wear: Wear, chance: number): string {
  const age = stateCurves(wearModelOf(wear), LONGEST_YEARS).findIndex(
    (state) => state.slice(-NBI_SCALE.failedStates).reduce((sum, share) => sum + share) >= chance,
  );
  return yearsText(age < 0 ? Infinity : age);
}

export const whenOf = (years: number | null): string =>
  years === null ? 'of the next rating' : `${years} years ahead`;

function verdict(scores: PredictionScores, decks: string): string {
  const { years, skill, skillLow, skillHigh, pairs, predictedFailed, observedFailed } = scores;
  const subject = `${decks}, ${some(pairs, 'forecast')} ${whenOf(years)}`;
  if (skill === null) return `${subject} cannot beat "no change", since no rating changed.`;
  const isClear = (skillLow ?? 0) > 0 || (skillHigh ?? 0) < 0;
  const ends = skill < 0 && skillLow !== null && skillHigh !== null ? [-skillHigh, -skillLow] : [skillLow, skillHigh];
  return (
    `${subject} scored ${percent(Math.abs(skill), 0)} ${skill < 0 ? 'worse' : 'better'} than "no change"` +
    `${between(ends[0], ends[1], 0)}${isClear ? '' : ', which may be chance'}. ` +
    `They expected ${percent(predictedFailed)} to be poor, and ${percent(observedFailed)} were.`
  );
}

function describeSplit({ by, kept, gain, gainLow, gainHigh }: SplitTrial): string {
  const split = `The split by ${by.toLowerCase()} is ${kept ? 'kept' : 'not kept'}`;
  if (!gain && !gainLow && !gainHigh) return `${split}: too few decks differ in it, or it is not recorded.`;
  return `${split}: its gain on held-out unrepaired decks is ${percent(gain ?? 0)}${between(gainLow, gainHigh, 1)}.`;
}

export function summarise(found: Findings): string[] {
  const { counts, probabilities, splits, families } = found;
  const own = (scores: readonly PredictionScores[], decks: string): string[] =>
    scores.flatMap((one) =>
      one.name === FIT_NAME && (one.years === null || one.bridges >= FEW_BRIDGES) ? verdict(one, decks) : [],
    );
  return [
    `Wear is fitted to ${some(counts.pairsUsed, 'pair')} of successive ratings on ${some(counts.bridgesUsed, 'bridge')}. ` +
      `Pairs that show a repair count only in the matrix with repairs: ${grouped(counts.pairsRebuilt + counts.pairsImproved)}.`,
    ...probabilities.map(({ rating, probability, low, high, identified }) =>
      identified
        ? `With no work, a deck rated ${rating} has a ${percent(probability)} chance a year of falling${between(low, high, 1)}, so it stays ${yearsText(1 / probability)} on average.`
        : `Too few decks were rated ${rating} to tell how fast they fall.`,
    ),
    `With no work, one new deck in ten is poor after ${yearsToPoor(found, 0.1)}, and half are after ${yearsToPoor(found, 0.5)}. These times carry the rates on beyond the years seen.`,
    'Each bridge was forecast by a fit that had not seen it. The score rewards giving a high chance to ratings near the one that came.',
    ...own(found.validationWithRepairs, 'On all decks, with repairs as before'),
    ...own(found.validation, 'On unrepaired decks, by wear alone'),
    ...splits.map(describeSplit),
    ...families.map(
      (family) =>
        `${family.name} (${grouped(family.bridges)} bridges): one new deck in ten is poor after ${yearsToPoor(family, 0.1)}.`,
    ),
  ];
}
