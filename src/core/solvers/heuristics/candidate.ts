/** A schedule under search, with its last score. Mutable and reused, so that the search allocates little. */
export class Candidate {
  readonly actions: Uint8Array;
  npvc = NaN;
  spalling = NaN;
  /** Money over budget that repair could not avoid, summed over the years; 0 when feasible. */
  overspend = NaN;

  constructor(horizonYears: number) {
    this.actions = new Uint8Array(horizonYears);
  }

  copy(other: Candidate): void {
    this.actions.set(other.actions);
    this.npvc = other.npvc;
    this.spalling = other.spalling;
    this.overspend = other.overspend;
  }

  /** Deb's constrained dominance: less overspend wins, and the objectives decide between equals. */
  dominates(other: Candidate): boolean {
    if (this.overspend !== other.overspend) return this.overspend < other.overspend;
    if (this.npvc > other.npvc || this.spalling > other.spalling) return false;
    return this.npvc < other.npvc || this.spalling < other.spalling;
  }
}

export function sameActions(a: Uint8Array, b: Uint8Array): boolean {
  for (let year = 0; year < a.length; year++) if (a[year] !== b[year]) return false;
  return true;
}
