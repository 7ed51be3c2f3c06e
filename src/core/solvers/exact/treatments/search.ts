import { DO_NOTHING } from '../../../model/actions';
import type { Incumbents } from '../incumbents';
import { NO_WORK_YET, Trails } from '../labels';
import { chooseForBeam } from './beam';
import type { Dominance } from './dominance';
import type { Move, Moves } from './moves';
import * as fields from './pool';
import { Pool } from './pool';

// Local copies: imports would be looked up at every use in the loops below.
const { BOUND, COST, MEMORY, PEAK, TAILS, TRAIL, WORK_ACTION, WORK_YEAR } = fields;

/** Past these counts the beam narrows, which keeps a search's memory near 300 MB. */
const MAX_WAITING_NUMBERS = 10_000_000;
const MAX_TRAILS = 8_000_000;
const LABELS_BETWEEN_CHECKS = 4096;
/** The beam judges a label by the failed share that it would reach in this many years with no work. */
const BEAM_LOOKAHEAD_YEARS = 10;

/** Weights on a label's tails, for each year up to the horizon. */
export interface YearlyWeights {
  readonly bounds: readonly Float64Array[];
  readonly charges: readonly Float64Array[];
}

/** The forward search of one band of spalling, year by year. */
export class TreatmentSearch {
  /** Partial plans examined, over all runs. */
  evaluations = 0;
  private high = NaN;
  private low = NaN;
  private npvcToBeatAtLow = NaN;
  /** The least bound of any label dropped only for lack of room. */
  private minDroppedBound = Infinity;
  /** By the year in which their labels may next work. */
  private pools: (Pool | undefined)[] = [];
  private readonly trails = new Trails();
  private readonly label: Float64Array;
  private readonly schedule: Uint8Array;

  constructor(
    private readonly moves: Moves,
    private readonly weights: YearlyWeights,
    private readonly dominance: Dominance,
    private readonly incumbents: Incumbents,
    /** False if the evaluator finds the schedule infeasible. */
    private readonly onPlan: (actions: Uint8Array) => boolean,
  ) {
    this.label = new Float64Array(moves.labelSize);
    this.schedule = new Uint8Array(moves.masks.length);
  }

  /** As `SearchSpace.search`. */
  run(low: number, high: number, beamWidth: number, shouldStop: () => boolean): number {
    const { label, moves } = this;
    const horizonYears = moves.masks.length;
    [this.low, this.high, this.minDroppedBound, this.pools, this.trails.size] = [low, high, Infinity, [], 0];
    this.npvcToBeatAtLow = this.incumbents.npvcToBeat(low);
    label.set(moves.start());
    [label[PEAK], label[TRAIL]] = [low, NO_WORK_YET];
    this.offer(0);
    for (let year = 0; year < horizonYears; year++) {
      const pool = this.pools[year];
      if (!pool) continue;
      this.npvcToBeatAtLow = this.incumbents.npvcToBeat(low);
      const room = Math.max(1, Math.floor((MAX_TRAILS - this.trails.size) / (horizonYears - year)));
      const chosen = shouldStop() ? undefined : this.choose(pool, year, Math.min(beamWidth, room), shouldStop);
      if (!chosen || !this.expand(pool, chosen, year, shouldStop)) return -Infinity;
      this.pools[year] = undefined;
    }
    return this.minDroppedBound;
  }

