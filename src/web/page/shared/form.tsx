import { useId, useState, type InputHTMLAttributes, type ReactNode } from 'react';
import { words } from './format';
import { graphql, type InputName, type ResultOf } from './graphql';
import { Failure, Loaded } from './layout';
import type { Kind } from './provenance';
import { useAction, useQuery } from './query';
import { setParams, useRoute } from './route';

export type Values = Record<string, unknown>;

// What is no number goes as typed, for the server to refuse by name.
const numbers = (text: string) =>
  text
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map((part) => (isNaN(Number(part)) ? part : Number(part)));

const READERS = {
  text: (text: string) => text,
  number: Number,
  numbers,
  // In money, a comma before three digits groups thousands.
  amounts: (text: string) => numbers(text.replace(/(?<=\d),(?=\d{3}(?!\d))/g, '')),
  matrix: (text: string) =>
    text
      .split(';')
      .map(numbers)
      .filter((row) => row.length),
  json: (text: string): unknown => JSON.parse(text),
  boolean: (text: string) => text === 'true',
};

/** The filled fields as a GraphQL input: a field named `a.b` becomes `{ a: { b } }`. */
export function valuesOf(form: HTMLFormElement): Values {
  const values: Values = {};
  for (const { name, value, dataset } of form.querySelectorAll<HTMLInputElement>('[data-reads]')) {
    if (!value.trim()) continue;
    const path = name.split('.');
    const parent = path.slice(0, -1).reduce((object, key) => (object[key] ??= {}) as Values, values);
    parent[path.at(-1)!] = READERS[dataset.reads as keyof typeof READERS](value);
  }
  return values;
}

interface FormProps {
  submit: string;
  onSubmit: (values: Values) => Promise<unknown>;
  children: ReactNode;
}

/** The server does the checking; its refusal is shown by the button. */
export function Form({ submit, onSubmit, children }: FormProps) {
  const { act, busy, error } = useAction();
  return (
    <form
      className="card stack"
      onSubmit={(event) => {
        event.preventDefault();
        const values = valuesOf(event.currentTarget);
        act(() => onSubmit(values));
      }}
    >
      {children}
      <Failure error={error} />
      <div>
        <button className="primary" disabled={busy}>
          {submit}
        </button>
      </div>
    </form>
  );
}

export const Fields = ({ title, children }: { title: string; children: ReactNode }) => (
  <fieldset>
    <legend>{title}</legend>
    <div className="fields">{children}</div>
  </fieldset>
);

interface FieldProps {
  name: string;
  label: string;
  hint?: string;
  required?: boolean;
  reads?: keyof typeof READERS;
  /** Labels by value. With them, the field is a choice. */
  options?: readonly (readonly [string, string])[];
  /** The label of no choice. */
  blank?: string;
  list?: InputHTMLAttributes<HTMLInputElement>['list'];
  /** A URL parameter that a change makes void, as the cursor of a filtered list. */
  resets?: string;
}

