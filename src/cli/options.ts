import { InvalidArgumentError, Option } from 'commander';
import { isPlainNumber } from '../core/plumbing/flat-options';

export type Format = 'table' | 'json' | 'csv';

export const formatOption = (): Option =>
  new Option('--format <format>', 'what to print on standard output')
    .choices(['table', 'json', 'csv'])
    .default('table');

export const dataOption = (): Option =>
  new Option('--data <dir>', "the embedded database's folder (default: .deckwise)");

/** The range is checked by the input's own schema. */
export function numeric(text: string): number {
  if (!isPlainNumber(text)) throw new InvalidArgumentError('It must be a plain number.');
  return Number(text);
}

export const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
