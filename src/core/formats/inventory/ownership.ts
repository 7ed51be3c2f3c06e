// Who has a bridge and what road it carries: NBI items 2, 5, 22 and 104, from codes or from words.
import { fold } from './keys';

/** Item 22, from FHWA's Recording and Coding Guide. */
const OWNERS: Record<string, string> = {
  '01': 'State Highway Agency',
  '02': 'County Highway Agency',
  '03': 'Town or Township Highway Agency',
  '04': 'City or Municipal Highway Agency',
  11: 'State Park, Forest, or Reservation Agency',
  12: 'Local Park, Forest, or Reservation Agency',
  21: 'Other State Agencies',
  25: 'Other Local Agencies',
  26: 'Private (other than railroad)',
  27: 'Railroad',
  31: 'State Toll Authority',
  32: 'Local Toll Authority',
  60: 'Other Federal Agencies',
  61: 'Indian Tribal Government',
  62: 'Bureau of Indian Affairs',
  63: 'Bureau of Fish and Wildlife',
  64: 'U.S. Forest Service',
  66: 'National Park Service',
  67: 'Tennessee Valley Authority',
  68: 'Bureau of Land Management',
  69: 'Bureau of Reclamation',
  70: 'Corps of Engineers (Civil)',
  71: 'Corps of Engineers (Military)',
  72: 'Air Force',
  73: 'Navy/Marines',
  74: 'Army',
  75: 'NASA',
  76: 'Metropolitan Washington Airports Service',
  80: 'Unknown',
};
const SHORT_OWNERS = { STATE: '01', COUNTY: '02', TOWN: '03', TOWNSHIP: '03', CITY: '04', MUNICIPAL: '04' };
const OWNER_CODES = new Map([
  ...Object.entries(SHORT_OWNERS),
  ...Object.entries(OWNERS).map(([code, words]) => [fold(words), code] as const),
]);

const OWNER_CODE = /^(\d\d?)(?:\.0)?(?:$|\s*-\s)/;

export interface Owner {
  readonly ownerCode: string | null;
  readonly owner: string | null;
}

/** From cells that hold item 22's code or its words. Other words stay as they are, and an unlisted code is its own name. */
export function findOwner(...cells: readonly (string | null)[]): Owner {
  const given = cells.filter((cell) => cell !== null);
  const digits = given.map((cell) => OWNER_CODE.exec(cell)?.[1]).find(Boolean);
  const words = given.find((cell) => !OWNER_CODE.test(cell));
  const code = digits?.padStart(2, '0') ?? OWNER_CODES.get(fold(words ?? ''));
  if (!code) return { ownerCode: null, owner: words ?? null };
  const isOwnName = words !== undefined && !OWNER_CODES.has(fold(words));
  return { ownerCode: code, owner: isOwnName ? words : (OWNERS[code] ?? code) };
}

const unpadded = (text: string): string => text.replace(/^0+(?=\w)/, '');

/** Federal owners put 00 for no district. */
export const districtOf = (text: string | null): string | null =>
  text === null || /^0+$/.test(text) ? null : unpadded(text.replace(/^(\d+)\.0$/, '$1'));

const ROUTE_KINDS = [
  [/^1\b|interstate/i, () => 'I-'],
  [/^2\b|^u\.? ?s\b/i, () => 'US '],
  [/^7\b|state lands/i, () => 'State lands road '],
  [/^3\b|^state/i, (agency: string) => `${agency.slice(3)} `],
  [/^4\b|^county/i, () => 'County road '],
  [/^5\b|^city/i, () => 'City street '],
  [/^6\b|^federal/i, () => 'Federal lands road '],
] as const;

/** Items 5B and 5D as a sign has them: I-68, US 40, MD 135. A road with no number has zeros. */
export function routeOf(agency: string, prefix: string | null, number: string | null): string | null {
  if (number === null || /^0+$/.test(number)) return null;
  return (ROUTE_KINDS.find(([pattern]) => pattern.test(prefix ?? ''))?.[1](agency) ?? '') + unpadded(number);
}

/** Undefined for words that say neither. InfoBridge writes "Inventory Route is not on the NHS". */
export function yesOrNo(text: string): boolean | undefined {
  if (/^(?:0(?:\.0)?|n|no|false|f|non|off)$|^0 - |\b(?:not on|non|off)[ -](?:the )?nhs/i.test(text)) return false;
  return /^(?:1(?:\.0)?|y|yes|true|t|oui|on|x|nhs)$|^1 - |\bon (?:the )?nhs/i.test(text) ? true : undefined;
}
