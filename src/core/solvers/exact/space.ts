import type { Incumbents } from './incumbents';

/** The schedules of a problem, in the form that a `Proof` works on. */
export interface SearchSpace {
  /** Holds some feasible plans from the start, where any are easy to find. */
  readonly incumbents: Incumbents;
  /** Schedules scored and partial plans examined so far. */
  readonly evaluations: number;
  /** Steps taken so far, where the space counts them. Unlike the clock, it is the same on every machine. */
  readonly work?: number;
  /** No schedule has a lower NPVC. */
  readonly leastNpvc: number;
  /** The most cells for each node that the bound table has room for. */
  readonly maxCells: number;
  /** Call once, before `bound` or `search`. False if it was told to stop, or lacks the room. */
  build(shouldStop: () => boolean): boolean;
  /** A lower bound on the NPVC of feasible schedules within the cap, or undefined if it was told to stop. */
  bound(maxSpalling: number, cells: number, shouldStop: () => boolean): number | undefined;
  /**
   * Adds plans with spalling from `low` to `high` to the incumbents; `bound` must have been called for `high`.
   * Returns a lower bound on the NPVC of any that they still do not match: Infinity if there can be none, and
   * -Infinity if it was told to stop.
   */
  search(low: number, high: number, beamWidth: number, shouldStop: () => boolean): number;
}
