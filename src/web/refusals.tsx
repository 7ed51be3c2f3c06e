// Mistakes that `tsc -p src/web` must refuse: it fails if one of them compiles. Nothing here is bundled or run.
// test/web/page-queries.test.ts does the same for mistakes in the text of a query.
import { graphql } from './page/shared/graphql';
import { gql, PAGE_INFO } from './page/shared/server';
import { PagedTable } from './page/shared/table';

const BRIDGE = graphql(
  `query ($key: String!, $first: Int) { bridge(key: $key) { name runs(first: $first) { totalCount } } }`,
);

export async function misreadResults() {
  const { bridge } = await gql(BRIDGE, { key: 'a' });
  const reads: unknown[] = [
    bridge?.name satisfies string | undefined,
    // @ts-expect-error The field is not selected.
    bridge?.agency,
    // @ts-expect-error The bridge may be null.
    bridge.name,
    // @ts-expect-error The field is a string.
    bridge?.name satisfies number | undefined,
  ];
  return reads;
}

export const wrongVariables = () => [
  // @ts-expect-error The key is missing.
  gql(BRIDGE, {}),
  // @ts-expect-error The key is a string.
  gql(BRIDGE, { key: 1 }),
  // @ts-expect-error No such variable is declared.
  gql(BRIDGE, { key: 'a', last: 1 }),
];

const UNPAGED = graphql(
  `query ($first: Int) { list: bridges(first: $first) { totalCount pageInfo { ...PageInfo } nodes { key } } }`,
  [PAGE_INFO],
);

// @ts-expect-error The query takes no cursor.
export const unpaged = <PagedTable title="" query={UNPAGED} variables={{}} columns={[]} empty="" />;
