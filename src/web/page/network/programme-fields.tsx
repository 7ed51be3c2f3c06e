// The fields of a programme, for the guided path, its own form and its revision.
import type { ReactNode } from 'react';
import { ChoiceField, useFilter, type Filter } from '../bridges/filter';
import { UnratedNotice, useSummary } from '../bridges/summary';
import { BudgetField } from '../forms/budget-field';
import { Field, YEAR } from '../forms/field';
import { Fields, Folded } from '../forms/form';
import { RowsField } from '../forms/rows-field';
import { SchemaFields } from '../forms/schema-fields';
import { BridgeField, DatasetField, TreatmentField, usePrices, type Prices } from '../forms/stored-fields';
import { money } from '../shared/format';
import { graphql } from '../shared/graphql';
import { Notice } from '../shared/layout';
import { numberParam, useRoute } from '../shared/route';
import { isRated } from '../shared/scale';
import { continuousRate, measure, unit } from '../shared/units';
import { nextYear } from '../shared/usual-data';

/** An assumption, only to suggest a first budget to try. */
const TRIAL_BUDGET_PER_M2 = 20;
/** Twice the usual interval between inspections. */
const STALE_YEARS = 4;
const USUAL_HORIZON_YEARS = 20;

export const PLAN_NETWORK = graphql(
  `mutation ($input: NetworkInput!) { job: planNetwork(input: $input, waitSeconds: 0) { id kind } }`,
);

/** What the page proposes. The API's own defaults stay as they were released. */
export const usualSettings = () => ({
  startYear: nextYear(),
  horizonYears: 10,
  carryOver: 'true',
  minProjectCost: '10,000',
});

/** The first and the last year of the plan. */
type Years = readonly [number, number];

interface DecisionProps {
  prefix?: string;
  prices: Prices;
  among?: Filter;
  years: Years;
}

export const Decisions = ({ prefix = '', prices, among, years }: DecisionProps) => (
  <Folded
    title="Work that is already decided, or ruled out"
    holds={[`${prefix}committedProjects`, `${prefix}struckProjects`]}
  >
    <RowsField name={`${prefix}committedProjects`} noun="Committed project">
      {(row) => (
        <>
          <BridgeField name={`${row}bridge`} among={among} required />
          <Field name={`${row}year`} label="Year" {...YEAR} range={years} typical={years[0]} required />
          <TreatmentField name={`${row}treatment`} prices={prices} required />
        </>
      )}
    </RowsField>
    <RowsField name={`${prefix}struckProjects`} noun="Struck project">
      {(row) => (
        <>
          <BridgeField name={`${row}bridge`} among={among} required />
          <Field name={`${row}year`} label="Year" {...YEAR} range={years} hint="Every year, if blank." />
          <TreatmentField name={`${row}treatment`} prices={prices} blank="All work" />
        </>
      )}
    </RowsField>
  </Folded>
);

const Groups = ({ prices, among }: { prices: Prices; among: Filter }) => (
  <Folded title="Groups of bridges with their own wear rates" holds={['groups']}>
    <RowsField name="groups" noun="Group">
      {(row) => (
        <>
          <DatasetField kind="TRANSITION_MODEL" name={`${row}transitionModel`} scale={prices?.scale} />
          <ChoiceField
            name={`${row}bridges.deckProtection`}
            label="Deck protection"
            part="deckProtection"
            among={among}
          />
          <ChoiceField name={`${row}bridges.owner`} label="Owner" part="owner" among={among} />
          <ChoiceField name={`${row}bridges.county`} label="County" part="county" among={among} />
          <ChoiceField name={`${row}bridges.district`} label="District" part="district" among={among} />
          <ChoiceField name={`${row}bridges.tags`} label="Tag" part="tags" among={among} />
          <Field name={`${row}bridges.minDeckAge`} label="Deck age, at least" reads="integer" />
          <Field name={`${row}bridges.maxDeckAge`} label="Deck age, at most" reads="integer" />
        </>
      )}
    </RowsField>
    <small>A bridge takes the wear rates of the first group that holds it, and otherwise the programme’s own.</small>
  </Folded>
);

function Target({ prices, years }: { prices: Prices; years: Years }) {
  const required = [...useRoute().params.keys()].some((key) => key.startsWith('target.'));
  const share = { quantity: 'percent', range: [0, 1] } as const;
  return (
    <Folded title="A target for the decks’ condition" holds={['target']}>
      <div className="fields">
        <Field
          name="target.year"
          label="To be met from"
          {...YEAR}
          range={years}
          typical={years[1]}
          required={required}
          hint="With no budget, the least steady one that meets it is found."
        />
        <Field
          name="target.maxFailedShare"
          label={`Most deck area ${prices?.scale.failedWord ?? 'poor'}`}
          {...share}
          typical={10}
          required={required}
        />
        {(!prices || isRated(prices.scale)) && (
          <Field name="target.minGoodShare" label="Least deck area good" {...share} typical={30} />
        )}
      </div>
    </Folded>
  );
}

