import { createHash } from 'node:crypto';
import { NBI_SCALE, stateOfRating } from '../../../model/scale';
import { identityMatrix } from '../../../model/states';
import type { HistoryInspection, InspectionHistory } from '../inputs';
import type { Pair } from '../pairs';

export const FOLDS = 5;
/** Forecasts are tested this many years ahead. */
export const HORIZONS = [2, 6, 10];
/** Decks are inspected every two years, and a yearly inventory repeats the rating in between. */
const CYCLE_YEARS = 2;
/** Further apart, two ratings are hardly of one deck. */
const LONGEST_SPAN_YEARS = 50;

const STATES = identityMatrix(NBI_SCALE.states.length);

const stateOf = ({ rating }: HistoryInspection): number => stateOfRating(Number(rating));

/** Two ratings of one bridge, with only what was known of it at the first. */
export interface Span extends Pair {
  readonly from: number;
  readonly to: number;
  /** Spans that overlap share the weight of the years that they cover. */
  readonly weight: number;
  readonly fold: number;
  readonly deckProtection: string | null;
  readonly owner: string | null;
}

/** One bridge's deck ratings. */
export class RatingSeries {
  private readonly rows: HistoryInspection[];
  private readonly fold: number;

  constructor(private readonly history: InspectionHistory) {
    this.rows = history.inspections
      .filter(({ scale, rating }) => scale === 'NBI' && /^\d$/.test(rating ?? ''))
      .sort((a, b) => a.year - b.year);
    this.fold =
      createHash('sha256')
        .update(history.structureNumber ?? history.key)
        .digest()
        .readUInt32BE() % FOLDS;
  }

  get zeros(): number {
    return this.rows.filter(({ rating }) => rating === '0').length;
  }

  /** From each rating to the next. */
  successive(): Span[] {
    return this.rows.slice(1).flatMap((_, first) => this.span(first, first + 1, 1));
  }

  /** From each rating to the one exactly `years` later. */
  ahead(years: number): Span[] {
    return this.rows.flatMap((_, first) => this.span(first, this.rowOf(first, years), 1));
  }

  /**
   * Each year once. Undated yearly rows are paired two years apart: whichever year of the cycle a row is in, exactly two
   * years of wear lie between, where one year's rows show either none or two.
   */
  steps(): Span[] {
    return this.rows.slice(1).flatMap((_, first) => {
      if (this.startsCycle(first)) return this.span(first, first + CYCLE_YEARS, 1 / CYCLE_YEARS);
      return this.startsCycle(first - 1) ? [] : this.span(first, first + 1, 1);
    });
  }

  /** The longer horizons, where they are no step already. */
  reaches(): Span[] {
    return HORIZONS.filter((years) => years > CYCLE_YEARS).flatMap((years) =>
      this.rows.flatMap((_, first) => {
        const last = this.rowOf(first, years);
        return last > first + 1 ? this.span(first, last, 1 / (last - first)) : [];
      }),
    );
  }

  get hasCarriedRows(): boolean {
    return this.rows.some((_, first) => this.startsCycle(first));
  }

  private startsCycle(first: number): boolean {
    if (first < 0 || this.rows[first + CYCLE_YEARS]?.year !== this.rows[first].year + CYCLE_YEARS) return false;
    return this.rows.slice(first, first + CYCLE_YEARS + 1).every(({ date }) => !date);
  }

  /** -1 if no rating is `years` after that of `first`. */
  private rowOf(first: number, years: number): number {
    const [wanted, { rows }] = [this.rows[first].year + years, this];
    for (let row = first + 1; row < rows.length && rows[row].year <= wanted; row++)
      if (rows[row].year === wanted) return row;
    return -1;
  }

  private span(first: number, last: number, weight: number): Span[] {
    const { rows, history, fold } = this;
    const [earlier, later] = [rows[first], rows[last]];
    const years = later ? later.year - earlier.year : 0;
    if (years < 1 || years > LONGEST_SPAN_YEARS) return [];
    const [from, to] = [earlier, later].map(stateOf);
    const [before, after] = [earlier, later].map(({ deckYear }) => deckYear ?? history.deckYear);
    // A new deck may enter the inventory a year or two before, or after, it is first rated.
    const isRebuilt = after !== null && after > earlier.year && (after <= later.year || after > (before ?? Infinity));
    let rose = false;
    for (let row = first; row < last; row++) rose ||= stateOf(rows[row + 1]) < stateOf(rows[row]);
    // Today's protection may be that of a later deck.
    const isTodaysDeck = (history.deckYear ?? -Infinity) <= earlier.year;
    return [
      {
        scale: 'NBI',
        years,
        from,
        to,
        weight,
        fold,
        before: STATES[from],
        after: STATES[to],
        deckAge: before !== null && before <= earlier.year ? earlier.year - before : null,
        repair: isRebuilt ? 'REBUILT' : rose ? 'IMPROVED' : null,
        deckProtection: earlier.deckProtection ?? (isTodaysDeck ? history.deckProtection : null) ?? null,
        owner: history.owner ?? null,
      },
    ];
  }
}
