// Deck ratings drawn from a known chain.
import { stateFromNbi } from '../../src/core/model/rating-mapping';
import { Random } from '../../src/core/plumbing/random';

export const FALLS = [0.3, 0.13, 0.06, 0.06, 0.04, 0.05];

/** `fall` multiplies the chance of a fall, by the deck's age. `repair` is the yearly chance that a poor deck is renewed. */
export function yearlyRatings(random: Random, years: number, { fall = (_age) => 1, repair = 0, age = 0 } = {}) {
  const ratings = [9 - random.below(6)];
  for (let year = 1; year < years; year++) {
    const last = ratings[year - 1];
    const fell = last > 3 && random.chance(FALLS[9 - last] * fall(age + year - 1));
    ratings.push(last <= 4 && random.chance(repair) ? 8 : last - Number(fell));
  }
  return ratings;
}

export const rated = (year: number, rating: number, more = {}) => ({
  year,
  scale: 'NBI',
  rating: String(rating),
  stateProbabilities: stateFromNbi(rating),
  ...more,
});

/** A table of an agency's decks, rated every two years. Those with coated bars wear a quarter as fast. */
export function historyTable(agency: string, decks: number) {
  const random = new Random(5);
  const rows = Array.from({ length: decks }, (_, deck) =>
    yearlyRatings(random, 11, { fall: () => (deck % 2 ? 0.4 : 1.6), repair: 0.1 }).flatMap((rating, year) =>
      year % 2 ? [] : `${agency},H${deck},500,1990,${deck % 2},${2010 + year},${rating}`,
    ),
  );
  return [
    'Agency,Structure number,Deck area (m2),Year built,Deck protection,Inspection year,NBI deck rating',
    ...rows.flat(),
  ].join('\n');
}
