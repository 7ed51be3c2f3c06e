import { z } from 'zod';
import { AREA_UNITS, type AreaUnit } from '../plumbing/units';
import { calendarYearSchema, nameSchema, optional, quote, withDefault } from '../plumbing/validation';
import { ACTION_KEYS, keyOfKind } from './actions';
import { listedTreatmentSchema, storedTreatments, type ListedTreatment } from './listed-treatment';
import {
  costsByStateSchema,
  DEFAULT_RESIDUAL_FRACTIONS,
  discountRatesSchema,
  rateSchema,
  requireOnePricing,
  residualFractionsSchema,
  type Problem,
} from './problem';
import { describeScale, scaleOf, scaleSchema, type Scale } from './scale';
import { byState, refuserOf, requireSize, type Refuse } from './states';
import { checkTreatments, effectOf, MAX_TREATMENTS, repriced, unitCostSchema } from './treatment';

export { AREA_UNITS, type AreaUnit };

const byActionSchema = (action: string) =>
  z
    .number()
    .min(0)
    .max(10_000)
    .describe(`For ${action}: days in closureDays, kg CO₂e per m² of deck in carbonKgPerM2. From 0 to 10,000.`);

/** Doing nothing closes nothing and uses no material, so it has no figure. */
export const byActionShape = {
  minorMaintenance: byActionSchema('minor maintenance'),
  majorMaintenance: byActionSchema('major maintenance'),
  replacement: byActionSchema('replacement'),
};
export type ByAction = Record<keyof typeof byActionShape, number>;

export const societyShape = {
  closureDays: optional(z.strictObject(byActionShape)).describe(
    'Days for which each action closes the bridge. Needs detourCostPerVehicleKm.',
  ),
  carbonKgPerM2: optional(z.strictObject(byActionShape)).describe(
    'Embodied carbon of each action, in kg CO₂e per m² of deck.',
  ),
  detourCostPerVehicleKm: optional(z.number().min(0).max(1e6)).describe(
    "Road users' time and running cost for one vehicle and one km of detour, in the table's money, up to 1,000,000. Needs closureDays.",
  ),
  carbonPricePerTonne: optional(z.number().min(0).max(1e9)).describe(
    "The price of a tonne of CO₂e, in the table's money, up to 1,000,000,000. Needs carbonKgPerM2.",
  ),
};

const societySchema = z.strictObject(societyShape);

/** What the actions cost road users and the climate. */
export type SocietyRates = z.output<typeof societySchema>;

const SOCIETY_NEEDS = [
  ['closureDays', 'detourCostPerVehicleKm'],
  ['detourCostPerVehicleKm', 'closureDays'],
  ['carbonPricePerTonne', 'carbonKgPerM2'],
] as const;
const BY_TREATMENT = ['closureDays', 'carbonKgPerM2'] as const;

const givenSchema = z.strictObject({
  currency: optional(nameSchema.pipe(z.string().max(20))),
  priceYear: optional(calendarYearSchema),
  scale: optional(scaleSchema),
  unitCosts: optional(
    z.strictObject({
      doNothing: withDefault(costsByStateSchema, [0, 0, 0, 0]),
      minorMaintenance: costsByStateSchema,
      majorMaintenance: costsByStateSchema,
      replacement: costsByStateSchema,
    }),
  ),
  treatments: optional(z.array(listedTreatmentSchema).min(1).max(MAX_TREATMENTS)),
  areaUnit: optional(
    z.enum(Object.keys(AREA_UNITS) as AreaUnit[]).transform((unit) => (unit === 'M2' ? undefined : unit)),
  ),
  discountRates: discountRatesSchema,
  inflationRate: rateSchema,
  residualFractions: optional(residualFractionsSchema),
  residualValues: optional(byState(unitCostSchema)),
  society: optional(societySchema).describe('What the actions cost road users and the climate.'),
});

type Given = z.output<typeof givenSchema>;

/**
 * Prices, and the rates that discount them. It has either `unitCosts` and `residualFractions`, for the paper's three
 * treatments, or `treatments`. Their prices and `residualValues` stay in the `areaUnit` that they were given in.
 */
export interface CostTable extends Omit<Given, 'treatments' | 'scale' | 'areaUnit'> {
  /** Left out for m². */
  readonly areaUnit?: AreaUnit;
  readonly scale?: Scale;
  readonly treatments?: ListedTreatment[];
}

