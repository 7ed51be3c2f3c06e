import { fits, spendingOf, type Column } from './column';
import { priceBlocks, type Relaxation } from './relaxation';
import { capsWithin, type Task } from './task';

/** A split deck with this share of the network's area has each of its schedules tried before one is chosen. */
const LARGE_SHARE = 0.004;
const MOST_TRIALS = 3;
/** The programme is solved again once the split decks that were rounded are this share of the area that is left. */
const DRIFT_SHARE = 0.001;
/** A loss of this share of the goal's figure at one step is taken for a lack of schedules, and more are looked for. */
const JUMP = 2e-4;
const MOST_SEARCHES = 4;
const WHOLE = 1 - 1e-9;

/**
 * Gives each deck one schedule, largest deck first. When decks cannot have what the linear programme gave them, it is
 * solved again, so that the smaller decks make up the difference. The result may still overspend a little.
 */
export function round(task: Task, { master, blocks, prices: relaxedPrices }: Relaxation): Column[] {
  const columns = [...task.committed];
  const reserved = task.floorTotals.slice();
  master.clock = task.clock;
  let { prices, value: expected } = master.settle(relaxedPrices);
  const jump = JUMP * Math.abs(expected);
  let areaLeft = task.totalArea;
  let drift = 0;
  for (const deck of task.largestFirst) {
    const block = blocks[deck];
    const area = task.areas[deck];
    const caps = capsWithin(task, deck, master.room, reserved);
    const allotted = master.allotments(block).filter((one) => one.area > (1 - WHOLE) * area && fits(one.column, caps));
    const options = allotted.slice(0, MOST_TRIALS).map(({ column }) => column);
    if (!(allotted[0]?.area >= WHOLE * area) && !task.clock.isUp()) {
      drift += area;
      const isLarge = area >= LARGE_SHARE * task.totalArea;
      // A small deck takes the first of its options, so it needs no more than one.
      const fitting =
        isLarge || !options.length ? task.finder.improve(block.group, prices, caps, options[0]) : undefined;
      if (fitting && fitting !== options[0]) options.push(fitting);
      // Where doing nothing has a cost, the others need money too, and any work on this deck may leave them short.
      const least = task.committed[deck];
      if (isLarge && spendingOf(least) > 0 && fits(least, caps) && !options.includes(least)) options.push(least);
      if (isLarge && options.length > 1) {
        const values = options.map((option) => master.trial(block, option, area, prices));
        options.unshift(options[values.indexOf(Math.min(...values))]);
      }
    }
    columns[deck] = options[0] ?? block.columns[0];
    master.assign(block, columns[deck], area);
    expected -= prices.objective * area * columns[deck].objective;
    task.floors[deck]?.forEach((floor, year) => (reserved[year] -= area * floor));
    areaLeft -= area;
    if (drift === 0 || task.clock.isUp() || drift < DRIFT_SHARE * areaLeft) continue;
    let settled = master.settle(prices);
    // When a year fills up, the decks that are left may know of no schedule that avoids it.
    for (let count = 0; count < MOST_SEARCHES && settled.value > expected + jump; count++) {
      const found = priceBlocks(task, master, settled.prices, true);
      if (!found || found.before - found.after < jump) break;
      settled = master.settle(prices);
    }
    ({ prices, value: expected } = settled);
    drift = 0;
  }
  return columns;
}
