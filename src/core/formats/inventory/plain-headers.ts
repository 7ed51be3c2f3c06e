import { plain } from './columns';
import { withoutUnit, type Measure } from './units';

const share = (state: number): string =>
  `(?:state|q|p|share|state probabilit(?:y|ies)|state share|etat) ?${state}(?: share| percent| pct)?`;

/** What people call each column, as `plain` spells it, without its unit. */
const NAMES = {
  key: '(?:bridge )?key',
  number:
    '(?:structure|bridge|asset|site|nbi)(?: ?(?:number|no|num|id|code))|id|number|no|bin|numero(?: de structure)?',
  agency: 'agency|agency code',
  region: 'state|province',
  name: '(?:bridge |structure )?name|nom',
  label: 'bridge|structure|pont',
  kind: '(?:structure |asset )?(?:type|category|kind)',
  area: '(?:deck |bridge |total )?area|superficie|surface',
  length: '(?:deck |bridge |structure |total )?length|longueur',
  width: '(?:deck |bridge |structure |total )?width|largeur',
  yearBuilt:
    '(?:year|yr) (?:built|constructed|of construction)|built(?: year| in)?|(?:construction|build) year|annee de construction',
  deckYear:
    '(?:year )?(?:reconstructed|rebuilt)|deck year|reconstruction(?: year)?|year of reconstruction|deck replaced',
  cover: '(?:concrete |rebar |deck )?cover(?: depth)?|enrobage',
  deckMaterial: 'deck material',
  deckType: 'deck (?:structure )?type',
  wearingSurface: 'wearing surface',
  membrane: 'membrane',
  deckProtection: 'deck protection',
  traffic:
    '(?:(?:annual )?(?:average |avg )?daily )?traffic(?: aa?dt| (?:veh|vehicles)(?: per| a)? day| vpd)?|aa?dt|djma',
  detour: 'detour(?: length| distance)?',
  latitude: 'lat(?:itude)?(?: deg| degrees| decimal)?',
  longitude: '(?:lon|lng|longitude|long)(?: deg| degrees| decimal)?',
  countyCode: '(?:county (?:code|fips|fips code|no|number)|fips(?: county)?(?: code)?)',
  county: 'county(?: name)?|parish|comte',
  ownerCode: 'owner code',
  owner: 'owner(?: agency| name)?|ownership|owned by|proprietaire',
  district: '(?:highway |engineering |maintenance )?district(?: no| number| name)?|region',
  route: '(?:route|highway|hwy)(?: no| number| name)?',
  nhs: '(?:on )?(?:the )?(?:nhs|national highway system)',
  superstructureRating: 'super(?:structure)?(?: cond| condition)?(?: rating)?',
  substructureRating: 'sub(?:structure)?(?: cond| condition)?(?: rating)?',
  hasDeck: 'has deck',
  tags: 'tags?',
  inventoryYear: 'inventory year',
  date: '(?:(?:last|latest) )?(?:inspection|inspected|condition)(?: date| on)|date(?: of inspection| inspected)?|(?:last )?inspected|last inspection',
  year: '(?:(?:last|latest) )?(?:inspection|condition|rating) year|year(?: of inspection| inspected)?',
  ratingYear: '(?:nbi |deck |nbi deck )rating year',
  nbi: 'nbi(?: deck)?(?: condition)?(?: rating)?|(?:deck )?(?:condition |rating |condition rating )(?:nbi|(?:nbi )?0 9)',
  bci: '(?:current )?bci|(?:bridge )?condition index',
  rating: '(?:deck |bridge |overall |inspection )?(?:condition rating|condition|rating)',
  scale: '(?:rating |inspection |condition )?scale',
  state1: share(1),
  state2: share(2),
  state3: share(3),
  state4: share(4),
  cs1: '(?:cs|condition state) ?1(?: .*)?',
  cs2: '(?:cs|condition state) ?2(?: .*)?',
  cs3: '(?:cs|condition state) ?3(?: .*)?',
  cs4: '(?:cs|condition state) ?4(?: .*)?',
};
export type Field = keyof typeof NAMES;
export const MEASURES = {
  area: 'area',
  length: 'length',
  width: 'length',
  cover: 'cover',
  detour: 'distance',
} as const;

const PATTERNS = Object.entries(NAMES).map(([field, names]) => {
  const measure = (MEASURES as Partial<Record<string, Measure>>)[field];
  // Spaces are optional: people also write YEARBUILT.
  return { field: field as Field, measure, pattern: new RegExp(`^(?:${names.replace(/ (?!\?)/g, ' ?')})$`) };
});

export function fieldOf(header: string): Field | undefined {
  const words = plain(header);
  return PATTERNS.find(({ measure, pattern }) => pattern.test(measure ? withoutUnit(header, measure) : words))?.field;
}

const IDENTIFIERS: Field[] = ['key', 'number', 'label', 'name'];
const BRIDGE_FACTS: Field[] = ['area', 'length', 'yearBuilt', 'deckYear', 'cover', 'traffic', 'nbi', 'bci', 'rating'];

export function isPlainTable(headers: readonly string[]): boolean {
  const fields = headers.map(fieldOf);
  const has = (group: Field[]): boolean => group.some((field) => fields.includes(field));
  // Cost tables and transition models also have four columns of states, and may have a name or an ID.
  const ofBridges = (): boolean =>
    has(['key', 'date']) || headers.some((header) => /bridge|struct|inspect/i.test(header));
  return has(IDENTIFIERS) && (has(BRIDGE_FACTS) || (has(['state1', 'cs1']) && ofBridges()));
}
