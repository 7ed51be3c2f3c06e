// Choices among what is stored: bridges, datasets and a cost table's treatments.
import { useId, useState } from 'react';
import { Entered, graphql } from '../shared/graphql';
import type { Kind } from '../shared/provenance';
import { useQuery } from '../shared/query';
import { useRoute } from '../shared/route';
import { sameScale, SCALE, type Scale } from '../shared/scale';
import { Field, ListField, type FieldProps } from './field';

const BRIDGES = graphql(`query ($filter: BridgeFilter) { bridges(first: 20, filter: $filter) { nodes { key name } } }`);
const useBridges = (search: string | null, among?: object) =>
  useQuery(BRIDGES, { filter: new Entered({ ...among, search }) });

export function BridgesField({ name }: { name: string }) {
  const [search, setSearch] = useState('');
  const { data, error } = useBridges(search.trim() || null);
  const options = data?.bridges.nodes.map(({ key, name }) => [key, `${name} (${key})`] as const);
  return (
    <div className="stack">
      <ListField name={name} label="Bridges" options={options} hint={error} required />
      <label className="field">
        Search for bridges to add
        <input value={search} onChange={({ target }) => setSearch(target.value)} />
      </label>
    </div>
  );
}

/** `among` is a filter for the bridges that it suggests. */
export function BridgeField({ name, required, among }: Pick<FieldProps, 'name' | 'required'> & { among?: object }) {
  const list = useId();
  const search = useRoute().params.get(name);
  const { data } = useBridges(search, among);
  const chosen = data?.bridges.nodes.find(({ key }) => key === search);
  const hint = chosen?.name ?? 'Type part of a name or key, and pick from the list.';
  return (
    <>
      <Field name={name} label="Bridge" list={list} required={required} hint={hint} />
      <datalist id={list}>
        {data?.bridges.nodes.map(({ key, name }) => (
          <option key={key} value={key} label={name} />
        ))}
      </datalist>
    </>
  );
}

const DATASETS = {
  CLIMATE_SCENARIO: graphql(`{ list: climateScenarios(first: 1000) { nodes { name version } } }`),
  TRANSITION_MODEL: graphql(`{ list: transitionModels(first: 1000) { nodes { name version scale { ...Scale } } } }`, [
    SCALE,
  ]),
  COST_TABLE: graphql(`{ list: costTables(first: 1000) { nodes { name version scale { ...Scale } } } }`, [SCALE]),
};
type Datasets = { list: { nodes: { name: string; version: number; scale?: Scale }[] } };

const LABELS = { CLIMATE_SCENARIO: 'Climate', TRANSITION_MODEL: 'Wear rates', COST_TABLE: 'Prices' };

interface DatasetFieldProps extends Partial<FieldProps> {
  kind: Kind;
  name: string;
  several?: boolean;
  /** Only datasets on it are offered. */
  scale?: Scale;
}

/** A choice of dataset, at its latest version. */
export function DatasetField({ kind, name, several, scale, ...rest }: DatasetFieldProps) {
  const { data, error } = useQuery<Datasets, object>(DATASETS[kind], {});
  const options = data?.list.nodes
    .filter((each) => !scale || !each.scale || sameScale(scale, each.scale))
    .map(({ name, version }) => [name, `${name} v${version}`] as const);
  const none = (
    <>
      There is none {scale && `on the ${scale.name} scale `}yet: <a href="#/import">import one</a>.
    </>
  );
  const field = {
    label: LABELS[kind],
    required: true,
    ...rest,
    options: options ?? [],
    hint: error ?? (options?.length === 0 ? none : rest.hint),
  };
  return several ? (
    <ListField {...field} name={name} item={(name) => ({ name })} />
  ) : (
    <Field {...field} name={`${name}.name`} />
  );
}

const PRICES = graphql(
  `query ($name: String!, $given: Boolean!) {
    costTable(name: $name) @include(if: $given) { name version currency discountRates inflationRate scale { ...Scale } treatments { name } }
  }`,
  [SCALE],
);

/** What other fields need of the cost table that a form has chosen. */
export const usePrices = (name?: string | null) =>
  useQuery(PRICES, { name: name ?? '', given: !!name }).data?.costTable ?? undefined;
export type Prices = ReturnType<typeof usePrices>;

export function TreatmentField({
  prices,
  ...field
}: Pick<FieldProps, 'name' | 'required' | 'blank'> & { prices: Prices }) {
  const options = prices?.treatments.map(({ name }) => [name, name] as const) ?? [];
  return <Field {...field} label="Treatment" options={options} hint={!prices && 'Choose the prices first.'} />;
}
