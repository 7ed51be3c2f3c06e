import { counted } from '../plumbing/counted';
import { isDollars } from '../plumbing/number-words';
import { yearlyRise } from '../plumbing/units';
import { ACTION_KEYS, ACTION_TITLES } from './actions';
import { AREA_UNITS, areaFactor, type AreaUnit, type CostTable } from './cost-table';
import { complement, type ListedTreatment } from './listed-treatment';
import { describeScale, sameName, sameScale, scaleOf } from './scale';
import { effectOf } from './treatment';
import { describeEffect, describeNeeds } from './treatment-words';

/** What a table says of each subject, in words. Two versions differ where their words do. */
type Facts = Record<string, string | undefined>;

/** Ten digits tell any real change, and hide the noise of converting a unit. */
const figure = (value: number): string => value.toLocaleString('en-US', { maximumSignificantDigits: 10 });
const percent = (share: number): string => `${figure(100 * share)} %`;
const years = (count: number): string => counted(count, 'year');
const known = <Value>(value: Value | undefined, words: (value: Value) => string): string | undefined =>
  value === undefined ? undefined : words(value);

/** One figure if all states share it, and otherwise each with its state. */
function byState(values: readonly number[], table: CostTable, words: (value: number) => string): string {
  if (new Set(values).size === 1) return words(values[0]);
  return values.map((value, state) => `${words(value)} (${scaleOf(table).states[state]})`).join(', ');
}

const money = ({ currency }: CostTable, amount: number): string => figure(amount) + (currency ? ` ${currency}` : '');

/** Both versions are worded alike, so that a change of unit or currency alone is no change of price. */
interface Wording {
  readonly per: AreaUnit;
  readonly sign: string;
}

function prices(values: readonly number[], table: CostTable, { per, sign }: Wording): string {
  // A converted price has digits that nobody wrote.
  const digits = (table.areaUnit ?? 'M2') === per ? figure : (price: number) => figure(Number(price.toPrecision(6)));
  const each = byState(values, table, (value) => sign + digits(value * areaFactor(table, per)));
  return `${each} per ${AREA_UNITS[per].symbol}`;
}

function treatmentFacts(treatment: ListedTreatment, table: CostTable, wording: Wording): Facts {
  const { needs, protection } = treatment;
  const scale = scaleOf(table);
  return {
    'the name': treatment.name,
    'the letter': treatment.code,
    'the kind': treatment.kind.toLowerCase().replace('_', ' '),
    'the price': prices(treatment.unitCosts, table, wording),
    'the fixed cost': wording.sign + figure(treatment.fixedCost),
    'what it is good for': needs
      ? `${describeNeeds(needs.state, scale)} (${percent(needs.share)} of the deck)`
      : 'any deck',
    'the effect': `"${describeEffect(effectOf(treatment), scale)}"`,
    'the life': known(protection?.years, years),
    'the slowing of wear': known(protection?.rateFactors, (factors) =>
      byState(factors.map(complement), table, percent),
    ),
    'the wait': years(treatment.waitYears),
    'the most times': String(treatment.maxTimes ?? 'no limit'),
    'the closure': known(treatment.closureDays, (days) => `${figure(days)} days`),
    'the carbon': known(treatment.carbonKgPerM2, (kg) => `${figure(kg)} kg CO₂e per m²`),
  };
}

function tableFacts(table: CostTable, wording: Wording): Facts {
  const { unitCosts, society, discountRates } = table;
  const scale = scaleOf(table);
  const byKind = (figures: Record<string, number>): string =>
    ACTION_KEYS.slice(1)
      .map((key, index) => `${figure(figures[key])} (${ACTION_TITLES[index + 1].toLowerCase()})`)
      .join(', ');
  return {
    'The scale': describeScale(scale),
    'What counts as failed': `${scale.states.slice(-scale.failedStates).join(', ')} ("${scale.failedWord}")`,
    'The currency': table.currency,
    'The price year': known(table.priceYear, String),
    'The unit of area': AREA_UNITS[table.areaUnit ?? 'M2'].symbol,
    'The discount rate': discountRates.map(percent).join(', '),
    Inflation: `${percent(Number(yearlyRise(table.inflationRate).toPrecision(8)))} a year`,
    ...Object.fromEntries(
      ACTION_KEYS.map((key, action) => [
        `${ACTION_TITLES[action]}: the price`,
        unitCosts && prices(unitCosts[key], table, wording),
      ]),
    ),
    'The worth left at the end':
      known(table.residualValues, (values) => prices(values, table, wording)) ??
      known(table.residualFractions, (fractions) => `${byState(fractions, table, percent)} of a new deck`) ??
      'the default, from the prices',
    'The days closed': known(society?.closureDays, byKind),
    'The carbon per m²': known(society?.carbonKgPerM2, byKind),
    "The cost of a vehicle's km of detour": known(society?.detourCostPerVehicleKm, (cost) => money(table, cost)),
    'The price of a tonne of CO₂e': known(society?.carbonPricePerTonne, (price) => money(table, price)),
  };
}

function changesBetween(before: Facts, after: Facts, prefix = ''): string[] {
  return Object.keys(after).flatMap((subject) => {
    const [was, is] = [before[subject], after[subject]];
    if (was === is) return [];
    const change =
      was === undefined
        ? `is now ${is}`
        : is === undefined
          ? `is no longer given; it was ${was}`
          : `goes from ${was} to ${is}`;
    return `${prefix}${subject} ${change}.`;
  });
}

/** What differs between two versions of a cost table, a sentence for each thing. Treatments are paired by name. */
export function describeCostChanges(before: CostTable, after: CostTable, per = after.areaUnit ?? 'M2'): string[] {
  const wording = { per, sign: isDollars(before.currency) && isDollars(after.currency) ? '$' : '' };
  const [old, current] = [before.treatments ?? [], after.treatments ?? []];
  const twinIn = (list: readonly ListedTreatment[], { name }: ListedTreatment) =>
    list.find((other) => sameName(other.name, name));
  const order = (list: readonly ListedTreatment[], others: readonly ListedTreatment[]): string =>
    list.flatMap((one) => (twinIn(others, one) ? one.name.toLowerCase() : [])).join('\n');
  const [oldFacts, newFacts] = [tableFacts(before, wording), tableFacts(after, wording)];
  if (!sameScale(scaleOf(before), scaleOf(after))) delete newFacts['What counts as failed'];
  return [
    ...current.flatMap((treatment) => {
      const twin = twinIn(old, treatment);
      const facts = treatmentFacts(treatment, after, wording);
      if (!twin) return `${treatment.name} is added, at ${facts['the price']}.`;
      return changesBetween(treatmentFacts(twin, before, wording), facts, `${treatment.name}: `);
    }),
    ...old.flatMap((treatment) => (twinIn(current, treatment) ? [] : `${treatment.name} is removed.`)),
    ...(order(old, current) === order(current, old) ? [] : ['The treatments are listed in another order.']),
    ...changesBetween(oldFacts, newFacts),
  ];
}
