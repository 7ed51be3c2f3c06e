/**
 * Chooses `width` of some partial plans, given each one's bound and the risk that it is heading for. Those that no other
 * beats on both come first, then those that only these beat, and so on; the last layer is thinned evenly.
 */
export function chooseForBeam(bounds: readonly number[], risks: readonly number[], width: number): Uint8Array {
  const layers: number[][] = [];
  /** The least risk in each layer so far. It rises from layer to layer. */
  const floors: number[] = [];
  for (const plan of [...bounds.keys()].sort((a, b) => bounds[a] - bounds[b] || risks[a] - risks[b])) {
    let [low, high] = [0, floors.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (floors[middle] > risks[plan]) high = middle;
      else low = middle + 1;
    }
    floors[low] = risks[plan];
    (layers[low] ??= []).push(plan);
  }
  const chosen = new Uint8Array(bounds.length);
  let room = width;
  for (const layer of layers) {
    const count = Math.min(room, layer.length);
    // From the safest, which is the likeliest to stay feasible.
    for (let step = 0; step < count; step++)
      chosen[layer[layer.length - 1 - Math.round((step * (layer.length - 1)) / Math.max(1, count - 1))]] = 1;
    room -= count;
  }
  return chosen;
}
