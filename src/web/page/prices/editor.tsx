import { useState, type ReactNode } from 'react';
import { Labelled } from '../forms/field';
import { Fields, Folded, Form } from '../forms/form';
import { tried } from '../forms/readers';
import { usePrices } from '../forms/stored-fields';
import { listed } from '../shared/format';
import { Entered, graphql } from '../shared/graphql';
import { Empty, Loaded, Notice } from '../shared/layout';
import { useQuery } from '../shared/query';
import { recall, remember } from '../shared/remembered';
import { sameScale } from '../shared/scale';
import { gql, Refusal } from '../shared/server';
import { AREA_UNITS, priceUnitOf, units } from '../shared/units';
import { rememberData, STARTER } from '../shared/usual-data';
import { listOf, listText } from './cells';
import { doesNothing, draftOf, EDITED, isEdited, withRulesOf, type Costs, type Draft } from './draft';
import { inputOf } from './input';
import { PricesTable, RulesTable } from './tables';

const PUBLISH = graphql(`mutation ($input: CostTableInput!) { publishCostTable(input: $input) { name version } }`);

export interface Saved {
  name: string;
  version: number;
}

interface EditorProps {
  onSaved: (saved: Saved) => void;
  /** What stands in place of saving while nothing is edited. */
  unedited: ReactNode;
}

const draftKey = ({ name, version }: Saved): string => `draft ${version} ${name}`;

export const hasUnsavedEdits = (table: Saved): boolean => recall(draftKey(table), 'sessionStorage') !== null;

/** Edits are kept in this tab until they are saved or discarded, so that leaving the view does not lose them. */
function useDraft(costs: Costs) {
  const key = draftKey(costs);
  const [edits, setEdits] = useState(
    () => tried((text) => JSON.parse(text) as Draft | null, recall(key, 'sessionStorage') ?? 'null') ?? null,
  );
  const per = priceUnitOf(costs.areaUnit, units());
  const original = draftOf(costs, edits?.per ?? per);
  const draft = edits ?? original;
  function set(next: Draft | null) {
    remember(key, next && isEdited(next, original) ? JSON.stringify(next) : null, 'sessionStorage');
    setEdits(next);
  }
  return {
    draft,
    per,
    edited: isEdited(draft, original),
    change: (changes: Partial<Draft>) => set({ ...draft, ...changes }),
    discard: () => set(null),
  };
}

/** A list of prices alone gives treatments that no plan would choose. */
function IdleTreatments({
  costs,
  draft,
  onChange,
}: {
  costs: Costs;
  draft: Draft;
  onChange: (changes: Partial<Draft>) => void;
}) {
  const starter = useQuery(EDITED, { name: STARTER }).data?.costTable;
  const idle = costs.hasOwnTreatments ? draft.rows.filter((row) => row.name.trim() && doesNothing(row)) : [];
  if (!idle.length) return null;
  const known = starter && sameScale(starter.scale, costs.scale) ? draftOf(starter, draft.per).rows : [];
  function borrow() {
    const rows = draft.rows.map((row) => withRulesOf(known, row));
    const borrowed = `What its treatments do, and when they are allowed, is taken from those of the same names in ${STARTER}, where it is mostly assumed.`;
    onChange({ rows, assumptions: `${borrowed}\n${draft.assumptions}` });
  }
  return (
    <Notice>
      <strong>No plan would choose {listed(idle.map(({ name }) => name))}:</strong> a treatment needs an effect, or must
      slow wear. Give those in the second table.{' '}
      {idle.some((row) => withRulesOf(known, row) !== row) && (
        <button type="button" onClick={borrow}>
          Take the rules of {STARTER} for treatments of the same names
        </button>
      )}
    </Notice>
  );
}

