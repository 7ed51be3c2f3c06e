import type { Effort } from '../proof';

const LAST_PASS = 6;

/** A narrow beam over the whole front finds most of it. Later passes cut narrower bands and widen the beam. */
export function treatmentEffort(pass: number): Effort | undefined {
  if (pass > LAST_PASS) return undefined;
  return pass === 0
    ? { bands: 1, cells: 1, beamWidth: +(process.env.W0 ?? 150) }
    : {
        bands: +(process.env.B ?? 4) * 2 ** (pass - 1),
        cells: 1,
        beamWidth: +(process.env.W1 ?? 4000) * 4 ** (pass - 1),
      };
}
