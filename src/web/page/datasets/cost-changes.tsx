import { graphql } from '../shared/graphql';
import { Loaded } from '../shared/layout';
import { useQuery } from '../shared/query';
import { priceUnitOf, units } from '../shared/units';

// The table's unit comes in the same answer, so the words are asked for in every unit.
const CHANGES = graphql(
  `query ($name: String!, $version: Int, $from: Int) {
    costTable(name: $name, version: $version) {
      areaUnit M2: changes(from: $from, per: M2) FT2: changes(from: $from, per: FT2) YD2: changes(from: $from, per: YD2)
    }
  }`,
);

/** What changed in a cost table, in sentences. Without `from`, since the table that it was edited from. */
export function CostChanges({ name, version, from }: { name: string; version: number; from?: number }) {
  return (
    <Loaded query={useQuery(CHANGES, { name, version, from })}>
      {({ costTable }) => {
        const changes = costTable?.[priceUnitOf(costTable.areaUnit, units())] ?? [];
        return changes.length ? (
          <ul aria-label="What changed">
            {changes.map((change, index) => (
              <li key={index}>{change}</li>
            ))}
          </ul>
        ) : (
          <p>The two hold the same figures.</p>
        );
      }}
    </Loaded>
  );
}
