import { cheapestUnder, paretoFront, type Objectives } from './front';

/** Two programs' roundings differ by less than this, so such points count as the same. */
export const MATCH_TOLERANCE: Objectives = { npvc: 0.01, spalling: 1e-9 };

/** The corner that bounds a hypervolume: the dearest NPVC plus a tenth of the NPVC range, at spalling 1. */
export function hypervolumeCorner(reference: readonly Objectives[]): Objectives {
  const dearest = reference[reference.length - 1].npvc;
  // A one-point front has no range; any positive width gives it an area.
  return { npvc: dearest + (0.1 * (dearest - reference[0].npvc) || 1), spalling: 1 };
}

/** The area that a front (cheapest first) dominates, up to the corner. */
export function hypervolume(front: readonly Objectives[], corner: Objectives): number {
  let area = 0;
  let ceiling = corner.spalling;
  for (const { npvc, spalling } of front) {
    if (npvc >= corner.npvc || spalling >= ceiling) continue;
    area += (corner.npvc - npvc) * (ceiling - spalling);
    ceiling = spalling;
  }
  return area;
}

export function hypervolumeRatio(front: readonly Objectives[], reference: readonly Objectives[]): number {
  const corner = hypervolumeCorner(reference);
  const whole = hypervolume(reference, corner);
  // A reference that is wholly spalled dominates no area.
  return whole > 0 ? hypervolume(front, corner) / whole : coverage(front, reference);
}

/** The points of `other` that no point of `front` matches or beats. Both are cheapest first. */
export function unmatchedPoints<T extends Objectives>(front: readonly Objectives[], other: readonly T[]): T[] {
  let affordable = 0;
  return other.filter((point) => {
    while (affordable < front.length && front[affordable].npvc <= point.npvc + MATCH_TOLERANCE.npvc) affordable++;
    return affordable === 0 || front[affordable - 1].spalling > point.spalling + MATCH_TOLERANCE.spalling;
  });
}

/** The share of `other` that `front` matches or beats. */
export function coverage(front: readonly Objectives[], other: readonly Objectives[]): number {
  return other.length ? 1 - unmatchedPoints(front, other).length / other.length : 1;
}

export interface ComparedFront<T> {
  /** Money × spalling share, up to the corner of both fronts pooled. */
  readonly hypervolume: number;
  /** Over the hypervolume of both fronts pooled. */
  readonly hypervolumeRatio: number;
  /** The share of the other front that this one matches or beats. */
  readonly coverage: number;
  readonly cheapest: T | null;
}

export interface FrontComparison<T> {
  readonly a: ComparedFront<T>;
  readonly b: ComparedFront<T>;
  /** The NPVC of b's cheapest plan under the cap less a's; null if either has none. */
  readonly costDifference: number | null;
}

export function compareFronts<T extends Objectives>(
  a: readonly T[],
  b: readonly T[],
  maxSpalling: number,
): FrontComparison<T> {
  const pooled = paretoFront([...a, ...b]);
  const side = (front: readonly T[], other: readonly T[]): ComparedFront<T> => ({
    hypervolume: hypervolume(front, hypervolumeCorner(pooled)),
    hypervolumeRatio: hypervolumeRatio(front, pooled),
    coverage: coverage(front, other),
    cheapest: cheapestUnder(front, maxSpalling) ?? null,
  });
  const [first, second] = [side(a, b), side(b, a)];
  return {
    a: first,
    b: second,
    costDifference: first.cheapest && second.cheapest && second.cheapest.npvc - first.cheapest.npvc,
  };
}
