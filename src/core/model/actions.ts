import { fieldError } from '../plumbing/errors';
import { quote } from '../plumbing/validation';

/** An action's code is its place in a catalogue, where doing nothing comes first. */
export const DO_NOTHING = 0;

// The paper's catalogue has one action of each kind, in this order.
export const MINOR_MAINTENANCE = 1;
export const MAJOR_MAINTENANCE = 2;
export const REPLACEMENT = 3;
export const PAPER_LETTERS = 'ABCD';

export const ACTION_NAMES = ['DO_NOTHING', 'MINOR_MAINTENANCE', 'MAJOR_MAINTENANCE', 'REPLACEMENT'] as const;
export const ACTION_KEYS = ['doNothing', 'minorMaintenance', 'majorMaintenance', 'replacement'] as const;
export const ACTION_LABELS = ['doing nothing', 'minor maintenance', 'major maintenance', 'replacement'] as const;
export const ACTION_TITLES = ['Do nothing', 'Minor maintenance', 'Major maintenance', 'Replacement'] as const;

export type ActionName = (typeof ACTION_NAMES)[number];
export type ActionKey = (typeof ACTION_KEYS)[number];

export const keyOfKind = (kind: ActionName): ActionKey => ACTION_KEYS[ACTION_NAMES.indexOf(kind)];
export const labelOfKind = (kind: ActionName): string => ACTION_LABELS[ACTION_NAMES.indexOf(kind)];

/** Letters to action codes. `letters` are the catalogue's. */
export function parseSchedule(schedule: string, letters: string, field = 'schedule'): Uint8Array {
  const actions = new Uint8Array(schedule.length);
  for (let year = 0; year < schedule.length; year++) {
    const action = letters.indexOf(schedule[year]);
    if (action < 0) {
      const known = `${[...letters.slice(0, -1)].join(', ')} and ${letters.at(-1)}`;
      throw fieldError(field, `plan year ${year} has ${quote(schedule[year])}; use the capital letters ${known}`);
    }
    actions[year] = action;
  }
  return actions;
}

/** Action codes to letters. A joined string is flat; one built letter by letter takes some thirty times the memory. */
export function formatSchedule(actions: ArrayLike<number>, letters: string): string {
  return Array.from(actions, (action) => letters[action]).join('');
}
