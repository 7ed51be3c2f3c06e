import { HOURS_PER_MONTH, SECONDS_PER_HOUR } from '../calendar';
import { CONCRETE_DENSITY_KG_M3, type PorousConcrete } from '../concrete';
import type { SurfaceYear } from '../salting';
import { bindingRatio } from './binding';
import { CELLS, GAP_MM, WIDTH_MM } from './grid';
import { Heat } from './heat';
import { monthlyRows, type ChlorideHistory } from './history';
import { Moisture } from './moisture';

// Hot loops use local names: under tsx and Jest, each use of an import or a global is a slow look-up.
const { abs } = Math;

export const INITIAL_HUMIDITY = 0.8;

export interface CoupledProblem extends PorousConcrete {
  readonly surface: readonly SurfaceYear[];
  readonly heatConduction: boolean;
  readonly initialHumidity: number;
}

/**
 * Chloride for several diffusivities at once, stored cell by cell with one lane for each. A tridiagonal sweep waits
 * on a division in every cell; with the lanes side by side the processor overlaps those waits.
 */
class Chloride {
  /** Total chloride, kg/m³ of concrete. */
  readonly total: Float64Array;
  /** Free chloride, kg/m³ of concrete, and its greatest value so far. */
  readonly free: Float64Array;
  readonly peak: Float64Array;
  readonly uptakeGM2: Float64Array;
  private readonly binding: Float64Array;
  // These have a row before the first cell, for the surface.
  private readonly solution: Float64Array;
  private readonly ratio: Float64Array;
  /** Conductance of the face that the sweep has reached, and of the surface. */
  private readonly reached: Float64Array;
  private readonly atSurface: Float64Array;
  private readonly perGap: Float64Array;

  constructor(
    private readonly concrete: PorousConcrete,
    private readonly factors: Float64Array,
  ) {
    const rows = (count: number) => new Float64Array(count * factors.length);
    [this.total, this.free, this.peak] = [rows(CELLS), rows(CELLS), rows(CELLS)];
    [this.solution, this.ratio] = [rows(CELLS + 2), rows(CELLS + 1)];
    [this.uptakeGM2, this.reached, this.atSurface] = [rows(1), rows(1), rows(1)];
    this.binding = rows(CELLS).fill(concrete.bindingConstant * bindingRatio(0));
    this.perGap = GAP_MM.map((gap) => (concrete.porosity * concrete.diffusivityMm2S * SECONDS_PER_HOUR) / gap);
  }

  /** Backward Euler with last hour's binding ratio, which needs no iteration and conserves mass. */
  advance(surfaceKgM3: number, { humidity, flowMm }: Moisture, { speedUp }: Heat): void {
    const { total, free, peak, binding, solution, ratio, reached, atSurface, perGap, factors } = this;
    const { porosity, bindingConstant } = this.concrete;
    const lanes = factors.length;
    const widths = WIDTH_MM;
    const cells = widths.length;
    const bound = bindingRatio;

    for (let lane = 0; lane < lanes; lane++) {
      const diffusive = factors[lane] * perGap[0] * speedUp[0] * humidity[0];
      atSurface[lane] = reached[lane] = lessSmearing(diffusive, abs(flowMm[0]) / 2);
      solution[lane] = surfaceKgM3;
    }
    for (let cell = 0, at = 0; cell < cells; cell++) {
      const width = widths[cell];
      const water = porosity * humidity[cell];
      const face = cell + 1;
      const isBack = face === cells;
      const diffusive = isBack ? 0 : (perGap[face] * speedUp[face] * (humidity[cell] + humidity[face])) / 2;
      // The halves of a flow, without a branch on its sign.
      const outerHalf = abs(flowMm[cell]) / 2;
      const innerHalf = abs(flowMm[face]) / 2;
      const inAtOuter = outerHalf + flowMm[cell] / 2;
      const outAtInner = innerHalf - flowMm[face] / 2;
      const leaving = outerHalf - flowMm[cell] / 2 + innerHalf + flowMm[face] / 2;
      for (let lane = 0; lane < lanes; lane++, at++) {
        const outer = reached[lane];
        const inner = isBack ? 0 : lessSmearing(factors[lane] * diffusive, innerHalf);
        const fromOuter = outer + inAtOuter;
        const inverse = 1 / (width * (water + binding[at]) + outer + inner + leaving - fromOuter * ratio[at]);
        reached[lane] = inner;
        ratio[at + lanes] = (inner + outAtInner) * inverse;
        solution[at + lanes] = (width * total[at] + fromOuter * solution[at]) * inverse;
      }
    }
    for (let cell = cells - 1, at = cells * lanes - 1; cell >= 0; cell--) {
      const water = porosity * humidity[cell];
      for (let lane = 0; lane < lanes; lane++, at--) {
        const concentration = solution[at + lanes] + ratio[at + lanes] * solution[at + 2 * lanes];
        const unbound = water * concentration;
        solution[at + lanes] = concentration;
        total[at] = unbound + binding[at] * concentration;
        binding[at] = bindingConstant * bound(concentration);
        free[at] = unbound;
        if (unbound > peak[at]) peak[at] = unbound;
      }
    }
    for (let lane = 0; lane < lanes; lane++) {
      const first = solution[lanes + lane];
      this.uptakeGM2[lane] +=
        atSurface[lane] * (surfaceKgM3 - first) + flowMm[0] * (flowMm[0] > 0 ? surfaceKgM3 : first);
    }
  }
}

/** Takes from a conductance most of the diffusion that upwinding adds. */
function lessSmearing(conductance: number, halfFlow: number): number {
  return (conductance * conductance) / (conductance + halfFlow);
}

/** Hourly moisture and chloride, for each factor on the chloride diffusivity. */
export function solveCoupled(
  problem: CoupledProblem,
  factors: readonly number[],
  onProgress?: (share: number) => void,
): ChlorideHistory[] {
  const { surface, cementKgM3 } = problem;
  const moisture = new Moisture(problem, problem.initialHumidity);
  const heat = new Heat(problem.heatConduction, surface[0].temperatureC[0]);
  const chloride = new Chloride(problem, Float64Array.from(factors));
  const rows = () => monthlyRows(surface.length);
  const histories = factors.map(() => ({ total: rows(), active: rows(), peak: rows() }));
  surface.forEach(({ temperatureC, humidity, wet, chlorideKgM3 }, year) => {
    for (let month = 0; month < 12; month++) {
      for (let hour = month * HOURS_PER_MONTH; hour < (month + 1) * HOURS_PER_MONTH; hour++) {
        moisture.advance(humidity[hour], wet[hour] === 1);
        heat.advance(temperatureC[hour]);
        chloride.advance(chlorideKgM3[hour], moisture, heat);
      }
      const row = (year * 12 + month + 1) * CELLS;
      histories.forEach(({ total, active, peak }, lane) => {
        for (let cell = 0, at = lane; cell < CELLS; cell++, at += factors.length) {
          total[row + cell] = (100 * chloride.total[at]) / CONCRETE_DENSITY_KG_M3;
          active[row + cell] = (100 * chloride.free[at]) / cementKgM3;
          peak[row + cell] = (100 * chloride.peak[at]) / cementKgM3;
        }
      });
    }
    onProgress?.((year + 1) / surface.length);
  });
  return histories.map((history, lane) => ({ ...history, uptakeGM2: chloride.uptakeGM2[lane] }));
}