function Editor({ costs, onSaved, unedited }: EditorProps & { costs: Costs }) {
  const { draft, per, edited, change, discard } = useDraft(costs);
  const target = usePrices(draft.name.trim());
  async function save() {
    const { publishCostTable: saved } = await gql(PUBLISH, { input: new Entered(inputOf(draft, costs)) });
    if (saved.name === costs.name && saved.version === costs.version)
      throw new Refusal('', [
        { field: '', message: 'These are the same figures as before, so there is no new version.' },
      ]);
    discard();
    rememberData({ costTable: saved.name });
    onSaved(saved);
  }
  const field = (
    name: keyof Draft,
    label: string,
    text: string,
    onChange: (text: string) => void,
    hint?: string,
    required?: boolean,
  ) => (
    <Labelled {...{ name, label, hint }} isMarked={required}>
      {(control) =>
        name === 'source' || name === 'assumptions' ? (
          <textarea
            {...control}
            rows={name === 'source' ? 2 : 7}
            value={text}
            onChange={({ target }) => onChange(target.value)}
          />
        ) : (
          <input {...control} autoComplete="off" value={text} onChange={({ target }) => onChange(target.value)} />
        )
      }
    </Labelled>
  );
  const words = (name: 'name' | 'note' | 'source' | 'assumptions' | 'currency', label: string, hint?: string) =>
    field(name, label, draft[name], (text) => change({ [name]: text }), hint, name === 'name');
  const number = (name: 'priceYear' | 'inflationRate', label: string, hint: string) =>
    field(name, label, draft[name].text, (text) => change({ [name]: { text } }), hint, name === 'inflationRate');
  const tables = { costs, draft, onChange: change };
  const tools = edited ? (
    <button type="button" onClick={discard}>
      Discard the changes
    </button>
  ) : (
    unedited
  );
  return (
    <Form submit="Save as a new version" onSubmit={save} idle={!edited} tools={tools}>
      {draft.per !== per && (
        <Notice>
          These edits were begun per {AREA_UNITS[draft.per].symbol}, and stay so until you save or discard them.
        </Notice>
      )}
      {costs.version < costs.latestVersion && (
        <Notice>
          This is version {costs.version}; version {costs.latestVersion} is newer.
        </Notice>
      )}
      <IdleTreatments {...tables} />
      <h2>What each treatment costs</h2>
      <PricesTable {...tables} />
      {costs.hasOwnTreatments && (
        <>
          <h2>When it can be used, and what it does</h2>
          <RulesTable {...tables} />
        </>
      )}
      <Folded title="Currency, discounting and inflation" holds={[]}>
        <div className="fields">
          {words('currency', 'Currency', 'A label, as USD. Nothing is converted.')}
          {number(
            'priceYear',
            'Year of the prices',
            'They are inflated from it. If blank, they are of each plan’s first year.',
          )}
          {field(
            'discountRates',
            'Discount rate (% a year)',
            listText(draft.discountRates),
            (text) => change({ discountRates: listOf(text, draft.discountRates) }),
            'One, or one for each plan year with semicolons between.',
            true,
          )}
          {number('inflationRate', 'Inflation (% a year)', 'With a real discount rate it must be 0.')}
        </div>
      </Folded>
      {edited && (
        <>
          <Fields title="The new version">
            {words(
              'name',
              'Save under the name',
              target?.name === draft.name.trim()
                ? `It becomes version ${target.version + 1} of ${target.name}.`
                : 'It becomes version 1 of a new table.',
            )}
            <div className="wider">{words('note', 'Note', 'Why they changed, as “2026 bid prices”.')}</div>
          </Fields>
          <Folded title="Its source, and what it assumes" holds={[]}>
            {words('source', 'Where the figures come from')}
            {words(
              'assumptions',
              'What is assumed, not known',
              'One on each line. Every plan and report on these prices repeats them, so take out what no longer holds.',
            )}
          </Folded>
        </>
      )}
    </Form>
  );
}

export function PriceEditor({ name, version, ...props }: EditorProps & { name: string; version?: number }) {
  return (
    <Loaded query={useQuery(EDITED, { name, version })}>
      {({ costTable }) =>
        costTable ? (
          <Editor key={`${costTable.version} ${costTable.name}`} costs={costTable} {...props} />
        ) : (
          <Empty>There are no prices named “{name}”.</Empty>
        )
      }
    </Loaded>
  );
}
