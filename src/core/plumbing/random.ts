import { xoroshiro128plus, type RandomGenerator } from 'pure-rand';

/** One run's stream of random numbers. */
export class Random {
  private readonly generator: RandomGenerator;

  constructor(seed: number) {
    this.generator = xoroshiro128plus(seed);
    // Near seeds start from near states; a jump parts them.
    this.generator.unsafeJump?.();
  }

  /** 32 random bits. */
  bits(): number {
    return this.generator.unsafeNext();
  }

  /** From 0 up to, but not including, 1. */
  fraction(): number {
    return (this.bits() >>> 2) / 0x40000000;
  }

  /** A whole number from 0 to `count` − 1. */
  below(count: number): number {
    return (this.fraction() * count) | 0;
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  /** A position in a list of `count`, at most `reach` from `index`. */
  near(index: number, reach: number, count: number): number {
    const first = Math.max(0, index - reach);
    return first + this.below(Math.min(count, index + reach + 1) - first);
  }
}
