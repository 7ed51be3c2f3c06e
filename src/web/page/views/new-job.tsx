import type { ReactNode } from 'react';
import {
  BridgeField,
  BridgesField,
  choices,
  DatasetField,
  Field,
  Fields,
  Form,
  ListField,
  MoreFields,
  SchemaFields,
  type Values,
} from '../shared/form';
import { Entered, graphql, type Operation } from '../shared/graphql';
import { SOLVERS, type Job } from '../shared/job';
import { Missing, Tabs, View } from '../shared/layout';
import { go, href, type Params } from '../shared/route';
import { gql } from '../shared/server';
import { ReplanFields, SensitivityFields } from './run-fields';

const LabelField = () => <Field name="label" label="Label" hint="To find the job by." />;

const WhoseFields = () => (
  <>
    <Field name="bridges.agency" label="Agency" hint="As US-MD; every bridge, if blank." />
    <Field name="bridges.county" label="County" hint="Its name or code." />
    <Field name="bridges.owner" label="Owner" hint="As state or county." />
    <Field name="bridges.tags" label="Tag" />
  </>
);
const BridgeFilterFields = () => (
  <MoreFields
    title="Only some of its bridges"
    type="BridgeFilter"
    prefix="bridges."
    except={['agency', 'county', 'owner']}
  />
);

const DeckFields = () => (
  <>
    <Fields title="The concrete">
      <Field name="parameters.coverMm" label="Cover (mm)" reads="number" hint="The bridge’s, if blank." />
      <Field
        name="parameters.kt"
        label="Air permeability kT (10⁻¹⁶ m²)"
        reads="number"
        hint="Give this, a water–cement ratio or a calibration."
      />
      <Field name="parameters.waterCementRatio" label="Water–cement ratio" reads="number" />
      <Field name="calibration" label="Calibration" hint="Its job number." />
      <Field name="parameters.exposure" label="Exposure to salt" options={choices(['DIRECT', 'SPLASH', 'MIST'])} />
    </Fields>
    <MoreFields
      title="More about the deck"
      type="DeteriorationParametersInput"
      prefix="parameters."
      except={['coverMm', 'kt', 'waterCementRatio', 'exposure', 'replacement']}
    />
    <MoreFields title="How a replacement deck differs" type="ReplacementDeckInput" prefix="parameters.replacement." />
  </>
);

const PlanningFields = ({ within }: { within: string }) => (
  <>
    <Fields title="The plan">
      <Field name={`${within}.startYear`} label="First year" reads="number" hint="This year, if blank." />
      <Field name={`${within}.horizonYears`} label="Years to plan" reads="number" hint="50, if blank." />
      <Field
        name={`${within}.annualBudget`}
        label="Budget a year"
        reads="number"
        hint="At first-year prices; none, if blank."
      />
      <Field name={`${within}.minYearsBetweenActions`} label="Years between works, at least" reads="number" />
      <Field name={`${within}.closedYears`} label="Years closed to work" reads="numbers" hint="As 2031, 2032." />
      <Field
        name={`${within}.initialState`}
        label="Condition at the start"
        reads="numbers"
        hint="A share for each state of the scale, best first; the bridge’s, if blank."
      />
      <Field
        name={`${within}.priceSociety`}
        label="Society’s costs"
        reads="boolean"
        blank="Report them only"
        options={[['true', 'Add them to the cost']]}
        hint="Delay and carbon, where the cost table gives them."
      />
      <Field name="algorithm" label="Solver" blank="Default: exact" options={Object.entries(SOLVERS)} />
      <Field name="seed" label="Seed" reads="number" hint="For NSGA-II and MOPSO; drawn, if blank." />
    </Fields>
    <MoreFields title="Solver settings" type="SolverSettingsInput" prefix="settings." />
  </>
);

interface JobForm {
  slug: string;
  title: string;
  lead: string;
  /** Takes `$input`, of any type, and gives the job aliased `job`. */
  mutation: Operation<{ job: Pick<Job, 'id'> }, { input: never }>;
  /** What its tab fills in. */
  usual?: Params;
  /** Each is named by its path in the mutation's input. */
  fields: ReactNode;
}

