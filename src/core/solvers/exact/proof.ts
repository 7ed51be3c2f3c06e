import type { ProblemSet } from '../../model/problem-set';
import { ANY_SPALLING, divideBand, isProven, splitBand, type Band } from './bands';
import { fitsGraph } from './fast-path';
import type { Incumbents } from './incumbents';
import { JointSpace } from './joint/space';
import type { PricingRule } from './pricing';
import { SingleSpace } from './single-space';
import type { SearchSpace } from './space';
import { TreatmentSpace } from './treatments/space';

/** How hard a pass tries. It changes the time that a proof takes, never what is proven. */
export interface Effort {
  /** Bands are cut so that the known NPVC falls by at most one part in this many of its whole range. */
  readonly bands: number;
  /** Cells for each node in the bound table. */
  readonly cells: number;
  /** Labels that go on from each node; with treatments, from each year. */
  readonly beamWidth: number;
}

const MAX_PLANS = 100_000;
const LAST_PASS = 12;

/** A quick look over the whole front, then ever narrower bands, finer bounds and wider beams. */
export function defaultEffort(pass: number): Effort | undefined {
  if (pass === 0) return { bands: 10, cells: 6, beamWidth: 2 };
  if (pass > LAST_PASS) return undefined;
  return { bands: 10 * 3 ** pass, cells: 6 * 2 ** pass, beamWidth: 4 * 8 ** (pass - 1) };
}

export interface ProofControl {
  /** Undefined when no further pass is to be tried. */
  readonly effort: (pass: number) => Effort | undefined;
  readonly shouldStop: () => boolean;
  /** Hears what share of a pass is done, ending with 1 even if the pass is cut short. */
  readonly onAdvance?: (pass: number, share: number) => void;
}

/** The known plans, and the bands of spalling in which better ones may remain. Valid whenever the work stops. */
export class Proof {
  readonly space: SearchSpace;
  readonly incumbents: Incumbents;
  openBands: Band[];

  /** `knownPlans` must be feasible. */
  constructor(problemSet: ProblemSet, price: PricingRule, knownPlans: readonly Uint8Array[] = []) {
    const { problems } = problemSet;
    const Space = !problems.every(fitsGraph) ? TreatmentSpace : problems.length === 1 ? SingleSpace : JointSpace;
    this.space = new Space(problemSet, price, knownPlans);
    this.incumbents = this.space.incumbents;
    this.openBands = [{ low: 0, high: ANY_SPALLING, minNpvc: this.space.leastNpvc }];
  }

  get hasPlan(): boolean {
    return this.incumbents.plans.size > 0;
  }

  /** Call once. Ends when no band is open, when told to, or when the effort or the room for plans runs out. */
  run({ effort, shouldStop, onAdvance }: ProofControl): void {
    let stopped = false;
    const mustStop = (): boolean => (stopped ||= this.incumbents.plans.size > MAX_PLANS || shouldStop());
    if (!this.space.build(mustStop)) return;
    for (let pass = 0; this.openBands.length > 0 && !stopped; pass++) {
      const passEffort = effort(pass);
      if (!passEffort) return;
      const cells = Math.min(passEffort.cells, this.space.maxCells);
      const { ys: npvcs } = this.incumbents.plans;
      const npvcStep = this.hasPlan ? (npvcs[0] - npvcs[npvcs.length - 1]) / passEffort.bands : 0;
      const bands = this.openBands.flatMap((band) => splitBand(band, this.incumbents, npvcStep));
      // Safest first: the cheapest plan of each band is then the one to beat in the next.
      const searched = bands.flatMap((band, index) => {
        if (!stopped) onAdvance?.(pass, index / bands.length);
        return this.searchBand(band, cells, passEffort.beamWidth, npvcStep, mustStop);
      });
      this.openBands = searched.filter((band) => !isProven(band, this.incumbents));
      onAdvance?.(pass, 1);
    }
  }

  /** Raises the band's bound. Returns what is left of it: nothing, itself, or the parts that it was divided into. */
  private searchBand(
    band: Band,
    cells: number,
    beamWidth: number,
    npvcStep: number,
    shouldStop: () => boolean,
  ): Band[] {
    const { incumbents, space } = this;
    if (isProven(band, incumbents)) return [];
    const bound = shouldStop() ? undefined : space.bound(band.high, cells, shouldStop);
    if (bound === undefined) return [band];
    band.minNpvc = Math.max(band.minNpvc, bound);
    if (isProven(band, incumbents)) return [];
    const parts = divideBand(band, incumbents, npvcStep, cells);
    // With a step of 0 the parts are not divided again.
    if (parts.length > 1) return parts.flatMap((part) => this.searchBand(part, cells, beamWidth, 0, shouldStop));
    band.minNpvc = Math.max(band.minNpvc, space.search(band.low, band.high, beamWidth, shouldStop));
    return [band];
  }
}
