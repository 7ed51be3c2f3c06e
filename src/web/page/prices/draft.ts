// A cost table as it stands in the editor: text, in the unit of area that it was opened in.
import { graphql, type ResultOf } from '../shared/graphql';
import { SCALE } from '../shared/scale';
import { AREA_UNITS, yearlyRise, type AreaUnit } from '../shared/units';
import { STARTER } from '../shared/usual-data';

export const EDITED = graphql(
  `query ($name: String!, $version: Int) {
    costTable(name: $name, version: $version) {
      name version latestVersion createdBy source sourceDate assumptions currency priceYear areaUnit discountRates inflationRate
      hasOwnTreatments hasOwnResidualValues residualValues residualFractions unitCosts { doNothing } scale { ...Scale }
      society { detourCostPerVehicleKm carbonPricePerTonne }
      treatments {
        code name kind unitCosts fixedCost goodFor needs { share } improves protection { years rateFactors }
        waitYears maxTimes closureDays carbonKgPerM2
      }
    }
  }`,
  [SCALE],
);
export type Costs = NonNullable<ResultOf<typeof EDITED>['costTable']>;

/** A number in an input. `exact` is what it was rounded from, and is sent as long as the text is left alone. */
export interface Entry {
  text: string;
  exact?: number;
}

export interface Row {
  code?: string;
  name: string;
  kind: Costs['treatments'][number]['kind'];
  /** One for all states, or one for each. Their `exact` is per m². */
  unitCosts: Entry[];
  /** The prices by state that one price has replaced, in case that is undone. */
  earlierCosts?: Entry[];
  fixedCost: Entry;
  goodFor: string;
  goodForShare: Entry;
  improves: string;
  lastsYears: Entry;
  slowsWearBy: Entry[];
  waitYears: Entry;
  maxTimes: Entry;
  closureDays: Entry;
  carbonKgPerM2: Entry;
}

export interface Draft {
  per: AreaUnit;
  rows: Row[];
  /** Empty where they follow from the prices. */
  residualValues: Entry[];
  currency: string;
  priceYear: Entry;
  discountRates: Entry[];
  inflationRate: Entry;
  name: string;
  note: string;
  source: string;
  assumptions: string;
}

export const BLANK: Entry = { text: '' };

const entry = (exact?: number | null, factor = 1): Entry =>
  exact == null
    ? BLANK
    : {
        exact,
        text: (exact * factor).toLocaleString('en', {
          maximumSignificantDigits: 6,
          maximumFractionDigits: 2,
          roundingPriority: 'morePrecision',
        }),
      };

const oneOrEach = (values: readonly number[], factor: number): Entry[] =>
  (new Set(values).size === 1 ? values.slice(0, 1) : values).map((value) => entry(value, factor));

export const NEW_ROW: Row = {
  name: '',
  kind: 'MINOR_MAINTENANCE',
  goodFor: 'any',
  improves: 'none',
  unitCosts: [BLANK],
  slowsWearBy: [BLANK],
  fixedCost: BLANK,
  goodForShare: BLANK,
  lastsYears: BLANK,
  waitYears: BLANK,
  maxTimes: BLANK,
  closureDays: BLANK,
  carbonKgPerM2: BLANK,
};

export const residualEntries = (costs: Costs, per: AreaUnit): Entry[] =>
  costs.residualValues.map((value) => entry(value, AREA_UNITS[per].squareMetres));

/** A seeded table stays as it was seeded, so its edits go under a name of the agency's own. */
export function draftOf(costs: Costs, per: AreaUnit): Draft {
  const { squareMetres } = AREA_UNITS[per];
  const rows = costs.treatments.map(({ protection, needs, ...treatment }): Row => ({
    ...treatment,
    unitCosts: oneOrEach(treatment.unitCosts, squareMetres),
    fixedCost: entry(treatment.fixedCost),
    goodForShare: entry(needs?.share, 100),
    lastsYears: entry(protection?.years),
    slowsWearBy: protection
      ? oneOrEach(
          protection.rateFactors.map((factor) => Number((1 - factor).toFixed(15))),
          100,
        )
      : [BLANK],
    waitYears: entry(treatment.waitYears),
    maxTimes: entry(treatment.maxTimes),
    closureDays: entry(treatment.closureDays),
    carbonKgPerM2: entry(treatment.carbonKgPerM2, squareMetres),
  }));
  const isSeeded = costs.createdBy === '(seed)';
  const base = `${costs.name} v${costs.version}`;
  return {
    per,
    rows,
    residualValues: costs.hasOwnResidualValues ? residualEntries(costs, per) : [],
    currency: costs.currency ?? '',
    priceYear: { text: String(costs.priceYear ?? '') },
    discountRates: costs.discountRates.map((rate) => entry(rate, 100)),
    inflationRate: { ...entry(yearlyRise(costs.inflationRate), 100), exact: costs.inflationRate },
    name: isSeeded ? (costs.name === STARTER ? 'our-prices' : `our-${costs.name}`) : costs.name,
    note: '',
    source: isSeeded
      ? `Edited from ${base}, which gives the sources of the figures that are unchanged.`
      : (costs.source ?? ''),
    assumptions: [
      ...(isSeeded
        ? [
            `These prices were edited from ${base}. What is said of that table holds only for the figures that are unchanged.`,
          ]
        : []),
      ...costs.assumptions,
    ].join('\n'),
  };
}

/** Whether any figure differs. What is said about a version does not make a new one. */
export function isEdited(draft: Draft, original: Draft): boolean {
  const figures = ({ name: _name, note: _note, source: _source, assumptions: _assumptions, ...rest }: Draft) =>
    JSON.stringify(rest, (key, value: unknown) => (key === 'exact' || key === 'earlierCosts' ? undefined : value));
  return figures(draft) !== figures(original);
}

/** It neither mends a deck nor slows its wear, as when a file gave only its price. */
export const doesNothing = ({ improves, lastsYears }: Row): boolean =>
  improves.trim() === 'none' && !lastsYears.text.trim();

/** A row's prices, with the rules of its namesake among `others`. */
export function withRulesOf(others: readonly Row[], row: Row): Row {
  const twin = others.find(({ name }) => name.toLowerCase() === row.name.trim().toLowerCase());
  if (!twin) return row;
  const { kind, goodFor, goodForShare, improves, lastsYears, slowsWearBy, waitYears, maxTimes } = twin;
  return { ...row, kind, goodFor, goodForShare, improves, lastsYears, slowsWearBy, waitYears, maxTimes };
}
