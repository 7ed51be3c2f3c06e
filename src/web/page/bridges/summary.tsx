import { count, listed, whole } from '../shared/format';
import { Entered, graphql, type ResultOf } from '../shared/graphql';
import { Notice } from '../shared/layout';
import { useQuery } from '../shared/query';
import { hrefWith } from '../shared/route';
import { measure } from '../shared/units';
import type { Filter } from './filter';

const SUMMARY = graphql(`query ($filter: BridgeFilter) {
  summary: bridgeSummary(filter: $filter) { count goodCount fairCount poorCount plannableCount unratedPlannableCount plannableArea medianRatingYear }
}`);
export type Summary = ResultOf<typeof SUMMARY>['summary'];

export const useSummary = (filter: Filter) => useQuery(SUMMARY, { filter: new Entered(filter) });

/** A programme of any real bridge drops the invented ones, which the count would otherwise not explain. */
function InventedNote({ summary, filter }: { summary: Summary; filter: Filter }) {
  const invented = useSummary({ ...filter, agency: 'EXAMPLE' }).data?.summary.count ?? 0;
  return (
    invented > 0 &&
    invented < summary.count &&
    ' The example county is planned only when it is chosen alone, as the agency EXAMPLE.'
  );
}

export function LiveCount({ summary, filter }: { summary: Summary; filter: Filter }) {
  const { goodCount: good, fairCount: fair, poorCount: poor, plannableCount, plannableArea } = summary;
  const parts = Object.entries({ good, fair, poor, 'with no deck rating': summary.count - good - fair - poor })
    .filter(([, number]) => number)
    .map(([name, number]) => `${whole(number)} ${name}`);
  return (
    <p role="status" className="count">
      <strong>{count(summary.count, 'bridge')}</strong>
      {summary.count > 0 &&
        `: ${listed(parts)}. ${count(plannableCount, 'deck')} can be planned, with ${measure('area', plannableArea, whole)}.`}
      {!filter.agency && <InventedNote {...{ summary, filter }} />}
    </p>
  );
}

/** For a programme on ratings. `prefix` is that of the filter's URL parameters. */
export function UnratedNotice({
  summary: { plannableCount, unratedPlannableCount: unrated },
  prefix,
}: {
  summary: Summary;
  prefix: string;
}) {
  if (!unrated) return null;
  const isAll = unrated === plannableCount;
  return (
    <Notice>
      <strong>
        {isAll ? 'None of these decks has' : `${count(unrated, 'deck')} ${unrated > 1 ? 'have' : 'has'} no`}{' '}
        {isAll && 'an '}NBI deck rating.
      </strong>{' '}
      A programme on ratings would guess the condition from age alone, and use no other kind of inspection.{' '}
      {isAll ? (
        'Bring in deck ratings before you rely on one.'
      ) : (
        <a href={hrefWith({ [`${prefix}minDeckRating`]: 0 })}>Plan only the rated decks</a>
      )}
    </Notice>
  );
}
