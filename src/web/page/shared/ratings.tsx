import type { Shape } from './palette';

/** As US federal reporting classes a deck rating. `fill` is for areas, and `color` for marks. */
export const RATING_CLASSES = [
  { label: 'Good', least: 7, range: '7 to 9', fill: '#cfe3f1', color: '#0072b2', shape: 'circle' },
  { label: 'Fair', least: 5, range: '5 or 6', fill: '#e3b24a', color: '#e69f00', shape: 'square' },
  { label: 'Poor', least: 0, range: '4 or less', fill: '#8f2430', color: '#8f2430', shape: 'triangle' },
] satisfies { shape: Shape; [other: string]: unknown }[];

export const classOf = (rating: number) => RATING_CLASSES.find(({ least }) => rating >= least) ?? RATING_CLASSES[2];

export const RATINGS = [...'9876543210'].map((rating) => [rating, rating] as const);

export function Rating({ rating }: { rating?: number | null }) {
  if (rating == null) return '–';
  const name = classOf(rating).label.toLowerCase();
  return (
    <span className={`tag ${name}`}>
      {rating}, {name}
    </span>
  );
}
