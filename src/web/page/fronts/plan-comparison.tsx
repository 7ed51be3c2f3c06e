import { money, NONE, percent, unique, whole } from '../shared/format';
import { Card } from '../shared/layout';
import { riskWords } from '../shared/risk';
import { Table, type Column } from '../shared/table';
import { scalesOf } from './front';
import type { Plan } from './plan';
import { timesOf } from './schedule';

interface Measure {
  label: string;
  of: (plan: Plan) => number | null;
  unit?: 'money' | 'share';
}

/** Treatments are matched by name, since one letter may mean another treatment in the other run. */
function treatmentMeasures(plans: readonly Plan[]): Measure[] {
  const work = plans.flatMap(({ front }) => front.actions.slice(1));
  return unique(work, ({ label }) => label.toLowerCase()).map(({ label, inline }) => ({
    label: `Years of ${inline}`,
    of(plan) {
      const own = plan.front.actions.slice(1).find((action) => action.label.toLowerCase() === label.toLowerCase());
      return own ? timesOf(plan, own.letter) : null;
    },
  }));
}

/** Risks on two scales are not one figure, so each scale has its row. */
function riskMeasures(plans: readonly Plan[]): Measure[] {
  const scales = scalesOf(plans.map(({ front }) => front));
  if (scales.length === 1) return [{ label: riskWords(...scales).worst, of: (plan) => plan.spalling, unit: 'share' }];
  return plans.map((own) => ({
    label: `${riskWords(own.front.problem.scale).worst} (${own.front.problem.scale.name} scale)`,
    of: (plan) => (plan === own ? plan.spalling : null),
    unit: 'share',
  }));
}

const measuresOf = (plans: readonly Plan[]): Measure[] => [
  { label: 'Cost of the work, at first-year prices', of: (plan) => plan.workCost, unit: 'money' },
  ...riskMeasures(plans),
  { label: 'Net present cost', of: (plan) => plan.npvc, unit: 'money' },
  { label: 'Cost of the work, in present value', of: (plan) => plan.discountedWorkCost, unit: 'money' },
  { label: 'Dearest year', of: (plan) => plan.peakAnnualCost, unit: 'money' },
  { label: 'Residual value', of: (plan) => plan.residualValue, unit: 'money' },
  { label: 'Road users’ delay', of: (plan) => plan.userCost, unit: 'money' },
  { label: 'Embodied carbon (kg CO₂e)', of: (plan) => plan.co2eKg },
  ...treatmentMeasures(plans),
];

export function PlanComparison({ plans: [a, b] }: { plans: [Plan, Plan] }) {
  const text = ({ unit }: Measure, value: number | null, plan: Plan) =>
    value === null
      ? NONE
      : unit === 'money'
        ? money(value, plan.front.problem.currency)
        : unit === 'share'
          ? percent(value)
          : whole(value);
  function difference({ of, unit }: Measure) {
    const [from, to] = [of(a), of(b)];
    const mixed = unit === 'money' && a.front.problem.currency !== b.front.problem.currency;
    return mixed || from === null || to === null ? null : to - from;
  }
  const columns: Column<Measure>[] = [
    { title: 'Figure', value: (row) => row.label },
    ...[a, b].map((plan, index) => ({
      title: `Plan ${index + 1}: ${plan.front.name}`,
      value: (row: Measure) => row.of(plan),
      show: (row: Measure) => text(row, row.of(plan), plan),
      numeric: true,
    })),
    {
      title: 'Plan 2 less plan 1',
      value: difference,
      show(row) {
        const value = difference(row);
        if (value === null) return NONE;
        return (value > 0 ? '+' : '') + text(row, value, a).replace(/%$/, row.unit === 'share' ? 'points' : '%');
      },
      numeric: true,
    },
  ];
  return (
    <Card title="The two plans compared">
      <Table
        title="Plans compared"
        columns={columns}
        rows={measuresOf([a, b]).filter(({ of }) => (of(a) ?? of(b)) !== null)}
      />
    </Card>
  );
}