  /** The places of the labels that go on, grouped by memory; undefined if it was told to stop. */
  private choose(pool: Pool, year: number, width: number, shouldStop: () => boolean): number[] | undefined {
    const survivors = this.dominance.survivors(pool, this.weights.charges[year], shouldStop);
    if (!survivors || survivors.length <= width) return survivors;
    const { label, moves } = this;
    const { values } = pool;
    let wait: Move | undefined;
    const risks = survivors.map((at, index) => {
      const memory = values[at + MEMORY];
      if (!wait || memory !== values[survivors[index - 1] + MEMORY])
        wait = moves.move(year, memory, DO_NOTHING, BEAM_LOOKAHEAD_YEARS);
      this.load(values, at);
      moves.apply(label, wait);
      return label[PEAK];
    });
    const bounds = survivors.map((at) => values[at + BOUND]);
    const chosen = chooseForBeam(bounds, risks, width);
    this.minDroppedBound = bounds.reduce(
      (least, bound, index) => (chosen[index] ? least : Math.min(least, bound)),
      this.minDroppedBound,
    );
    return survivors.filter((_, index) => chosen[index]);
  }

  /** Tries every allowed action on each chosen label. False if it was told to stop. */
  private expand({ values }: Pool, chosen: readonly number[], year: number, shouldStop: () => boolean): boolean {
    const { label, moves } = this;
    const mask = moves.masks[year];
    let known: (Move | undefined)[] = [];
    let memory = NaN;
    for (const at of chosen) {
      if (++this.evaluations % LABELS_BETWEEN_CHECKS === 0 && (shouldStop() || !this.makeRoom(year, shouldStop)))
        return false;
      if (values[at + MEMORY] !== memory) [memory, known] = [values[at + MEMORY], []];
      values[at + TRAIL] = this.trailOf(values, at);
      for (let action = DO_NOTHING; mask >> action; action++) {
        if (!(mask & (1 << action)) || (action !== DO_NOTHING && !moves.allows(values, at, year, action))) continue;
        const move = (known[action] ??= moves.move(year, memory, action));
        this.load(values, at);
        label[WORK_YEAR] = year;
        label[WORK_ACTION] = action;
        moves.apply(label, move);
        this.offer(move.endYear);
      }
    }
    return true;
  }

  private load(values: Float64Array, at: number): void {
    const { label } = this;
    for (let field = 0; field < label.length; field++) label[field] = values[at + field];
  }

  /** Records a label's last work. Only those that go on are worth an entry. */
  private trailOf(values: Float64Array, at: number): number {
    const trail = values[at + TRAIL];
    return values[at + WORK_ACTION] === DO_NOTHING
      ? trail
      : this.trails.add(trail, values[at + WORK_YEAR], values[at + WORK_ACTION]);
  }

  /** Keeps the working label for `year`, or as a plan at the horizon, if it may yet add to the front. */
  private offer(year: number): void {
    const { label } = this;
    const peak = label[PEAK];
    if (peak > this.high) return;
    const weights = this.weights.bounds[year];
    let bound = label[COST];
    for (let tail = 0; tail < weights.length; tail++) bound += weights[tail] * label[TAILS + tail];
    if (bound >= this.npvcToBeatAtLow || (peak > this.low && bound >= this.incumbents.npvcToBeat(peak))) return;
    label[BOUND] = bound;
    if (year < this.schedule.length) return (this.pools[year] ??= new Pool(label.length)).add(label);
    this.trails.writeSchedule(label[TRAIL], this.schedule);
    this.schedule[label[WORK_YEAR]] = label[WORK_ACTION];
    // A plan that only rounding made feasible may have displaced one that is.
    if (!this.onPlan(this.schedule)) this.minDroppedBound = Math.min(this.minDroppedBound, bound);
  }

  /** While too many labels wait for later years, halves the fullest pool. False if it was told to stop. */
  private makeRoom(year: number, shouldStop: () => boolean): boolean {
    for (;;) {
      const counts = Array.from(this.pools, (pool, at) => (at > year ? (pool?.count ?? 0) : 0));
      if (counts.reduce((sum, count) => sum + count, 0) * this.label.length <= MAX_WAITING_NUMBERS) return true;
      const fullest = counts.indexOf(Math.max(...counts));
      const pool = this.pools[fullest] as Pool;
      const chosen = this.choose(pool, fullest, pool.count >> 1, shouldStop);
      if (!chosen) return false;
      pool.keep(chosen);
    }
  }
}
