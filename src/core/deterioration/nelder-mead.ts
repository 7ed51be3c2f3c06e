const MAX_STEPS = 600;
const SETTLED = 1e-9;

export interface Minimum {
  readonly point: readonly number[];
  readonly value: number;
}

/** A local minimum by the simplex method, which needs no gradient. The first simplex reaches `step` along each axis. */
export function nelderMead(
  cost: (point: readonly number[]) => number,
  start: readonly number[],
  step: number,
): Minimum {
  const at = (point: readonly number[]): Minimum => ({ point, value: cost(point) });
  const towards = (from: readonly number[], to: readonly number[], share: number) =>
    at(from.map((value, axis) => value + share * (to[axis] - value)));
  const size = start.length;
  let simplex = [at(start), ...start.map((value, axis) => at(start.with(axis, value + step)))];
  for (let count = 0; ; count++) {
    simplex.sort((a, b) => a.value - b.value);
    const [best, worst, kept] = [simplex[0], simplex[size], simplex.slice(0, size)];
    if (count === MAX_STEPS || worst.value - best.value < SETTLED) return best;
    const centre = start.map((_, axis) => kept.reduce((total, { point }) => total + point[axis], 0) / size);
    const reflected = towards(centre, worst.point, -1);
    if (reflected.value < best.value) {
      const expanded = towards(centre, worst.point, -2);
      simplex[size] = expanded.value < reflected.value ? expanded : reflected;
    } else if (reflected.value < simplex[size - 1].value) {
      simplex[size] = reflected;
    } else {
      const contracted = towards(centre, worst.point, reflected.value < worst.value ? -0.5 : 0.5);
      if (contracted.value < Math.min(reflected.value, worst.value)) simplex[size] = contracted;
      else simplex = simplex.map(({ point }) => towards(best.point, point, 0.5));
    }
  }
}
