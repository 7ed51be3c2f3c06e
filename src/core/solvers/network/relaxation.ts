import { cached } from '../../plumbing/cached';
import { columnOf, fits, valueAt, type Column, type Prices } from './column';
import { Master } from './master';
import { hasPaperActions } from './schedules/finder';
import { blocksOf, type Block, type Task } from './task';

const MAX_ROUNDS = 1000;
const FULL_ROUND_EVERY = 6;
const FIRST_RADIUS = 0.3;
const SAMPLED_RADIUS = 0.03;
const LEAST_SAMPLE = 150;
const SAMPLE_DIVISOR = 16;
const SAMPLING_SHARE = 0.4;
const SAMPLE_TOLERANCE = 1e-3;
const MOST_OFFERED = 60;
const MOST_TAKEN = 6;
/** Taken off the bound, as a share of the sums behind it, so that rounding cannot make it untrue. */
const ROUNDING_ALLOWANCE = 1e-11;

export interface Relaxation {
  readonly master: Master;
  /** For each deck. */
  readonly blocks: readonly Block[];
  readonly prices: Prices;
  /** No programme does better for the task's goal. Infinity when it is proven that there is no programme. */
  readonly bound: number;
  /** False when some deck has no known schedule, so that there is nothing to round. */
  readonly complete: boolean;
}

interface Round {
  readonly bound: number;
  /** The Lagrangian over the columns known before this round, and after it. */
  readonly before: number;
  readonly after: number;
}

function leastColumn({ columns }: Block, prices: Prices): Column | undefined {
  let least = Infinity;
  let best: Column | undefined;
  for (const column of columns) {
    const value = valueAt(column, prices);
    if (value >= least) continue;
    least = value;
    best = column;
  }
  return best;
}

/** Gives every block its best schedule at these prices. A quick round gives a weak bound. Undefined if time runs out. */
export function priceBlocks(task: Task, master: Master, prices: Prices, quick = false): Round | undefined {
  let [bound, before, after] = [0, 0, 0];
  const asks = master.blocks.map((block) => ({
    group: block.group,
    caps: block.caps,
    known: leastColumn(block, prices),
  }));
  const found = task.finder.priceAll(asks, prices, quick, task.clock.isUp);
  if (!found) return undefined;
  for (const [index, block] of master.blocks.entries()) {
    const { known } = asks[index];
    const priced = block.isPlaced ? { column: known, bound: 0 } : found[index];
    if (priced.column && priced.column !== known) block.columns.push(priced.column);
    bound += block.area * priced.bound;
    before += known ? block.area * valueAt(known, prices) : Infinity;
    after += priced.column ? block.area * valueAt(priced.column, prices) : Infinity;
  }
  const allowance = ROUNDING_ALLOWANCE * (Math.abs(master.worthOfRoom(prices)) + 1e-3 * master.programme.costUnit);
  return {
    bound: master.lagrangian(bound * (1 - ROUNDING_ALLOWANCE), prices) - allowance,
    before: master.lagrangian(before, prices),
    after: master.lagrangian(after, prices),
  };
}

/** Blocks drawn evenly through the network's area, which together stand for all of it. */
function sampleOf(blocks: readonly Block[], totalArea: number): Block[] {
  const stride = totalArea / Math.max(LEAST_SAMPLE, blocks.length / SAMPLE_DIVISOR);
  // Like decks lie together in this order, so each sort is drawn in its true proportion.
  const need = ({ key }: Block): number => key.objective;
  let passed = stride / 2;
  return blocks
    .toSorted((a, b) => need(a) - need(b))
    .flatMap((block) => {
      const draws = Math.floor((passed + block.area) / stride) - Math.floor(passed / stride);
      passed += block.area;
      return draws ? [{ ...block, columns: [...block.columns], area: draws * stride }] : [];
    });
}

