import { count, listed, whole } from '../shared/format';
import { Entered, graphql, type ResultOf } from '../shared/graphql';
import { useQuery } from '../shared/query';
import { measure } from '../shared/units';
import type { Filter } from './filter';

const SUMMARY = graphql(`query ($filter: BridgeFilter) {
  summary: bridgeSummary(filter: $filter) { count goodCount fairCount poorCount plannableCount plannableArea medianRatingYear }
}`);
export type Summary = ResultOf<typeof SUMMARY>['summary'];

export const useSummary = (filter: Filter) => useQuery(SUMMARY, { filter: new Entered(filter) });

export function LiveCount({ summary }: { summary: Summary }) {
  const { goodCount: good, fairCount: fair, poorCount: poor, plannableCount, plannableArea } = summary;
  const parts = Object.entries({ good, fair, poor, 'with no deck rating': summary.count - good - fair - poor })
    .filter(([, number]) => number)
    .map(([name, number]) => `${whole(number)} ${name}`);
  return (
    <p role="status" className="count">
      <strong>{count(summary.count, 'bridge')}</strong>
      {summary.count > 0 &&
        `: ${listed(parts)}. ${count(plannableCount, 'concrete deck')} can be planned, with ${measure('area', plannableArea, whole)}.`}
    </p>
  );
}
