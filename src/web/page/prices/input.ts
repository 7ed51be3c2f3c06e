import { readMoney, readNumber, readPercent, readPrice, readWhole } from '../forms/readers';
import { tidy } from '../shared/format';
import { messageOf, Refusal, type Fault } from '../shared/server';
import { AREA_UNITS, continuousRate } from '../shared/units';
import type { Costs, Draft, Entry } from './draft';

const PAPER_ACTIONS = ['minorMaintenance', 'majorMaintenance', 'replacement'] as const;

/** The input of publishCostTable, in the table's own unit of area. Each fault is named as the editor's cell is. */
export function inputOf(draft: Draft, costs: Costs): object {
  const faults: Fault[] = [];
  function read(field: string, { text, exact }: Entry, reader: (text: string) => number, most = Infinity, least = 0) {
    try {
      if (exact !== undefined || !text.trim()) return exact;
      const value = reader(text);
      if (value < least || value > most)
        throw new Error(value < least && !least ? 'It cannot be negative.' : `Give a figure from ${least} to ${most}.`);
      return value;
    } catch (error) {
      faults.push({ field, message: messageOf(error) });
      return NaN;
    }
  }
  function required(field: string, value?: number): number {
    if (value === undefined) faults.push({ field, message: 'This is required.' });
    return value ?? NaN;
  }
  /** A figure that is typed in another unit than the exact one has. */
  const scaled = (
    field: string,
    entry: Entry,
    reader: (text: string) => number,
    by: number,
    most?: number,
    least?: number,
  ) => {
    const value = read(field, entry, reader, most, least);
    return value === undefined || entry.exact !== undefined ? value : tidy(value / by);
  };
  const share = (field: string, entry: Entry, least = 0) => scaled(field, entry, readPercent, 100, 100, least);
  const [shown, own] = [draft.per, costs.areaUnit].map((unit) => AREA_UNITS[unit].squareMetres);
  const prices = (field: string, entries: readonly Entry[]) =>
    entries.map((entry, state) => {
      const at = `${field}.${state}`;
      // Going by way of m² leaves noise, which must not show as a change.
      if (entry.exact !== undefined) return own === 1 ? entry.exact : Number((entry.exact * own).toPrecision(14));
      return tidy((required(at, read(at, entry, readPrice)) * own) / shown);
    });

  const treatments = draft.rows.map((row, index) => {
    const at = (key: string) => `treatments.${index}.${key}`;
    const slowing = row.slowsWearBy.map((entry) => share(at('slowsWearBy'), entry));
    const lastsYears = read(at('lastsYears'), row.lastsYears, readWhole, 150, 1);
    const slows = slowing.some((each) => each !== undefined);
    if (!row.name.trim()) required(at('name'));
    else if (draft.rows.slice(0, index).some(({ name }) => name.trim().toLowerCase() === row.name.trim().toLowerCase()))
      faults.push({ field: at('name'), message: 'Another treatment has this name.' });
    if (slows) required(at('lastsYears'), lastsYears);
    return {
      ...{
        code: row.code,
        name: row.name,
        kind: row.kind,
        goodFor: row.goodFor,
        improves: row.improves.trim() || undefined,
        lastsYears,
      },
      unitCosts: prices(at('unitCosts'), row.unitCosts),
      fixedCost: read(at('fixedCost'), row.fixedCost, readMoney),
      goodForShare: share(at('goodForShare'), row.goodForShare),
      slowsWearBy: slows || lastsYears ? slowing.map((each) => required(at('slowsWearBy'), each)) : undefined,
      waitYears: read(at('waitYears'), row.waitYears, readWhole, 150, 1),
      maxTimes: read(at('maxTimes'), row.maxTimes, readWhole, 150, 1),
      closureDays: read(at('closureDays'), row.closureDays, readNumber),
      carbonKgPerM2: scaled(at('carbonKgPerM2'), row.carbonKgPerM2, readNumber, shown),
    };
  });
  const byKind = <T>(of: (treatment: (typeof treatments)[number]) => T) =>
    treatments.every((each) => of(each) !== undefined)
      ? Object.fromEntries(PAPER_ACTIONS.map((key, index) => [key, of(treatments[index])]))
      : undefined;
  const { scale, society } = costs;
  const figures = costs.hasOwnTreatments
    ? {
        ...{ treatments, scale, society, areaUnit: costs.areaUnit },
        residualValues: draft.residualValues.length ? prices('residualValues', draft.residualValues) : undefined,
      }
    : {
        residualFractions: costs.residualFractions,
        unitCosts: {
          ...costs.unitCosts,
          ...byKind(({ unitCosts }) => scale.states.map((_, state) => unitCosts[state] ?? unitCosts[0])),
        },
        society: {
          ...society,
          closureDays: byKind((each) => each.closureDays),
          carbonKgPerM2: byKind((each) => each.carbonKgPerM2),
        },
      };
  if (!draft.name.trim()) required('name');
  const inflation = required('inflationRate', share('inflationRate', draft.inflationRate, -50));
  const input = {
    ...figures,
    name: draft.name,
    basedOn: { name: costs.name, version: costs.version },
    currency: draft.currency.trim() || undefined,
    priceYear: read('priceYear', draft.priceYear, readWhole, 2500, 1600),
    discountRates: draft.discountRates.map((entry) => required('discountRates', share('discountRates', entry, -100))),
    inflationRate: draft.inflationRate.exact ?? continuousRate(inflation),
    note: draft.note.trim() || undefined,
    source: draft.source.trim() || undefined,
    sourceDate: draft.source === costs.source ? costs.sourceDate : undefined,
    assumptions: draft.assumptions
      .split('\n')
      .map((line) => line.trim())
      .filter(Boolean),
  };
  if (faults.length) throw new Refusal('', faults);
  return input;
}
