import { z } from 'zod';

/** One entry of a flat shape, as a flag, a query parameter or a GraphQL field needs to know it. */
export interface FlatOption {
  readonly name: string;
  readonly type: 'string' | 'integer' | 'number' | 'boolean' | 'array';
  readonly description: string;
  readonly choices?: readonly string[];
}

interface Described {
  readonly type?: string;
  readonly enum?: string[];
  readonly anyOf?: Described[];
}

const innermost = (node: Described): Described => (node.anyOf ? innermost(node.anyOf[0]) : node);

export function flatOptions(shape: Record<string, z.ZodType>): FlatOption[] {
  return Object.entries(shape).map(([name, schema]) => {
    const { type, enum: choices } = innermost(
      z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }) as Described,
    );
    return {
      name,
      type: ([type].flat()[0] ?? 'string') as FlatOption['type'],
      description: schema.description ?? '',
      choices,
    };
  });
}

export const isPlainNumber = (text: string): boolean => /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text);

/** Text from a URL or a command line, typed as the shape wants it. What does not fit is left for validation to refuse. */
export function fromText(shape: Record<string, z.ZodType>, values: Record<string, unknown>): Record<string, unknown> {
  const types = new Map(flatOptions(shape).map(({ name, type }) => [name, type]));
  const typed = (type: FlatOption['type'] | undefined, value: unknown): unknown => {
    if (typeof value !== 'string') return value;
    if (value === '') return undefined;
    if (type === 'array') return [value];
    if (type === 'boolean') return /^(true|false)$/i.test(value) ? value.toLowerCase() === 'true' : value;
    return (type === 'integer' || type === 'number') && isPlainNumber(value) ? Number(value) : value;
  };
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, typed(types.get(name), value)]));
}