const FORMS: JobForm[] = [
  {
    slug: 'plan',
    title: 'Plan a bridge',
    lead: 'Works out how its deck deteriorates in a climate, then finds the best repair plans.',
    mutation: graphql(`mutation ($input: PlanBridgeInput!) { job: planBridge(input: $input, waitSeconds: 0) { id } }`),
    fields: (
      <>
        <Fields title="The data">
          <BridgeField name="bridge" required />
          <DatasetField kind="CLIMATE_SCENARIO" name="climateScenario" />
          <DatasetField kind="COST_TABLE" name="costTable" />
          <LabelField />
        </Fields>
        <DeckFields />
        <PlanningFields within="planning" />
      </>
    ),
  },
  {
    slug: 'run',
    title: 'Start a run',
    lead: 'Finds the best repair plans for a bridge, on a stored transition model.',
    mutation: graphql(`mutation ($input: OptimizeInput!) { job: optimize(input: $input, waitSeconds: 0) { id } }`),
    fields: (
      <>
        <Fields title="The data">
          <BridgeField name="problem.bridge" required />
          <DatasetField kind="TRANSITION_MODEL" name="problem.transitionModel" />
          <DatasetField kind="COST_TABLE" name="problem.costTable" />
          <LabelField />
        </Fields>
        <Fields title="One plan for several climates">
          <DatasetField
            kind="TRANSITION_MODEL"
            name="otherTransitionModels"
            label="More models"
            required={false}
            several
            hint="Minimises the mean cost and the worst risk of failure."
          />
          <Field
            name="weights"
            label="Weights"
            reads="numbers"
            hint="As 1, 2, 1, the first model’s first; equal, if blank."
          />
        </Fields>
        <PlanningFields within="problem" />
      </>
    ),
  },
  {
    slug: 'network',
    title: 'Plan a network',
    lead: 'Shares a yearly budget among many decks, for the least poor or spalled area.',
    mutation: graphql(`mutation ($input: NetworkInput!) { job: planNetwork(input: $input, waitSeconds: 0) { id } }`),
    fields: (
      <>
        <Fields title="The data">
          <WhoseFields />
          <DatasetField kind="TRANSITION_MODEL" name="transitionModel" />
          <DatasetField kind="COST_TABLE" name="costTable" />
          <Field
            name="annualBudgets"
            label="Budgets by year"
            reads="amounts"
            hint="As 3,000,000; 2,000,000, at first-year prices; the last repeats."
            required
          />
          <LabelField />
        </Fields>
        <BridgeFilterFields />
        <h2>The plan</h2>
        <SchemaFields type="NetworkInput" except={['label']} />
      </>
    ),
  },
  {
    slug: 'derivation',
    title: 'Derive a model',
    lead: 'Works out how a deck deteriorates in a climate, and publishes a transition model.',
    mutation: graphql(
      `mutation ($input: DerivationInput!) { job: deriveTransitionModel(input: $input, waitSeconds: 0) { id } }`,
    ),
    fields: (
      <>
        <Fields title="The data">
          <Field name="name" label="Name of the model" required />
          <DatasetField kind="CLIMATE_SCENARIO" name="climateScenario" />
          <BridgeField name="bridge" />
          <LabelField />
        </Fields>
        <DeckFields />
      </>
    ),
  },
  {
    slug: 'grid',
    title: 'Start a grid',
    lead: 'Starts a run for every bridge, climate and cost table.',
    mutation: graphql(`mutation ($input: GridInput!) { job: optimizeGrid(input: $input, waitSeconds: 0) { id } }`),
    fields: (
      <>
        <Fields title="The data">
          <BridgesField name="bridges" />
          <DatasetField
            kind="TRANSITION_MODEL"
            name="transitionModels"
            several
            required={false}
            hint="Give these, or climate scenarios."
          />
          <DatasetField
            kind="CLIMATE_SCENARIO"
            name="climateScenarios"
            several
            required={false}
            hint="A model is derived for each bridge in each."
          />
          <DatasetField kind="COST_TABLE" name="costTables" several />
          <LabelField />
        </Fields>
        <MoreFields
          title="The concrete, for climate scenarios"
          type="DeteriorationParametersInput"
          prefix="parameters."
        />
        <PlanningFields within="planning" />
      </>
    ),
  },
  {
    slug: 'sensitivity',
    title: 'Test sensitivity',
    lead: 'Changes one input of a run at a time, down and up, and solves again.',
    mutation: graphql(
      `mutation ($input: SensitivityInput!) { job: analyseSensitivity(input: $input, waitSeconds: 0) { id } }`,
    ),
    fields: (
      <>
        <Fields title="The run">
          <Field name="run" label="Run" hint="Its job number." required />
          <LabelField />
        </Fields>
        <h2>The cap, and how far to vary</h2>
        <SensitivityFields />
      </>
    ),
  },
  {
    slug: 'replan',
    title: 'Plan again',
    lead: 'Weighs a new inspection against what a plan expected, and plans the years that are left.',
    mutation: graphql(`mutation ($input: ReplanInput!) { job: replan(input: $input, waitSeconds: 0) { id } }`),
    fields: (
      <ReplanFields>
        <LabelField />
      </ReplanFields>
    ),
  },
  {
    slug: 'fit',
    usual: { 'scale.name': 'NBI', families: 'AGE' },
    title: 'Fit a model',
    lead: 'Finds the transition model that best explains the stored inspections of a group of bridges.',
    mutation: graphql(
      `mutation ($input: ModelFitInput!) { job: fitTransitionModel(input: $input, waitSeconds: 0) { id } }`,
    ),
    fields: (
      <>
        <Fields title="The data">
          <Field name="name" label="Name of the model" required />
          <Field
            name="scale.name"
            label="Fit to"
            blank="Corrosion states"
            options={[['NBI', 'NBI deck ratings']]}
            hint="Ratings need no assumed mapping."
          />
          <WhoseFields />
          <LabelField />
        </Fields>
        <BridgeFilterFields />
        <Fields title="The test of its predictions">
          <ListField
            name="families"
            label="Families to try"
            options={choices(['AGE', 'PROTECTION', 'OWNER'])}
            hint="On ratings. A split is kept only if it forecasts better."
          />
          <Field
            name="holdOutShare"
            label="Share held out"
            reads="number"
            hint="On corrosion states, as 0.5. On ratings every bridge is tested."
          />
          <DatasetField
            kind="TRANSITION_MODEL"
            name="rivals"
            label="Rivals"
            several
            required={false}
            hint="Scored beside the fit and “no change”."
          />
          <Field name="seed" label="Seed" reads="number" hint="Decides which bridges are held out." />
        </Fields>
      </>
    ),
  },
];

export function NewJobView({ slug = FORMS[0].slug }: { slug?: string }) {
  const form = FORMS.find((each) => each.slug === slug);
  if (!form) return <Missing what="such form" />;
  const start = async (values: Values) =>
    go(href(['jobs', (await gql(form.mutation, { input: new Entered(values) })).job.id]));
  const tabs = FORMS.map((each) => ({
    title: each.title,
    href: href(['new', each.slug], each.usual),
    current: each === form,
  }));
  return (
    <View title={form.title} lead={form.lead}>
      <Tabs label="Kinds of job" tabs={tabs} />
      <Form submit={form.title} onSubmit={start}>
        {form.fields}
      </Form>
    </View>
  );
}
