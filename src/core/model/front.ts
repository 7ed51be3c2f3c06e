/** A plan must be this much safer than a cheaper one to earn a place on a front. */
export const SPALLING_TOLERANCE = 1e-12;
/** A safer plan displaces plans that are less than this much cheaper. */
export const NPVC_TOLERANCE = 1e-6;

const KNEE_REGION_SHARE = 0.8;

export interface Objectives {
  readonly npvc: number;
  readonly spalling: number;
}

export interface FrontPoint extends Objectives {
  readonly schedule: string;
}

export type FrontRegion = 'STEEP' | 'KNEE' | 'FLAT';

/** The plans that no other beats, cheapest first. Every other function here expects a front in this order. */
export function paretoFront<T extends Objectives>(points: readonly T[]): T[] {
  const front: T[] = [];
  for (const point of points.toSorted((a, b) => a.npvc - b.npvc || a.spalling - b.spalling)) {
    if (front.length && front[front.length - 1].spalling - point.spalling <= SPALLING_TOLERANCE) continue;
    while (front.length && point.npvc - front[front.length - 1].npvc < NPVC_TOLERANCE) front.pop();
    front.push(point);
  }
  return front;
}

export function cheapestUnder<T extends Objectives>(front: readonly T[], maxSpalling: number): T | undefined {
  return front.find((point) => point.spalling <= maxSpalling);
}

export function safestUnder<T extends Objectives>(front: readonly T[], maxNpvc: number): T | undefined {
  return front.findLast((point) => point.npvc <= maxNpvc);
}

/** Positions on a front: the knee, and the first and last points of the region round it. */
export interface Knee {
  readonly index: number;
  readonly firstIndex: number;
  readonly lastIndex: number;
}

/** The point farthest below the chord between the ends, both objectives scaled to 0…1; null when none lies below. */
export function findKnee(front: readonly Objectives[]): Knee | null {
  if (front.length < 3) return null;
  const cheapest = front[0];
  const safest = front[front.length - 1];
  const depths = front.map(
    (point) =>
      1 -
      (point.npvc - cheapest.npvc) / (safest.npvc - cheapest.npvc) -
      (point.spalling - safest.spalling) / (cheapest.spalling - safest.spalling),
  );
  const deepest = depths.reduce((a, b) => Math.max(a, b));
  if (deepest <= 1e-12) return null;
  const inRegion = (depth: number): boolean => depth >= KNEE_REGION_SHARE * deepest;
  return {
    index: depths.indexOf(deepest),
    firstIndex: depths.findIndex(inRegion),
    lastIndex: depths.findLastIndex(inRegion),
  };
}

export function regionOf(index: number, knee: Knee): FrontRegion {
  return index < knee.firstIndex ? 'STEEP' : index > knee.lastIndex ? 'FLAT' : 'KNEE';
}
