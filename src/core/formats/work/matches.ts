import { fieldError } from '../../plumbing/errors';
import { nameSchema, parseInput, quote } from '../../plumbing/validation';

export interface Match {
  readonly words: string;
  /** Null to leave those rows out. */
  readonly treatment: string | null;
}

export const oneLine = (text: string): string => text.replace(/\s+/g, ' ').trim().normalize('NFC');
/** Words are compared without case and spacing. */
export const foldWords = (text: string): string => oneLine(text).toLowerCase();

/** "redeck=Deck replacement; widening=skip", by the folded words. The words may hold a semicolon; a name may not. */
export function parseMatches(text = ''): Map<string, Match> {
  const matches = new Map<string, Match>();
  const refuse = (part: string) =>
    fieldError('treatments', `${quote(part)} is not a match; write them as "redeck=Deck replacement; widening=skip"`);
  let pending = '';
  for (const part of text.split(/[;\n]/)) {
    const whole = pending ? `${pending};${part}` : part.trim();
    pending = whole.includes('=') ? '' : whole;
    if (pending || !whole) continue;
    const [words, name, extra] = whole.split('=').map(oneLine);
    if (!words || !name || extra !== undefined) throw refuse(whole);
    if (matches.has(foldWords(words))) throw fieldError('treatments', `${quote(words)} is matched twice`);
    const treatment = /^skip$/i.test(name) ? null : parseInput(nameSchema, name, 'treatments');
    matches.set(foldWords(words), { words, treatment });
  }
  if (pending) throw refuse(pending);
  return matches;
}
