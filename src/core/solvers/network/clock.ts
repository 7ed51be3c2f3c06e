/** A time limit. */
export class Clock {
  /** Whether it, or a part of it, has cut any work short. */
  wasHeeded = false;
  private readonly deadline: number;

  constructor(
    seconds: number,
    private readonly whole?: Clock,
  ) {
    this.deadline = performance.now() + 1000 * seconds;
  }

  get secondsLeft(): number {
    return Math.max(0, this.deadline - performance.now()) / 1000;
  }

  readonly isUp = (): boolean => !this.has(0);

  /** A caller that is refused must cut its work short. */
  has(seconds: number): boolean {
    if (performance.now() + 1000 * seconds <= this.deadline) return true;
    this.heed();
    return false;
  }

  /** For a step that must leave time for those that follow. */
  part(share: number): Clock {
    return new Clock(share * this.secondsLeft, this);
  }

  private heed(): void {
    this.wasHeeded = true;
    this.whole?.heed();
  }
}
