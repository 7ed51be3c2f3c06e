import * as Plot from '@observablehq/plot';
import { Figure, valueAxis, yearAxis } from '../shared/figure';
import { exactPercent, figure, money, percent, withUnit } from '../shared/format';
import { Card, Facts, Loaded } from '../shared/layout';
import { ACTIONS, seriesStyle, STATES } from '../shared/palette';
import { useQuery } from '../shared/query';
import { numberColumn, Table } from '../shared/table';
import { ofVersion, type ContentProps } from './version';

type Action = (typeof ACTIONS)[number];

type ByWork = Partial<Record<Action['key'], number>> | null;

interface Society {
  closureDays: ByWork;
  carbonKgPerM2: ByWork;
  detourCostPerVehicleKm: number | null;
  carbonPricePerTonne: number | null;
}

interface Costs {
  society: Society | null;
  currency: string | null;
  priceYear: number | null;
  unitCosts: Record<Action['key'], number[]>;
  discountRates: number[];
  inflationRate: number;
  residualFractions: number[];
}

const WORK = ACTIONS.slice(1);
const BY_WORK = WORK.map(({ key }) => key).join(' ');
const ACTION_COLUMN = { title: 'Action', value: ({ letter, label }: Action) => `${letter}: ${label}` };

const COSTS = ofVersion(
  'costTable',
  `currency priceYear discountRates inflationRate residualFractions unitCosts { ${ACTIONS.map(({ key }) => key).join(' ')} }
  society { closureDays { ${BY_WORK} } carbonKgPerM2 { ${BY_WORK} } detourCostPerVehicleKm carbonPricePerTonne }`,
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

function SocietyCosts({ society, currency }: { society: Society; currency: string | null }) {
  const price = (amount: number | null) => (amount === null ? 'Not given' : money(amount, currency, figure));
  return (
    <>
      <h2>What the work costs society</h2>
      <Table<Action>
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
  const query = useQuery<{ owner: Costs }>(COSTS, { name, version });
  return (
    <Loaded query={query}>
      {({ owner: { currency, priceYear, unitCosts, discountRates, inflationRate, residualFractions, society } }) => (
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
      )}
    </Loaded>
  );
}
