import { sortByKey } from './sorting';
import { Staircase } from './staircase';

/** A partial plan that has just acted, and so stands at a node. */
export interface Arrival {
  /** The label that it grew from; for a replacement, that label's trail. */
  readonly source: number;
  readonly action: number;
  /** The spalled share after the action. */
  readonly x: number;
  readonly peak: number;
  readonly cost: number;
  /** Cost plus the least that x adds to any continuation. */
  readonly chargedCost: number;
  /** No completion within the band has a lower NPVC. */
  readonly bound: number;
}

const NO_PEAK = Infinity;
const chargedCostOf = (arrival: Arrival): number => arrival.chargedCost;
const boundOf = (arrival: Arrival): number => arrival.bound;
const byChargedCost = (a: Arrival, b: Arrival): number => a.chargedCost - b.chargedCost || a.x - b.x || a.peak - b.peak;
const byBound = (a: Arrival, b: Arrival): number => a.bound - b.bound || a.x - b.x;

/** Chooses which of the arrivals at a node go on. */
export class ArrivalFilter {
  /** The most arrivals that go on from one node. */
  beamWidth = Infinity;
  /** The least bound of any arrival dropped only for lack of room. */
  minDroppedBound = Infinity;
  private readonly kept = new Staircase<null>();

  /** Reorders `arrivals`. Below `budgetSafeX` less spalling may break a budget, so only equal states compare. */
  select(arrivals: Arrival[], budgetSafeX: number): Arrival[] {
    if (arrivals.length < 2) return arrivals;
    const { kept } = this;
    const survivors: Arrival[] = [];
    let peakByX: Map<number, number> | undefined;
    kept.clear();
    for (const arrival of sortByKey(arrivals, chargedCostOf, byChargedCost)) {
      const { x, peak } = arrival;
      if (x >= budgetSafeX) {
        if (kept.add(x, peak, null)) survivors.push(arrival);
      } else if (peak < ((peakByX ??= new Map<number, number>()).get(x) ?? NO_PEAK)) {
        peakByX.set(x, peak);
        survivors.push(arrival);
      }
    }
    return survivors.length > this.beamWidth ? this.narrow(survivors) : survivors;
  }

  /** Keeps the most promising, and the least spalled, which is the likeliest to stay feasible. */
  private narrow(arrivals: Arrival[]): Arrival[] {
    const soundest = arrivals.reduce((a, b) => (b.x < a.x || (b.x === a.x && b.peak < a.peak) ? b : a));
    const others = sortByKey(
      arrivals.filter((arrival) => arrival !== soundest),
      boundOf,
      byBound,
    );
    const last = this.beamWidth - 1;
    if (others[last].bound < this.minDroppedBound) this.minDroppedBound = others[last].bound;
    others[last] = soundest;
    others.length = this.beamWidth;
    return others;
  }
}
