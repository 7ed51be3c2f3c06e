import 'reflect-metadata';
import { registerEnumType } from 'type-graphql';

// Options for decorators, so that nothing enters the schema without a description.

export const about = (description: string) => ({ description });
export const maybe = (description: string) => ({ description, nullable: true });
/** For an object type. Its plain fields skip the middleware chain, which matters on a front of thousands. */
export const plain = (description: string) => ({ description, simpleResolvers: true });

/** An enum whose values are their own names. */
export function enumOf<Value extends string>(name: string, description: string, values: Record<Value, string>): object {
  const entries = Object.entries<string>(values);
  const type = Object.fromEntries(entries.map(([value]) => [value, value]));
  const valuesConfig = Object.fromEntries(entries.map(([value, text]) => [value, about(text)]));
  registerEnumType(type, { name, description, valuesConfig });
  return type;
}
