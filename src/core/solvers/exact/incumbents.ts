import { formatSchedule } from '../../model/actions';
import { NPVC_TOLERANCE, SPALLING_TOLERANCE, type Objectives } from '../../model/front';
import { Staircase } from './staircase';

/** A plan less than this much safer than a known one is a tie. Half of what a front itself ignores. */
export const SPALLING_TIE = SPALLING_TOLERANCE / 2;
const NPVC_TIE = NPVC_TOLERANCE / 2;
/** Two sums of the same large costs differ by about this share. */
const NPVC_ROUNDING = 1e-14;

/** The best feasible plans known so far, safest first. */
export class Incumbents {
  /** x is spalling, y is NPVC. */
  readonly plans = new Staircase<string>();

  constructor(private readonly letters: string) {}

  add(npvc: number, spalling: number, actions: Uint8Array): void {
    if (npvc >= this.plans.lowestUpTo(spalling)) return;
    this.plans.add(spalling, npvc, formatSchedule(actions, this.letters));
  }

  /** NPVC of the cheapest known plan with at most this spalling, or Infinity. */
  npvcAt(spalling: number): number {
    return this.plans.lowestUpTo(spalling + SPALLING_TIE);
  }

  /** A plan with this spalling or more adds to the front only if it costs less than this. */
  npvcToBeat(spalling: number): number {
    const npvc = this.npvcAt(spalling);
    return npvc * (npvc > 0 ? 1 - NPVC_ROUNDING : 1 + NPVC_ROUNDING) - NPVC_TIE;
  }

  points(): Objectives[] {
    const { xs, ys } = this.plans;
    return xs.map((spalling, index) => ({ npvc: ys[index], spalling }));
  }
}
