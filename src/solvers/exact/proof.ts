import type { Evaluator } from '../../model/evaluator';
import { ANY_SPALLING, isProven, splitBand, type Band } from './bands';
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
const MAX_PLANS = 200_000;

/** A quick look over the whole front, then ever narrower bands, finer bounds and wider beams. */
export function defaultEffort(pass: number): Effort | undefined {
  if (pass === 0) return { bands: 6, cells: 4, beamWidth: 2 };
  if (pass > 12) return undefined;
  return { bands: 40 * 3 ** (pass - 1), cells: 12 * 2 ** (pass - 1), beamWidth: 24 * 4 ** (pass - 1) };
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
      const { ys: npvcs } = this.incumbents.plans;
      const npvcStep = this.hasPlan ? (npvcs[0] - npvcs[npvcs.length - 1]) / passEffort.bands : 0;
      const bands = this.openBands.flatMap((band) => splitBand(band, this.incumbents, npvcStep));
      // Safest first: the cheapest plan of each band is then the one to beat in the next.
      for (let index = 0; index < bands.length && !mustStop(); index++) {
        onAdvance?.(pass, index / bands.length);
        this.searchBand(bands[index], passEffort, mustStop);
      }
      this.openBands = bands.filter((band) => !isProven(band, this.incumbents));
      onAdvance?.(pass, 1);
    }
  }

  private searchBand(band: Band, { cells, beamWidth }: Effort, shouldStop: () => boolean): void {
    if (isProven(band, this.incumbents)) return;
    const fittingCells = Math.min(cells, Math.floor(MAX_TABLE_CELLS / this.graph.nodeCount));
    if (!this.table.fill(band.high, fittingCells, shouldStop)) return;
    band.minNpvc = Math.max(band.minNpvc, this.table.minNpvc);
    if (isProven(band, this.incumbents)) return;
    band.minNpvc = Math.max(band.minNpvc, this.search.run(band.low, band.high, beamWidth, shouldStop));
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
