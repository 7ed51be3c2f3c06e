import type { Evaluator } from '../../model/evaluator';
import { ANY_SPALLING, divideBand, isProven, splitBand, type Band } from './bands';
import { BoundTable } from './bound-table';
import { PlanGraph } from './graph';
import { Incumbents } from './incumbents';
import { LabelSearch } from './label-search';
import { weigh, type Pricing } from './pricing';
import { seedSchedules } from './seeds';

/** How hard a pass tries. It changes the time that a proof takes, never what is proven. */
export interface Effort {
  /** Bands are cut so that the known NPVC falls by at most one part in this many of its whole range. */
  readonly bands: number;
  /** Cells for each node in the bound table. */
  readonly cells: number;
  /** Labels that go on from each node. */
  readonly beamWidth: number;
}

const MAX_TABLE_CELLS = 3_000_000;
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
  readonly incumbents = new Incumbents();
  openBands: Band[];
  private readonly graph: PlanGraph;
  private readonly table: BoundTable;
  private readonly search: LabelSearch;
  private scoredPlans = 0;

  constructor(evaluator: Evaluator, pricing: Pricing) {
    this.graph = new PlanGraph(evaluator, pricing);
    this.table = new BoundTable(this.graph);
    this.search = new LabelSearch(this.graph, this.table, this.incumbents, (actions) => this.addPlan(actions));
    this.openBands = [{ low: 0, high: ANY_SPALLING, minNpvc: -Math.max(...pricing.residualValues) }];
    for (const actions of seedSchedules(this.graph)) this.addPlan(actions);
  }

  get evaluations(): number {
    return this.scoredPlans + this.search.evaluations;
  }

  get hasPlan(): boolean {
    return this.incumbents.plans.size > 0;
  }

  /** Call once. Ends when no band is open, when told to, or when the effort or the room for plans runs out. */
  run({ effort, shouldStop, onAdvance }: ProofControl): void {
    let stopped = false;
    const mustStop = (): boolean => (stopped ||= this.incumbents.plans.size > MAX_PLANS || shouldStop());
    if (!this.graph.build(mustStop)) return;
    for (let pass = 0; this.openBands.length > 0 && !stopped; pass++) {
      const passEffort = effort(pass);
      if (!passEffort) return;
      const cells = Math.floor(Math.min(passEffort.cells, MAX_TABLE_CELLS / this.graph.nodeCount));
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
    const { incumbents, table } = this;
    if (isProven(band, incumbents)) return [];
    if (shouldStop() || !table.fill(band.high, cells, shouldStop)) return [band];
    band.minNpvc = Math.max(band.minNpvc, table.minNpvc);
    if (isProven(band, incumbents)) return [];
    const parts = divideBand(band, incumbents, npvcStep, cells);
    // With a step of 0 the parts are not divided again.
    if (parts.length > 1) return parts.flatMap((part) => this.searchBand(part, cells, beamWidth, 0, shouldStop));
    band.minNpvc = Math.max(band.minNpvc, this.search.run(band.low, band.high, beamWidth, shouldStop));
    return [band];
  }

  private addPlan(actions: Uint8Array): void {
    const { evaluator, pricing } = this.graph;
    const deck = evaluator.start();
    let cost = 0;
    let spalling = 0;
    for (let year = 0; year < actions.length; year++) {
      cost += weigh(deck, pricing.presentCosts, 16 * year + 4 * actions[year]);
      evaluator.advance(deck, year, actions[year]);
      spalling = Math.max(spalling, deck.q4);
    }
    this.scoredPlans++;
    this.incumbents.add(cost - weigh(deck, pricing.residualValues, 0), spalling, actions);
  }
}
