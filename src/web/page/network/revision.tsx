import { useRef } from 'react';
import { BudgetField } from '../forms/budget-field';
import { Field, YEAR } from '../forms/field';
import { Fields, Form, type Values } from '../forms/form';
import { MAX_ROWS, rowsIn, withRows } from '../forms/rows-field';
import { DatasetField, usePrices } from '../forms/stored-fields';
import { count, money, shortened } from '../shared/format';
import { Entered, graphql } from '../shared/graphql';
import { go, href, numberParam, setParams, useRoute } from '../shared/route';
import { gql } from '../shared/server';
import type { OfBridge } from '../shared/table';
import type { Network } from './network';
import { Decisions } from './programme-fields';

const [PINS, STRIKES] = ['again.committedProjects', 'again.struckProjects'];

const REPLAN = graphql(
  `mutation ($id: ID!, $input: ReplanNetworkInput) { replanNetwork(id: $id, input: $input, waitSeconds: 0) { id } }`,
);

interface DecideProps {
  project: OfBridge & { calendarYear: number; treatment: string; committed: boolean };
  unfunded?: boolean;
}

/** Puts a project among the changes to the programme, or takes it out again. */
export function Decide({ project: { bridge, calendarYear, treatment, committed }, unfunded }: DecideProps) {
  const { params } = useRoute();
  const isOwn = (row: Record<string, string>) =>
    row.bridge === bridge.key &&
    row.treatment === treatment &&
    (row.year ?? String(calendarYear)) === String(calendarYear);
  const others = (list: string) => rowsIn(params, list).filter((row) => !isOwn(row));
  function button(list: string, label: string, year?: number) {
    const isOn = rowsIn(params, list).some(isOwn);
    const rowsOf = (each: string) => [
      ...others(each),
      ...(each === list && !isOn ? [{ bridge: bridge.key, treatment, year }] : []),
    ];
    return (
      <button
        aria-pressed={isOn}
        aria-label={`${label} ${treatment} in ${calendarYear} on ${bridge.name}`}
        disabled={others(list).length >= MAX_ROWS}
        onClick={() =>
          setParams({ ...withRows(params, PINS, rowsOf(PINS)), ...withRows(params, STRIKES, rowsOf(STRIKES)) }, true)
        }
      >
        {label}
      </button>
    );
  }
  return (
    <div className="decide on-screen">
      {!committed && button(PINS, unfunded ? 'Fund' : 'Pin', calendarYear)}
      {/* Struck in one year alone, it would only move to the next. */}
      {!unfunded && button(STRIKES, 'Strike')}
    </div>
  );
}

export function Revision({ network: { id, label, settings, costTable, scale, result } }: { network: Network }) {
  const { params } = useRoute();
  const card = useRef<HTMLDivElement>(null);
  const prices = usePrices(params.get('again.costTable.name') ?? costTable.name);
  const startYear = numberParam(params, 'again.startYear') ?? settings.startYear;
  const changes = rowsIn(params, PINS).length + rowsIn(params, STRIKES).length;
  async function replan({ again = {} }: Values) {
    const { clears, ...given } = again as Values;
    if (clears && (given.committedProjects ?? given.struckProjects))
      throw new Error('Clear the earlier decisions first, and then add new ones to that programme.');
    // The same name would not tell the two programmes apart.
    const input = {
      label: label && `${shortened(label, 190)}, revised`,
      ...(clears ? { committedProjects: null, struckProjects: null } : {}),
      ...given,
    };
    go(href(['programmes', (await gql(REPLAN, { id, input: new Entered(input) })).replanNetwork.id]));
  }
  const same = { required: false, blank: 'The same, at their latest', scale };
  return (
    <>
      {changes > 0 && (
        <button className="primary floating fixed" onClick={() => card.current!.scrollIntoView()}>
          Review {count(changes, 'change')} and plan again
        </button>
      )}
      <div ref={card} className="on-screen">
        <Form submit="Plan again" onSubmit={replan}>
          <Fields title="Change it and plan again">
            <BudgetField
              name="again.annualBudgets"
              hint={
                settings.annualBudgets.length
                  ? `As before, if blank: ${settings.annualBudgets.map((each) => money(each, costTable.currency)).join(', then ')}.`
                  : undefined
              }
              currency={costTable.currency}
              startYear={startYear}
              horizonYears={settings.horizonYears}
            />
            <DatasetField kind="COST_TABLE" name="again.costTable" {...same} />
            <DatasetField kind="TRANSITION_MODEL" name="again.transitionModel" {...same} />
            <Field name="again.startYear" label="First year" {...YEAR} hint={`${settings.startYear}, if blank.`} />
            {result && (
              <Field
                name="again.keepThroughYear"
                label="Keep its projects through"
                {...YEAR}
                hint="For years that are already adopted."
              />
            )}
            <Field
              name="again.clears"
              label="Earlier pins and strikes"
              reads="boolean"
              blank="Are kept"
              options={[['true', 'Are cleared']]}
            />
            <Field name="again.label" label="Name of the new programme" />
          </Fields>
          <Decisions prefix="again." prices={prices} years={[startYear, startYear + settings.horizonYears - 1]} />
          <small>The new programme takes the bridges as they are today. This one stays as it is.</small>
        </Form>
      </div>
    </>
  );
}
