import { allowedActionMasks, NO_WORK } from './calendar';
import { infeasible } from './constraints';
import { Decks } from './decks';
import type { Problem } from './problem';
import { ProblemSet } from './problem-set';

/**
 * Throws INFEASIBLE for a commitment that breaks a treatment's rules, where that is plain without a search. Once earlier
 * work is a choice, it may make the deck fit for a later commitment, and a solver must decide.
 */
export function requireSoundCommitments(problem: Problem): void {
  const decks = new Decks(new ProblemSet([problem]));
  for (const [year, mask] of allowedActionMasks(problem).entries()) {
    if (mask & NO_WORK && mask !== NO_WORK) return;
    const action = Math.log2(mask);
    if (!decks.admits(year, action)) {
      throw infeasible(decks.violation(year, action, `the committed ${decks.record.actions[action].label}`));
    }
    decks.advance(year, action);
  }
}
