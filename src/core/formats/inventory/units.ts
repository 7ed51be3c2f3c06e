import { KM_PER_MILE } from '../../model/bridge-facts';
import { quote } from '../../plumbing/validation';
import { setOption } from '../table';
import { plain } from './columns';
import { METRES_PER_FOOT, SQUARE_METRES_PER_SQUARE_FOOT, type Reading } from './reading';

const METRES = 'm|mt|met(?:er|re)s?';
const FEET = 'ft|feet|foot|pi|pieds';
const squared = (unit: string, short: string): string =>
  `(?:sq|square) ?(?:${unit})|(?:${unit}) ?(?:2|sq|squared|carres)|${short}`;
const atEnd = (unit: string): RegExp => new RegExp(`(?:^| )(?:in |en )?(?:${unit})(?: \\d{3}[a-e]?)?$`);

/** Factors to metres, square metres, kilometres and millimetres. */
const UNITS = {
  length: [
    [atEnd(METRES), 1],
    [atEnd(FEET), METRES_PER_FOOT],
    [atEnd('mm'), 0.001],
  ],
  area: [
    [atEnd(squared(METRES, 'sm')), 1],
    [atEnd(squared(FEET, 'sf')), SQUARE_METRES_PER_SQUARE_FOOT],
    [atEnd(squared('yd|yards?', 'sy')), 9 * SQUARE_METRES_PER_SQUARE_FOOT],
  ],
  distance: [
    [atEnd('km|kilos|kilomet(?:er|re)s?'), 1],
    [atEnd('mi|miles?'), KM_PER_MILE],
  ],
  cover: [
    [atEnd('mm|millimet(?:er|re)s?'), 1],
    [atEnd('cm'), 10],
    [atEnd('in|inch|inches|po'), 25.4],
  ],
} satisfies Record<string, [RegExp, number][]>;
export type Measure = keyof typeof UNITS;

const EXAMPLES = { length: 'm or ft', area: 'm2 or sq ft', distance: 'km or mi', cover: 'mm or in' };

/** A header's words without the unit that ends them. */
export function withoutUnit(header: string, measure: Measure): string {
  const words = plain(header);
  const unit = UNITS[measure].find(([pattern]) => pattern.test(words));
  return unit ? words.replace(unit[0], '') : words;
}

/** The factor for a column: by its header, else by the layout's `standard`, else by the option lengthUnit. */
export function scaleOf(header: string, measure: Measure, reading: Reading, standard?: number): number {
  const scale = UNITS[measure].find(([pattern]) => pattern.test(plain(header)))?.[1] ?? standard;
  if (scale !== undefined) return scale;
  const { lengthUnit } = reading.context.options;
  if (lengthUnit === 'm') return 1;
  if (lengthUnit === 'ft') return UNITS[measure][measure === 'cover' ? 2 : 1][1];
  throw reading.error(
    `the column ${quote(header)} has no unit; add ${EXAMPLES[measure]} to its header, or ${setOption('lengthUnit', 'm or ft')}`,
  );
}

/** The customary system that other headers show, so that a bare header beside feet is not taken for metres. */
export function namesCustomaryUnit(header: string): boolean {
  const words = plain(header);
  return [UNITS.length[1], UNITS.area[1], UNITS.area[2], UNITS.distance[1], UNITS.cover[2]].some(([unit]) =>
    unit.test(words),
  );
}
