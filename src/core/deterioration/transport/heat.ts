import { SECONDS_PER_HOUR } from '../calendar';
import { CELLS, diffuse, GAP_MM, WIDTH_MM } from './grid';

const THERMAL_DIFFUSIVITY_MM2_S = 0.9;
const CONDUCTANCE = Float64Array.of(...GAP_MM, WIDTH_MM[CELLS - 1] / 2).map(
  (gap) => (THERMAL_DIFFUSIVITY_MM2_S * SECONDS_PER_HOUR) / gap,
);

const { exp } = Math;
const speedUp = (temperatureC: number): number => exp(0.026 * (temperatureC - 20));

/** The deck's temperature: that of the air, or conducted in from both faces. */
export class Heat {
  /** Chloride diffusivity at each face over that at 20 °C. */
  readonly speedUp = new Float64Array(CELLS);
  readonly temperatureC = new Float64Array(CELLS);

  constructor(
    private readonly conducts: boolean,
    initialC: number,
  ) {
    this.temperatureC.fill(initialC);
  }

  advance(airC: number): void {
    this.speedUp.fill(speedUp(airC));
    if (!this.conducts) return;
    const { temperatureC } = this;
    diffuse(temperatureC, CONDUCTANCE, airC, airC);
    for (let face = 1; face < temperatureC.length; face++)
      this.speedUp[face] = speedUp((temperatureC[face - 1] + temperatureC[face]) / 2);
  }
}
