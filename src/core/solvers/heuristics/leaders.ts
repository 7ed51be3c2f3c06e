import type { Archive } from './archive';
import type { Candidate } from './candidate';

/** The paper's leaders: the archive members that dominate the fewest of the swarm. */
export function leastDominating(archive: Archive, swarm: readonly Candidate[]): Candidate[] {
  const { members } = archive;
  // The members that dominate a particle are one stretch of the archive, so its two ends are enough to count them.
  const changes = new Int32Array(members.length + 1);
  for (const particle of swarm) {
    if (particle.overspend > 0) continue;
    const end = archive.countAffordable(particle.npvc);
    let first = end;
    while (first > 0 && members[first - 1].dominates(particle)) first--;
    changes[first]++;
    changes[end]--;
  }
  let dominated = 0;
  const counts = members.map((_, index) => (dominated += changes[index]));
  const fewest = counts.reduce((a, b) => Math.min(a, b), Infinity);
  return members.filter((_, index) => counts[index] === fewest);
}

/** `count` positions in the archive, evenly spaced along the length of the front with both objectives scaled to 0…1. */
export function spreadAlong(members: readonly Candidate[], count: number, offset: number): Int32Array {
  const positions = new Int32Array(count);
  if (members.length < 2) return positions;
  const cheapest = members[0];
  const safest = members[members.length - 1];
  const along = (index: number): number =>
    ((members[index].npvc - cheapest.npvc) / (safest.npvc - cheapest.npvc) +
      (cheapest.spalling - members[index].spalling) / (cheapest.spalling - safest.spalling)) /
    2;
  let index = 0;
  for (let place = 0; place < count; place++) {
    const target = (place + offset) / count;
    while (index < members.length - 1 && along(index) + along(index + 1) < 2 * target) index++;
    positions[place] = index;
  }
  return positions;
}
