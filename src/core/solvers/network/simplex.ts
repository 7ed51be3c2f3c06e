import { addTo, valueAt, type Column, type Prices } from './column';
import type { LinearProgramme, Loose } from './linear-programme';
import type { Block } from './task';

const PIVOT_TOLERANCE = 1e-9;
const VALUE_TOLERANCE = 1e-9;
/** Pivots after which the inverse is started afresh, before rounding builds up in it. */
const FRESH_PIVOTS = 5000;

interface Share {
  readonly block: Block;
  readonly column: Column;
}

type Variable = Loose | Share;

/**
 * The primal simplex method with generalised upper bounds (Dantzig and Van Slyke, 1967). Each block has a key column
 * outside the basis, so the basis has one variable for each shared row however many decks there are.
 * Neither the bound nor a programme's feasibility rests on its accuracy.
 */
export class Simplex {
  /** In the rows' own units. */
  readonly prices: Prices;
  readonly scaledPrices: Float64Array;
  /** For each row: what takes up its unused part, and what covers its excess. So any choice of keys is feasible. */
  readonly slacks: readonly Loose[];
  readonly excesses: readonly Loose[];
  private readonly size: number;
  private readonly loose: readonly Loose[];
  private readonly basis: Variable[] = [];
  private readonly amounts: Float64Array;
  private readonly inverse: Float64Array[];
  private readonly entering: Float64Array;
  private readonly rates: Float64Array;
  private blocks: readonly Block[] = [];
  private room: Float64Array;
  private pivots = 0;

  constructor(private readonly programme: LinearProgramme) {
    const { rowUnits, others } = programme;
    const vector = (): Float64Array => new Float64Array(rowUnits.length);
    this.size = rowUnits.length;
    [this.slacks, this.excesses] = [1, -1].map((sign) =>
      Array.from(rowUnits, (_, row) => ({ rows: [row], amounts: [sign], cost: 0 })),
    );
    this.loose = [...this.slacks, ...this.excesses, ...others];
    this.prices = { objective: programme.objectivePrice, rows: vector() };
    this.inverse = Array.from(rowUnits, vector);
    [this.scaledPrices, this.amounts, this.entering, this.rates, this.room] = Array.from({ length: 5 }, vector);
  }

  /** Starts from each block's key, with `room` in the rows. */
  restart(blocks: readonly Block[], room: Float64Array): void {
    const { slacks, excesses } = this;
    const { rowUnits } = this.programme;
    this.blocks = blocks;
    this.room = room;
    this.pivots = 0;
    const left = room.slice();
    for (const { key, area } of blocks) addTo(left, key, -area);
    left.forEach((amount, row) => {
      const variable = amount < 0 ? excesses[row] : slacks[row];
      this.basis[row] = variable;
      this.amounts[row] = Math.abs(amount) / rowUnits[row];
      this.inverse[row].fill(0)[row] = variable.amounts[0];
    });
  }

  /** Goes on from the present basis; columns may have been added, and loose costs changed. */
  optimise(outOfTime: () => boolean): void {
    if (this.pivots > FRESH_PIVOTS) this.restart(this.blocks, this.room);
    this.updatePrices();
    // The limit ends any cycling.
    const mostPivots = this.pivots + 50 * this.blocks.length + 20 * this.size ** 2;
    // Few blocks are near a tie, so those that have moved are settled before all are read again.
    const moved = new Set<Block>();
    const pass = (blocks: Iterable<Block>): boolean => {
      const before = this.pivots;
      this.enterLoose();
      for (const block of blocks) if (this.enterBest(block)) moved.add(block);
      return this.pivots > before && this.pivots < mostPivots && !outOfTime();
    };
    while (pass(this.blocks)) while (pass(moved));
  }

  amountOf(variable: Loose): number {
    return this.amounts[this.basis.indexOf(variable)] ?? 0;
  }

  /** The m² that the solution gives to each of a block's columns, largest first. */
  allotments(block: Block): { column: Column; area: number }[] {
    const key = { column: block.key, area: block.area };
    const allotments = [key];
    this.basis.forEach((variable, slot) => {
      if (!isShareOf(variable, block)) return;
      const area = this.amounts[slot] * this.programme.areaUnit;
      allotments.push({ column: variable.column, area });
      key.area -= area;
    });
    return allotments.sort((a, b) => b.area - a.area);
  }

  /** Notes that `area` has left the block, out of what `column` was allotted. */
  withdraw(block: Block, column: Column, area: number): void {
    const slot = this.basis.findIndex((variable) => isShareOf(variable, block) && variable.column === column);
    if (slot >= 0) this.amounts[slot] = Math.max(0, this.amounts[slot] - area / this.programme.areaUnit);
  }

  private enterLoose(): void {
    for (const variable of this.loose) {
      let reduced = variable.cost;
      variable.rows.forEach((row, at) => (reduced += variable.amounts[at] * this.scaledPrices[row]));
      if (reduced < -VALUE_TOLERANCE * Math.abs(variable.cost) - 1e-13) this.enter(variable);
    }
  }

  private enterBest(block: Block): boolean {
    const { columns, key } = block;
    if (columns.length < 2) return false;
    const keyValue = valueAt(key, this.prices);
    let least =
      keyValue - VALUE_TOLERANCE * Math.abs(keyValue) - (1e-13 * this.programme.costUnit) / this.programme.areaUnit;
    let best: Column | undefined;
    for (const column of columns) {
      const value = column === key ? keyValue : valueAt(column, this.prices);
      if (value >= least) continue;
      least = value;
      best = column;
    }
    return best !== undefined && this.enter({ block, column: best });
  }

