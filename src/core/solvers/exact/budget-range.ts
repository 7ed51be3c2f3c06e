/** The values of x, the spalled share at a node, for which some years' work is within budget. */
export class BudgetRange {
  /** Outside min … max a budget is surely broken. */
  min = -Infinity;
  max = Infinity;
  /** From here up, lowering x surely breaks none. */
  safeFrom = -Infinity;

  copy({ min, max, safeFrom }: BudgetRange): void {
    this.min = min;
    this.max = max;
    this.safeFrom = safeFrom;
  }

  /** Requires slope · x ≤ room, where `room` may be wrong by `error`. */
  require(slope: number, room: number, error: number): void {
    if (slope > 0) {
      this.max = Math.min(this.max, (room + error) / slope);
    } else if (slope < 0) {
      this.min = Math.max(this.min, (room + error) / slope);
      this.safeFrom = Math.max(this.safeFrom, (room - error) / slope);
    } else if (room + error < 0) {
      this.max = -Infinity;
    }
  }
}
