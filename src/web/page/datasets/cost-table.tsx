import * as Plot from '@observablehq/plot';
import { Figure, valueAxis, yearAxis } from '../shared/figure';
import { exactPercent, figure, money, percent, withUnit } from '../shared/format';
import { graphql, type ResultOf } from '../shared/graphql';
import { Card, Facts, Loaded } from '../shared/layout';
import { ACTIONS, seriesStyle, STATES } from '../shared/palette';
import { useQuery } from '../shared/query';
import { numberColumn, Table } from '../shared/table';
import type { ContentProps } from './version';

type Action = (typeof ACTIONS)[number];

const [, ...WORK] = ACTIONS;
const ACTION_COLUMN = { title: 'Action', value: ({ letter, label }: Action) => `${letter}: ${label}` };

const SOCIETY_COSTS = graphql(`fragment SocietyCosts on SocietyCosts {
  closureDays { minorMaintenance majorMaintenance replacement }
  carbonKgPerM2 { minorMaintenance majorMaintenance replacement }
  detourCostPerVehicleKm carbonPricePerTonne
}`);

const COSTS = graphql(
  `query ($name: String!, $version: Int) {
    costTable(name: $name, version: $version) {
      currency priceYear discountRates inflationRate residualFractions
      unitCosts { doNothing minorMaintenance majorMaintenance replacement } society { ...SocietyCosts }
    }
  }`,
  [SOCIETY_COSTS],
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

function SocietyCosts({ society, currency }: { society: ResultOf<typeof SOCIETY_COSTS>; currency: string | null }) {
  const price = (amount: number | null) => (amount === null ? 'Not given' : money(amount, currency, figure));
  return (
    <>
      <h2>What the work costs society</h2>
      <Table<(typeof WORK)[number]>
        title="Society’s costs"
        rows={WORK}
        summary="A run adds them to its net present cost only if asked to."
        columns={[
          ACTION_COLUMN,
          numberColumn('Days closed', ({ key }) => society.closureDays?.[key]),
          numberColumn('Embodied carbon (kg CO₂e per m²)', ({ key }) => society.carbonKgPerM2?.[key]),
        ]}
      />
      <Facts
        facts={{
          'A vehicle’s km of detour': price(society.detourCostPerVehicleKm),
          'A tonne of CO₂e': price(society.carbonPricePerTonne),
        }}
      />
    </>
  );
}

export function CostTable({ name, version, sources }: ContentProps) {
  const query = useQuery(COSTS, { name, version });
  return (
    <Loaded query={query}>
      {({ costTable }) => {
        if (!costTable) return null;
        const { currency, priceYear, unitCosts, discountRates, inflationRate, residualFractions, society } = costTable;
        return (
          <Card title={withUnit('Cost per m², by the deck’s state', currency)}>
            <Table<Action>
              title="Unit costs"
              rows={ACTIONS}
              columns={[
                ACTION_COLUMN,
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
            {society && <SocietyCosts {...{ society, currency }} />}
          </Card>
        );
      }}
    </Loaded>
  );
}
