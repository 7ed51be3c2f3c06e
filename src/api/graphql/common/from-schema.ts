import { Field, Float, InputType, Int, ObjectType, type ClassType } from 'type-graphql';
import type { z } from 'zod';
import { flatOptions, type FlatOption } from '../../../core/plumbing/flat-options';
import { about, plain } from './describe';

const SCALARS: Partial<Record<FlatOption['type'], object>> = { integer: Int, number: Float, boolean: Boolean };

function sentence(text: string): string {
  return `${text[0].toUpperCase()}${text.slice(1).replace(/\.$/, '')}.`;
}

/**
 * Gives a class a field for each entry of a described shape, so that an input is described once.
 * `types` names the GraphQL type of the entries that are enums, lists or objects.
 */
export function fieldsFrom(shape: Record<string, z.ZodType>, types: Record<string, () => object> = {}) {
  return (target: ClassType): void => {
    for (const { name, type, description, choices } of flatOptions(shape)) {
      const listed = choices && !types[name] ? ` One of ${choices.join(', ')}.` : '';
      const options = {
        description: sentence(description) + listed,
        nullable: shape[name].safeParse(undefined).success,
      };
      Field(types[name] ?? (() => SCALARS[type] ?? String), options)(target.prototype, name);
    }
  };
}

/** Makes a class both the object type `name` and the input type `nameInput`. */
export function dual(name: string, description: string) {
  return (target: ClassType): void => {
    ObjectType(name, plain(description))(target);
    InputType(`${name}Input`, about(description))(target);
  };
}
