import { BudgetField } from '../forms/budget-field';
import { Field, YEAR } from '../forms/field';
import { Fields, Folded } from '../forms/form';
import { RowsField } from '../forms/rows-field';
import { SchemaFields } from '../forms/schema-fields';
import { TreatmentField, usePrices } from '../forms/stored-fields';
import { SOLVERS } from '../shared/job';
import { numberParam, useRoute } from '../shared/route';
import { nextYear } from '../shared/usual-data';

const USUAL_HORIZON_YEARS = 50;

/** Of one deck's plan. `within` is its path in the input, and `prices` the URL parameter that names the cost table. */
export function PlanningFields({ within, prices: param }: { within: string; prices: string }) {
  const { params } = useRoute();
  const prices = usePrices(params.get(param));
  const at = (name: string) => `${within}.${name}`;
  return (
    <>
      <Fields title="The plan">
        <Field name={at('startYear')} label="First year" {...YEAR} hint="This year, if blank." />
        <Field
          name={at('horizonYears')}
          label="Years to plan"
          reads="integer"
          range={[1, 150]}
          hint={`${USUAL_HORIZON_YEARS}, if blank.`}
        />
        {/* Released links name the one amount so. */}
        {params.has(at('annualBudget')) ? (
          <Field name={at('annualBudget')} label="Budget a year" reads="money" hint="At first-year prices." />
        ) : (
          <BudgetField
            name={at('annualBudgets')}
            hint="At first-year prices; no limit, if blank."
            currency={prices?.currency}
            startYear={numberParam(params, at('startYear')) ?? new Date().getFullYear()}
            horizonYears={numberParam(params, at('horizonYears')) ?? USUAL_HORIZON_YEARS}
          />
        )}
        <Field name={at('closedYears')} label="Years closed to work" reads="numbers" typical="2031, 2032" />
      </Fields>
      <Folded title="Work that is already decided" holds={[at('committedActions')]}>
        <RowsField name={at('committedActions')} noun="Committed project">
          {(row) => (
            <>
              <Field name={`${row}year`} label="Year" {...YEAR} typical={nextYear()} required />
              <TreatmentField name={`${row}treatment`} prices={prices} required />
            </>
          )}
        </RowsField>
      </Folded>
      <SchemaFields
        title="Advanced"
        type="SolverSettingsInput"
        prefix="settings."
        also={[...['minYearsBetweenActions', 'initialState', 'priceSociety'].map(at), 'algorithm', 'seed']}
      >
        <Field name={at('minYearsBetweenActions')} label="Years between works, at least" reads="integer" />
        <Field
          name={at('initialState')}
          label="Condition at the start"
          reads="numbers"
          hint="A share for each state of the scale, best first; the bridge’s, if blank."
        />
        <Field
          name={at('priceSociety')}
          label="Society’s costs"
          reads="boolean"
          blank="Report them only"
          options={[['true', 'Add them to the cost']]}
          hint="Delay and carbon, where the prices give them."
        />
        <Field name="algorithm" label="Solver" blank="Default: exact" options={Object.entries(SOLVERS)} />
        <Field name="seed" label="Seed" reads="integer" hint="For NSGA-II and MOPSO; drawn, if blank." />
      </SchemaFields>
    </>
  );
}
