import type { AreaUnit } from '../../../model/cost-table';

const SQUARE = String.raw`(?:sq(?:uare)?\.? ?-?)`;
const POWER = String.raw` ?(?:\^?2|Â?²)`;
const SPELLINGS: Record<AreaUnit, string> = {
  M2: String.raw`m${POWER}|${SQUARE}(?:met(?:er|re)s?|m)|m[eè]tres? carr[eé]s?|sm`,
  FT2: String.raw`(?:ft|pi)${POWER}|${SQUARE}(?:ft|foot|feet)|s\.?f|sft`,
  YD2: String.raw`yds?${POWER}|${SQUARE}(?:yds?|yards?)|s\.?y|syd`,
};
const PER = String.raw`(?:\/|(?<![a-z])p[ea]r(?![a-z]))`;
const PATTERNS = Object.entries(SPELLINGS).map(([unit, spelling]) => ({
  unit: unit as AreaUnit,
  pattern: new RegExp(
    String.raw`(?:${PER} ?|(?<![a-z]))(?:${spelling})(?![a-z\d])\.?(?: of)?(?: deck)?(?: area)?`,
    'gi',
  ),
}));

const OTHER_MEASURES =
  /(?<![a-z])(lf|l\.f|lin(ear|\.)? ?(ft|foot|feet|m)|ea|each|ls|lump sum|lane.?(miles?|km|mi)|miles?|km|cy|cf|m[3³]|tons?|tonnes?|gal(lons?)?)(?![a-z])/i;
export const MULTIPLES =
  /\b[km] ?\$|\$ ?[km]\b|[$(] ?'?000|\b(thousands?|millions?|cents)\b|¢|(?:\/|\bper) ?10+\b|\b[x×] ?1,?000/i;

export const UNIT_ADVICE =
  'give prices in whole money per m², ft² or yd² of deck, and a sum for each project as a fixed cost';

/** The units of area that a text names, and the text without them. */
export function takeUnits(text: string): { units: AreaUnit[]; rest: string } {
  const units: AreaUnit[] = [];
  let rest = text.replace(/[\s_]+/g, ' ').replace(/[！-～]/g, (wide) => wide.normalize('NFKC'));
  for (const { unit, pattern } of PATTERNS) {
    const without = rest.replace(pattern, ' ');
    if (without !== rest) units.push(unit);
    rest = without;
  }
  return { units, rest: rest.trim() };
}

/** Whether what `takeUnits` left of a price or its header still says what the price is for. */
export const namesOtherUnit = (rest: string): boolean =>
  new RegExp(`${PER} ?(?!unit\\b)[a-z]`, 'i').test(rest) || OTHER_MEASURES.test(rest) || MULTIPLES.test(rest);
