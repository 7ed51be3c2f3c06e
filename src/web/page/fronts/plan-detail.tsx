import * as Plot from '@observablehq/plot';
import { greatest, max, sum } from 'd3';
import { Figure, valueAxis, yearAxis } from '../shared/figure';
import { compact, count, exactPercent, figure, money, NONE, percent, whole, withUnit } from '../shared/format';
import { Card, Facts } from '../shared/layout';
import { ACTIONS, INK, seriesStyle, STATES } from '../shared/palette';
import { href, numberParam, useRoute } from '../shared/route';
import { Table, type Column } from '../shared/table';
import { ACTION_LEGEND, actionOf } from './action-strip';
import { hasClimates, pricesSociety } from './front';
import type { Plan, PlanYear } from './plan';
import { Outcomes } from './plan-outcomes';

const SPAN = { x1: (d: PlanYear) => d.calendarYear - 0.5, x2: (d: PlanYear) => d.calendarYear + 0.5 };

interface PlanProps {
  name: string;
  plan: Plan;
}

type ChartProps = PlanProps & { years: PlanYear[] };

function StateShares({ name, plan, years, cap }: ChartProps & { cap: number }) {
  // Spalling lies at the bottom, to be read against the cap.
  const below = (d: PlanYear, state: number) => sum(d.stateProbabilities.slice(state + 1));
  const inner = years.slice(Math.floor(years.length * 0.1), Math.ceil(years.length * 0.88));
  const marks = STATES.map(({ color }, state) =>
    Plot.rect(years, {
      ...SPAN,
      y1: (d: PlanYear) => below(d, state),
      y2: (d: PlanYear) => below(d, state - 1),
      fill: color,
      shapeRendering: 'crispEdges',
      title: (d: PlanYear) =>
        `${d.calendarYear}: ${percent(d.stateProbabilities[state])} ${STATES[state].label.toLowerCase()}`,
    }),
  );
  const numbers = STATES.map(({ text }, state) => {
    const widest = greatest(inner, (d) => d.stateProbabilities[state])!;
    const share = widest.stateProbabilities[state];
    return share < 0.12
      ? null
      : Plot.text([state + 1], {
          x: widest.calendarYear,
          y: below(widest, state) + share / 2,
          fill: text,
          fontWeight: 600,
        });
  });
  const capLine = [
    Plot.ruleY([cap], { stroke: '#fff', strokeWidth: 3, strokeOpacity: 0.7 }),
    Plot.ruleY([cap], { strokeDasharray: '5 3' }),
  ];
  return (
    <Figure
      title={`${name}: condition`}
      sources={[plan.front]}
      legend={[
        ...STATES.map(({ label, color }, state) => ({ label: `${state + 1}: ${label}`, color })),
        { label: `Cap ${exactPercent(cap)}`, color: INK, dash: '5 3' },
      ]}
      plot={() => ({
        x: yearAxis(),
        y: valueAxis('Share of the deck at year end', { domain: [0, 1], tickFormat: percent }),
        marks: [marks, capLine, numbers],
      })}
      rows={() =>
        years.map(({ calendarYear, stateProbabilities }) => ({
          calendarYear,
          ...Object.fromEntries(STATES.map(({ label }, state) => [label.toLowerCase(), stateProbabilities[state]])),
        }))
      }
    />
  );
}

function ExpectedState({ name, plan, years }: ChartProps) {
  return (
    <Figure
      title={`${name}: expected state`}
      sources={[plan.front]}
      plot={() => ({
        marginLeft: 84,
        x: yearAxis(),
        y: valueAxis('Mean state at year end', {
          domain: [1, 4],
          ticks: [1, 2, 3, 4],
          tickFormat: (state: number) => `${STATES[state - 1].label} ${state}`,
        }),
        marks: [
          Plot.line(years, {
            x: 'calendarYear',
            y: 'expectedState',
            stroke: seriesStyle(0).color,
            strokeWidth: 2,
            marker: years.length < 2 && 'dot',
          }),
        ],
      })}
      rows={() => years.map(({ calendarYear, expectedState }) => ({ calendarYear, expectedState }))}
    />
  );
}

