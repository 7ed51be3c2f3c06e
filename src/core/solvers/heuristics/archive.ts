import { MATCH_TOLERANCE } from '../../model/comparison';
import { NPVC_TOLERANCE, SPALLING_TOLERANCE, type Objectives } from '../../model/front';
import { Candidate } from './candidate';

function nearDuplicates(a: Objectives, b: Objectives): boolean {
  return (
    Math.abs(a.npvc - b.npvc) <= MATCH_TOLERANCE.npvc && Math.abs(a.spalling - b.spalling) <= MATCH_TOLERANCE.spalling
  );
}

/** Every feasible plan seen that no other beats, cheapest first. It has no size limit, and a member never changes. */
export class Archive {
  readonly members: Candidate[] = [];

  /** How many members cost at most `npvc`. */
  countAffordable(npvc: number): number {
    const { members } = this;
    let low = 0;
    let high = members.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (members[middle].npvc <= npvc) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Keeps a copy of a feasible candidate if it earns a place, by the tolerances of `paretoFront`. */
  offer(candidate: Candidate): void {
    const { members } = this;
    const { npvc, spalling } = candidate;
    let first = this.countAffordable(npvc);
    if (first > 0 && members[first - 1].spalling - spalling <= SPALLING_TOLERANCE) return;
    let end = first;
    while (first > 0 && npvc - members[first - 1].npvc < NPVC_TOLERANCE) first--;
    while (end < members.length && spalling - members[end].spalling <= SPALLING_TOLERANCE) end++;
    if (first > 0 && nearDuplicates(members[first - 1], candidate)) return;
    if (end < members.length) {
      if (members[end].npvc - npvc < NPVC_TOLERANCE || nearDuplicates(members[end], candidate)) return;
    }
    const member = new Candidate(candidate.actions.length);
    member.copy(candidate);
    members.splice(first, end - first, member);
  }
}
