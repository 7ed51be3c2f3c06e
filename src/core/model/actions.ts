import { fieldError } from '../plumbing/errors';
import { quote } from '../plumbing/validation';

/** Action codes index the rows of `unitCosts` and the letters of a schedule. */
export const DO_NOTHING = 0;
export const MINOR_MAINTENANCE = 1;
export const MAJOR_MAINTENANCE = 2;
export const REPLACEMENT = 3;

export const ACTION_LETTERS = ['A', 'B', 'C', 'D'] as const;
export const ACTION_NAMES = ['DO_NOTHING', 'MINOR_MAINTENANCE', 'MAJOR_MAINTENANCE', 'REPLACEMENT'] as const;
export const ACTION_KEYS = ['doNothing', 'minorMaintenance', 'majorMaintenance', 'replacement'] as const;
export const ACTION_LABELS = ['doing nothing', 'minor maintenance', 'major maintenance', 'replacement'] as const;

export type ActionLetter = (typeof ACTION_LETTERS)[number];
export type ActionName = (typeof ACTION_NAMES)[number];
export type ActionKey = (typeof ACTION_KEYS)[number];

const LETTER_A = 'A'.charCodeAt(0);

/** Letters to action codes. */
export function parseSchedule(schedule: string, field = 'schedule'): Uint8Array {
  const actions = new Uint8Array(schedule.length);
  for (let year = 0; year < schedule.length; year++) {
    const action = schedule.charCodeAt(year) - LETTER_A;
    if (action < DO_NOTHING || action > REPLACEMENT) {
      throw fieldError(field, `plan year ${year} has ${quote(schedule[year])}; use the capital letters A, B, C and D`);
    }
    actions[year] = action;
  }
  return actions;
}

/** Action codes to letters. */
export function formatSchedule(actions: ArrayLike<number>): string {
  let schedule = '';
  for (let year = 0; year < actions.length; year++) schedule += ACTION_LETTERS[actions[year]];
  return schedule;
}

export function countActions(schedule: string): Record<ActionKey, number> {
  const counts = { doNothing: 0, minorMaintenance: 0, majorMaintenance: 0, replacement: 0 };
  for (const action of parseSchedule(schedule)) counts[ACTION_KEYS[action]]++;
  return counts;
}