/** Offers each block the best few of the schedules that suited a sample. */
function seed(task: Task, blocks: readonly Block[], sample: readonly Block[], prices: Prices): void {
  const schedules = new Map<string, { actions: readonly number[]; uses: number }>();
  for (const { key } of sample)
    cached(schedules, key.actions.join(''), () => ({ actions: key.actions, uses: 0 })).uses++;
  const usual = [...schedules.values()].sort((a, b) => b.uses - a.uses).slice(0, MOST_OFFERED);
  for (const { group, caps, columns, isPlaced } of blocks) {
    if (task.clock.isUp()) return;
    // A tree search is quicker than trying them all.
    if (isPlaced || !hasPaperActions(group)) continue;
    const offers = usual
      .map(({ actions }) => columnOf(task.aim, group, actions))
      .filter((column) => fits(column, caps))
      .map((column) => ({ column, value: valueAt(column, prices) }))
      .sort((a, b) => a.value - b.value);
    columns.push(...offers.slice(0, MOST_TAKEN).map(({ column }) => column));
  }
}

function generateColumns(
  task: Task,
  blocks: readonly Block[],
  tolerance: number,
  start?: Prices,
  onProgress?: (share: number) => void,
): Omit<Relaxation, 'blocks'> {
  const master = new Master(task, blocks);
  const { costUnit, worst } = master.programme;
  let centre = start ?? master.firstPrices();
  let radius = FIRST_RADIUS;
  // A sample finds nearly the right prices at a fraction of the cost.
  if (blocks.length > 2 * LEAST_SAMPLE) {
    const sample = sampleOf(blocks, task.totalArea);
    const trial = generateColumns(
      { ...task, clock: task.clock.part(SAMPLING_SHARE) },
      sample,
      Math.max(tolerance, SAMPLE_TOLERANCE),
      start,
    );
    if (trial.complete) {
      [centre, radius] = [trial.prices, SAMPLED_RADIUS];
      seed(task, blocks, sample, centre);
    }
  }
  const first = priceBlocks(task, master, centre);
  let bound = Math.max(0, first?.bound ?? 0);
  const outcome = (complete: boolean): Omit<Relaxation, 'blocks'> => {
    // No programme's figure is above the worst, so a bound beyond it shows that there is none.
    const proven = bound > worst * (1 + 1e-6) ? Infinity : bound;
    return { master, prices: centre, bound: proven, complete: complete && proven < Infinity };
  };
  if (blocks.some(({ columns }) => columns.length === 0) || bound === Infinity) return outcome(false);
  for (const block of blocks) block.key = leastColumn(block, centre)!;
  master.restart();

  const leastRadius = radius / 2;
  let best = first?.after ?? 0;
  for (let count = 0; count < MAX_ROUNDS && bound < 2 * worst; count++) {
    const { prices, boxed } = master.solveNear(centre, radius);
    const slackOf = ({ before }: Round): number => tolerance * Math.abs(before) + 1e-12 * costUnit;
    const isQuick = count % FULL_ROUND_EVERY !== FULL_ROUND_EVERY - 1;
    let round = priceBlocks(task, master, prices, isQuick);
    if (round && isQuick && !boxed && round.before - round.after <= slackOf(round))
      round = priceBlocks(task, master, prices);
    if (!round) break;
    onProgress?.(count / (count + 15));
    bound = Math.max(bound, round.bound);
    const promised = round.before - best;
    const gained = round.after - best;
    const isSettled = round.before - round.after <= slackOf(round);
    // `best` may be too high, if it came from a search that was not exact.
    if (gained > 0 || isSettled) [centre, best] = [prices, round.after];
    if (isSettled && !boxed) break;
    if (boxed && (isSettled || gained > 0.5 * promised)) radius = Math.min(1e9, 2 * radius);
    else if (gained < 0) radius = Math.max(leastRadius, 0.7 * radius);
  }
  return outcome(true);
}

/** Column generation, until the bound is within `tolerance`, as a share, of the best that prices can give. */
export function relax(task: Task, tolerance: number, start?: Prices, onProgress?: (share: number) => void): Relaxation {
  const blocks = blocksOf(task);
  return { blocks, ...generateColumns(task, [...new Set(blocks)], tolerance, start, onProgress) };
}
