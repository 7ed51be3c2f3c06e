import { quote } from '../../plumbing/validation';
import type { Columns, Row } from './columns';
import { deckWords, hasDeckBy, materialOf, type DeckField } from './deck-codes';
import { findAgency, typedAgency } from './keys';
import { fieldOf, MEASURES, type Field } from './plain-headers';
import { ratingsReader } from './plain-ratings';
import type { Rating, Reading, When } from './reading';
import { SETTING_FIELDS, settingReader } from './setting';
import { namesCustomaryUnit, scaleOf } from './units';

const METRIC = { area: 'square metres', length: 'metres', cover: 'millimetres', distance: 'kilometres' };
/** No deck has less cover: a smaller figure with no unit is inches or centimetres. */
const LEAST_COVER_MM = 10;

/** A table that a person laid out, with a row for each bridge or for each inspection. */
export function readPlainTable(columns: Columns, reading: Reading): void {
  reading.typed = true;
  const fields = findFields(columns, reading);
  const text = (field: Field) => columns.text(fields.get(field));
  const number = (field: Field) => columns.number(fields.get(field));
  const identify = identityReader(columns, fields, reading.context.options.agency);
  const [name, label, kind, material] = (['name', 'label', 'kind', 'deckMaterial'] as const).map(text);
  const [built, rebuilt, traffic] = (['yearBuilt', 'deckYear', 'traffic'] as const).map(number);
  const [latitude, longitude, stated, year] = (['latitude', 'longitude', 'inventoryYear', 'year'] as const).map(number);
  const [area, length, width, cover, detour] = (['area', 'length', 'width', 'cover', 'detour'] as const).map((field) =>
    measureReader(columns, fields.get(field), field, reading),
  );
  const deck = (field: DeckField, row: Row): string | null => {
    const words = text(field)(row);
    return words && (words.length === 1 ? deckWords(field, words) : words);
  };
  const ratings = ratingsReader(columns, fields, reading);
  const setting = settingReader(columns, reading, Object.fromEntries(fields));
  const deckRating = columns.text(fields.get('nbi') ?? fields.get('rating'));
  const date = columns.when(fields.get('date'));
  const when = (row: Row): When | null => {
    const [dated, inYear] = [date(row), year(row)];
    if (dated && inYear !== null && dated.year !== inYear) {
      throw reading.error(`the inspection year ${inYear} is not that of the date ${dated.date}`, row.number);
    }
    return dated ?? (inYear === null ? null : { year: inYear, date: null });
  };

  // The table of bridges gives a deck rating its own year, since the latest inspection may be on another scale.
  const ratingYear = number('ratingYear');
  const whenRated = (row: Row, { scale }: Rating): When | null => {
    const [own, usual] = [scale === 'NBI' ? ratingYear(row) : null, when(row)];
    return own === null || own === usual?.year ? usual : { year: own, date: null };
  };

  for (const row of columns.rows) {
    const at = row.number;
    const identity = identify(row);
    if (!identity) {
      reading.skip('The row has no key or structure number.', at);
      continue;
    }
    const inventoryYear = stated(row) ?? reading.context.options.year ?? null;
    const deckType = deck('deckType', row);
    const deckMaterial = materialOf(material(row) ?? deckType);
    if (material(row) !== null && !deckMaterial)
      reading.reject('deck material', 'concrete, steel, timber or other', material(row), at);
    for (const side of [length(row), width(row)])
      if (side !== null && side < 0) reading.reject('length or width', 'above 0', side, at);
    const placed = setting(row, identity.agency);
    reading.add(at, {
      ...identity,
      ...placed,
      hasDeck: placed.hasDeck ?? hasDeckBy(deckRating(row), deckType),
      inventoryYear,
      culvert: kind(row) === null ? null : /culvert|ponceau/i.test(kind(row) ?? ''),
      name: name(row) ?? (label(row) === identity.structureNumber ? null : label(row)),
      deckArea: area(row) || (length(row) ?? 0) * (width(row) ?? 0) || null,
      yearBuilt: built(row) || null,
      deckYear: rebuilt(row) || null,
      coverMm: cover(row),
      deckMaterial,
      deckType,
      wearingSurface: deck('wearingSurface', row),
      membrane: deck('membrane', row),
      deckProtection: deck('deckProtection', row),
      dailyTraffic: traffic(row),
      detourKm: detour(row),
      latitude: latitude(row),
      longitude: longitude(row),
      inspections: ratings(row).map((rating) =>
        reading.inspection(rating, whenRated(row, rating) ?? reading.undated(inventoryYear, at), at),
      ),
    });
  }
}

