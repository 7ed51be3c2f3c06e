import { max } from 'd3';
import { count, figure, money } from '../shared/format';
import { Card, Facts } from '../shared/layout';
import { ReportLinks } from '../shared/report-links';
import { href, numberParam, useRoute } from '../shared/route';
import { measure } from '../shared/units';
import { hasClimates, pricesSociety } from './front';
import type { Plan } from './plan';
import { ExpectedState, Spending, StateShares, type PlanProps } from './plan-charts';
import { Outcomes } from './plan-outcomes';
import { timesOf, workText } from './schedule';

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
  const work = plan.front.actions.slice(1).filter(({ letter }) => timesOf(plan, letter));
  const several = hasClimates(plan.front);
  const shown = plan.outcomes[numberParam(useRoute().params, 'climate') ?? 0] ?? plan.outcomes[0];
  const charted = { name: several ? `${name} in ${shown.name}` : name, plan, years: shown.years };
  const tools = (
    <>
      <ReportLinks
        id={plan.front.id}
        choice={{ maxSpalling: cap, schedule: plan.schedule }}
        label={`Print ${name.toLowerCase()}`}
      />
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
          'Settings and inputs': <a href={href(['jobs', plan.front.id])}>{plan.front.name}</a>,
          Bridge: <a href={href(['bridges', bridge.key])}>{bridge.name}</a>,
          Deck: `${measure('area', problem.deckArea)}, ${count(problem.horizonYears, 'year')} from ${problem.startYear}`,
          Work: work.map(({ letter, inline }) => `${timesOf(plan, letter)} × ${inline}`).join(', ') || 'None',
          'Cost of the work, in present value': money(plan.discountedWorkCost, problem.currency),
          [`Cost of the work, at ${problem.startYear} prices`]: money(plan.workCost, problem.currency),
          'Dearest year': money(plan.peakAnnualCost, problem.currency),
          'Residual value, deducted': money(plan.residualValue, problem.currency),
        }}
      />
      <Facts facts={{ 'Work by year': workText(plan) }} />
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