  /** How fast each basic variable falls as `variable` rises. */
  private findRates(variable: Variable): void {
    const { entering, rates, inverse, size } = this;
    const { rowUnits, areaUnit } = this.programme;
    entering.fill(0);
    rates.fill(0);
    if ('block' in variable) {
      addTo(entering, variable.column, areaUnit);
      addTo(entering, variable.block.key, -areaUnit);
    } else variable.rows.forEach((row, at) => (entering[row] = variable.amounts[at] * rowUnits[row]));
    for (let row = 0; row < size; row++) {
      if (entering[row] === 0) continue;
      const entry = entering[row] / rowUnits[row];
      for (let slot = 0; slot < size; slot++) rates[slot] += inverse[slot][row] * entry;
    }
  }

  private enter(variable: Variable): boolean {
    const { basis, amounts, rates, size } = this;
    const own = 'block' in variable ? variable.block : undefined;
    if ('block' in variable ? this.isBasic(variable) : basis.includes(variable)) return false;
    this.findRates(variable);
    let step = Infinity;
    let leavingRate = 0;
    let leavingSlot = -1;
    let leavingKey: Block | undefined;
    // Of ties, the fastest falling leaves, which keeps the inverse well conditioned.
    const blocks = (amount: number, rate: number): boolean => {
      if (rate <= PIVOT_TOLERANCE) return false;
      const reach = Math.max(0, amount) / rate;
      if (reach > step || (reach === step && rate <= leavingRate)) return false;
      step = reach;
      leavingRate = rate;
      return true;
    };
    const tryKey = (block: Block): void => {
      let amount = block.area / this.programme.areaUnit;
      let rate = block === own ? 1 : 0;
      for (let slot = 0; slot < size; slot++) {
        if (!isShareOf(basis[slot], block)) continue;
        amount -= amounts[slot];
        rate -= rates[slot];
      }
      if (blocks(amount, rate)) leavingKey = block;
    };
    for (let slot = 0; slot < size; slot++) if (blocks(amounts[slot], rates[slot])) leavingSlot = slot;
    if (own) tryKey(own);
    for (let slot = 0; slot < size; slot++) {
      const other = basis[slot];
      if (rates[slot] < 0 && 'block' in other && other.block !== own) tryKey(other.block);
    }
    if (step === Infinity) return false;
    this.pivots++;
    if (leavingKey) {
      leavingSlot = this.demoteKey(leavingKey);
      if (leavingSlot >= 0) this.findRates(variable);
    }
    for (let slot = 0; slot < size; slot++) amounts[slot] -= step * rates[slot];
    // A whole block has gone over to the entering column, and the basis stands.
    if (leavingSlot < 0) leavingKey!.key = (variable as Share).column;
    else this.pivot(leavingSlot, variable, step);
    return true;
  }

  private isBasic({ block, column }: Share): boolean {
    return this.basis.some((other) => isShareOf(other, block) && other.column === column);
  }

  /** Exchanges a block's key with one of its basic columns, and returns that slot; -1 if it has none. */
  private demoteKey(block: Block): number {
    const { basis, amounts, inverse, size } = this;
    const slot = basis.findIndex((variable) => isShareOf(variable, block));
    if (slot < 0) return slot;
    const target = inverse[slot];
    for (let other = slot + 1; other < size; other++) {
      if (!isShareOf(basis[other], block)) continue;
      amounts[slot] += amounts[other];
      for (let row = 0; row < size; row++) target[row] += inverse[other][row];
    }
    for (let row = 0; row < size; row++) target[row] = -target[row];
    amounts[slot] = block.area / this.programme.areaUnit - amounts[slot];
    const { column } = basis[slot] as Share;
    basis[slot] = { block, column: block.key };
    block.key = column;
    return slot;
  }

  private pivot(leaving: number, variable: Variable, amount: number): void {
    const { inverse, rates, size } = this;
    const source = inverse[leaving];
    for (let row = 0; row < size; row++) source[row] /= rates[leaving];
    for (let slot = 0; slot < size; slot++) {
      const rate = rates[slot];
      if (slot === leaving || rate === 0) continue;
      const target = inverse[slot];
      for (let row = 0; row < size; row++) target[row] -= rate * source[row];
    }
    this.basis[leaving] = variable;
    this.amounts[leaving] = amount;
    this.updatePrices();
  }

  private updatePrices(): void {
    const { scaledPrices, basis, inverse, size } = this;
    const { rowUnits, costUnit, areaUnit, objectivePrice } = this.programme;
    const objectiveScale = (objectivePrice * areaUnit) / costUnit;
    scaledPrices.fill(0);
    for (let slot = 0; slot < size; slot++) {
      const variable = basis[slot];
      const cost =
        'block' in variable
          ? (variable.column.objective - variable.block.key.objective) * objectiveScale
          : variable.cost;
      if (cost === 0) continue;
      const source = inverse[slot];
      for (let row = 0; row < size; row++) scaledPrices[row] -= cost * source[row];
    }
    for (let row = 0; row < size; row++) this.prices.rows[row] = (scaledPrices[row] * costUnit) / rowUnits[row];
  }
}

const isShareOf = (variable: Variable, block: Block): variable is Share => (variable as Share).block === block;
