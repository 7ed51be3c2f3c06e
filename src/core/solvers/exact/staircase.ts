const NO_POINT = Infinity;

/** Points of which none is as low as another in both coordinates: `xs` rises and `ys` falls. */
export class Staircase<Item> {
  readonly xs: number[] = [];
  readonly ys: number[] = [];
  readonly items: Item[] = [];

  get size(): number {
    return this.xs.length;
  }

  /** How many points lie at or left of `x`. */
  countUpTo(x: number): number {
    const { xs } = this;
    let low = 0;
    let high = xs.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (xs[middle] <= x) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The least y at or left of `x`, or Infinity. */
  lowestUpTo(x: number): number {
    const count = this.countUpTo(x);
    return count === 0 ? NO_POINT : this.ys[count - 1];
  }

  /** Adds the point unless another is as good, and drops those that it beats. Says whether it was added. */
  add(x: number, y: number, item: Item): boolean {
    const { xs, ys, items } = this;
    let at = this.countUpTo(x);
    if (at > 0 && ys[at - 1] <= y) return false;
    if (at > 0 && xs[at - 1] === x) at--;
    let end = at;
    while (end < xs.length && ys[end] >= y) end++;
    if (end > at + 1) {
      for (let from = end, to = at + 1; from < xs.length; from++, to++) this.move(from, to);
      this.truncate(xs.length - (end - at - 1));
    } else if (end === at) {
      for (let to = xs.length; to > at; to--) this.move(to - 1, to);
    }
    xs[at] = x;
    ys[at] = y;
    items[at] = item;
    return true;
  }

  clear(): void {
    this.truncate(0);
  }

  private move(from: number, to: number): void {
    this.xs[to] = this.xs[from];
    this.ys[to] = this.ys[from];
    this.items[to] = this.items[from];
  }

  private truncate(size: number): void {
    // Unlike setting the length, popping keeps the storage.
    while (this.xs.length > size) {
      this.xs.pop();
      this.ys.pop();
      this.items.pop();
    }
  }
}
