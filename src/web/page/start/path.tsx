import { useState } from 'react';
import { BridgeChooser } from '../bridges/bridges-view';
import { CarriedFilter, filterParams, useFilter } from '../bridges/filter';
import { LiveCount, useSummary } from '../bridges/summary';
import { CostChanges } from '../datasets/cost-changes';
import { Fields, Form, type Values } from '../forms/form';
import { DatasetField, usePrices } from '../forms/stored-fields';
import { PLAN_NETWORK, ProgrammeFields, usualSettings } from '../network/programme-fields';
import { hasUnsavedEdits, PriceEditor, type Saved } from '../prices/editor';
import { Entered } from '../shared/graphql';
import { Card, Empty, Loaded, Missing, Notice, View } from '../shared/layout';
import { go, numberParam, setParams, useDefaults, useRoute } from '../shared/route';
import { gql } from '../shared/server';
import { rememberData, STARTER, useUsualData, type UsualData } from '../shared/usual-data';
import { ImportForm } from '../views/import';
import { ImportReport, type ImportResult } from '../views/import-report';
import { JobView } from '../views/job';
import { Next, STEPS, Steps, useStepHref, type Step } from './steps';

const BRIDGES = 'bridges.';

function InventoryStep() {
  const [result, setResult] = useState<ImportResult>();
  const stepHref = useStepHref();
  const agencies = result?.figures.agencies;
  const agency = Array.isArray(agencies) && agencies.length === 1 ? String(agencies[0]) : undefined;
  return (
    <View title="Bring in your inventory" lead="It is stored on this server, and goes nowhere else.">
      <div aria-live="polite">
        {result && (
          <ImportReport result={result}>
            <Next
              step="county"
              changes={filterParams(
                agency ? { agency } : { sourceFile: result.files.length === 1 ? result.files[0].name : undefined },
                BRIDGES,
              )}
            >
              Next: pick your county
            </Next>
          </ImportReport>
        )}
      </div>
      <ImportForm
        kind="bridges"
        invitation="A state’s National Bridge Inventory file, an InfoBridge export, or your own CSV or Excel table with each bridge’s number, deck area, deck rating and year of inspection"
        onResult={setResult}
      />
      <p>
        No file at hand? <a href={stepHref('county')}>Use the bridges that are already here</a>.
      </p>
    </View>
  );
}

const CountyStep = () => (
  <View title="Pick your county" lead="Choose the owner too, if your budget is only for your own bridges.">
    <BridgeChooser
      prefix={BRIDGES}
      next={({ plannableCount }) => plannableCount > 0 && <Next step="prices">Next: check the prices</Next>}
    />
  </View>
);

function PricesStep({ usual }: { usual: UsualData }) {
  useDefaults({ 'costTable.name': usual.costTable });
  const { params } = useRoute();
  const [name, saved] = [params.get('costTable.name'), numberParam(params, 'saved')];
  function choose({ name, version }: Saved) {
    setParams({ 'costTable.name': name, saved: version }, true);
    scrollTo(0, 0);
  }
  const shown = usePrices(name);
  const [imported, setImported] = useState<ImportResult>();
  function takeFile(result?: ImportResult) {
    setImported(result);
    if (result?.version) setParams({ 'costTable.name': result.version.name, saved: null }, true);
  }
  const next = <Next step="budget">Next: set a budget</Next>;
  return (
    <View
      title="Check the treatments and prices"
      lead="Type over any figure. Saving makes a new version, and changes no earlier plan."
    >
      {name && saved && (
        <Card title={`Saved as ${name} v${saved}`}>
          <CostChanges name={name} version={saved} />
          <div>{next}</div>
        </Card>
      )}
      <div className="card">
        <div className="fields">
          <DatasetField
            key={`${saved} ${imported?.version?.version}`}
            kind="COST_TABLE"
            name="costTable"
            resets="saved"
          />
          {name === STARTER && (
            <p className="wider muted">
              These are published figures from several states, and no agency’s price list. Put in your own.
            </p>
          )}
        </div>
        <details>
          <summary>My prices are in a spreadsheet</summary>
          <ImportForm
            kind="cost-table"
            fallbacks={
              shown && {
                scale: shown.scale.name,
                discountRate: String(shown.discountRates[0]),
                inflationRate: String(shown.inflationRate),
              }
            }
            invitation="A CSV or Excel table with a row for each treatment, and its price with its unit"
            onResult={takeFile}
          >
            {name && (
              <p>
                To start from a file of the right layout,{' '}
                <a href={`datasets/cost-table/${encodeURIComponent(name)}.xlsx`} download>
                  save {name} for Excel
                </a>
                .
              </p>
            )}
          </ImportForm>
        </details>
      </div>
      {imported && <ImportReport result={imported} />}
      {name ? (
        <PriceEditor key={imported?.version?.version} name={name} version={saved} unedited={next} onSaved={choose} />
      ) : (
        <Empty>Choose the prices to plan on.</Empty>
      )}
    </View>
  );
}

function BudgetStep({ usual }: { usual: UsualData }) {
  const { params } = useRoute();
  // What was cleared on an earlier visit to this step stays cleared.
  useDefaults({
    'costTable.name': usual.costTable,
    'transitionModel.name': usual.transitionModel,
    ...(!params.has('startYear') && usualSettings()),
  });
  const stepHref = useStepHref();
  const filter = useFilter(BRIDGES);
  const summary = useSummary(filter).data?.summary;
  const prices = usePrices(params.get('costTable.name'));
  async function plan(values: Values) {
    const { job } = await gql(PLAN_NETWORK, { input: new Entered(values) });
    rememberData({ costTable: prices?.name, transitionModel: params.get('transitionModel.name') ?? undefined });
    go(stepHref('programme', { job: job.id }));
  }
  return (
    <View title="Set a budget" lead="For work on the decks alone.">
      <Form submit="Make the programme" onSubmit={plan}>
        <div className="bar heading">
          {summary && <LiveCount {...{ summary, filter }} />}
          <a href={stepHref('county')}>{Object.values(filter).join(', ') || 'All bridges'}: change</a>
        </div>
        {prices && hasUnsavedEdits(prices) && (
          <Notice>
            Your edits to {prices.name} are not saved, so this programme would not use them.{' '}
            <a href={stepHref('prices')}>Go back to save or discard them</a>.
          </Notice>
        )}
        <CarriedFilter prefix={BRIDGES} />
        <ProgrammeFields>
          <Fields title="The data">
            <DatasetField kind="COST_TABLE" name="costTable" />
            <DatasetField
              kind="TRANSITION_MODEL"
              name="transitionModel"
              scale={prices?.scale}
              hint="How fast decks wear with no work. Those of us-starter are Massachusetts’s."
            />
          </Fields>
        </ProgrammeFields>
      </Form>
    </View>
  );
}

export function PathView({ step = 'inventory' }: { step?: string }) {
  const usual = useUsualData();
  const job = useRoute().params.get('job');
  if (!Object.hasOwn(STEPS, step)) return <Missing what="such step" />;
  const views = {
    inventory: <InventoryStep />,
    county: <CountyStep />,
    prices: <Loaded query={usual}>{(data) => <PricesStep usual={data} />}</Loaded>,
    budget: <Loaded query={usual}>{(data) => <BudgetStep usual={data} />}</Loaded>,
    programme: job ? <JobView id={job} /> : <Missing what="programme yet" />,
  };
  return (
    <>
      <Steps current={step as Step} />
      {views[step as Step]}
    </>
  );
}
