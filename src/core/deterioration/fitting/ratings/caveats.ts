import { isWide, tooFewWarning } from '../caveats';
import { FIT_NAME, type SplitTrial } from '../result';
import { countPairs } from '../sample';
import { POOLED_FALLS, USUAL_FALLS } from './chain';
import type { RatingSeries } from './spans';
import { grouped, percent, whenOf, type Findings } from './summary';
import type { RatedDecks } from './tree';

/** In a longer gap a deck can turn poor and be repaired unseen. */
const LONG_GAP_YEARS = 4;
/** The row of the rating 5, whose fall makes a deck poor. */
const LAST_FAIR = 4;

export function ratingWarnings(
  { probabilities, counts, validation, validationWithRepairs, tpm, tpmWithRepairs }: Findings,
  series: readonly RatingSeries[],
  successive: RatedDecks,
  holdOutShare: number,
): string[] {
  const zeros = series.reduce((sum, one) => sum + one.zeros, 0);
  const isSparse = 2 * countPairs(successive, ({ years }) => years > LONG_GAP_YEARS) > counts.pairsFound;
  const [wearing, inAll] = [tpm, tpmWithRepairs].map((rows) =>
    percent(rows[LAST_FAIR].slice(LAST_FAIR + 1).reduce((a, b) => a + b)),
  );
  const beaten = Object.entries({ unrepaired: validation, all: validationWithRepairs }).flatMap(([decks, scores]) =>
    scores
      .filter(({ name, scoreAboveFitHigh }) => name !== FIT_NAME && (scoreAboveFitHigh ?? 0) < 0)
      .map(({ name, years }) => `"${name}" on ${decks} decks (${whenOf(years)})`),
  );
  return [
    ...probabilities.map(({ rating, low, high, identified }, from) =>
      identified
        ? isWide(low, high) &&
          `The data say little of how fast a deck rated ${rating} falls: from ${percent(low)} to ${percent(high)} a year.`
        : `The data cannot tell how fast a deck rated ${rating} falls, so about ${percent(USUAL_FALLS[from], 0)} a year is assumed.`,
    ),
    tooFewWarning(counts.bridgesUsed),
    isSparse &&
      `Most ratings are over ${LONG_GAP_YEARS} years apart, so decks that turned poor and were repaired in between are missing from the wear, ` +
        `which is probably too slow. A deck rated 5 falls at ${wearing} a year without them, and at ${inAll} with them. Import the years between.`,
    zeros > 0 &&
      `A deck rating of 0 is read as failed, though some agencies use it for "not rated". There are ${grouped(zeros)}.`,
    beaten.length > 0 && `The fit's forecasts are clearly worse than those of ${beaten.join(', ')}.`,
    holdOutShare > 0 && 'holdOutShare is not used on ratings, where every bridge is held out in turn.',
  ].filter((warning) => warning !== false);
}

export const ageWarnings = (unasked?: SplitTrial): string[] =>
  unasked?.kept
    ? [
        `These decks wear at different rates as they age, which this model ignores: a split by age forecasts held-out decks ` +
          `${percent(unasked.gain ?? 0)} better. Before you plan an old deck, fit again with families: [AGE] (--families age).`,
      ]
    : [];

/** These go with the published models. */
export function ratingAssumptions({ counts, byAge, families }: Findings, series: readonly RatingSeries[]): string[] {
  return [
    `Wear is fitted to past deck ratings (pairs: ${counts.pairsUsed}; bridges: ${counts.bridgesUsed}). It is assumed to depend only on ` +
      `the rating${byAge.length ? " and the deck's age" : ''}, to hold in years to come, and never to favour a worse deck over a better one.`,
    'A deck that was neither rebuilt nor rated better is assumed to have had no repair. Routine upkeep is part of the rates, and owners repair their worst decks first, so neglect would be faster.',
    series.some((one) => one.hasCarriedRows) &&
      'Yearly ratings with no inspection date are assumed to be carried forward between two-yearly inspections, so each is compared with the one two years later.',
    (families.length > 0 || byAge.length > 0) &&
      `The rates of a family or an age are pooled toward the whole, which weighs as much as ${POOLED_FALLS} falls from each rating.`,
  ].filter((assumption) => assumption !== false);
}
