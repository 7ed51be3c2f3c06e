import { DeckwiseError } from '../plumbing/errors';
import { costTableFamily, discountRatesFamily, transitionModelFamily } from './dataset';
import type { Family, SourceFile } from './family';
import { inventoryFamily } from './inventory';
import { IMPORT_KINDS, type ImportKind } from './kinds';
import type { ReadOptions } from './options';
import { projectionFamily } from './projection';
import { Report, type ReportSummary } from './report';
import { openDocuments, setOption, type Document } from './table';
import { weatherFamily } from './weather';
import { workFamily } from './work';

const FAMILIES = {
  bridges: inventoryFamily,
  projection: projectionFamily,
  weather: weatherFamily,
  'cost-table': costTableFamily,
  'transition-model': transitionModelFamily,
  'discount-rates': discountRatesFamily,
  work: workFamily,
} satisfies Record<ImportKind, Family<unknown>>;

export interface ReadRequest {
  readonly files: readonly SourceFile[];
  /** Detected if omitted. */
  readonly kind?: ImportKind;
  readonly options: ReadOptions;
}

export interface FileDigest {
  readonly name: string;
  readonly sha256: string;
  readonly bytes: number;
}

export type ReadingOf<Kind extends ImportKind> = {
  readonly kind: Kind;
  readonly value: ReturnType<(typeof FAMILIES)[Kind]['read']>;
  readonly files: readonly FileDigest[];
  readonly layouts: readonly string[];
  readonly report: ReportSummary;
};

export type Reading = { [Kind in ImportKind]: ReadingOf<Kind> }[ImportKind];

/** Papers that come with data, like a workbook's cover sheet. Any other file of no known layout stops the import. */
const COMPANION = /(^|[/\\])(read[ _-]?me|lisez[ _-]?moi|licen[cs]e|citation|metadata)[^/\\]*$/i;
const OPENING_SHARE = 0.2;

const kindOf = (document: Document): ImportKind | undefined =>
  IMPORT_KINDS.find((kind) => FAMILIES[kind].insists?.(document)) ??
  IMPORT_KINDS.find((kind) => FAMILIES[kind].layoutOf(document));

function givesWay(document: Document): boolean {
  const kind = kindOf(document);
  return !kind || (FAMILIES[kind].givesWay?.(document) ?? false);
}

function wrongLayout(document: Document, kind: ImportKind | undefined): DeckwiseError {
  const actual = kindOf(document);
  const expected = (kind ? [kind] : IMPORT_KINDS).map((one) => `${one}: ${FAMILIES[one].expects}`).join('\n');
  const cause = actual
    ? `holds ${actual}, not ${kind}; import each kind apart${document.sheet ? `, or ${setOption('sheet')}` : ''}`
    : `has no layout that deckwise knows. It looks for\n${expected}`;
  return new DeckwiseError('BAD_INPUT', `${document.name}: ${cause}`);
}

/** Bytes to one validated result, with what was skipped and assumed on the way. Stores nothing. */
export async function readFiles(
  request: ReadRequest,
  onProgress: (share: number) => void = () => undefined,
): Promise<Reading> {
  const { options } = request;
  const report = new Report();
  const opened = await openDocuments(request.files, options, report);
  const leads = (document: Document) => !givesWay(document) && (!request.kind || request.kind === kindOf(document));
  const isCompanion = (document: Document) =>
    (COMPANION.test(document.name) || document.sheet) &&
    givesWay(document) &&
    opened.documents.some(kindOf(document) ? leads : kindOf);
  const companions = opened.documents.filter(isCompanion);
  const documents = opened.documents.filter((document) => !companions.includes(document));
  const kind = request.kind ?? kindOf(documents[0]);
  const annexes = companions.filter((document) => {
    const isAnnex = kind && FAMILIES[kind].isAnnex?.(document);
    const other = kindOf(document);
    if (!isAnnex && other) {
      report.warn(`It holds ${other}, and is not read; to import it, ${setOption('sheet')}.`, { file: document.name });
    } else if (!isAnnex) report.skip('It has no known layout, and is taken for notes.', { file: document.name });
    return isAnnex;
  });
  const layouts = documents.map((document) => {
    const layout = kind && FAMILIES[kind].layoutOf(document);
    if (!layout) throw wrongLayout(document, kind);
    if (!request.kind && kind === 'bridges' && workFamily.layoutOf(document)) {
      const advice = `to store its work as a history, import it again and ${setOption('kind', 'work')}`;
      report.warn(`The file has figures of bridges, so it is read as an inventory; ${advice}.`, {
        file: document.name,
      });
    }
    return layout;
  });
  onProgress(OPENING_SHARE);
  const context = {
    options,
    report,
    onProgress: (share: number) => onProgress(OPENING_SHARE + share * (1 - OPENING_SHARE)),
  };
  const value = FAMILIES[kind as ImportKind].read(documents, context, annexes);
  return { kind, value, files: opened.sources, layouts: [...new Set(layouts)], report: report.summary() } as Reading;
}