function listedIn(refuse: Refuse, given: Given): ListedTreatment[] | undefined {
  if (!given.treatments) return undefined;
  const scale = scaleOf(given);
  const why = `, for ${describeScale(scale)}`;
  // Society's figures by kind of work serve the treatments that have none of their own.
  const treatments = storedTreatments(refuse, given.treatments, scale).map((treatment) => {
    const ofKind = (figures?: Record<string, number>): number | undefined => figures?.[keyOfKind(treatment.kind)];
    const { closureDays = ofKind(given.society?.closureDays), carbonKgPerM2 = ofKind(given.society?.carbonKgPerM2) } =
      treatment;
    return { ...treatment, closureDays, carbonKgPerM2 };
  });
  checkTreatments(refuse, treatments, scale.states.length, why);
  requireSize(refuse, ['residualValues'], given.residualValues, scale.states.length, why);
  for (const key of BY_TREATMENT) {
    const giver = treatments.find((treatment) => treatment[key] !== undefined);
    const lacking = treatments.findIndex((treatment) => treatment[key] === undefined);
    if (giver && lacking >= 0)
      refuse(['treatments', lacking, key], `is required, since ${quote(giver.name)} has it; write 0 for none`);
  }
  return treatments;
}

export const costTableSchema = givenSchema.transform((given, context): CostTable => {
  const refuse = refuserOf(context);
  if (!requireOnePricing(refuse, given, ['scale', 'areaUnit', 'residualValues'])) return z.NEVER;
  const treatments = listedIn(refuse, given);
  const { closureDays, carbonKgPerM2 } = treatments?.[0] ?? given.society ?? {};
  const known = { ...given.society, closureDays, carbonKgPerM2 };
  for (const [one, needed] of SOCIETY_NEEDS) {
    if (known[one] !== undefined && known[needed] === undefined) refuse(['society', needed], `is required with ${one}`);
  }
  const society = treatments ? { ...given.society, closureDays: undefined, carbonKgPerM2: undefined } : given.society;
  return {
    ...given,
    ...(treatments
      ? { treatments }
      : { treatments: undefined, residualFractions: given.residualFractions ?? DEFAULT_RESIDUAL_FRACTIONS }),
    // An empty one is dropped, so that it cannot give equal tables different hashes.
    society: Object.values(society ?? {}).some((value) => value !== undefined) ? society : undefined,
  };
});

/** Turns the table's prices into money of `year`. A table with no price year is taken as already in it. */
export function priceFactor(table: CostTable, year: number): number {
  return table.priceYear === undefined ? 1 : Math.exp(table.inflationRate * (year - table.priceYear));
}

/** Turns a price for the table's unit of area into one for `unit`. */
export const areaFactor = ({ areaUnit = 'M2' }: CostTable, unit: AreaUnit = 'M2'): number =>
  AREA_UNITS[unit].squareMetres / AREA_UNITS[areaUnit].squareMetres;

type Prices = Pick<
  Problem,
  | 'unitCosts'
  | 'treatments'
  | 'discountRates'
  | 'inflationRate'
  | 'residualFractions'
  | 'residualValues'
  | 'failedStates'
>;

/** The table as a problem that starts in `year` has it. */
export function pricesIn(table: CostTable, year: number): Prices {
  const { discountRates, inflationRate, residualFractions, unitCosts, treatments = [] } = table;
  const factor = priceFactor(table, year);
  if (unitCosts) {
    const costs = ACTION_KEYS.map((action) => unitCosts[action].map((cost) => cost * factor));
    return { unitCosts: costs, discountRates, inflationRate, residualFractions };
  }
  const perM2 = (price: number): number => price * areaFactor(table);
  return {
    treatments: treatments.map(({ closureDays: _days, carbonKgPerM2: _carbon, ...treatment }) =>
      repriced({ ...treatment, unitCosts: treatment.unitCosts.map(perM2) }, factor),
    ),
    residualValues: table.residualValues?.map((value) => perM2(value) * factor),
    failedStates: scaleOf(table).failedStates,
    discountRates,
    inflationRate,
  };
}

/** One of society's figures for each action, from doing nothing on; undefined if the table does not give it. */
export function societyFigure(
  { treatments, society }: CostTable,
  key: (typeof BY_TREATMENT)[number],
): number[] | undefined {
  if (treatments) return treatments[0][key] === undefined ? undefined : [0, ...treatments.map((one) => one[key] ?? 0)];
  const byKind: Record<string, number> | undefined = society?.[key];
  return byKind && ACTION_KEYS.map((action) => byKind[action] ?? 0);
}

/** A list of prices alone gives treatments that no plan would choose, and the plan would not say why. */
export function idleTreatmentWarnings({ treatments = [] }: CostTable): string[] {
  const idle = treatments.filter((one) => !one.protection && effectOf(one).every((row, state) => row[state] === 1));
  const names = idle.map(({ name }) => quote(name)).join(', ');
  return idle.length
    ? [`These treatments have no effect and do not slow wear, so they are chosen only if committed: ${names}.`]
    : [];
}
