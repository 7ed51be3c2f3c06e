import { DeckwiseError } from '../../core/plumbing/errors';
import { quote } from '../../core/plumbing/validation';

export interface Caller {
  /** Recorded as `createdBy` on what the caller makes. */
  readonly name: string;
  /** An owner has proved that it can read the embedded database's folder. */
  readonly role: 'READER' | 'WRITER' | 'OWNER';
}

/** Whoever reaches a server on loopback that has no tokens. */
export const LOCAL_CALLER: Caller = { name: '(local)', role: 'WRITER' };
export const COMMAND_LINE: Caller = { name: '(command line)', role: 'OWNER' };
export const SEEDER: Caller = { name: '(seed)', role: 'WRITER' };

export function requireWriter({ name, role }: Caller): void {
  if (role === 'READER') throw new DeckwiseError('FORBIDDEN', `The token ${quote(name)} is read-only.`);
}
