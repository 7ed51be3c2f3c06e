import * as Plot from '@observablehq/plot';
import { Figure, valueAxis, yearAxis } from '../shared/figure';
import { exactPercent, percent, withUnit } from '../shared/format';
import { Card, Facts, Loaded } from '../shared/layout';
import { ACTIONS, seriesStyle, STATES } from '../shared/palette';
import { useQuery } from '../shared/query';
import { numberColumn, Table } from '../shared/table';
import { ofVersion, type ContentProps } from './version';

type Action = (typeof ACTIONS)[number];

interface Costs {
  currency: string | null;
  priceYear: number | null;
  unitCosts: Record<Action['key'], number[]>;
  discountRates: number[];
  inflationRate: number;
  residualFractions: number[];
}

const COSTS = ofVersion(
  'costTable',
  `currency priceYear discountRates inflationRate residualFractions unitCosts { ${ACTIONS.map(({ key }) => key).join(' ')} }`,
);

function DiscountRates({ rates, sources }: { rates: number[] } & Pick<ContentProps, 'sources'>) {
  const rows = rates.map((discountRate, planYear) => ({ planYear, discountRate }));
  return (
    <Figure
      title="Discount rates"
      note="The last one repeats."
      sources={sources}
      rows={() => rows}
      plot={() => ({
        x: yearAxis('Plan year'),
        y: valueAxis('Spot rate a year', { zero: true, tickFormat: exactPercent }),
        marks: [Plot.line(rows, { x: 'planYear', y: 'discountRate', stroke: seriesStyle(0).color, tip: true })],
      })}
    />
  );
}

export function CostTable({ name, version, sources }: ContentProps) {
  const query = useQuery<{ owner: Costs }>(COSTS, { name, version });
  return (
    <Loaded query={query}>
      {({ owner: { currency, priceYear, unitCosts, discountRates, inflationRate, residualFractions } }) => (
        <Card title={withUnit('Cost per m², by the deck’s state', currency)}>
          <Table<Action>
            title="Unit costs"
            rows={ACTIONS}
            columns={[
              { title: 'Action', value: ({ letter, label }) => `${letter}: ${label}` },
              ...STATES.map(({ label }, state) => numberColumn<Action>(label, ({ key }) => unitCosts[key][state])),
            ]}
          />
          <Facts
            facts={{
              'Prices of': priceYear ?? 'Each run’s first year',
              'Discount rate': discountRates.length === 1 && exactPercent(discountRates[0]),
              Inflation: exactPercent(inflationRate),
              'Worth left at the horizon, by state': residualFractions.map(percent).join(', '),
            }}
          />
          {discountRates.length > 1 && <DiscountRates rates={discountRates} sources={sources} />}
        </Card>
      )}
    </Loaded>
  );
}
