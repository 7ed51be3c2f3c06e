import { CELLS } from './grid';

/** One solve. Each array has a row of cells for age 0 and for the end of every month. */
export interface ChlorideHistory {
  /** % of concrete mass. */
  readonly total: Float64Array;
  /** What starts corrosion: free chloride in % of cement mass, or in Fick mode the total again. */
  readonly active: Float64Array;
  /** The greatest `active` so far, since corrosion does not stop once begun. */
  readonly peak: Float64Array;
  /** Coupled mode: the net chloride that crossed the surface, g/m². */
  readonly uptakeGM2?: number;
}

export const monthlyRows = (years: number): Float64Array => new Float64Array((years * 12 + 1) * CELLS);
