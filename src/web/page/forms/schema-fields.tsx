import type { ReactNode } from 'react';
import { words } from '../shared/format';
import { graphql, type InputName, type ResultOf } from '../shared/graphql';
import { Failure } from '../shared/layout';
import { useQuery } from '../shared/query';
import { plainly, unit, unitOf, type Quantity } from '../shared/units';
import { choices, Field } from './field';
import { Folded } from './form';

const INPUT_FIELD = graphql(
  `fragment InputField on __InputValue { name description type { name enumValues { name } } }`,
);
const INPUT_FIELDS = graphql(`query ($type: String!) { type: __type(name: $type) { inputFields { ...InputField } } }`, [
  INPUT_FIELD,
]);

/** By how a field's name ends. What is matched is the unit, which the label then drops. */
const QUANTITIES: [RegExp, Quantity][] = [
  [/Mm$/, 'depth'],
  [/(?<=DeckArea)$/, 'area'],
  [/(?<=^warming)C$/, 'warming'],
];

const YES_OR_NO = [
  ['true', 'Yes'],
  ['false', 'No'],
] as const;

interface SchemaFieldsProps {
  /** With it, they are folded under it. */
  title?: string;
  type: InputName;
  prefix?: string;
  except?: readonly string[];
  /** By field, where its name would mislead. */
  labels?: Partial<Record<string, string>>;
  /** More fields, and their names. */
  children?: ReactNode;
  also?: readonly string[];
}

function fieldOf(
  { name, description, type }: ResultOf<typeof INPUT_FIELD>,
  { prefix = '', labels = {} }: SchemaFieldsProps,
) {
  const [ending, quantity] = QUANTITIES.find(([pattern]) => pattern.test(name)) ?? [];
  const metric = quantity && unitOf(quantity, 'metric').symbol;
  const isConverted = quantity && metric !== unit(quantity).symbol;
  const told = plainly(description ?? '')
    .replace(/\b(true|false) if omitted/gi, (_, value: string) => `${/^t/i.test(value) ? 'yes' : 'no'} if blank`)
    .replace(/\bomitted\b/g, 'blank')
    .replace(/\ba m²/g, `a ${unit('area').symbol}`);
  const common = {
    name: prefix + name,
    label: labels[name] ?? words(ending ? name.replace(ending, '') : name),
    hint: !isConverted
      ? told
      : /\d/.test(told)
        ? `${told} (This note’s figures are in ${metric}.)`
        : told.replace(metric ?? '', unit(quantity).symbol),
  };
  if (type.enumValues)
    return <Field key={name} {...common} options={choices(type.enumValues.map(({ name }) => name))} />;
  if (type.name === 'Boolean') return <Field key={name} {...common} reads="boolean" options={YES_OR_NO} />;
  if (type.name === 'Int') return <Field key={name} {...common} reads="integer" />;
  if (type.name === 'Float') return <Field key={name} {...common} reads="number" quantity={quantity} />;
  return type.name === 'String' && <Field key={name} {...common} />;
}

/** The optional scalar fields of an input type, as the schema describes them, so that they cannot drift from it. */
export function SchemaFields(props: SchemaFieldsProps) {
  const { title, type, prefix = '', except = [], also = [], children } = props;
  const { data, error, reload } = useQuery(INPUT_FIELDS, { type });
  const all = data?.type?.inputFields?.filter(({ name }) => !except.includes(name)) ?? [];
  const scalars = all
    .map((field) => ({ name: field.name, control: fieldOf(field, props) }))
    .filter(({ control }) => control);
  const fields = (
    <div className="fields" aria-busy={!data && !error}>
      {children}
      {scalars.map(({ control }) => control)}
    </div>
  );
  return (
    <>
      <Failure error={error} retry={reload} />
      {title ? (
        <Folded title={title} holds={[...also, ...scalars.map(({ name }) => prefix + name)]}>
          {fields}
        </Folded>
      ) : (
        fields
      )}
    </>
  );
}
