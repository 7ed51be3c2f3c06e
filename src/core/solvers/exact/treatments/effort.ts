import type { Effort } from '../proof';

const LAST_PASS = 5;

/** A narrow beam over the whole front finds most of it. Later passes cut narrower bands and widen the beam. */
export function treatmentEffort(pass: number): Effort | undefined {
  if (pass > LAST_PASS) return undefined;
  if (pass === 0) return { bands: 1, cells: 1, beamWidth: 300 };
  return { bands: 2 * 2 ** pass, cells: 1, beamWidth: 750 * 16 ** pass };
}
