import { actionsOf, TREATMENT_REF } from '../shared/actions';
import { Swatch } from '../shared/figure';
import { count, exactPercent, figure, rangeText, tidy, whole, withUnit, words } from '../shared/format';
import { graphql, type ResultOf } from '../shared/graphql';
import { Card } from '../shared/layout';
import { statesOf, type Scale } from '../shared/scale';
import { numberColumn, Table, type Column } from '../shared/table';
import { AREA_UNITS, type AreaUnit } from '../shared/units';

// The table's unit comes in the same answer, so prices are asked for in every unit.
export const TREATMENT = graphql(
  `fragment Treatment on Treatment {
    ...TreatmentRef fixedCost goodFor needs { share } improves protection { years rateFactors } waitYears maxTimes
    closureDays carbonKgPerM2 M2: unitCosts(per: M2) FT2: unitCosts(per: FT2) YD2: unitCosts(per: YD2)
  }`,
  [TREATMENT_REF],
);
export type Treatment = ResultOf<typeof TREATMENT>;

function slowingText({ protection }: Treatment, scale: Scale): string | undefined {
  const shares = protection?.rateFactors.map((factor) => exactPercent(tidy(1 - factor)));
  if (!shares || shares.every((share) => share === shares[0])) return shares?.[0];
  const states = statesOf(scale);
  return shares.map((share, state) => `${states[state].label}: ${share}`).join('; ');
}

interface TreatmentsProps {
  treatments: readonly Treatment[];
  scale: Scale;
  areaUnit: AreaUnit;
  currency: string | null;
}

/** A cost table's treatments, in words. */
export function Treatments({ treatments, scale, areaUnit, currency }: TreatmentsProps) {
  const [, ...actions] = actionsOf(treatments);
  const columns: Column<Treatment>[] = [
    { title: 'Treatment', value: (row) => row.name },
    {
      title: 'Letter',
      value: (row) => row.code,
      show: (row) => (
        <span className="letter">
          <Swatch color={actions[treatments.indexOf(row)].color} />
          {row.code}
        </span>
      ),
    },
    { title: 'Kind', value: (row) => words(row.kind) },
    {
      title: withUnit(`Price per ${AREA_UNITS[areaUnit].symbol}`, currency),
      value: (row) => rangeText(row[areaUnit], figure),
      numeric: true,
    },
    numberColumn(withUnit('Fixed cost', currency), (row) => row.fixedCost, whole),
    {
      title: 'Good for',
      value: ({ goodFor, needs }) => (needs ? `${goodFor} (at least ${exactPercent(needs.share)})` : goodFor),
    },
    { title: 'Effect', value: (row) => row.improves },
    { title: 'Lasts', value: ({ protection }) => protection && count(protection.years, 'year'), numeric: true },
    { title: 'Slows wear by', value: (row) => slowingText(row, scale) },
    { title: 'Wait after it', value: (row) => count(row.waitYears, 'year'), numeric: true },
    { title: 'Most times', value: (row) => row.maxTimes ?? 'No limit', numeric: true },
  ];
  return (
    <Card title="Treatments">
      <Table
        title="Treatments"
        {...{ columns, rows: treatments }}
        summary="A range of prices goes by the deck’s state. “At least” is the chance, or share of the deck, in those states."
      />
    </Card>
  );
}
