import { sum } from 'd3';
import { money, NONE, whole } from '../shared/format';
import { tableUrl } from '../shared/download';
import { Download } from '../shared/layout';
import { numberColumn, Table, type Column } from '../shared/table';
import { budgetedYears, type NetworkProps, type NetworkYear } from './network';

export function MoneyTable({ network: { id, costTable, settings }, result }: NetworkProps) {
  const years = budgetedYears(result);
  const amount = (value?: number | null) => (value == null ? NONE : money(value, costTable.currency, whole));
  const column = (title: string, key: Exclude<keyof NetworkYear, 'areas'>): Column<NetworkYear> =>
    numberColumn(title, (year) => year[key], amount);
  return (
    <Table
      title="Yearly totals"
      rows={years}
      columns={[
        { title: 'Year', value: (year) => year.calendarYear },
        column('Budget', 'budget'),
        ...(settings.carryOver ? [column('Carried in', 'carriedIn')] : []),
        column('Spending', 'spending'),
        column('Left', 'unspent'),
        column('Unfunded needs', 'unfundedCost'),
        ...(settings.inflationRate
          ? [
              column('Budget in that year’s money', 'nominalBudget'),
              column('Spending in that year’s money', 'nominalSpending'),
            ]
          : []),
      ]}
      summary={`In all ${amount(sum(years, (year) => year.spending))} of ${amount(sum(years, (year) => year.budget))}, at ${settings.startYear} prices.`}
      tools={<Download url={tableUrl('network_years', { job: id })}>Full table as CSV</Download>}
    />
  );
}