const PLACED = [
  'label',
  'startYear',
  'horizonYears',
  'carryOver',
  'minProjectCost',
  'nominalBudgets',
  'inflationRate',
  'minBenefitPerMillion',
];

const LABELS = {
  tailYears: 'Years counted after the plan',
  minYearsBetweenActions: 'Years between works, at least',
  timeLimitSeconds: 'Time limit (seconds)',
};

/** The filter under `bridges.` is chosen elsewhere in the form. `children` follow the money. */
export function ProgrammeFields({ children }: { children?: ReactNode }) {
  const { params } = useRoute();
  const among = useFilter('bridges.');
  const prices = usePrices(params.get('costTable.name'));
  const summary = useSummary(among).data?.summary;
  const currency = prices?.currency;
  const startYear = numberParam(params, 'startYear') ?? new Date().getFullYear();
  const horizonYears = numberParam(params, 'horizonYears') ?? USUAL_HORIZON_YEARS;
  const years = [startYear, startYear + horizonYears - 1] as const;
  const trial =
    prices && summary?.plannableArea
      ? money(Number((summary.plannableArea * TRIAL_BUDGET_PER_M2).toPrecision(1)), currency)
      : undefined;
  const rated = summary?.medianRatingYear;
  return (
    <>
      <Fields title="The money and the years">
        <BudgetField
          name="annualBudgets"
          required={!params.has('target.year')}
          typical={trial}
          hint={
            trial &&
            `For ${measure('area', summary?.plannableArea)} of deck, ${trial} is a first guess. The result shows what more or less would buy.`
          }
          horizonYears={horizonYears}
          {...{ currency, startYear }}
        />
        <Field name="startYear" label="First year" {...YEAR} hint="This year, if blank." />
        <Field
          name="horizonYears"
          label="Years to plan"
          reads="integer"
          range={[1, 150]}
          hint={`${USUAL_HORIZON_YEARS}, if blank.`}
        />
        <Field
          name="carryOver"
          label="Unspent money"
          reads="boolean"
          blank="Lapses"
          options={[['true', 'Is carried over']]}
        />
        <Field
          name="minProjectCost"
          label="Least size of a project"
          reads="money"
          hint="Smaller work is not programmed."
        />
        <Field name="label" label="Name of the programme" hint="Its place, budget and years, if blank." />
      </Fields>
      {summary && prices && isRated(prices.scale) && <UnratedNotice summary={summary} prefix="bridges." />}
      {!!rated && prices && isRated(prices.scale) && startYear - rated > STALE_YEARS && (
        <Notice>
          Half of these ratings are of {rated} or before, which is {startYear - rated} years before the first year. The
          wear rates will age them, and so decide much of the work. For a programme to adopt,{' '}
          <a href="#/start">bring in a newer inventory</a>.
        </Notice>
      )}
      {children}
      <Target {...{ prices, years }} />
      <Decisions {...{ prices, among, years }} />
      <Groups {...{ prices, among }} />
      <Folded title="Inflation" holds={['inflationRate', 'nominalBudgets']}>
        <div className="fields">
          <Field
            name="inflationRate"
            label="Inflation a year"
            quantity="inflation"
            range={[continuousRate(-0.5), continuousRate(1)]}
            typical={3}
            hint="That of the prices, if blank."
          />
          <Field
            name="nominalBudgets"
            label="Budgets are in"
            reads="boolean"
            blank="The first year’s money"
            options={[['true', 'Each year’s own money']]}
          />
        </div>
      </Folded>
      <SchemaFields
        title="Advanced"
        type="NetworkInput"
        except={PLACED}
        labels={LABELS}
        also={['minBenefitPerMillion', 'stateWeights']}
      >
        <Field
          name="minBenefitPerMillion"
          label="Threshold of benefit"
          quantity="areaYears"
          hint={`What each million must take off the ${prices?.scale.failedWord ?? 'poor'} area, summed over the years. With 0, anything that helps is bought.`}
        />
        <Field
          name="stateWeights"
          label="Weights of the states"
          reads="numbers"
          hint={`What a ${unit('area').symbol} in each state counts for, best first. If blank, 1 for ${prices?.scale.failedWord ?? 'poor'} and else 0.`}
        />
      </SchemaFields>
    </>
  );
}