function findFields({ headers }: Columns, reading: Reading): Map<Field, number> {
  const fields = new Map<Field, number>();
  const isRowCounter = (index: number): boolean => /^\W*(?:id|no|number)\W*$/i.test(headers[index]);
  headers.forEach((header, index) => {
    const field = fieldOf(header);
    const other = field && fields.get(field);
    // A second column of these loses no figure that a plan needs.
    if (!field || (other !== undefined && SETTING_FIELDS.some((one) => one === field))) {
      if (header.trim()) reading.skip(`The column ${quote(header)} is not read.`);
    } else if (other === undefined) fields.set(field, index);
    else if (field === 'number' && isRowCounter(other) !== isRowCounter(index)) {
      if (isRowCounter(other)) fields.set(field, index);
      reading.skip(`The column ${quote(headers[isRowCounter(other) ? other : index])} is not read.`);
    } else
      throw reading.error(
        `the columns ${quote(headers[other])} and ${quote(header)} mean the same; rename or remove one`,
      );
  });
  return fields;
}

export function identityReader(columns: Columns, fields: Map<Field, number>, usualAgency: string | undefined) {
  const [key, agency, region] = (['key', 'agency', 'region'] as const).map((field) => columns.text(fields.get(field)));
  const named = fields.has('key') ? undefined : (fields.get('label') ?? fields.get('name'));
  const number = columns.text(fields.get('number') ?? named);
  return (row: Row): { key?: string; agency: string | null; structureNumber: string } | null => {
    const typed = agency(row) ?? findAgency(region(row)?.replace(/^\d+$/, '') ?? '') ?? usualAgency;
    const owner = typed === undefined ? null : typedAgency(typed);
    const [whole, structureNumber] = [key(row), number(row)];
    if (whole === null) return structureNumber === null ? null : { agency: owner, structureNumber };
    // A key is kept to the letter, so that an exported table reads back to the same bridges.
    const [, prefix, rest] = /^([A-Z]{2}-[A-Z0-9]{1,3}):(.+)$/.exec(whole) ?? [];
    return { key: whole, agency: prefix ?? owner, structureNumber: structureNumber ?? rest ?? whole };
  };
}

/** A header with no unit is metric, unless the table gives a reason to doubt it. */
function measureReader(columns: Columns, index: number | undefined, field: keyof typeof MEASURES, reading: Reading) {
  if (index === undefined) return columns.number(index);
  const [header, measure] = [columns.headers[index], MEASURES[field]];
  const bare = columns.number(index);
  const named = !Number.isNaN(scaleOf(header, measure, reading, NaN));
  if (!named && header.trim() === 'deckArea') return bare;
  const doubt =
    columns.headers.some((other) => fieldOf(other) && namesCustomaryUnit(other)) ||
    (field === 'cover' && columns.rows.some((row) => (bare(row) ?? Infinity) < LEAST_COVER_MM));
  if (named || doubt || reading.context.options.lengthUnit)
    return columns.number(index, scaleOf(header, measure, reading));
  reading.assume(
    `The column ${quote(header)} names no unit and is read as ${METRIC[measure]}; if it is not, add its unit to the header.`,
  );
  return bare;
}
