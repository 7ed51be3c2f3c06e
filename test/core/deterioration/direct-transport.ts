// The coupled scheme step by step, one diffusivity at a time, sharing no code with the product's solver. Tests check
// the product against it, and the benchmark times both.
import type { CoupledProblem } from '../../../src/core/deterioration/transport/coupled';

const { abs, exp, max, min } = Math;

const N = 51;
const DT = 3600;

export interface DirectSolve {
  /** The greatest free chloride so far in % of cement mass: 51 cells for age 0 and for each month. */
  readonly peak: Float64Array;
  readonly storedGM2: number;
}

function solveTridiagonal(
  lower: Float64Array,
  diagonal: Float64Array,
  upper: Float64Array,
  right: Float64Array,
  x: Float64Array,
) {
  let [u, y] = [0, 0];
  for (let i = 0; i < N; i++) {
    const inverse = 1 / (diagonal[i] - lower[i] * u);
    upper[i] = u = upper[i] * inverse;
    right[i] = y = (right[i] - lower[i] * y) * inverse;
  }
  for (let i = N - 1; i >= 0; i--) x[i] = y = right[i] - upper[i] * y;
}

export function solveDirectly(problem: CoupledProblem, factor: number): DirectSolve {
  const { porosity: theta, bindingConstant: gamma, moistureDiffusivityMm2S: d1, suctionMmS: v0, cementKgM3 } = problem;
  const [dx, g, xl, h, hOld, c, ct, r, fmax, lower, diagonal, upper, right, q, k] = Array.from(
    { length: 15 },
    () => new Float64Array(N + 1),
  );
  for (let i = 0; i < N; i++) {
    dx[i] = 0.25 * 1.1 ** i;
    xl[i + 1] = xl[i] + dx[i];
    g[i] = (dx[i] + (i ? dx[i - 1] : 0)) / 2;
  }
  h.fill(problem.initialHumidity);
  r.fill(gamma * 0.01 ** -0.621);
  const peak = new Float64Array((problem.surface.length * 12 + 1) * N);
  let front = 0;
  let tau = 0;

  function hour(temperature: number, hb: number, cs: number, wet: number): void {
    hOld.set(h);
    if (wet) {
      const next = front + v0 * (0.09 + 0.91 / (1 + ((tau + 0.5) / 12) ** 4)) * DT;
      for (let i = 0; i < N && xl[i] < next; i++) {
        const a = max(front, xl[i]);
        if (a < xl[i + 1]) h[i] += ((1 - h[i]) * (min(next, xl[i + 1]) - a)) / (xl[i + 1] - a);
      }
      front = next;
      tau++;
    } else {
      front = tau = 0;
    }

    for (let i = 0; i < N; i++) {
      const u = (1 - ((i ? h[i - 1] : hb) + h[i]) / 2) / 0.25;
      k[i] = (d1 * (0.05 + 0.95 / (1 + u * u * u * u)) * DT) / g[i];
    }
    for (let i = 0; i < N; i++) {
      lower[i] = -k[i];
      upper[i] = -k[i + 1];
      diagonal[i] = dx[i] + k[i] + k[i + 1];
      right[i] = dx[i] * h[i];
    }
    right[0] += k[0] * hb;
    solveTridiagonal(lower, diagonal, upper, right, h);

    for (let i = N - 1; i >= 0; i--) q[i] = q[i + 1] + 0.7 * theta * dx[i] * (h[i] - hOld[i]);
    const d = factor * problem.diffusivityMm2S * exp(0.026 * (temperature - 20));
    for (let i = 0; i < N; i++) {
      const plain = (theta * (i ? (h[i - 1] + h[i]) / 2 : h[0]) * d * DT) / g[i];
      k[i] = (plain * plain) / (plain + abs(q[i]) / 2);
    }
    for (let i = 0; i < N; i++) {
      lower[i] = -(k[i] + max(q[i], 0));
      upper[i] = -(k[i + 1] + max(-q[i + 1], 0));
      diagonal[i] = dx[i] * (theta * h[i] + r[i]) + k[i] + max(-q[i], 0) + k[i + 1] + max(q[i + 1], 0);
      right[i] = dx[i] * ct[i];
    }
    right[0] -= lower[0] * cs;
    solveTridiagonal(lower, diagonal, upper, right, c);

    for (let i = 0; i < N; i++) {
      ct[i] = (theta * h[i] + r[i]) * c[i];
      r[i] = gamma * max(c[i], 0.01) ** -0.621;
      fmax[i] = max(fmax[i], (100 * theta * h[i] * c[i]) / cementKgM3);
    }
  }

  problem.surface.forEach(({ temperatureC, humidity, chlorideKgM3, wet }, year) => {
    for (let at = 0; at < 8760; at++) {
      hour(temperatureC[at], humidity[at], chlorideKgM3[at], wet[at]);
      if ((at + 1) % 730 === 0) peak.set(fmax.subarray(0, N), (year * 12 + (at + 1) / 730) * N);
    }
  });
  return { peak, storedGM2: ct.reduce((total, value, i) => total + value * dx[i], 0) };
}

/** The largest difference between two solves, as a share of the second's largest value. */
export function largestDifference(one: Float64Array, other: Float64Array): number {
  const largest = other.reduce((most, value) => max(most, value), 0);
  return one.reduce((most, value, at) => max(most, abs(value - other[at])), 0) / largest;
}
