import { countyTitle } from '../../core/formats/inventory/counties';
import { count, listed } from '../../core/plumbing/number-words';
import { words } from '../../core/plumbing/plain-words';
import type { Bridge } from '../bridges/bridges';
import { isInvented } from '../bridges/cautions';
import type { BridgeFilter } from '../bridges/search';

const MOST_NAMED = 2;

/** A network's bridges in words, as they were when it was planned. */
export interface Scope {
  /** As "Garrett County", if they share a place. */
  readonly place?: string;
  /** The filter that chose them. */
  readonly selection: string;
}

function few(names: readonly (string | null)[]): string | undefined {
  const different = [...new Set(names)];
  return different.length <= MOST_NAMED && different.every((name) => name !== null) ? listed(different) : undefined;
}

function partOf([name, value]: [string, BridgeFilter[keyof BridgeFilter]]): string {
  if (name === 'keys' && Array.isArray(value)) return `${count(value.length, 'bridge')} by key`;
  const text = typeof value === 'boolean' ? (value ? 'yes' : 'no') : [value].flat().join(', ');
  return `${name === 'nhs' ? 'NHS' : words(name)}: ${text}${name.endsWith('DeckArea') ? ' m²' : ''}`;
}

export function scopeOf(bridges: readonly Bridge[], filter: BridgeFilter): Scope {
  const parts = Object.entries(filter).filter(([, value]) => value !== undefined);
  return {
    place: bridges.every(isInvented)
      ? 'Example County (invented)'
      : (few(bridges.map((bridge) => countyTitle(bridge.agency, bridge))) ?? few(bridges.map(({ agency }) => agency))),
    selection: parts.map(partOf).join('; ') || 'All',
  };
}
