import { z } from 'zod';
import { formatSchedule } from '../../model/actions';
import { DeckwiseError } from '../../plumbing/errors';
import { parseInput, withDefault } from '../../plumbing/validation';
import { holdingAim, plainAim, targetAim } from './aim';
import { followRule } from './baselines';
import { Clock } from './clock';
import { fundingCurve } from './funding';
import { stockOf, sum, type Stock } from './groups';
import { leastBudget, type LeastBudget } from './least-budget';
import type { Network, Target } from './network';
import { boundOnObjective, FULL_CARE, LOOSE_GAP, plan, type Planned } from './plan';
import { bestOf } from './programme';
import { holdingFinding, targetFinding } from './report/budget-findings';
import { Needs } from './report/needs';
import { outcomeOf, underPastPractice } from './report/outcome';
import { Reasons } from './report/reasons';
import { noProgrammeError, oversizedDecks, oversizedWarnings } from './report/shortfalls';
import { baselineWarnings, looseGapWarning, programmeWarnings } from './report/warnings';
import { yearsOf } from './report/years';
import { BASELINE_LABELS, BASELINE_RULES, type NetworkResult } from './result';
import { columnsOf, contextOf, taskOf, type Schedules, type Task } from './task';

/** Raised whenever equal inputs may give another programme. */
export const NETWORK_SOLVER_VERSION = 2;

/** Of the time limit, what the searches may take. The rest is for working out the figures that are reported. */
const SEARCH_SHARE = 0.8;

export const networkSettingsSchema = z.strictObject({
  fundingCurve: withDefault(z.boolean(), false),
  timeLimitSeconds: withDefault(z.number().positive().max(86_400), 1800),
});

export interface NetworkOptions {
  /** Also find `fundingCurve` and `steadyBudget`, which takes several times as long. */
  readonly fundingCurve?: boolean;
  /** By about this time the search ends, with the best programme so far and a warning. */
  readonly timeLimitSeconds?: number;
  /** Hears the share of the work done, 0 to 1 and never falling. */
  readonly onProgress?: (share: number) => void;
}

/** The programme under the target, if one is found within the budgets. */
function planToTarget(
  task: Task,
  target: Target,
  least: LeastBudget,
  known: readonly (Schedules | undefined)[],
  onProgress: (share: number) => void,
): Planned | undefined {
  if (least.lowerBound === null || Math.max(...task.limits) < least.lowerBound) return undefined;
  const aim = { ...targetAim(task, target), minBenefit: task.aim.minBenefit };
  const held = { ...contextOf(task, aim, task.clock.part(0.7)), goal: task.goal, limits: task.limits };
  const columns = [least.programme?.schedules, ...known].map((schedules) => schedules && columnsOf(held, schedules));
  const planned = plan(held, FULL_CARE, { known: columns, onProgress });
  return planned.programme && planned;
}

