import { sum } from '../../weather/weather-days';

/** In the logarithm of the value: stop at 0.3 %, move by at most a factor of 4.5, and take slopes within 20 %. */
const TOLERANCE = 0.003;
const LONGEST_STEP = 1.5;
const FIRST_STEP = 0.4;
const NEAR = 0.2;
const MOST_STEPS = 12;
/** Misses that differ by less than this share are the same miss. */
const FLAT = 1e-6;

export interface Trial {
  /** Modelled less observed, for each observation. */
  readonly misses: readonly number[];
}

export type Tried<T> = T & { readonly value: number; readonly rms: number };

export const rmsOf = (values: readonly number[]): number => Math.hypot(...values) / Math.sqrt(values.length);

const gap = (from: Tried<Trial>, to: Tried<Trial>) => Math.log(to.value / from.value);

/** The change in each miss for a unit change in the logarithm of the value. */
const slopes = (from: Tried<Trial>, to: Tried<Trial>) =>
  to.misses.map((miss, at) => (miss - from.misses[at]) / gap(from, to));

/** Least squares in one positive value, where each trial is dear. For one observation it is the secant method. */
export class Search<T extends Trial> {
  /** In the order of their values. */
  readonly trials: Tried<T>[] = [];

  constructor(
    private readonly range: readonly [number, number],
    private readonly run: (value: number) => T,
  ) {}

  /** False if the value, once within the range and rounded to four digits, has been tried already. */
  try(wanted: number): boolean {
    const value = Number(Math.min(this.range[1], Math.max(this.range[0], wanted)).toPrecision(4));
    if (this.trials.some((trial) => trial.value === value)) return false;
    const trial = this.run(value);
    this.trials.push({ ...trial, value, rms: rmsOf(trial.misses) });
    this.trials.sort((a, b) => a.value - b.value);
    return true;
  }

  /** Of equal misses, the one furthest in the direction that should mend them: a higher value lets more chloride in. */
  get best(): Tried<T> {
    const least = Math.min(...this.trials.map(({ rms }) => rms));
    const equal = this.trials.filter(({ rms }) => rms <= least * (1 + FLAT));
    return sum(equal[0].misses) < 0 ? equal[equal.length - 1] : equal[0];
  }

  /** The rms change in the modelled values for a unit change in the logarithm of the best value. */
  get sensitivity(): number {
    return rmsOf(slopes(this.best, this.nearest()));
  }

  /** Tries `count` values, evenly spaced in the logarithm, from end to end. */
  scan(count: number): void {
    const [low, high] = this.range;
    for (let at = 0; at < count; at++) this.try(low * (high / low) ** (at / (count - 1)));
  }

  /** Goes downhill from the best trial, never past a worse one. False if it ran out of steps. */
  refine(): boolean {
    if (this.trials.length === 1) {
      const { value, misses } = this.best;
      const step = sum(misses) < 0 ? FIRST_STEP : -FIRST_STEP;
      if (!this.try(value * Math.exp(step))) this.try(value * Math.exp(-step));
    }
    for (let steps = 0; steps < MOST_STEPS; steps++) {
      const step = this.nextStep();
      if (Math.abs(step) < TOLERANCE || !this.try(this.best.value * Math.exp(step))) return true;
    }
    return false;
  }

  private nearest(): Tried<T> {
    const { best } = this;
    const distance = (trial: Tried<T>) => Math.abs(gap(best, trial));
    return this.trials.filter((trial) => trial !== best).sort((a, b) => distance(a) - distance(b))[0];
  }

  /** Gauss-Newton, with slopes from the nearest trial. */
  private nextStep(): number {
    const { best } = this;
    const nearest = this.nearest();
    const slope = slopes(best, nearest);
    const wanted =
      rmsOf(slope) <= FLAT * best.rms
        ? -Math.sign(sum(best.misses)) * LONGEST_STEP
        : -sum(slope.map((rise, at) => rise * best.misses[at])) / sum(slope.map((rise) => rise ** 2));
    // Where misses remain, slopes from afar can point to a false least.
    if (Math.abs(wanted) < TOLERANCE && Math.abs(gap(best, nearest)) > NEAR && best.rms > TOLERANCE * rmsOf(slope)) {
      return (Math.sign(gap(best, nearest)) * NEAR) / 4;
    }
    const beyond = this.trials[this.trials.indexOf(best) + Math.sign(wanted)] as Tried<T> | undefined;
    const step = Math.min(LONGEST_STEP, Math.max(-LONGEST_STEP, wanted || 0));
    if (!beyond || step / gap(best, beyond) <= 0.75) return step;
    // A step far past a worse trial close by means a peak that falls short, whose exact place matters little.
    const isPeak = Math.abs(gap(best, beyond)) < NEAR / 2 && step / gap(best, beyond) > 4;
    return isPeak ? 0 : gap(best, beyond) / 2;
  }
}
