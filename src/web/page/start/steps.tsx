// The guided path. Its URL parameters are those of the programme's form, and each step passes them all on.
import type { ReactNode } from 'react';
import { href, useRoute, withParams, type Params } from '../shared/route';

export const STEPS = {
  inventory: 'Inventory',
  county: 'County',
  prices: 'Prices',
  budget: 'Budget',
  programme: 'Read and print',
};
export type Step = keyof typeof STEPS;

/** What belongs to one step's own lists and notices. */
const OWN = /^(?:after|orderBy|descending|colour|saved|list|year|key|status|policy|by|(?:again|import)\..*)$/;

export function useStepHref(): (step: Step, changes?: Params) => string {
  const kept = [...useRoute().params].filter(([key]) => !OWN.test(key));
  // A programme does not follow later changes to the steps before it.
  return (step, changes = {}) =>
    withParams(
      href(['start', step]),
      { ...(step !== 'programme' && { job: null }), ...changes },
      new URLSearchParams(kept),
    );
}

export function Steps({ current }: { current: Step }) {
  const stepHref = useStepHref();
  return (
    <nav aria-label="Steps" className="steps">
      <ol>
        {(Object.keys(STEPS) as Step[]).map((step) => (
          <li key={step} aria-current={step === current ? 'step' : undefined}>
            {step === current || step === 'programme' ? STEPS[step] : <a href={stepHref(step)}>{STEPS[step]}</a>}
          </li>
        ))}
      </ol>
    </nav>
  );
}

export const Next = ({ step, changes, children }: { step: Step; changes?: Params; children: ReactNode }) => (
  <a className="button primary" href={useStepHref()(step, changes)}>
    {children}
  </a>
);