function Spending({ name, plan, years, ceiling }: ChartProps & { ceiling: number }) {
  const { currency, startYear } = plan.front.problem;
  const action = (d: PlanYear) => actionOf(plan.schedule[d.year]);
  const worked = years.filter((d) => action(d).letter !== 'A');
  return (
    <Figure
      title={`${name}: spending`}
      sources={[plan.front]}
      legend={ACTION_LEGEND.filter((_, index) => years.some((d) => d.cost > 0 && action(d) === ACTIONS[index]))}
      plot={() => ({
        x: yearAxis(),
        y: valueAxis(withUnit(`The agency’s cost at ${startYear} prices`, currency), {
          domain: [0, ceiling * 1.08 || 1],
          tickFormat: compact,
        }),
        color: { type: 'identity' },
        marks: [
          Plot.rect(years, {
            ...SPAN,
            y1: 0,
            y2: 'cost',
            fill: (d: PlanYear) => action(d).color,
            insetRight: 0.5,
            title: (d: PlanYear) => `${d.calendarYear}: ${action(d).label}, ${money(d.cost, currency)}`,
          }),
          Plot.text(worked, {
            x: 'calendarYear',
            y: 'cost',
            text: (d: PlanYear) => action(d).letter,
            dy: -7,
            fontSize: 9,
          }),
          Plot.ruleY([0], { strokeOpacity: 0.4 }),
        ],
      })}
      rows={() =>
        years.map((d) => ({
          calendarYear: d.calendarYear,
          action: action(d).label,
          cost: d.cost,
          discountedCost: d.discountedCost,
          currency,
        }))
      }
    />
  );
}

const timesOf = (plan: Plan, letter: string): number => plan.schedule.split(letter).length - 1;

const tonnes = (kg: number): string => `${figure(kg / 1000)}\u00a0t CO₂e`;

function SocietyFacts({ plan: { front, agencyNpvc, userCost, carbonCost, co2eKg } }: { plan: Plan }) {
  const { currency } = front.problem;
  return (
    <Facts
      facts={{
        'The agency’s net present cost': money(agencyNpvc, currency),
        'Road users’ delay': userCost === null ? 'Not known' : money(userCost, currency),
        'Embodied carbon': co2eKg === null ? 'Not known' : tonnes(co2eKg),
        'Its cost': carbonCost !== null && money(carbonCost, currency),
        'Net present cost counts': pricesSociety(front)
          ? 'The agency’s and society’s costs'
          : 'The agency’s cost alone',
      }}
    />
  );
}

/** `beside` is the plan that it is compared with, whose spending shares its scale. */
export function PlanDetail({ name, plan, beside, cap }: PlanProps & { beside?: Plan | null; cap: number }) {
  const { bridge, problem } = plan.front;
  const work = ACTIONS.slice(1).filter(({ letter }) => timesOf(plan, letter));
  const several = hasClimates(plan.front);
  const shown = plan.outcomes[numberParam(useRoute().params, 'climate') ?? 0] ?? plan.outcomes[0];
  const charted = { name: several ? `${name} in ${shown.name}` : name, plan, years: shown.years };
  const tools = (
    <>
      <a className="button" href={href(['new', 'sensitivity'], { run: plan.front.id, maxSpalling: cap })}>
        Test sensitivity at this cap
      </a>
      {plan.solution && (
        <a className="button" href={href(['new', 'replan'], { solution: plan.solution })}>
          Inspect and plan again
        </a>
      )}
    </>
  );
  return (
    <Card title={`${name} in detail`} tools={tools}>
      <Facts
        facts={{
          Run: <a href={href(['jobs', plan.front.id])}>{plan.front.name}</a>,
          Bridge: <a href={href(['bridges', bridge.key])}>{bridge.name}</a>,
          Deck: `${figure(problem.deckArea)} m², ${count(problem.horizonYears, 'year')} from ${problem.startYear}`,
          Work:
            work.map(({ letter, label }) => `${timesOf(plan, letter)} × ${label.toLowerCase()}`).join(', ') || 'None',
          'Dearest year': money(plan.peakAnnualCost, problem.currency),
          'Residual value, deducted': money(plan.residualValue, problem.currency),
        }}
      />
      {problem.society && <SocietyFacts plan={plan} />}
      {several && <Outcomes {...{ name, plan, shown }} />}
      <div className="columns">
        <StateShares {...charted} cap={cap} />
        <ExpectedState {...charted} />
        <Spending {...charted} ceiling={max([plan.peakAnnualCost, beside?.peakAnnualCost ?? 0])!} />
      </div>
    </Card>
  );
}

interface Measure {
  label: string;
  of: (plan: Plan) => number | null;
  unit?: 'money' | 'share';
}

const MEASURES: Measure[] = [
  { label: 'Net present cost', of: (plan) => plan.npvc, unit: 'money' },
  { label: 'Worst spalling', of: (plan) => plan.spalling, unit: 'share' },
  { label: 'Dearest year', of: (plan) => plan.peakAnnualCost, unit: 'money' },
  { label: 'Residual value', of: (plan) => plan.residualValue, unit: 'money' },
  { label: 'Road users’ delay', of: (plan) => plan.userCost, unit: 'money' },
  { label: 'Embodied carbon (kg CO₂e)', of: (plan) => plan.co2eKg },
  ...ACTIONS.slice(1).map(({ letter, label }) => ({
    label: `Years of ${label.toLowerCase()}`,
    of: (plan: Plan) => timesOf(plan, letter),
  })),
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
      <Table title="Plans compared" columns={columns} rows={MEASURES.filter(({ of }) => (of(a) ?? of(b)) !== null)} />
    </Card>
  );
}