/** As `solveNetwork`, for a caller that has the stock. */
export function solveStock(stock: Stock, { onProgress, ...options }: NetworkOptions, startedAt: number) {
  const settings = parseInput(networkSettingsSchema, options);
  const { network } = stock;
  const { target } = network;
  const clock = new Clock(SEARCH_SHARE * settings.timeLimitSeconds - (Date.now() - startedAt) / 1000);
  let done = 0;
  const stages = [1, ...(target ? [4] : []), 1, 4, ...(settings.fundingCurve ? [6, 8] : [])];
  const whole = sum(stages);
  const stage = (): ((share: number) => void) => {
    const [from, size] = [done, (stages.shift() ?? 0) / whole];
    let most = 0;
    done += size;
    onProgress?.(from);
    return (share) => onProgress?.(Math.min(1, from + size * (most = Math.max(most, share))));
  };

  stage();
  const needs = new Needs(stock, clock.part(0.25));
  const least = target && leastBudget(contextOf(stock, targetAim(stock, target), clock.part(0.5)), stage());
  const aimed = target && least && targetFinding(stock, target, least, clock.wasHeeded);
  const budgets = network.budgets ?? [least?.yearlyBudget ?? NaN];
  if (aimed && Number.isNaN(budgets[0]))
    throw new DeckwiseError(aimed.lowerBound === null ? 'INFEASIBLE' : 'NO_PLAN_FOUND', aimed.explanation, 'target');

  stage();
  const context = contextOf(stock, plainAim(stock), clock);
  const task = taskOf(context, 'OBJECTIVE', budgets);
  const ruled = BASELINE_RULES.map((rule, index) => {
    // The first gets more, since under a short limit it may be the only programme.
    const { schedules, isFinished } = followRule({ ...task, clock: clock.part(index ? 0.3 : 0.5) }, rule);
    return { rule, isFinished, programme: bestOf(task, [columnsOf(task, schedules)]) };
  });
  const onMain = stage();
  const followed = ruled.map(({ programme }) => programme?.schedules);
  const held = target && least && planToTarget(task, target, least, followed, onMain);
  const main =
    held ?? plan(task, FULL_CARE, { known: ruled.map(({ programme }) => programme?.columns), onProgress: onMain });
  if (!main.programme) throw noProgrammeError(task, budgets, main.bound === Infinity);
  const mainTimedOut = clock.wasHeeded;
  const holding = settings.fundingCurve
    ? leastBudget(contextOf(stock, holdingAim(stock), clock.part(0.5)), stage())
    : undefined;
  const curve = holding && fundingCurve(context, budgets, main, holding.yearlyBudget, stage());

  const { schedules } = main.programme;
  const outcome = outcomeOf(stock, schedules);
  const { objective } = outcome;
  const lowerBound = boundOnObjective(main, outcome);
  const gap = lowerBound > 0 ? objective / lowerBound - 1 : objective === 0 ? 0 : null;
  const reasons = new Reasons(main.programme.task, needs, schedules, outcome.objectives);
  const { decks } = reasons;
  const years = yearsOf(task, budgets, outcome, decks, main.prices);
  const oversized = oversizedDecks(task, schedules);
  const rivals = ruled.flatMap(({ rule, programme, isFinished }) =>
    programme && isFinished ? [{ rule, ...outcomeOf(stock, programme.schedules) }] : [],
  );
  const baselines = rivals.map(({ rule, objective: own, spending, conditions }) => {
    return { rule, objective: own, spending, spalledAreas: conditions.map(({ failedArea }) => failedArea) };
  });
  const noWork = outcomeOf(
    stock,
    schedules.map(() => []),
  ).conditions;
  const practice = underPastPractice(stock);

  const warnings = [
    ...oversizedWarnings(network, oversized, decks),
    ...programmeWarnings(stock, reasons, years),
    ...baselineWarnings(baselines, objective, !!held),
  ];
  if (aimed && !held) warnings.push(`The programme does not meet the target. ${aimed.explanation}`);
  if (clock.wasHeeded) {
    const effect = mainTimedOut ? 'the programme and its bound are the best so far' : 'the funding figures are partial';
    warnings.push(`The time limit of ${settings.timeLimitSeconds} s was reached, so ${effect}.`);
  }
  if (gap === null || gap > LOOSE_GAP) {
    const { hasGivenUp } = main.programme.task.finder;
    if (hasGivenUp || !clock.wasHeeded) warnings.push(looseGapWarning(hasGivenUp));
  }
  for (const { rule, isFinished } of ruled.filter((one) => !one.programme || !one.isFinished)) {
    const why = isFinished ? 'it does not look ahead, and breaks a later budget or commitment' : 'time ran out';
    warnings.push(`The baseline "${BASELINE_LABELS[rule]}" is left out: ${why}.`);
  }
  const result: NetworkResult = {
    schedules: schedules.map((actions, deck) =>
      formatSchedule(actions, stock.groups[deck].cohort.kind.evaluator.letters),
    ),
    objective,
    lowerBound,
    gap,
    initialAreas: outcome.initial.areas,
    years,
    decks,
    baselines,
    oversized,
    fundingCurve: curve ?? null,
    steadyBudget: holding ? holdingFinding(stock, holding, clock.wasHeeded) : null,
    target: aimed ? { ...aimed, isMet: !!held } : null,
    initialCondition: outcome.initial,
    policies: [
      { policy: 'PROGRAMME', years: outcome.conditions },
      { policy: 'NO_WORK', years: noWork },
      ...rivals.map(({ rule, conditions }) => ({ policy: rule, years: conditions })),
      ...(practice ? [{ policy: 'PAST_PRACTICE' as const, years: practice }] : []),
    ],
    warnings,
  };
  onProgress?.(1);
  return { result, schedules };
}

/**
 * One schedule for each deck within the shared budgets, and a bound on how good that is. It is synchronous, and gives
 * the same result each time unless the time limit ends it. Throws INFEASIBLE when it shows that no programme exists,
 * and NO_PLAN_FOUND when it only fails to find one. `startedAt` is the `Date.now()` that the limit counts from.
 */
export function solveNetwork(network: Network, options: NetworkOptions = {}, startedAt = Date.now()): NetworkResult {
  return solveStock(stockOf(network), options, startedAt).result;
}
