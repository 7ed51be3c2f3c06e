import { SECONDS_PER_HOUR } from '../calendar';
import type { PorousConcrete } from '../concrete';
import { CELLS, diffuse, FACE_MM, GAP_MM, WIDTH_MM } from './grid';

const { max, min } = Math;

/** Chloride lags the water that carries it. */
const CARRIED_SHARE = 0.7;

/** Pore humidity, which chloride does not affect: one of these serves every diffusivity. */
export class Moisture {
  readonly humidity = new Float64Array(CELLS);
  /** The water that carried chloride inwards through each face in the last hour, mm. */
  readonly flowMm = new Float64Array(CELLS + 1);
  private readonly earlier = new Float64Array(CELLS);
  private readonly conductance = new Float64Array(CELLS + 1);
  private readonly saturatedConductance: Float64Array;
  private frontMm = 0;
  private wetHours = 0;

  constructor(
    private readonly concrete: PorousConcrete,
    initialHumidity: number,
  ) {
    this.humidity.fill(initialHumidity);
    this.saturatedConductance = GAP_MM.map((gap) => (concrete.moistureDiffusivityMm2S * SECONDS_PER_HOUR) / gap);
  }

  advance(surfaceHumidity: number, isWet: boolean): void {
    const { humidity, earlier, conductance, saturatedConductance, flowMm } = this;
    earlier.set(humidity);
    if (isWet) this.suck();
    else this.frontMm = this.wetHours = 0;

    let outer = surfaceHumidity;
    for (let face = 0; face < humidity.length; face++) {
      // Bažant's form, in (1 − h) / 0.25 at the mean of the two sides.
      const dryness = 4 - 2 * (outer + humidity[face]);
      const squared = dryness * dryness;
      conductance[face] = saturatedConductance[face] * (0.05 + 0.95 / (1 + squared * squared));
      outer = humidity[face];
    }
    diffuse(humidity, conductance, surfaceHumidity);

    const widths = WIDTH_MM;
    const carried = CARRIED_SHARE * this.concrete.porosity;
    for (let cell = humidity.length - 1, gainedMm = 0; cell >= 0; cell--) {
      gainedMm += widths[cell] * (humidity[cell] - earlier[cell]);
      flowMm[cell] = carried * gainedMm;
    }
  }

  /** A front moves in from the surface, ever more slowly, and saturates what it sweeps. */
  private suck(): void {
    const { humidity } = this;
    const faces = FACE_MM;
    const slowing = 0.09 + 0.91 / (1 + ((this.wetHours++ + 0.5) / 12) ** 4);
    const from = this.frontMm;
    const to = (this.frontMm += this.concrete.suctionMmS * slowing * SECONDS_PER_HOUR);
    for (let cell = 0; cell < humidity.length && faces[cell] < to; cell++) {
      const [start, end] = [max(from, faces[cell]), faces[cell + 1]];
      if (end > start) humidity[cell] += ((1 - humidity[cell]) * (min(to, end) - start)) / (end - start);
    }
  }
}
