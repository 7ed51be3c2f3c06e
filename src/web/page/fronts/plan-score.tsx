import { money, percent } from '../shared/format';
import { riskWords } from '../shared/risk';
import { cheapestUnder, hasClimates, pricesSociety, type Choice, type Limits } from './front';
import type { Plan } from './plan';

/** The margin within which the model counts two plans as equally safe. */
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
    if (saving >= 0.5) return `Edited. The front has a plan at least as safe for ${money(saving, currency)} less.`;
    return 'Edited. No plan on the front is as safe for less.';
  }

  return (
    <>
      <div role="status">
        <dl className="score">
          <div>
            <dt>{hasClimates(front) ? 'Mean net' : 'Net'} present cost</dt>
            <dd>{money(npvc, currency)}</dd>
            <dd>{tag(npvc <= limits.budget, 'budget')}</dd>
          </div>
          <div>
            <dt>{riskWords(front.problem.scale).worst}</dt>
            <dd>{percent(spalling)}</dd>
            <dd>{tag(spalling <= limits.cap, 'the cap')}</dd>
          </div>
        </dl>
        <p>
          Its work costs {money(plan.discountedWorkCost, currency)} in present value, or{' '}
          {money(plan.workCost, currency)} at {startYear} prices.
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
        {position >= 0 && step('Safer →', front.points[position + 1])}
        {position < 0 && step('Back to the front', rival ?? front.points.at(-1))}
      </div>
    </>
  );
}
