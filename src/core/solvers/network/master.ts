import type { Clock } from './clock';
import { addTo, valueAt, type Column, type Prices } from './column';
import { sum } from './groups';
import { linearProgrammeOf, type LinearProgramme, type Loose } from './linear-programme';
import { Simplex } from './simplex';
import type { Block, Task } from './task';

/** The highest scaled price: overspending a budget by 1 in 10,000 then outweighs the whole objective. */
const PRICE_CEILING = 1e4;
const LEAST_WIDTH = 1e-6;
const SETTLING_RADIUS = 0.02;

/**
 * The task as a linear programme over the columns found so far, in which a deck may be split among schedules.
 * Its prices are held in a box about the last good ones, since free prices swing wildly from solve to solve.
 */
export class Master {
  /** What is left of each row for the decks that have no schedule yet. */
  readonly room: Float64Array;
  blocks: readonly Block[];
  readonly programme: LinearProgramme;
  /** Rounding goes on after the relaxation's own time is up. */
  clock: Clock;
  private readonly simplex: Simplex;

  constructor(
    private readonly task: Task,
    blocks: readonly Block[],
  ) {
    this.blocks = blocks;
    this.clock = task.clock;
    this.programme = linearProgrammeOf(task);
    this.simplex = new Simplex(this.programme);
    this.room = this.programme.room.slice();
  }

  /** A first guess: money is worth more the longer that its effect counts. */
  firstPrices(): Prices {
    const { horizonYears, network, goal, rowCount } = this.task;
    const years = horizonYears + network.tailYears;
    const scaled = this.room.map((_, row) => {
      if (row >= horizonYears) return (goal === 'OBJECTIVE' ? 0.1 : 1) / (rowCount - horizonYears);
      return (goal === 'BUDGET' ? 1 : (0.2 * (years - row)) / years) / horizonYears;
    });
    return this.unscaled(scaled);
  }

  /** The Lagrangian: the blocks' least values at these prices, less the worth of the room. */
  lagrangian(blockValues: number, prices: Prices): number {
    return blockValues - this.worthOfRoom(prices);
  }

  worthOfRoom(prices: Prices): number {
    return sum(this.room.map((amount, row) => amount * prices.rows[row]));
  }

  /** Starts again from the keys, as is needed after the room or an area has changed. */
  restart(): void {
    this.blocks = this.blocks.filter(({ area }) => area > 0);
    this.simplex.restart(this.blocks, this.room);
  }

  /** Solves with prices within `radius`, as a share, of `centre`. `boxed` says that the box held them back. */
  solveNear(centre: Prices, radius: number): { prices: Prices; boxed: boolean } {
    const { slacks, excesses } = this.simplex;
    const { rowUnits, costUnit } = this.programme;
    const scaled = centre.rows.map((price, row) => (price * rowUnits[row]) / costUnit);
    const { horizonYears } = this.task;
    const typical = sum(scaled.subarray(0, horizonYears)) / horizonYears;
    for (let row = 0; row < scaled.length; row++) {
      const width = radius * (scaled[row] + (row < horizonYears ? 0.1 * typical : 0.1) + LEAST_WIDTH);
      slacks[row].cost = -Math.max(0, scaled[row] - width);
      excesses[row].cost = Math.min(PRICE_CEILING, scaled[row] + width);
    }
    this.simplex.optimise(this.clock.isUp);
    const holds = (side: Loose): boolean =>
      side.cost !== 0 && side.cost !== PRICE_CEILING && this.simplex.amountOf(side) > 1e-10;
    return { prices: this.unscaled(this.simplex.scaledPrices), boxed: slacks.some(holds) || excesses.some(holds) };
  }

  /** Solves afresh, moving the box until it holds nothing back. `value` is the goal's, for the decks that are left. */
  settle(start: Prices): { prices: Prices; value: number } {
    this.restart();
    let step = { prices: start, boxed: true };
    for (let radius = SETTLING_RADIUS; step.boxed && radius < 1e12 && !this.clock.isUp(); radius *= 3) {
      step = this.solveNear(step.prices, radius);
    }
    const { prices } = step;
    let values = 0;
    for (const { area, key } of this.blocks) values += area * valueAt(key, prices);
    return { prices, value: this.lagrangian(values, prices) };
  }

  allotments(block: Block): { column: Column; area: number }[] {
    return this.simplex.allotments(block);
  }

  /** Gives `area` of a block to a column for good. The solution stays optimal if it had allotted that much. */
  assign(block: Block, column: Column, area: number): void {
    this.simplex.withdraw(block, column, area);
    addTo(this.room, column, -area);
    block.area = block.area - area > 1e-12 * area ? block.area - area : 0;
  }

  /** The goal's value if `area` of a block took `column`. It leaves the programme in need of a restart. */
  trial(block: Block, column: Column, area: number, prices: Prices): number {
    const before = { blocks: this.blocks, room: this.room.slice(), area: block.area };
    this.assign(block, column, area);
    const { value } = this.settle(prices);
    this.blocks = before.blocks;
    this.room.set(before.room);
    block.area = before.area;
    return value + prices.objective * area * column.objective;
  }

  /** Whatever the simplex method's rounding, these are prices at which the Lagrangian is a true bound. */
  private unscaled(scaled: Float64Array): Prices {
    const { rowUnits, costUnit, objectivePrice, topped } = this.programme;
    const valid = scaled.map((price) => (price > 0 ? Math.min(price, PRICE_CEILING) : 0));
    // Money that can be saved is worth at least what it would be worth a year later.
    const { horizonYears, carry } = this.task;
    for (let year = horizonYears - 2; year >= 0; year--) valid[year] = Math.max(valid[year], carry * valid[year + 1]);
    const total = Math.max(1, sum(topped.map((row) => valid[row])));
    for (const row of topped) valid[row] /= total;
    return { objective: objectivePrice, rows: valid.map((price, row) => (price * costUnit) / rowUnits[row]) };
  }
}
