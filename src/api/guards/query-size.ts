import type { RequestHandler } from 'express';
import { GraphQLError, Kind, parse, type DocumentNode, type SelectionSetNode } from 'graphql';
import { DeckwiseError } from '../../core/plumbing/errors';

/** Fields and aliases are counted with fragments spread. Validation takes time in the square of the fields. */
export const QUERY_LIMITS = { tokens: 100_000, depth: 20, fields: 1000, aliases: 100 };

const refusal = (limit: keyof typeof QUERY_LIMITS, mend: string): DeckwiseError =>
  new DeckwiseError(
    'LIMIT_EXCEEDED',
    `The query is over the limit on ${limit}, which is ${QUERY_LIMITS[limit]}. ${mend}`,
  );

/** Stops at the first limit passed, so that neither a cycle of fragments nor a doubling chain of them takes long. */
function measure({ definitions }: DocumentNode): void {
  const fragments = new Map(
    definitions.flatMap((node) => (node.kind === Kind.FRAGMENT_DEFINITION ? [[node.name.value, node]] : [])),
  );
  const used = new Set<unknown>();
  let [fields, aliases] = [0, 0];
  function walk({ selections }: SelectionSetNode, depth: number, within: readonly unknown[]): void {
    if (depth > QUERY_LIMITS.depth) throw refusal('depth', 'Ask for the deeper parts apart.');
    for (const node of selections) {
      if (++fields > QUERY_LIMITS.fields) throw refusal('fields', 'Split it.');
      if (node.kind === Kind.FIELD && node.alias && ++aliases > QUERY_LIMITS.aliases)
        throw refusal('aliases', 'Split it.');
      const inner = node.kind === Kind.FRAGMENT_SPREAD ? fragments.get(node.name.value) : node;
      // Validation explains a cycle, and an unknown fragment.
      if (!inner?.selectionSet || within.includes(inner)) continue;
      used.add(inner);
      walk(inner.selectionSet, depth + Number(node.kind === Kind.FIELD), [...within, inner]);
    }
  }
  for (const node of definitions) if (node.kind === Kind.OPERATION_DEFINITION) walk(node.selectionSet, 1, []);
  for (const node of definitions)
    if (node.kind === Kind.FRAGMENT_DEFINITION && !used.has(node)) walk(node.selectionSet, 1, []);
}

export function checkQuerySize(query: string): void {
  try {
    measure(parse(query, { maxTokens: QUERY_LIMITS.tokens, noLocation: true }));
  } catch (error) {
    if (error instanceof RangeError) throw refusal('depth', 'Its values are nested too deeply.');
    if (!(error instanceof GraphQLError)) throw error;
    // Any other syntax error is the GraphQL handler's to report.
    if (/tokens\. Parsing aborted/.test(error.message)) throw refusal('tokens', 'Send large values as variables.');
  }
}

export const limitQuerySize: RequestHandler = (request, _response, next) => {
  // Read as the handlers read it: Express gives a list for a repeated parameter.
  const inUrl = new URLSearchParams(request.originalUrl.replace(/^[^?]*/, '')).getAll('query');
  for (const query of [...inUrl, (request.body as { query?: unknown } | undefined)?.query]) {
    if (typeof query === 'string') checkQuerySize(query);
  }
  next();
};
