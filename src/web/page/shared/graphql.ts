import { initGraphQLTada, type TadaDocumentNode } from 'gql.tada';
import type { Introspection } from '../../generated/schema';

export type { ResultOf } from 'gql.tada';

/** Reads a query, mutation or fragment, and types it by schema.graphql. The fragments that it spreads come second. */
export const graphql = initGraphQLTada<{
  introspection: Introspection;
  disableMasking: true;
  // The only JSON that the page selects is the two sides of a Difference.
  scalars: { ID: string; DateTimeISO: string; JSON: string | number | boolean };
}>();

export type Operation<Result, Declared> = TadaDocumentNode<Result, Declared>;

export type InputName = Extract<Introspection['__schema']['types'][number], { kind: 'INPUT_OBJECT' }>['name'];

/** What a user put in a form or the URL. It may stand for any variable: the server checks it, and says what is wrong. */
export class Entered {
  constructor(private readonly value: unknown) {}

  toJSON(): unknown {
    return this.value;
  }
}

export type Variables<Declared> = NoInfer<{ [Name in keyof Declared]: Declared[Name] | Entered }>;
