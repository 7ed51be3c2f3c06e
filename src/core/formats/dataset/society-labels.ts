import type { SocietyRates } from '../../model/cost-table';
import { headerKey, type Row } from '../table';
import { actionOf, stateColumns } from './labels';

export type Figure = keyof SocietyRates;

interface FigureLabel {
  readonly key: RegExp;
  /** Units that would be misread. */
  readonly otherUnit: RegExp;
  readonly words: string;
  readonly unit: string;
  readonly byAction: boolean;
}

/** A price comes before what it prices, whose label begins alike. */
export const FIGURES: Record<Figure, FigureLabel> = {
  detourCostPerVehicleKm: {
    key: /^((detour|(road)?users?(delay)?|delay)costs?|costperveh|coutd[eu]detour)/,
    otherUnit: /\b(mi|miles?|vmt|h|hrs?|hours?|heures?|min|minutes?|days?|jours?|cents?)\b|¢|(\/|per) ?veh\w*\)?$/i,
    words: 'the detour cost',
    unit: 'money per vehicle-km',
    byAction: false,
  },
  carbonPricePerTonne: {
    key: /^((shadow|social)?((carbon|co2e?)(price|cost|tax)|(price|cost)of(carbon|co2))|prixdu(carbone|co2))/,
    otherUnit: /\b(kg|lbs?\b|pounds?\b)|(?<!metric )\btons?\b|\bm[2²]/i,
    words: 'the carbon price',
    unit: 'money per tonne of CO₂e',
    byAction: false,
  },
  closureDays: {
    key: /^((bridge|road|full)?closure|days(of)?clos|(joursde|dureede)?fermeture)/,
    otherUnit: /\b(h|hrs?|hours?|heures?|nights?|wks?|weeks?|semaines?|months?|mois|years?|costs?)\b|[$€£]/i,
    words: 'the closure',
    unit: 'days',
    byAction: true,
  },
  carbonKgPerM2: {
    key: /^(embodied)?(carbon(?!at)|(kg|t)?co2|ghg|emissions)/,
    otherUnit: /\b([tg] ?co[2₂]|(t|g|tonnes?|tons?|lbs?|pounds?|sf|foot|feet)\b|ft|yd|m[3³])/i,
    words: 'the embodied carbon',
    unit: 'kg CO₂e per m²',
    byAction: true,
  },
};

const MAX_LABEL_WORDS = 12;

/** The label from each of its words on. */
const endsOf = (label: string): string[] =>
  label.split(/[\s,:(]+/, MAX_LABEL_WORDS).map((_, index, words) => words.slice(index).join(' '));

function figureOf(label: string): Figure | undefined {
  const key = headerKey(label);
  return (Object.keys(FIGURES) as Figure[]).find((figure) => FIGURES[figure].key.test(key));
}

export const figureColumns = ({ cells }: Row): { figure: Figure; column: number }[] =>
  cells.flatMap((cell, column) => {
    const figure = figureOf(cell);
    return figure ? { figure, column } : [];
  });

export const startsAsNumber = (cell: string): boolean => /^\P{L}*\d/u.test(cell);

/** A labelled line, as "Closure days, 2, 14, 90" or "Replacement closure days, 90". `action` is -1 if it names none. */
export function societyLineOf(row: Row): { figure: Figure; action: number } | undefined {
  const [label = '', ...rest] = row.cells.filter(Boolean);
  const afterAction = actionOf(label) >= 0;
  const figure = afterAction ? endsOf(label).map(figureOf).find(Boolean) : figureOf(label);
  if (!figure || stateColumns(row)) return undefined;
  const numbers = rest.filter(startsAsNumber).length;
  // "Replacement (low carbon)" may label a row of costs, and "Closure days" with no number heads a column.
  if (afterAction ? numbers !== 1 : FIGURES[figure].byAction && numbers === 0) return undefined;
  const named = [...endsOf(label), rest[0] ?? ''].map(actionOf).find((action) => action >= 0);
  return { figure, action: FIGURES[figure].byAction ? (named ?? -1) : -1 };
}
