import * as Plot from '@observablehq/plot';
import { actionsOf, actionText } from '../shared/actions';
import { Figure, valueAxis, yearAxis } from '../shared/figure';
import { exactPercent, figure, money, percent, tidy, withUnit } from '../shared/format';
import { graphql, type ResultOf } from '../shared/graphql';
import { Card, Facts, Loaded } from '../shared/layout';
import { seriesStyle } from '../shared/palette';
import { useQuery } from '../shared/query';
import { failedText, SCALE, statesOf } from '../shared/scale';
import { numberColumn, Table } from '../shared/table';
import { AREA_UNITS, inUnits, priceUnitOf, unit, units, yearlyRise } from '../shared/units';
import { TREATMENT, Treatments, type Treatment } from './treatments';
import type { ContentProps } from './version';

const COSTS = graphql(
  `query ($name: String!, $version: Int) {
    costTable(name: $name, version: $version) {
      currency priceYear discountRates inflationRate residualFractions hasOwnTreatments areaUnit
      scale { ...Scale } treatments { ...Treatment } unitCosts { doNothing }
      M2: residualValues(per: M2) FT2: residualValues(per: FT2) YD2: residualValues(per: YD2)
      society { detourCostPerVehicleKm carbonPricePerTonne }
    }
  }`,
  [SCALE, TREATMENT],
);
type Costs = NonNullable<ResultOf<typeof COSTS>['costTable']>;

function PricesByState({ costs }: { costs: Costs }) {
  const { treatments, scale, hasOwnTreatments, unitCosts } = costs;
  const areaUnit = priceUnitOf(costs.areaUnit, units());
  const idle = unitCosts.doNothing.map((price) => price * AREA_UNITS[areaUnit].squareMetres);
  const [nothing, ...work] = actionsOf(treatments).map(actionText);
  // Only the paper's kind of table can put a price on doing nothing.
  const rows = [
    ...(hasOwnTreatments ? [] : [{ label: nothing, prices: idle }]),
    ...treatments.map((treatment, index) => ({ label: work[index], prices: treatment[areaUnit] })),
    ...(hasOwnTreatments ? [{ label: 'Worth left at the horizon', prices: costs[areaUnit] }] : []),
  ];
  type Row = (typeof rows)[number];
  return (
    <Table<Row>
      title="Unit costs"
      rows={rows}
      columns={[
        { title: 'Action', value: (row) => row.label },
        ...statesOf(scale).map(({ label }, state) => numberColumn<Row>(label, ({ prices }) => tidy(prices[state]))),
      ]}
    />
  );
}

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

function SocietyCosts({ costs: { society, treatments, currency } }: { costs: Costs }) {
  if (!society && treatments.every((each) => (each.closureDays ?? each.carbonKgPerM2) === null)) return null;
  const price = (amount?: number | null) => (amount == null ? 'Not given' : money(amount, currency, figure));
  return (
    <>
      <h2>What the work costs society</h2>
      <Table<Treatment>
        title="Society’s costs"
        rows={treatments}
        summary="A run adds them to its net present cost only if asked to."
        columns={[
          { title: 'Action', value: ({ code, name }) => `${code}: ${name}` },
          numberColumn('Days closed', (row) => row.closureDays),
          numberColumn(`Embodied carbon (kg CO₂e ${unit('perArea').symbol})`, (row) =>
            inUnits('perArea', row.carbonKgPerM2),
          ),
        ]}
      />
      <Facts
        facts={{
          [`A vehicle’s detour, ${unit('perDistance').symbol}`]: price(
            inUnits('perDistance', society?.detourCostPerVehicleKm),
          ),
          'A tonne of CO₂e': price(society?.carbonPricePerTonne),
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
        const { currency, priceYear, discountRates, inflationRate, residualFractions, scale } = costTable;
        const areaUnit = priceUnitOf(costTable.areaUnit, units());
        return (
          <>
            <Treatments {...{ treatments: costTable.treatments, scale, areaUnit, currency }} />
            <Card title={withUnit(`Cost per ${AREA_UNITS[areaUnit].symbol}, by the deck’s state`, currency)}>
              <PricesByState costs={costTable} />
              <Facts
                facts={{
                  Scale: scale.name,
                  [`Counted as ${scale.failedWord}`]: costTable.hasOwnTreatments && failedText(scale),
                  'Prices of': priceYear ?? 'Each run’s first year',
                  'Discount rate': discountRates.length === 1 && exactPercent(discountRates[0]),
                  'Inflation a year': exactPercent(yearlyRise(inflationRate)),
                  'Worth left at the horizon, by state': residualFractions.map(percent).join(', '),
                }}
              />
              {discountRates.length > 1 && <DiscountRates rates={discountRates} sources={sources} />}
              <SocietyCosts costs={costTable} />
            </Card>
          </>
        );
      }}
    </Loaded>
  );
}