/** Its value is the URL parameter of its name. */
export function Field({ label, hint, reads = 'text', options, blank = 'Default', resets, ...rest }: FieldProps) {
  const id = useId();
  const value = useRoute().params.get(rest.name) ?? '';
  const control = {
    ...rest,
    id,
    value,
    'data-reads': reads,
    'aria-describedby': hint && `${id}-hint`,
    onChange: (event: { target: { value: string } }) =>
      setParams({ [rest.name]: event.target.value, ...(resets && { [resets]: null }) }, true),
  };
  return (
    <div className="field">
      <label htmlFor={id} className={rest.required ? 'required' : undefined}>
        {label}
      </label>
      {options ? (
        <select {...control}>
          {[['', rest.required ? 'Choose…' : blank], ...options].map(([key, text]) => (
            <option key={key} value={key}>
              {text}
            </option>
          ))}
        </select>
      ) : (
        <input {...control} {...(reads === 'number' && { type: 'number', step: 'any' })} autoComplete="off" />
      )}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

export const choices = (values: readonly string[]) => values.map((value) => [value, words(value)] as const);

interface ListFieldProps extends Pick<FieldProps, 'name' | 'label' | 'hint' | 'required' | 'options'> {
  /** What is sent for a value. */
  item?: (value: string) => unknown;
}

/** Several choices, in the order that they were added: the repeated URL parameter of its name. */
export function ListField({ name, label, hint, required, options = [], item = (value) => value }: ListFieldProps) {
  const id = useId();
  const values = useRoute().params.getAll(name);
  const set = (next: string[]) => setParams({ [name]: next }, true);
  return (
    <div className="field">
      <label htmlFor={id} className={required ? 'required' : undefined}>
        {label}
      </label>
      <select
        id={id}
        value=""
        required={required && !values.length}
        aria-describedby={hint && `${id}-hint`}
        onKeyDown={(event) => {
          // On a closed list, an arrow would add the first choice at once.
          if (event.key !== 'ArrowDown') return;
          event.preventDefault();
          event.currentTarget.showPicker();
        }}
        onChange={({ target }) => set([...values, target.value])}
      >
        {[['', 'Add…'], ...options.filter(([key]) => !values.includes(key))].map(([key, text]) => (
          <option key={key} value={key}>
            {text}
          </option>
        ))}
      </select>
      <input
        type="hidden"
        name={name}
        data-reads="json"
        value={values.length ? JSON.stringify(values.map(item)) : ''}
      />
      <div className="tools chips">
        {values.map((value) => (
          <button
            key={value}
            type="button"
            aria-label={`Remove ${value}`}
            onClick={() => set(values.filter((each) => each !== value))}
          >
            {value} ×
          </button>
        ))}
      </div>
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

const BRIDGES = graphql(
  `query ($search: String) { bridges(first: 20, filter: { search: $search }) { nodes { key name } } }`,
);
const useBridges = (search: string | null) => useQuery(BRIDGES, { search });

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

export function BridgeField({ name, required }: Pick<FieldProps, 'name' | 'required'>) {
  const list = useId();
  const search = useRoute().params.get(name);
  const { data } = useBridges(search);
  const chosen = data?.bridges.nodes.find(({ key }) => key === search);
  const hint = chosen?.name ?? 'Type part of a key or name, and pick the key.';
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
  TRANSITION_MODEL: graphql(`{ list: transitionModels(first: 1000) { nodes { name version } } }`),
  COST_TABLE: graphql(`{ list: costTables(first: 1000) { nodes { name version } } }`),
};

interface DatasetFieldProps extends Partial<FieldProps> {
  kind: Kind;
  name: string;
  several?: boolean;
}

/** A choice of dataset, at its latest version. */
export function DatasetField({ kind, name, several, ...rest }: DatasetFieldProps) {
  const { data, error } = useQuery(DATASETS[kind], {});
  const options = data?.list.nodes.map(({ name, version }) => [name, `${name} v${version}`] as const);
  const hint = error ?? (options?.length === 0 ? 'There is none yet: import one first.' : rest.hint);
  const field = { label: words(kind) + (several ? 's' : ''), required: true, ...rest, options: options ?? [], hint };
  return several ? (
    <ListField {...field} name={name} item={(name) => ({ name })} />
  ) : (
    <Field {...field} name={`${name}.name`} />
  );
}

const INPUT_FIELD = graphql(
  `fragment InputField on __InputValue { name description type { name enumValues { name } } }`,
);
const INPUT_FIELDS = graphql(`query ($type: String!) { type: __type(name: $type) { inputFields { ...InputField } } }`, [
  INPUT_FIELD,
]);

interface MoreFieldsProps {
  title: string;
  type: InputName;
  prefix?: string;
  except?: readonly string[];
  /** By field, where its name would mislead. */
  labels?: Partial<Record<string, string>>;
}

export function SchemaFields({ type, prefix = '', except = [], labels = {} }: Omit<MoreFieldsProps, 'title'>) {
  const query = useQuery(INPUT_FIELDS, { type });
  function fieldOf({ name, description, type }: ResultOf<typeof INPUT_FIELD>) {
    const common = { name: prefix + name, label: labels[name] ?? words(name), hint: description ?? undefined };
    if (type.enumValues)
      return <Field key={name} {...common} options={choices(type.enumValues.map(({ name }) => name))} />;
    if (type.name === 'Boolean')
      return <Field key={name} {...common} reads="boolean" options={choices(['true', 'false'])} />;
    if (type.name === 'Int' || type.name === 'Float') return <Field key={name} {...common} reads="number" />;
    return type.name === 'String' && <Field key={name} {...common} />;
  }
  return (
    <Loaded query={query}>
      {({ type }) => (
        <div className="fields">{type?.inputFields?.filter(({ name }) => !except.includes(name)).map(fieldOf)}</div>
      )}
    </Loaded>
  );
}

/** The optional scalar fields of an input type, as the schema describes them, so that they cannot drift from it. */
export function MoreFields(props: MoreFieldsProps) {
  const { params } = useRoute();
  const { prefix = '', except = [] } = props;
  // A value that a link brings must not be sent unseen.
  const [open] = useState(() =>
    [...params.keys()].some((key) => key.startsWith(prefix) && !except.includes(key.slice(prefix.length))),
  );
  return (
    <details open={open}>
      <summary>{props.title}</summary>
      <SchemaFields {...props} />
    </details>
  );
}
