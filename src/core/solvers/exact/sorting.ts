const { floor } = Math;
/** A key's rank and its item's index share one double, exactly. */
const RANKS = 2 ** 30;
const INDICES = 2 ** 22;
const SHORT_LIST = 24;

let packed = new Float64Array(1024);

function insertionSort<Item>(items: Item[], compare: (a: Item, b: Item) => number): Item[] {
  for (let next = 1; next < items.length; next++) {
    const item = items[next];
    let at = next;
    for (; at > 0 && compare(items[at - 1], item) > 0; at--) items[at] = items[at - 1];
    items[at] = item;
  }
  return items;
}

/**
 * Sorts by `compare`, whose first criterion must be the finite number `key`; `items` may be reordered.
 * A typed-array sort of the rounded keys does nearly all the work, several times faster than calling `compare`.
 */
export function sortByKey<Item>(
  items: Item[],
  key: (item: Item) => number,
  compare: (a: Item, b: Item) => number,
): Item[] {
  const count = items.length;
  if (count <= SHORT_LIST) return insertionSort(items, compare);
  if (count >= INDICES) return items.sort(compare);
  if (packed.length < count) packed = new Float64Array(2 * count);
  const keys = packed.subarray(0, count);
  let least = key(items[0]);
  let most = least;
  for (let index = 0; index < count; index++) {
    const value = (keys[index] = key(items[index]));
    if (value < least) least = value;
    if (value > most) most = value;
  }
  const range = most - least || 1;
  for (let index = 0; index < count; index++)
    keys[index] = floor(((keys[index] - least) / range) * RANKS) * INDICES + index;
  keys.sort();
  const sorted: Item[] = [];
  let inOrder = true;
  let lastRank = -1;
  for (let at = 0; at < count; at++) {
    const rank = floor(keys[at] / INDICES);
    sorted.push(items[keys[at] - rank * INDICES]);
    if (rank === lastRank && compare(sorted[at - 1], sorted[at]) > 0) inOrder = false;
    lastRank = rank;
  }
  return inOrder ? sorted : sorted.sort(compare);
}
