import { graphql } from '../shared/graphql';
import { Loaded } from '../shared/layout';
import { useQuery } from '../shared/query';

const CHANGES = graphql(
  `query ($name: String!, $version: Int, $from: Int) {
    costTable(name: $name, version: $version) { changes(from: $from) }
  }`,
);

/** What changed between two versions of a cost table, in sentences. */
export function CostChanges({ name, version, from }: { name: string; version: number; from: number }) {
  return (
    <Loaded query={useQuery(CHANGES, { name, version, from })}>
      {({ costTable }) =>
        !!costTable?.changes.length && (
          <ul aria-label="What changed">
            {costTable.changes.map((change, index) => (
              <li key={index}>{change}</li>
            ))}
          </ul>
        )
      }
    </Loaded>
  );
}
