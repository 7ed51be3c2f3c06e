import { z } from 'zod';
import { formatSchedule, PAPER_LETTERS } from '../../model/actions';
import { entryAt } from '../../model/problem';
import { parseInput, withDefault } from '../../plumbing/validation';
import { followRule } from './baselines';
import { fundingCurve } from './funding';
import { sum } from './groups';
import type { Network } from './network';
import { outcomeOf } from './outcome';
import { FULL_CARE, LOOSE_GAP, plan } from './plan';
import { bestOf } from './programme';
import { BASELINE_LABELS, BASELINE_RULES, type NetworkResult } from './result';
import { noProgrammeError, oversizedDecks, oversizedWarnings } from './shortfalls';
import { steadyBudget } from './steady-budget';
import { contextOf, taskOf } from './task';

/** Raised whenever equal inputs may give another programme. */
export const NETWORK_SOLVER_VERSION = 1;

export const networkSettingsSchema = z.strictObject({
  fundingCurve: withDefault(z.boolean(), false),
  timeLimitSeconds: withDefault(z.number().positive().max(86_400), 1800),
});

export interface NetworkOptions {
  /** Also find `fundingCurve` and `steadyBudget`, which takes several times as long. */
  readonly fundingCurve?: boolean;
  /** After this the search ends with the best programme so far, and a warning. The baselines always finish. */
  readonly timeLimitSeconds?: number;
  /** Hears the share of the work done, 0 to 1 and never falling. */
  readonly onProgress?: (share: number) => void;
}

/**
 * One schedule for each deck within the shared budgets, and a bound on how good that is. It is synchronous, and gives
 * the same result each time unless the time limit ends it. Throws INFEASIBLE when it shows that no programme exists,
 * and NO_PLAN_FOUND when it only fails to find one.
 */
export function solveNetwork(network: Network, { onProgress, ...options }: NetworkOptions = {}): NetworkResult {
  const settings = parseInput(networkSettingsSchema, options);
  const deadline = performance.now() + 1000 * settings.timeLimitSeconds;
  let timedOut = false;
  const context = contextOf(network, () => (timedOut ||= performance.now() > deadline));
  const { horizonYears, groups, areas } = context;
  const task = taskOf(context, 'SPALLING', network.budgets);
  const mainShare = settings.fundingCurve ? 0.2 : 1;
  const stage = (from: number, to: number) => (share: number) => onProgress?.(from + share * (to - from));

  const ruled = BASELINE_RULES.map((rule) => ({ rule, columns: bestOf(task, [followRule(task, rule)])?.columns }));
  const main = plan(task, FULL_CARE, { known: ruled.map(({ columns }) => columns), onProgress: stage(0, mainShare) });
  if (!main.programme) throw noProgrammeError(task, main.bound === Infinity);
  const mainTimedOut = timedOut;
  const steady = settings.fundingCurve ? steadyBudget(context, stage(mainShare, 0.5)) : null;
  const curve = steady && fundingCurve(context, main, steady.yearlyBudget, stage(0.5, 1));

  const { columns } = main.programme;
  const outcome = outcomeOf(context, columns);
  const { objective } = outcome;
  const lowerBound = Math.min(main.bound, objective);
  const gap = lowerBound > 0 ? objective / lowerBound - 1 : objective === 0 ? 0 : null;
  const oversized = oversizedDecks(task, columns);
  const warnings = oversizedWarnings(network, oversized);
  if (timedOut) {
    const effect = mainTimedOut ? 'the programme and its bound are the best so far' : 'the funding figures are partial';
    warnings.push(`The time limit of ${settings.timeLimitSeconds} s was reached, so ${effect}.`);
  } else if (gap === null || gap > LOOSE_GAP) {
    warnings.push(
      'The programme is not proven within 1 % of the best. The bound lets a deck be split among schedules, ' +
        "so it is loose where one deck's work takes much of a year's budget.",
    );
  }
  const baselines = ruled.flatMap(({ rule, columns: followed }) => {
    if (!followed) {
      warnings.push(
        `The baseline "${BASELINE_LABELS[rule]}" is left out: it does not look ahead, and breaks a later budget.`,
      );
      return [];
    }
    const figures = outcomeOf(context, followed);
    const spalledAreas = figures.areas.map((states) => states[3]);
    return [{ rule, objective: figures.objective, spending: figures.spending, spalledAreas }];
  });
  onProgress?.(1);
  return {
    schedules: columns.map(({ actions }) => formatSchedule(actions, PAPER_LETTERS)),
    objective,
    lowerBound,
    gap,
    initialAreas: [0, 1, 2, 3].map((state) =>
      sum(groups.map((group, deck) => areas[deck] * group.initialState[state])),
    ),
    years: outcome.areas.map((states, year) => ({
      year,
      budget: year < horizonYears ? entryAt(network.budgets, year) : null,
      spending: outcome.spending[year],
      marginalBenefit: year < horizonYears ? main.prices.rows[year] : null,
      areas: states,
    })),
    decks: outcome.decks,
    baselines,
    oversized,
    fundingCurve: curve,
    steadyBudget: steady,
    warnings,
  };
}
