import { INSPECTION_SCALES } from '../../model/inspection';
import { GOOD_FAIR_POOR } from '../../model/rating-mapping';
import type { State } from '../../model/states';
import type { HistoryInspection, InspectionHistory } from './inputs';

/** A fall in a share that rounding can explain. */
const SHARE_TOLERANCE = 0.001;
/** A deck this sound in the year of its reconstruction is taken to be the new one. */
const NEW_DECK_SOUND_SHARE = 0.9;

/** Two successive inspections of one bridge on one scale. */
export interface Pair {
  readonly scale: string;
  readonly years: number;
  /** At the earlier inspection; null if unknown, as for a deck that has since been rebuilt. */
  readonly deckAge: number | null;
  readonly before: Readonly<State>;
  readonly after: Readonly<State>;
  readonly repair: 'REBUILT' | 'IMPROVED' | null;
}

/** Higher is better; NaN on a scale that has no single rating. */
function rankOf({ scale, rating }: HistoryInspection): number {
  if (!rating) return NaN;
  if (scale === 'NBI' || scale === 'BCI') return Number(rating);
  const place = GOOD_FAIR_POOR.findIndex((name) => name === rating);
  return place < 0 ? NaN : -place;
}

function improved(earlier: HistoryInspection, later: HistoryInspection): boolean {
  // A mapping may give two ratings one state, so the rating is asked as well as the shares.
  if (rankOf(later) > rankOf(earlier)) return true;
  let gained = 0;
  for (let state = 0; state < 3; state++) {
    gained += later.stateProbabilities[state] - earlier.stateProbabilities[state];
    if (gained > SHARE_TOLERANCE) return true;
  }
  return false;
}

function rebuilt(earlier: HistoryInspection, later: HistoryInspection, deckYear: number | null): boolean {
  if (deckYear === earlier.year) return earlier.stateProbabilities[0] < NEW_DECK_SOUND_SHARE;
  return deckYear !== null && deckYear > earlier.year && deckYear <= later.year;
}

/** Each year of a deck counts once, on the most telling scale that spans it. Inferred conditions are no evidence. */
export function pairsOf({ deckYear, inspections }: InspectionHistory): { pairs: Pair[]; overlapping: number } {
  const pairs: Pair[] = [];
  const spans: [number, number][] = [];
  let overlapping = 0;
  for (const scale of INSPECTION_SCALES) {
    if ((scale as string) === 'UPDATED') continue;
    const series = inspections.filter((one) => one.scale === scale).sort((a, b) => a.year - b.year);
    const taken = [...spans];
    for (let index = 1; index < series.length; index++) {
      const [earlier, later] = [series[index - 1], series[index]];
      if (earlier.year === later.year) continue;
      if (taken.some(([from, to]) => from < later.year && earlier.year < to)) {
        overlapping++;
        continue;
      }
      spans.push([earlier.year, later.year]);
      pairs.push({
        scale,
        years: later.year - earlier.year,
        deckAge: deckYear !== null && deckYear <= earlier.year ? earlier.year - deckYear : null,
        before: earlier.stateProbabilities,
        after: later.stateProbabilities,
        repair: rebuilt(earlier, later, deckYear) ? 'REBUILT' : improved(earlier, later) ? 'IMPROVED' : null,
      });
    }
  }
  return { pairs, overlapping };
}
