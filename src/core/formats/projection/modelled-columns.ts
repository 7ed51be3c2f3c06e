import { findHeader, type Column, type Document, type Header } from '../table';
import { pathwayName, type ProjectedQuantity } from './projection';

export interface ModelledColumn extends Column {
  readonly pathway: string;
  /** Null in a chart's download, whose headers name no variable. */
  readonly quantity: ProjectedQuantity | null;
  readonly unit: string;
}

export interface ModelledLayout {
  readonly name: string;
  readonly header: Header;
  readonly columns: readonly ModelledColumn[];
}

export const DATE_NAMES = ['DateTime', 'time', 'date'];
export const HISTORICAL_NAMES = [
  'Modeled Historical',
  'Modelled Historical',
  'Historique modélisé',
  'Historical Median',
];

const PATHWAY = /^(rcp\d\d|ssp\d{3})(.*)$/;
/** What follows the pathway in a column's key. Only medians are read; the last group is the unit. */
const VARIABLES: readonly [ProjectedQuantity | null, RegExp][] = [
  [null, /^mediane?()$/],
  ['meanC', /^(?:tgmean(?:p50)?|meantemp(?:erature)?|temp(?:erature)?)(?:deg)?([cf]?)$/],
  ['minC', /^(?:tnmean(?:p50)?|min(?:imum)?temp(?:erature)?)(?:deg)?([cf]?)$/],
  ['maxC', /^(?:txmean(?:p50)?|max(?:imum)?temp(?:erature)?)(?:deg)?([cf]?)$/],
  ['precipitationMm', /^(?:prcptot(?:p50)?(?=$)|precip(?:itation)?(?=.))((?:mm|in)(?:day|mo|month)?|)$/],
];

function modelledColumns(header: Header): ModelledColumn[] {
  return header.columns.flatMap((column) => {
    const [, pathway, rest] = PATHWAY.exec(column.key) ?? [];
    if (!pathway) return [];
    return VARIABLES.flatMap(([quantity, pattern]) => {
      const match = pattern.exec(rest);
      return match ? [{ ...column, pathway: pathwayName(pathway), quantity, unit: match[1] }] : [];
    });
  });
}

/** A file of another variable, such as frost days, has a layout but no columns. */
export function modelledLayout(document: Document): ModelledLayout | null {
  const header = findHeader(document, [[...DATE_NAMES, 'year'], PATHWAY]);
  if (!header) return null;
  const columns = modelledColumns(header);
  const isChart = columns.some(({ quantity }) => quantity === null);
  const name = isChart ? 'ClimateData.ca chart' : header.has(/p50$/) ? 'ClimateData.ca download' : 'NEX-DCP30';
  return { name, header, columns };
}
