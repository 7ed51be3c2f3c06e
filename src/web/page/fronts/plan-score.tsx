import { money, percent } from '../shared/format';
import { riskWords } from '../shared/risk';
import { cheapestUnder, hasClimates, pricesSociety, type Choice, type Limits } from './front';
import type { Plan } from './plan';

/** The margin within which the model counts two plans as of equal risk. */
const SAME_SPALLING = 1e-12;

interface PlanScoreProps {
  plan: Plan;
  limits: Limits;
  onChoose: (choice: Choice) => void;
}

/** A plan's two figures, and how it stands against the limits and its front. */
export function PlanScore({ plan, limits, onChoose }: PlanScoreProps) {
  const { front, npvc, spalling, violations } = plan;
  const { currency, startYear } = front.problem;
  const position = front.points.findIndex((point) => point.schedule === plan.schedule);
  const rival = cheapestUnder(front, spalling + SAME_SPALLING);
  const saving = rival ? npvc - rival.npvc : 0;
  const step = (label: string, to?: { schedule: string }) => (
    <button disabled={!to} onClick={() => to && onChoose({ front, schedule: to.schedule })}>
      {label}
    </button>
  );
  const tag = (met: boolean, limit: string) => (
    <span className={met ? 'tag succeeded' : 'tag failed'}>{met ? `Within ${limit}` : `Over ${limit}`}</span>
  );

  function standing() {
    if (position >= 0) return `On the front: plan ${position + 1} of ${front.points.length}.`;
    if (violations.length) return 'Edited. It is not feasible:';
    if (saving >= 0.5) return `Edited. The front has a plan with no more risk for ${money(saving, currency)} less.`;
    return 'Edited. No cheaper plan on the front has as little risk.';
  }

  return (
    <>
      <div role="status">
        <dl className="score">
          <div>
            <dt>Cost of the work, at {startYear} prices</dt>
            <dd>{money(plan.workCost, currency)}</dd>
          </div>
          <div>
            <dt>{riskWords(front.problem.scale).worst}</dt>
            <dd>{percent(spalling)}</dd>
            <dd>{tag(spalling <= limits.cap, 'the cap')}</dd>
          </div>
        </dl>
        <p>
          Its {hasClimates(front) && 'mean '}net present cost is {money(npvc, currency)}: the work in present value,{' '}
          {money(plan.discountedWorkCost, currency)}, less what the deck is worth at the end.{' '}
          {limits.budget !== undefined && tag(npvc <= limits.budget, 'budget')}
        </p>
        {pricesSociety(front) && (
          <p>Society’s costs are included; the agency’s part is {money(plan.agencyNpvc, currency)}.</p>
        )}
        <p>{standing()}</p>
        {violations.length > 0 && (
          <ul className="failure violations" tabIndex={0} aria-label="Broken constraints">
            {violations.map(({ year, message }, index) => (
              <li key={index}>
                <strong>{startYear + year}:</strong> {message}
              </li>
            ))}
          </ul>
        )}
      </div>
      <div className="tools">
        {position >= 0 && step('← Cheaper', front.points[position - 1])}
        {position >= 0 && step('Less risk →', front.points[position + 1])}
        {position < 0 && step('Back to the front', rival ?? front.points.at(-1))}
      </div>
    </>
  );
}
