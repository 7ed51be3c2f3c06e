export interface CurvePoint {
  readonly termYears: number;
  /** A fraction. */
  readonly rate: number;
}

/** Linear between terms, and flat outside them. The curve is sorted by term. */
export function rateAt(curve: readonly CurvePoint[], termYears: number): number {
  const next = curve.findIndex((point) => point.termYears >= termYears);
  if (next < 0) return curve[curve.length - 1].rate;
  if (next === 0 || curve[next].termYears === termYears) return curve[next].rate;
  const [left, right] = [curve[next - 1], curve[next]];
  return left.rate + ((right.rate - left.rate) * (termYears - left.termYears)) / (right.termYears - left.termYears);
}

/** The rate for each plan year, from 0 to the longest term. */
export function ratesByYear(curve: readonly CurvePoint[]): number[] {
  return Array.from({ length: Math.ceil(curve[curve.length - 1].termYears) + 1 }, (_, year) => rateAt(curve, year));
}

/**
 * Yearly-compounded spot rates by plan year, from the par yields of bonds that pay twice a year.
 * A par bond is worth 1: coupon × (the discount factors so far) + (1 + coupon) × the next, which gives the next.
 */
export function spotRatesFromPar(curve: readonly CurvePoint[]): number[] {
  const spots: number[] = [];
  let annuity = 0;
  for (let half = 1; half <= 2 * Math.ceil(curve[curve.length - 1].termYears); half++) {
    const coupon = rateAt(curve, half / 2) / 2;
    const factor = (1 - coupon * annuity) / (1 + coupon);
    annuity += factor;
    if (half % 2 === 0) spots.push(factor ** (-2 / half) - 1);
  }
  // Year 0 is not discounted, so its rate has no effect.
  return [spots[0], ...spots];
}
