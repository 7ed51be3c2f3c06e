import { plain, type Columns } from './columns';
import { DECK_BY_STRUCTURE, deckOfStructure } from './deck-codes';
import type { Reading } from './reading';
import { settingReader } from './setting';

const SQUARE_MILLIMETRES = 1e6;

export function isQuebec(headers: readonly string[]): boolean {
  const names = headers.map(plain);
  return names.includes('num dossr') && names.some((name) => /^(?:val longr|code des t)/.test(name));
}

/** The Ministère des Transports' structures: names cut to ten letters, millimetres, and no rating. */
export function readQuebec(columns: Columns, reading: Reading): void {
  const [id, type, name, road, obstacle] = [/^num dossr/, /^code des t/, /^nom strct/, /^nom route/, /^nom obstc/].map(
    (header) => columns.text(columns.find(header)),
  );
  const [built, length, width, latitude, longitude] = [
    /^val annee/,
    /^val longr/,
    /^val largr/,
    /^geo lattd/,
    /^geo longt/,
  ].map((header) => columns.number(columns.find(header)));
  const setting = settingReader(columns, reading, {
    district: columns.find(/^dirct te00$/),
    route: columns.find(/^nom route/),
  });
  const inventoryYear = reading.fallbackYear();
  reading.assume('Lengths and widths are millimetres.');
  reading.assume(DECK_BY_STRUCTURE);

  for (const row of columns.rows) {
    const [structureNumber, kind] = [id(row), type(row) ?? ''];
    if (structureNumber === null) reading.skip('The row has no num_dossr.', row.number);
    else if (/^[\d\s-]*(?:mur|station de pompage)\b/i.test(kind))
      reading.skip('The structure is a wall or a pumping station.', row.number);
    else {
      reading.add(row.number, {
        agency: 'CA-QC',
        structureNumber,
        inventoryYear,
        culvert: /ponceau/i.test(kind),
        name: name(row) ?? [road(row), obstacle(row)].filter((part) => part !== null).join(' over '),
        deckArea: ((length(row) ?? 0) * (width(row) ?? 0)) / SQUARE_MILLIMETRES || null,
        yearBuilt: built(row) || null,
        deckMaterial: deckOfStructure(kind),
        latitude: latitude(row) || null,
        longitude: longitude(row) || null,
        ...setting(row, 'CA-QC'),
      });
    }
  }
}
