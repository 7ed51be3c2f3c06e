import { parseRatingMapping } from '../../model/rating-mapping';
import type { Family } from '../family';
import { fileError, findHeader, type Document, type Header, type TableSettings } from '../table';
import { Columns } from './columns';
import { readFederal } from './federal';
import { mergeEntries, reportRepeats } from './merge';
import { isElementXml, readElements } from './nbe';
import { federalLayout, isFederalColumn } from './nbi-items';
import { isOntario, readOntario } from './ontario';
import { readPlainTable } from './plain';
import { fieldOf, isPlainTable } from './plain-headers';
import { isQuebec, readQuebec } from './quebec';
import { Reading } from './reading';
import type { Inventory } from './records';

export type { BridgeRecord, InspectionRecord, Inventory } from './records';

interface TableLayout {
  readonly name: string;
  readonly matches: (headers: readonly string[]) => boolean;
  readonly read: (columns: Columns, reading: Reading) => void;
  /** The columns to keep in memory; all by default. */
  readonly keeps?: (header: string) => boolean;
  readonly settings?: TableSettings;
}

const ELEMENTS = 'NBE element XML';
const PLAIN: TableLayout = {
  name: 'plain bridge table',
  matches: isPlainTable,
  read: readPlainTable,
  keeps: (header) => fieldOf(header) !== undefined,
};
const federal = (name: string, singleQuotes: boolean): TableLayout => ({
  name,
  matches: (headers) => federalLayout(headers) === name,
  read: readFederal,
  keeps: isFederalColumn,
  settings: { singleQuotes },
});
/** The plain table comes last, as an agency's file may pass for one. */
const TABLE_LAYOUTS: readonly TableLayout[] = [
  federal('NBI delimited', true),
  federal('InfoBridge', false),
  { name: 'Ontario bridge conditions', matches: isOntario, read: readOntario },
  { name: 'Quebec structures', matches: isQuebec, read: readQuebec },
  PLAIN,
];

function findTable(document: Document): { layout: TableLayout; header: Header } | null {
  for (const layout of TABLE_LAYOUTS) {
    const header = findHeader(document, ({ columns }) => layout.matches(columns.map(({ name }) => name)));
    if (header) return { layout, header };
  }
  return null;
}

function readDocument(document: Document, reading: Reading): void {
  if (isElementXml(document.head)) {
    readElements(document.text, reading);
    return reading.separateLookalikes();
  }
  const found = findTable(document);
  if (!found)
    throw fileError({ file: document.name }, `is not a bridge inventory, which needs ${inventoryFamily.expects}`);
  const { layout, header } = found;
  const columns = header.columns.filter(({ name }) => layout.keeps?.(name) ?? true);
  reading.published = layout !== PLAIN;
  layout.read(new Columns(header, reading.context, { ...layout.settings, columns }), reading);
  if (layout.read === readFederal) reading.separateLookalikes();
  reportRepeats(reading.entries, reading.context.report, layout === PLAIN);
}

export const inventoryFamily: Family<Inventory> = {
  expects:
    'an NBI, InfoBridge, NBE, Ontario or Quebec layout, or a column of keys or structure numbers ' +
    'and one of deck area, length, year built or rating',

  layoutOf: (document) => (isElementXml(document.head) ? ELEMENTS : (findTable(document)?.layout.name ?? null)),

  read(documents, context) {
    const mapping = parseRatingMapping(context.options.ratingMapping);
    const readings = documents.map((document, index) => {
      const onProgress = (share: number): void => context.onProgress((index + share) / documents.length);
      const reading = new Reading(document.name, { ...context, onProgress }, mapping);
      readDocument(document, reading);
      if (reading.entries.length + reading.routesUnder === 0) throw reading.error('the file lists no structure');
      onProgress(1);
      return reading;
    });
    const { structures, culverts, bridges } = mergeEntries(
      readings.flatMap(({ entries }) => entries),
      context.report,
    );
    return {
      structures,
      culverts,
      routesUnder: readings.reduce((sum, { routesUnder }) => sum + routesUnder, 0),
      bridges,
    };
  },
};
