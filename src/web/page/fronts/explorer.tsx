import type { ReactNode } from 'react';
import { readMoney } from '../forms/readers';
import { unique, withUnit } from '../shared/format';
import { Card, Loaded } from '../shared/layout';
import { Provenance } from '../shared/provenance';
import { riskWords } from '../shared/risk';
import { numberParam, setParams, useRoute, type Params } from '../shared/route';
import { failedText } from '../shared/scale';
import { ActionStrip } from './action-strip';
import {
  cheapestUnder,
  choiceText,
  climatesText,
  currencyOf,
  hasClimates,
  scalesOf,
  SLOT_NAMES,
  type Choice,
  type Front,
  type Limits,
  type Slot,
} from './front';
import { FrontChart } from './front-chart';
import { KeyPlans } from './key-plans';
import { capOf, LimitInput } from './limit-input';
import { usePlan } from './plan';
import { PlanComparison } from './plan-comparison';
import { PlanDetail } from './plan-detail';
import { PlanUnder } from './plan-outcomes';
import { PlanScore } from './plan-score';
import { Recommendation } from './recommendation';
import { isDrawable } from './schedule';

/** A net present cost can be negative. */
function readBudget(text: string): number | undefined {
  const [, minus, amount] = /^\s*([-−]?)(.*)$/.exec(text) ?? [];
  return text.trim() ? readMoney(amount) * (minus ? -1 : 1) : undefined;
}

function choiceOf(text: string | null, fronts: readonly Front[]): Choice | undefined {
  const [id, schedule = ''] = text?.split('.') ?? [];
  const front = fronts.find((each) => each.id === id);
  return front && { front, schedule };
}

/** Until one is chosen, plan 1 follows the cap along the first run's front. */
function firstChoice(fronts: readonly Front[], cap: number): Choice {
  const front = fronts.reduce((a, b) => (Number(b.id) < Number(a.id) ? b : a));
  return { front, schedule: (cheapestUnder(front, cap) ?? front.points.at(-1)!).schedule };
}

interface ExplorerProps {
  /** At least one, each with points. */
  fronts: readonly Front[];
  /** Written to the URL with any change, so that a link keeps showing the same runs. */
  runIds: readonly string[];
  children: ReactNode;
}

export function Explorer({ fronts, runIds, children }: ExplorerProps) {
  const { params } = useRoute();
  const scales = scalesOf(fronts);
  const limits: Limits = { cap: capOf(params, scales), budget: numberParam(params, 'budget') };
  const choices = {
    plan: choiceOf(params.get('plan'), fronts) ?? firstChoice(fronts, limits.cap),
    other: choiceOf(params.get('other'), fronts),
  };
  const scored = { plan: usePlan(choices.plan), other: usePlan(choices.other) };
  const plans = { plan: scored.plan.data, other: choices.other && scored.other.data };
  const slots: Slot[] = choices.other ? ['plan', 'other'] : ['plan'];

  const update = (changes: Params, replace?: boolean) => setParams({ run: runIds, ...changes }, replace);
  const setLimits = (changes: Partial<Limits>) => update(changes, true);
  const put = (slot: Slot, choice: Choice) => update({ [slot]: choiceText(choice) });
  const choose = (choice: Choice, compare: boolean) => put(compare ? 'other' : 'plan', choice);
  const mixed = unique(fronts.map(({ problem }) => problem.currency)).length > 1;
  const lead = choices.plan.front;

  const toolOf = (slot: Slot) =>
    slot === 'other' ? (
      <button onClick={() => update({ other: null })}>Remove</button>
    ) : (
      <button title="Keep this plan as plan 2, then choose or edit plan 1" onClick={() => put('other', choices.plan)}>
        Keep to compare
      </button>
    );

  return (
    <>
      <Recommendation
        id={lead.id}
        of={fronts.length > 1 ? lead.name : undefined}
        cap={limits.cap}
        scales={scales}
        onCap={(cap) => setLimits({ cap })}
      />
      <Provenance sources={fronts} lead={lead} />
      {mixed && <p className="failure">These runs are in different currencies, and nothing is converted.</p>}
      {scales.length > 1 && (
        <p className="failure">
          These runs are on different condition scales, so one cap means different things:{' '}
          {scales.map((scale) => `on the ${scale.name} scale it limits ${failedText(scale)}`).join('; ')}.
        </p>
      )}
      {fronts.filter(hasClimates).map((front) => (
        <p key={front.id} className="provenance">
          <strong>{front.name}</strong> plans for {climatesText(front.climates)}. Cost is their weighted mean, and{' '}
          {riskWords(front.problem.scale).noun} their worst. The front is{' '}
          <strong>{front.provenOptimal ? 'proven' : 'not proven'} optimal</strong>.
        </p>
      ))}
      <div className="explorer">
        <div className="card stack">
          <FrontChart
            fronts={fronts}
            limits={limits}
            plans={[plans.plan, plans.other]}
            onLimits={setLimits}
            onChoose={choose}
          />
          {slots.map((slot) => {
            const choice = choices[slot]!;
            return (
              isDrawable(choice) && (
                <ActionStrip
                  key={slot}
                  name={SLOT_NAMES[slot]}
                  choice={choice}
                  violations={plans[slot]?.violations ?? []}
                  onEdit={(schedule) => put(slot, { ...choice, schedule })}
                />
              )
            );
          })}
          <small>
            Click a front to choose plan 1, or shift-click for plan 2. Click a year, or type a letter on it, to change
            its work.
          </small>
        </div>
        <div className="side">
          {slots.map((slot) => (
            <Card key={slot} title={SLOT_NAMES[slot]} tools={toolOf(slot)}>
              <Loaded query={scored[slot]}>
                {(plan) => plan && <PlanScore plan={plan} limits={limits} onChoose={(choice) => put(slot, choice)} />}
              </Loaded>
            </Card>
          ))}
          <div className="card">
            <LimitInput
              label={withUnit('Budget for the net present cost', currencyOf(fronts))}
              value={limits.budget}
              read={readBudget}
              placeholder="None"
              onChange={(budget) => setLimits({ budget })}
            />
          </div>
          {children}
        </div>
      </div>
      {plans.plan && plans.other && <PlanComparison plans={[plans.plan, plans.other]} />}
      {slots.map((slot) => {
        const [plan, beside] = slot === 'plan' ? [plans.plan, plans.other] : [plans.other, plans.plan];
        return plan && <PlanDetail key={slot} name={SLOT_NAMES[slot]} plan={plan} beside={beside} cap={limits.cap} />;
      })}
      {plans.plan && <PlanUnder plan={plans.plan} />}
      <KeyPlans fronts={fronts} limits={limits} onChoose={choose} />
    </>
  );
}
