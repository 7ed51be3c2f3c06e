import { capital, count, percent, whole, withUnit } from '../shared/format';
import { NoResult, type Job } from '../shared/job';
import { Card, Facts, Loaded } from '../shared/layout';
import type { Source } from '../shared/provenance';
import { useQuery } from '../shared/query';
import { NETWORK, networkOf, objectiveNoun, objectiveUnit, RULES, type NetworkProps } from './network';
import { ConditionChart, FundingChart, SpendingCharts } from './network-charts';
import { Programme } from './programme';

function factsOf({ network, result: { objective, lowerBound, gap, baselines } }: NetworkProps) {
  const { startYear, horizonYears, tailYears } = network.settings;
  const noun = objectiveNoun(network);
  const against = (other: number) =>
    objective === other
      ? 'The same'
      : other
        ? `${percent(Math.abs(objective / other - 1))} ${objective < other ? 'less' : 'more'} ${noun}`
        : `More ${noun}`;
  return {
    Network: `${count(network.deckCount, 'deck')}, ${whole(network.deckArea)} m²`,
    Plan: `${count(horizonYears, 'year')} from ${startYear}${tailYears ? `, and ${tailYears} with no work` : ''}`,
    [withUnit(capital(noun), objectiveUnit(network))]: whole(objective),
    'No programme has less than': whole(Math.floor(lowerBound)),
    'Gap to that bound': gap === null ? 'Not defined' : percent(gap),
    ...Object.fromEntries(
      baselines.map((each) => [`Against “${RULES[each.rule].toLowerCase()}”`, against(each.objective)]),
    ),
  };
}

export function NetworkResult({ job }: { job: Job & Source }) {
  const query = useQuery(NETWORK, { id: job.id });
  return (
    <Loaded query={query}>
      {({ networkPlan }) => {
        if (!networkPlan?.result) return <NoResult job={job} />;
        const { result } = networkPlan;
        const network = networkOf(networkPlan);
        const props = { network, result, sources: [job] };
        return (
          <>
            <Card title="What the budgets buy">
              <Facts facts={factsOf(props)} />
              <div className="columns wide">
                <ConditionChart {...props} />
                <FundingChart {...props} />
              </div>
              <Facts
                facts={{
                  'To hold today’s condition': result.steadyBudget?.explanation,
                  'To meet the target': result.target?.explanation,
                }}
              />
            </Card>
            <Card title="The money, year by year">
              <div className="columns wide">
                <SpendingCharts {...props} />
              </div>
            </Card>
            <Programme network={network} />
          </>
        );
      }}
    </Loaded>
  );
}
