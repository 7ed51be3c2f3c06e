import { SaxesParser } from 'saxes';
import type { DeckMaterial } from '../../model/inspection';
import { DeckwiseError, messageOf } from '../../plumbing/errors';
import { quote } from '../../plumbing/validation';
import { findAgency } from './keys';
import { SQUARE_METRES_PER_SQUARE_FOOT, type Reading } from './reading';

const MAX_DEPTH = 20;
const CHUNK = 1 << 20;
const DECK_ELEMENTS = new Map<number, DeckMaterial>([
  ...[12, 13, 15, 16, 38].map((element) => [element, 'CONCRETE'] as const),
  ...[28, 29, 30].map((element) => [element, 'STEEL'] as const),
  ...[31, 54].map((element) => [element, 'TIMBER'] as const),
  ...[60, 65].map((element) => [element, 'OTHER'] as const),
]);
const isCulvert = (element: number): boolean => element >= 240 && element <= 245;

type Fields = Map<string, string>;
interface Structure {
  readonly agency: string;
  readonly structureNumber: string;
  readonly row: number;
  culvert: boolean;
  /** By element number; square feet. */
  readonly decks: Map<number, { total: number; states: number[] | null }>;
}

export function isElementXml(start: string): boolean {
  return /^\s*</.test(start) && /(?:<(?:\w+:)?|<!DOCTYPE\s+)FHWA(?:ED|ELEMENT)\b/i.test(start);
}

/** National Bridge Elements: a flat list of FHWAED records, one for each element of each structure. */
export function readElements(text: string, reading: Reading): void {
  const structures = new Map<string, Structure>();
  forEachRecord(text, reading, (fields, row) => {
    reading.context.report.rowsRead++;
    const agency = findAgency(fields.get('STATE') ?? reading.context.options.agency ?? '');
    if (!agency) throw reading.error(`STATE must be a state's code, not ${quote(fields.get('STATE') ?? '')}`, row);
    const structureNumber = fields.get('STRUCNUM');
    if (!structureNumber) throw reading.error('the record has no STRUCNUM', row);
    const id = `${agency}:${structureNumber}`;
    const structure: Structure = structures.get(id) ?? {
      agency,
      structureNumber,
      row,
      culvert: false,
      decks: new Map(),
    };
    structures.set(id, structure);
    addElement(structure, fields, row, reading);
  });
  const year = reading.fallbackYear();
  reading.assume('Quantities of deck and slab elements are square feet, and together make the deck area.');
  for (const structure of structures.values()) addStructure(structure, year, reading);
}

function addElement(structure: Structure, fields: Fields, row: number, reading: Reading): void {
  const quantity = (name: string): number | null => {
    const text = fields.get(name);
    if (!text) return null;
    if (/^\d{1,12}(?:\.\d+)?$/.test(text)) return Number(text);
    throw reading.error(`${name} must be a number of 0 or more, not ${quote(text)}`, row);
  };
  const element = quantity('EN');
  if (element === null) throw reading.error('the record has no EN (element number)', row);
  if (isCulvert(element)) structure.culvert = true;
  if (!DECK_ELEMENTS.has(element) || quantity('EPN')) {
    if (!isCulvert(element)) reading.skip('The element is not a deck or slab.', row);
    return;
  }
  const given = ['CS1', 'CS2', 'CS3', 'CS4'].map(quantity);
  const sum = given.reduce<number>((total, part) => total + (part ?? 0), 0);
  const total = quantity('TOTALQTY') ?? sum;
  // Each quantity is rounded to a whole square foot. A blank one is 0 only if the others make up the total.
  const addsUp = sum > 0 && Math.abs(sum - total) <= Math.max(2, total * 0.001);
  if (!addsUp) reading.warn('CS1 to CS4 do not add up to TOTALQTY, so the condition of the deck is left out.', row);
  if (structure.decks.has(element)) reading.warn('The deck element is listed again; the later record stands.', row);
  structure.decks.set(element, { total, states: addsUp ? given.map((part) => part ?? 0) : null });
}

function addStructure({ decks, row, ...structure }: Structure, inventoryYear: number | null, reading: Reading): void {
  const areas = new Map<DeckMaterial | undefined, number>();
  let states: number[] | null = decks.size && !structure.culvert ? [0, 0, 0, 0] : null;
  for (const [element, deck] of decks) {
    const material = DECK_ELEMENTS.get(element);
    areas.set(material, (areas.get(material) ?? 0) + deck.total);
    const parts = deck.states;
    states = parts && states && states.map((sum, state) => sum + parts[state]);
  }
  if (areas.size > 1) reading.assume('A deck of several materials is of the one with the largest area.', row);
  const squareFeet = [...areas.values()].reduce((sum, area) => sum + area, 0);
  reading.add(row, {
    ...structure,
    inventoryYear,
    deckArea: squareFeet * SQUARE_METRES_PER_SQUARE_FOOT || null,
    deckMaterial: [...areas].sort((a, b) => b[1] - a[1])[0]?.[0],
    inspections: states
      ? [reading.inspection({ scale: 'NBE', value: states }, reading.undated(inventoryYear, row), row)]
      : [],
  });
}

/** A record's row is the line of its opening tag. */
function forEachRecord(text: string, reading: Reading, onRecord: (fields: Fields, row: number) => void): void {
  if (/<!(?:DOCTYPE|ENTITY)/i.test(text)) {
    throw reading.error('XML with a DOCTYPE or entity declarations is not read; an element file needs neither');
  }
  const parser = new SaxesParser();
  const nameOf = ({ name }: { name: string }): string => name.slice(name.indexOf(':') + 1).toUpperCase();
  let fields: Fields | null = null;
  let [depth, row, value] = [0, 0, ''];
  parser.on('opentag', (tag) => {
    if (++depth > MAX_DEPTH) throw reading.error(`the XML is nested over ${MAX_DEPTH} deep`, parser.line);
    if (nameOf(tag) === 'FHWAED') [fields, row] = [new Map(), parser.line];
    value = '';
  });
  parser.on('text', (part) => (value += part));
  parser.on('cdata', (part) => (value += part));
  parser.on('closetag', (tag) => {
    depth--;
    if (!fields) return;
    const name = nameOf(tag);
    if (name !== 'FHWAED') return void fields.set(name, value.trim());
    onRecord(fields, row);
    fields = null;
  });
  // XML allows no blank lines before its declaration, but editors leave them.
  const body = text.replace(/^(\s*)<\?xml\s[^>]*\?>/, '$1');
  try {
    for (let start = 0; start < body.length; start += CHUNK) {
      reading.context.onProgress(start / body.length);
      parser.write(body.slice(start, start + CHUNK));
    }
    parser.close();
  } catch (error) {
    if (error instanceof DeckwiseError) throw error;
    throw reading.error(`the XML is broken or cut short: ${messageOf(error).replace(/^\d+:\d+: /, '')}`, parser.line);
  }
}
