import { graphql } from '../shared/graphql';
import { Card, Loaded } from '../shared/layout';
import { useQuery } from '../shared/query';
import { ReportLinks } from '../shared/report-links';
import type { Scale } from '../shared/scale';
import { CapInput } from './limit-input';

const RECOMMENDATION = graphql(
  `query ($id: ID!, $cap: Float) { run(id: $id) { recommendation(maxSpalling: $cap) { sentence grounds meetsCap } } }`,
);

interface RecommendationProps {
  id: string;
  /** Which run it is of, where several are shown. */
  of?: string;
  cap: number;
  scales: readonly Scale[];
  onCap: (cap: number) => void;
}

export function Recommendation({ id, of, cap, scales, onCap }: RecommendationProps) {
  const query = useQuery(RECOMMENDATION, { id, cap });
  return (
    <Card title="The recommended plan" tools={of && <span className="muted">For {of}</span>}>
      <div className="recommendation">
        <div className="prose" role="status">
          <Loaded query={query}>
            {({ run }) => (
              <>
                <p className="headline">{run?.recommendation?.sentence}</p>
                <p className={run?.recommendation?.meetsCap ? 'muted' : 'notice'}>{run?.recommendation?.grounds}</p>
              </>
            )}
          </Loaded>
        </div>
        <CapInput {...{ cap, scales }} onChange={onCap} />
      </div>
      <div className="tools on-screen">
        <ReportLinks id={id} choice={{ maxSpalling: cap }} />
      </div>
    </Card>
  );
}
