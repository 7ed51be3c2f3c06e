import type { DeteriorationInputs } from './inputs';

/** The corrosion rate falls to nothing here. */
export const COLDEST_MEAN_C = -20;

const RUST_KG_M3 = 3600;
const STEEL_KG_M3 = 7860;
const STEEL_IN_RUST = 0.52;
const POISSON_RATIO = 0.2;
const TENSILE_STRENGTH_OVER_MODULUS = 0.53 / 4600;
/** A calibration constant in g/(m²·y). A measured corrosion current cannot take its place. */
const RUSTING_AT_20_C = 0.8;

export type Bars = Pick<DeteriorationInputs, 'barDiameterMm' | 'barSpacingMm'>;

/** From the start of corrosion until rust bursts the cover: equation 7 of Zhang et al. (2023). */
export function propagationYears(coverMm: number, bars: Bars, meanTemperatureC: number): number {
  const { barDiameterMm: diameter, barSpacingMm } = bars;
  const rusting = RUSTING_AT_20_C * (1 + (meanTemperatureC < 20 ? 0.025 : 0.073) * (meanTemperatureC - 20));
  const swelling = 2 * barSpacingMm * rusting * (1 / RUST_KG_M3 - STEEL_IN_RUST / STEEL_KG_M3);
  const shape = 1 + POISSON_RATIO + diameter ** 2 / (2 * coverMm * (coverMm + diameter));
  return (Math.PI / swelling) * shape * (2 * coverMm * diameter + diameter ** 2) * TENSILE_STRENGTH_OVER_MODULUS;
}
